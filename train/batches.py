"""Turns films into what the denoiser learns from, and draws batches of it."""

import random
from pathlib import Path

import torch
from films import ALBEDO, COLOR, ERROR, NORMAL, Inputs, inputs_of, read_clip
from torch import Tensor

# Windows of up to this many neighbours are all padded to it, so that they can share a batch.
USUAL_NEIGHBORS = 4
# This share of the pairs is shown as a relit shot is: with no other frames, and no standard error.
RELIT_SHARE = 0.05
Pair = list[Tensor]
"""The inputs of two frames in a row, and their references."""


def make_pair(path: Path) -> Pair:
    clip = read_clip(path)
    radius, dice = len(clip.frames) // 2 - 1, random.Random(path.name)
    # Some windows are cut short, as at a clip's ends.
    first, last = dice.choice(
        [(0, 99)] * 12 + [(dice.randint(0, radius), 99), (0, radius + 1 + dice.randint(0, radius))]
    )
    both = [
        inputs_of(clip, frame, min(radius, frame - first), min(radius, last - frame), max(2 * radius, USUAL_NEIGHBORS))
        for frame in (radius, radius + 1)
    ]
    return [*(torch.stack(parts).half() for parts in zip(*both, strict=True)), clip.references.contiguous()]


def load_pair(path: Path) -> Pair:
    """It is kept beside its films, and read from there as it is needed."""
    kept = path.with_suffix(".pair")
    if not kept.exists():
        torch.save(make_pair(path), path.with_suffix(".part"))
        path.with_suffix(".part").replace(kept)
    return torch.load(kept, mmap=True)


def varied(pair: Pair) -> Pair:
    """Turned, mirrored and in other colours, so that the network cannot learn a scene by heart."""
    flips, is_turned = random.choice([[], [-1], [-2], [-1, -2]]), random.random() < 0.5
    frames, differences, comparisons, own, references = (
        (part.transpose(-1, -2) if is_turned else part)
        .to(torch.float32, memory_format=torch.contiguous_format)
        .flip(flips)
        for part in pair
    )
    # `paint` tints the surfaces, and `light` the lamps. The frames' differences are left as they were measured.
    order = torch.randperm(3)
    paint, light = (2 ** (torch.rand(3, 1, 1) - 0.8) for _ in range(2))
    tint = paint * light * 2 ** random.uniform(-0.5, 1.5)
    frames[:, :, COLOR], frames[:, :, ALBEDO] = frames[:, :, order] * tint, frames[:, :, order + 3] * paint
    frames[:, :, ERROR] *= tint.mean().sqrt()
    frames[:, :, NORMAL] = random.choice([frames[:, :, NORMAL], frames[:, :, NORMAL].flip(2)]) * random.choice([-1, 1])
    if random.random() < RELIT_SHARE:
        differences[:, :, -1], own[:, :2] = 0, 0
    return [frames, differences, comparisons, own, references[:, order] * tint]


def draw(pool: list[Pair], count: int) -> tuple[Inputs, Tensor]:
    """The inputs and references of some pairs with windows of one length."""
    length = random.choice(pool)[0].shape[1]
    chosen = random.choices([pair for pair in pool if pair[0].shape[1] == length], k=count)
    *inputs, references = (torch.cat(parts) for parts in zip(*map(varied, chosen), strict=True))
    return Inputs(*inputs), references
