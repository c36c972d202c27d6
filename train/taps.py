"""The 5x5 filter with weights for each pixel. Its gradients are written out, so that each is one fused loop."""

from typing import Any

import torch
import torch.nn.functional as F
from torch import Tensor

TAPS = [(y, x) for y in range(5) for x in range(5) if (y, x) != (2, 2)]
MIDDLE = (2, 2)
# The channels of a signal. Colour and albedo are filtered, and the network gives the last four.
FILTERED, FEATURES, IMPORTANCE = range(6), range(10, 13), 13
GUIDES = (range(3, 6), range(6, 8), range(8, 9), range(9, 10))


def at(padded: Tensor, channel: int, tap: tuple[int, int]) -> Tensor:
    """One channel as this tap reads it."""
    height, width = padded.shape[2:]
    return padded[:, channel, tap[0] : height - 4 + tap[0], tap[1] : width - 4 + tap[1]]


def change(padded: Tensor, channel: int, tap: tuple[int, int]) -> Tensor:
    return at(padded, channel, tap) - at(padded, channel, MIDDLE)


def total(parts: list[Tensor]) -> Tensor:
    return sum(parts[1:], parts[0])


def distance(padded: Tensor, channels: range, tap: tuple[int, int]) -> Tensor:
    return total([change(padded, channel, tap).square() for channel in channels])


def mirrored(tap: tuple[int, int]) -> tuple[int, int]:
    return 4 - tap[0], 4 - tap[1]


@torch.compile(dynamic=False)
def weigh(padded: Tensor, logits: Tensor, scales: Tensor) -> Tensor:
    weights = []
    for i, tap in enumerate(TAPS):
        guided = total([scales[:, k] * distance(padded, channels, tap) for k, channels in enumerate(GUIDES)])
        learnt = change(padded, IMPORTANCE, tap) - distance(padded, FEATURES, tap)
        weights.append((logits[:, i] + learnt - guided).clamp(-30, 8).exp())
    return torch.stack(weights, 1)


@torch.compile(dynamic=False)
def mean_of(padded: Tensor, weights: Tensor) -> tuple[Tensor, Tensor]:
    """Gives the mean, and the middle pixel's share in it."""
    share = 1 / (1 + total(list(weights.unbind(1))))
    sums = [total([weights[:, i] * at(padded, channel, tap) for i, tap in enumerate(TAPS)]) for channel in FILTERED]
    return torch.stack([(at(padded, channel, MIDDLE) + sums[channel]) * share for channel in FILTERED], 1), share


@torch.compile(dynamic=False)
def to_logits_of(padded: Tensor, weights: Tensor, mean: Tensor, gradient: Tensor) -> Tensor:
    slopes = [total([(at(padded, c, tap) - mean[:, c]) * gradient[:, c] for c in FILTERED]) for tap in TAPS]
    return torch.stack([weights[:, i] * slope for i, slope in enumerate(slopes)], 1)


@torch.compile(dynamic=False)
def gather(padded: Tensor, weights: Tensor, gradient: Tensor, to_logits: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """From padded planes, gives the gradients of the filtered channels, the learnt ones and the scales."""
    readers = list(enumerate(map(mirrored, TAPS)))
    to_filtered = [
        at(gradient, c, MIDDLE) + total([at(weights, i, reader) * at(gradient, c, reader) for i, reader in readers])
        for c in FILTERED
    ]
    own = [at(to_logits, i, MIDDLE) for i in range(len(TAPS))]
    # A tap reads a pixel that reads it back by the mirrored tap, which is as far from the list's other end.
    back = [at(to_logits, i, reader) for i, reader in reversed(readers)]
    to_features = [
        2 * total([(own[i] + back[i]) * change(padded, c, tap) for i, tap in enumerate(TAPS)]) for c in FEATURES
    ]
    to_scales = [-total([own[i] * distance(padded, each, tap) for i, tap in enumerate(TAPS)]) for each in GUIDES]
    to_learnt = [*to_features, total(back) - total(own)]
    return torch.stack(to_filtered, 1), torch.stack(to_learnt, 1), torch.stack(to_scales, 1)


class WeightedMean(torch.autograd.Function):
    """Of colour and albedo. A tap's weight falls with its distance in the guides, through which nothing is learnt."""

    @staticmethod
    def forward(ctx: Any, filtered: Tensor, guides: Tensor, learnt: Tensor, logits: Tensor, scales: Tensor) -> Tensor:
        padded = F.pad(torch.cat([filtered, guides, learnt], 1), (2,) * 4, mode="replicate")
        weights = weigh(padded, logits.detach().contiguous(), scales.detach())
        mean, share = mean_of(padded, weights)
        ctx.save_for_backward(padded, weights, mean, share)
        return mean

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        padded, weights, mean, share = ctx.saved_tensors
        gradient = (gradients[0] * share[:, None]).contiguous()
        to_logits = to_logits_of(padded, weights, mean.detach(), gradient)
        # What the edge pixels get by standing in for the padding is left out.
        to_filtered, to_learnt, to_scales = gather(
            padded, *(F.pad(each, (2,) * 4) for each in (weights, gradient, to_logits))
        )
        return to_filtered, None, to_learnt, to_logits, to_scales
