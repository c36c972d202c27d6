"""Reads the films that make-films.ts writes, and carries each frame's neighbours into it.

src/film/kernel/denoise/reproject.ts and trust.ts do the same in the kernel.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
import torch.nn.functional as F
from kernel import MAP_INPUTS, TRUST_INPUTS, constants, stacked
from resampling import box
from torch import Tensor

RADIUS, CELL = map(int, constants("film/kernel/denoise/workspace.ts", "RADIUS", "CELL"))
GUIDE_ONE, MOTION_BITS, TONE_FLOOR = constants("film/kernel/guides.ts", "GUIDE_ONE", "MOTION_BITS", "TONE_FLOOR")
(ACTIVATION_BITS,) = constants("film/kernel/network/convolution.ts", "ACTIVATION_BITS")
MAX_LIGHT, MAX_MISMATCH = constants("film/kernel/denoise/reproject.ts", "MAX_LIGHT", "MAX_MISMATCH")
(LEAST_LOGGED,) = constants("film/kernel/lanes.ts", "LEAST_LOGGED")
(LEAST_ERROR,) = constants("film/kernel/guides.ts", "LEAST_ERROR")
SCORE_UNIT, MAX_SCORE = constants("film/kernel/denoise/merge.ts", "SCORE_UNIT", "MAX_SCORE")
(GHOST_PENALTY,) = constants("film/kernel/denoise/trust.ts", "GHOST_PENALTY")
# The channels of a frame. The last is 1 over the root of a pixel's samples.
COLOR, ALBEDO, NORMAL = slice(0, 3), slice(3, 6), slice(6, 8)
DEPTH, ERROR, PER_SAMPLE = slice(8, 9), slice(9, 10), slice(10, 11)
OFFSETS = [side * distance for distance in range(1, RADIUS + 1) for side in (-1, 1)]


class Clip(NamedTuple):
    samples: int
    first_samples: int
    most_samples: int
    uses_film_tiles: bool
    frames: Tensor
    """Frame, channel, row, column."""
    motion: Tensor
    references: Tensor
    """This and the rest are of the two middle frames. src/film/kernel/film.ts says what they hold."""
    map_features: Tensor
    bounce_light: Tensor
    bounce_weight: Tensor


class Inputs(NamedTuple):
    """All that the network sees of one frame. Neighbours are in the order of OFFSETS."""

    frames: Tensor
    """This frame, then its neighbours as it sees them."""
    differences: Tensor
    """For each neighbour and pixel: the seven that the trust network weighs, a penalty, and 1 if it may be used."""
    comparisons: Tensor
    """For each neighbour and cell."""
    own: Tensor
    """For each pixel: its speed, 1 if the standard error is known, and 1 if the film used film tiles."""


def read_clip(path: Path) -> Clip:
    data = path.read_bytes()
    width, height, samples, first, most, count, uses_film_tiles = map(int, np.frombuffer(data, "<i4", 7))
    size = (height, width)
    layout = np.dtype([("color", "<f4", (*size, 4)), ("guides", "<i2", (*size, 8)), ("motion", "<i2", (*size, 4))])
    films = np.frombuffer(data, layout, count, 28)
    floats = [(name, "<f4", (*size, 4)) for name in ("light", "weight", "reference")]
    middle = np.frombuffer(
        data, np.dtype([("features", "<i2", (*size, len(MAP_INPUTS))), *floats]), offset=28 + films.nbytes
    )

    def planes(values: np.ndarray) -> Tensor:
        return torch.from_numpy(values.astype(np.float32)).permute(0, 3, 1, 2)

    guides = planes(films["guides"])[:, [0, 1, 2, 4, 5, 6, 7, 3]] / GUIDE_ONE
    frames = torch.cat([planes(films["color"])[:, :3], guides], 1)
    return Clip(
        samples,
        first,
        most,
        uses_film_tiles > 0,
        frames,
        planes(films["motion"]) / 2**MOTION_BITS,
        planes(middle["reference"])[:, :3].clamp(max=MAX_LIGHT),
        torch.from_numpy(middle["features"] / np.float32(2**ACTIVATION_BITS)),
        planes(middle["light"]).nan_to_num(),
        planes(middle["weight"]),
    )


def compress(light: Tensor) -> Tensor:
    return light / (1 + 0.25 * light)


def tone(light: Tensor) -> Tensor:
    """About as a display shows it, but with room above white."""
    return (compress(light) + TONE_FLOOR).sqrt()


def logarithm(values: Tensor) -> Tensor:
    return ((values + LEAST_LOGGED).log2() + 6) / 4


def fetch(planes: Tensor, x: Tensor, y: Tensor) -> Tensor:
    height, width = planes.shape[1:]
    return planes.flatten(1)[:, y.long().clamp(0, height - 1) * width + x.long().clamp(0, width - 1)]


def catmull_rom(t: Tensor) -> list[Tensor]:
    return [
        t * (t * (1 - 0.5 * t) - 0.5),
        t * t * (1.5 * t - 2.5) + 1,
        t * (t * (2 - 1.5 * t) + 0.5),
        t * t * (0.5 * t - 0.5),
    ]


def resample(frame: Tensor, place: Tensor) -> Tensor:
    x, y = place.floor()
    across, down = catmull_rom(place[0] - x), catmull_rom(place[1] - y)
    taps = [[fetch(frame, x + i - 1, y + j - 1) for i in range(4)] for j in range(4)]
    result = torch.stack([taps[j][i] * (across[i] * down[j]) for j in range(4) for i in range(4)]).sum(0)
    # The filter's negative lobes would put a dark ring round what is very bright.
    least = torch.stack([taps[j][i][COLOR] for j in (1, 2) for i in (1, 2)]).amin(0)
    result[COLOR] = torch.maximum(result[COLOR], 0.5 * least)
    return result


def follow(clip: Clip, frame: int, side: int, count: int) -> list[tuple[Tensor, Tensor, Tensor]]:
    """For `count` frames to one side: where each pixel's surface is, its last step, and the mismatch there."""
    height, width = clip.frames.shape[2:]
    onward, back = (slice(2, 4), slice(0, 2)) if side > 0 else (slice(0, 2), slice(2, 4))
    place = torch.stack(torch.meshgrid(torch.arange(width), torch.arange(height), indexing="xy")).float()
    step, found = clip.motion[frame, onward], []
    for distance in range(1, count + 1):
        place = place + step
        there = fetch(clip.motion[frame + side * distance], *(place + 0.5).floor())
        mismatch = (step + there[back]).abs().sum(0, keepdim=True)
        found.append((place, step, mismatch))
        # Where something else is in the way, its acceleration is not ours.
        step = step + (there[onward] + there[back]) * (mismatch < MAX_MISMATCH)
    return found


def soft_limit(value: Tensor, half: float) -> Tensor:
    return value / (value + half)


def ghost_penalty(frames: Tensor, motion: Tensor) -> Tensor:
    shares = F.avg_pool2d(frames[:, PER_SAMPLE], CELL).square()
    cells = GHOST_PENALTY * F.avg_pool2d(motion[:, :1], CELL) * (shares[:1] - shares[1:]).relu()
    return F.interpolate(cells, scale_factor=CELL, mode="bilinear")


def inputs_of(clip: Clip, frame: int, before: int, after: int, neighbors: int = len(OFFSETS)) -> Inputs:
    """`before` and `after` count the frames of the window. The result has room for `neighbors` of them."""
    height, width = clip.frames.shape[2:]
    frames = clip.frames[frame].repeat(1 + neighbors, 1, 1, 1)
    # Mismatch, whether it is in the picture, speed, and how far the place is from a pixel's centre.
    motion = torch.zeros(neighbors, 4, height, width)
    present = torch.zeros(neighbors, 1, 1, 1)
    for side, count in ((-1, before), (1, after)):
        for distance, (place, step, mismatch) in enumerate(follow(clip, frame, side, count), 1):
            slot = OFFSETS.index(side * distance)
            frames[1 + slot] = resample(clip.frames[frame + side * distance], place)
            inside = (place >= -0.5).all(0) & (place[0] < width - 0.5) & (place[1] < height - 0.5)
            speed, apart = soft_limit(step.abs().sum(0), 4), (place - (place + 0.5).floor()).abs().sum(0)
            motion[slot], present[slot] = torch.stack([soft_limit(mismatch[0], 1), inside, speed, apart]), 1
    frames[:, COLOR].clamp_(0, MAX_LIGHT)
    frames[:, ALBEDO].clamp_(min=0)
    frames[:, ERROR.start :].clamp_(min=0)

    toned, change = tone(frames[:, COLOR]), (frames[1:] - frames[:1]).abs()
    light = (toned[1:] - toned[:1]).abs().sum(1, keepdim=True)
    guides = change[:, 3:8].sum(1, keepdim=True) + 8 * change[:, DEPTH]
    mismatch, is_inside, _, off_center = motion.split(1, 1)
    score = (light / (frames[1:, ERROR] + frames[:1, ERROR] + LEAST_ERROR) / SCORE_UNIT).clamp(max=MAX_SCORE)
    penalty = (clip.first_samples > 1) * ghost_penalty(frames, motion) * guides
    weighed = [light, guides, mismatch, guides * off_center, score * off_center, score.square(), score]
    differences = torch.cat([*weighed, penalty, is_inside], 1)
    speed = soft_limit(0.5 * clip.motion[frame].abs().sum(0), 4) * (before + after > 0)
    has_error = clip.samples * (len(clip.frames) - 1) > 1
    own = torch.stack([speed, torch.full_like(speed, has_error), torch.full_like(speed, clip.uses_film_tiles)])
    return Inputs(frames, differences, compare(clip, frames, differences, motion, present), own)


def compare(clip: Clip, frames: Tensor, differences: Tensor, motion: Tensor, present: Tensor) -> Tensor:
    """How each neighbour differs from the frame, in cells and over wider and wider boxes of them."""

    def size(change: Tensor) -> Tensor:
        return logarithm(change.abs().sum(1, keepdim=True))

    cells = F.avg_pool2d(frames, CELL)
    toned = (F.avg_pool2d(compress(frames[:, COLOR]), CELL) + TONE_FLOOR).sqrt()
    change, guides = toned[1:] - toned[:1], cells[1:] - cells[:1]
    # A steady change cancels between a neighbour and its opposite.
    opposite = [slot ^ 1 for slot in range(len(present))]
    paired = torch.where(present[opposite] > 0, (change + change[opposite]) / 2, change)
    mean = change.sum(0, keepdim=True) / (1 + present.sum())
    distance = torch.tensor(OFFSETS[: len(present)]).abs().view(-1, 1, 1, 1) / RADIUS
    light, guide = logarithm(F.avg_pool2d(differences[:, :2], CELL)).split(1, 1)
    return stacked(
        TRUST_INPUTS,
        change=size(change),
        changeOver3=size(box(change, 3)),
        changeOver7=size(box(change, 7)),
        changeFromMean=size(change - mean),
        pairedChange=size(paired),
        pairedChangeOver3=size(box(paired, 3)),
        meanChange=size(mean),
        albedoChange=size(guides[:, ALBEDO]),
        lightDifference=light,
        guideDifference=guide,
        ownError=logarithm(cells[:1, ERROR]),
        neighborError=logarithm(cells[1:, ERROR]),
        normalChange=size(guides[:, NORMAL]),
        ownInverseRootCount=logarithm(cells[:1, PER_SAMPLE]),
        neighborInverseRootCount=logarithm(cells[1:, PER_SAMPLE]),
        brightness=logarithm(toned[:1].mean(1, keepdim=True)),
        mismatch=2 * F.avg_pool2d(motion, CELL),
        framesApart=distance,
        usesFilmTiles=torch.full_like(distance, clip.uses_film_tiles),
        isPaired=present[opposite],
        hasSingleSamples=torch.full_like(distance, clip.first_samples < 2),
    )
