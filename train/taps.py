"""The 5x5 filter with weights for each pixel. Its gradients are written out, so that each is one fused loop."""

from typing import Any

import torch
import torch.nn.functional as F
from torch import Tensor

TAPS = [(y, x) for y in range(5) for x in range(5) if (y, x) != (2, 2)]


def around(padded: Tensor) -> Tensor:
    """A view with two more dimensions after the channel: the tap's row and column."""
    return padded.unfold(2, 5, 1).unfold(3, 5, 1).permute(0, 1, 4, 5, 2, 3)


def with_center(taps: Tensor) -> Tensor:
    return torch.cat([taps[:, :12], torch.zeros_like(taps[:, :1]), taps[:, 12:]], 1).unflatten(1, (5, 5))


def distances(padded: Tensor) -> list[Tensor]:
    """Squared, from each pixel to each tap: in albedo, normal, depth and brightness."""
    taps = around(padded)
    squares = [(taps[:, channel] - taps[:, channel, 2:3, 2:3]).square() for channel in range(3, 10)]
    return [squares[0] + squares[1] + squares[2], squares[3] + squares[4], squares[5], squares[6]]


@torch.compile(dynamic=False)
def forward(padded: Tensor, logits: Tensor, scales: Tensor) -> tuple[Tensor, Tensor]:
    for i, distance in enumerate(distances(padded)):
        logits = logits - scales[:, i, None, None] * distance
    weights = logits.clamp(-30, 8).exp()
    weights = weights / weights.sum((1, 2), keepdim=True)
    return (around(padded[:, :6]) * weights[:, None]).sum((2, 3)), weights


@torch.compile(dynamic=False)
def backward(padded: Tensor, weights: Tensor, mean: Tensor, gradient: Tensor) -> tuple[Tensor, Tensor]:
    taps = around(padded)
    to_logits = weights * sum((taps[:, i] - mean[:, i, None, None]) * gradient[:, i, None, None] for i in range(6))
    return to_logits, torch.stack([-(to_logits * distance).sum((1, 2)) for distance in distances(padded)], 1)


class WeightedMean(torch.autograd.Function):
    """Of colour and albedo. A tap's weight falls with its distance in the guides, through which nothing is learnt."""

    @staticmethod
    def forward(ctx: Any, signal: Tensor, logits: Tensor, scales: Tensor) -> Tensor:
        padded = F.pad(signal.detach(), (2,) * 4, mode="replicate")
        mean, weights = forward(padded, with_center(logits), scales.detach())
        ctx.save_for_backward(padded, weights, mean)
        return mean

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        (padded, weights, mean), gradient = ctx.saved_tensors, gradients[0].contiguous()
        to_logits, to_scales = backward(padded, weights, mean.detach(), gradient)
        height, width = gradient.shape[2:]
        # What the edge pixels get by standing in for the padding is left out.
        to_padded = torch.zeros_like(padded)
        for y, x in [*TAPS, (2, 2)]:
            to_padded[:, :6, y : y + height, x : x + width].addcmul_(gradient, weights[:, None, y, x])
        to_logits = to_logits.flatten(1, 2)
        return to_padded[..., 2:-2, 2:-2], torch.cat([to_logits[:, :12], to_logits[:, 13:]], 1), to_scales
