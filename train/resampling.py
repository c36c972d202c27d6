"""Blurs and enlarges pictures. As products of matrices, these are several times quicker than those of torch."""

from functools import cache

import torch
import torch.nn.functional as F
from torch import Tensor


@cache
def averaging(length: int, side: int) -> Tensor:
    return F.avg_pool1d(F.pad(torch.eye(length), (side // 2,) * 2, mode="replicate"), side, 1).T.contiguous()


@cache
def interpolation(length: int, factor: int) -> Tensor:
    return F.interpolate(torch.eye(length)[None], scale_factor=factor, mode="linear")[0].T.contiguous()


def box(planes: Tensor, side: int) -> Tensor:
    """The mean of a square around each pixel. The picture's edge is repeated."""
    height, width = planes.shape[2:]
    return averaging(height, side) @ (planes @ averaging(width, side).T)


def grow(planes: Tensor, factor: int = 2) -> Tensor:
    """Bilinear."""
    height, width = planes.shape[2:]
    return interpolation(height, factor) @ (planes @ interpolation(width, factor).T)


def grow_activations(x: Tensor) -> Tensor:
    """As `grow`, with the channels last in memory."""
    count, channels, height, width = x.shape
    wide = torch.bmm(interpolation(width, 2).expand(count * height, -1, -1), x.permute(0, 2, 3, 1).flatten(0, 1))
    tall = torch.bmm(interpolation(height, 2).expand(count, -1, -1), wide.view(count, height, -1))
    return tall.view(count, 2 * height, 2 * width, channels).permute(0, 3, 1, 2)
