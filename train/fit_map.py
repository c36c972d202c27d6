"""Trains the sampling map on a folder of films:  python fit_map.py FOLDER STEPS DENOISER MAP RESULT

The gradient of the denoiser's loss, times a pixel's noise, is how much of the loss that noise is to blame for. The map
learns the counts at which one more sample anywhere would save the same error for the same time. Run it again on films
that were sampled by its result, since the blame is known only near the counts that were taken.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import torch
from batches import USUAL_NEIGHBORS
from films import COLOR, DEPTH, Clip, Inputs, inputs_of, read_clip
from fit import FLICKER_WEIGHT, shown
from kernel import MAP_INPUTS, constants
from network import Denoiser, SamplingMap
from resampling import box
from torch import Tensor
from weights import read_weights, write_weights
from workers import Team, in_team

BATCH, RATE = 16384, 0.01
(SIDE_SHARE,) = constants("render/kernel/reconstruction.ts", "SIDE_SHARE")
# The error that the denoiser leaves falls as the count to this power, since it filters less as noise falls.
FALL = 0.7
# Stratified, the variance of edges and direct light falls faster than that of bounced light: its power
# is this many times as large.
STRATIFIED = 1.25
# In squared 8-bit levels: what one ray's time must save, at one sample. It sets the scale of `samples`. The Gaussian
# filter's samples leave less error, and most of that gain is taken as time.
PRICE, FILM_TILES_PRICE = 2, 3.7
# Beside a lamp, the gradient says far more than a display could show, and a few such pixels would drown the rest.
MAX_BLAME = 20000
BOUNCES, MIRRORING, USES_FILM_TILES = map(MAP_INPUTS.index, ("bounces", "mirroring", "usesFilmTiles"))


class Pixels(NamedTuple):
    features: Tensor
    counts: Tensor
    """Whole paths, all samples, those that every pixel took, `samples`, and the most that a pixel may take."""
    blame: Tensor
    """How fast the loss falls with the logarithm of the first two."""


def middle_inputs(clip: Clip) -> Inputs:
    radius = len(clip.frames) // 2 - 1
    pair = [inputs_of(clip, frame, radius, radius, max(2 * radius, USUAL_NEIGHBORS)) for frame in (radius, radius + 1)]
    return Inputs(*(torch.stack(parts) for parts in zip(*pair, strict=True)))


def bounce_noise(clip: Clip, other: Clip) -> Tensor:
    """The part of a clip's noise that is in its bounced light, judged by the irradiance that the other found."""
    light, weight = other.bounce_light[:, COLOR], other.bounce_weight[:, COLOR]
    irradiance = (light + 1e-3 * box(light, 3)) / (weight + 1e-3 * box(weight, 3) + 1e-9)
    return clip.bounce_light[:, COLOR] - clip.bounce_weight[:, COLOR] * irradiance


def spread(planes: Tensor, share: float) -> Tensor:
    """Gives that share of each pixel to each one beside it, across and then down."""
    for axis in (-1, -2):
        planes = planes + share * (planes.roll(1, axis) + planes.roll(-1, axis) - 2 * planes)
    return planes


def unspread(planes: Tensor, share: float) -> Tensor:
    result = planes
    for _ in range(4):
        result = result + 1.25 * (planes - spread(result, share))
    return result


def blamed(denoiser: Denoiser, clip: Clip, inputs: Inputs, other: Clip, other_inputs: Inputs) -> Pixels:
    """The other clip has the same scene and other samples, so the difference from it stands for this one's noise."""
    frames = inputs.frames.clone().requires_grad_()
    miss = 255 * (shown(denoiser(inputs._replace(frames=frames))) - shown(clip.references))
    loss = (miss.square().sum() + 2 * FLICKER_WEIGHT * (miss[1] - miss[0]).square().sum()) / 3
    (gradient,) = torch.autograd.grad(loss, frames)
    # The blame goes back through the film's filter, to the pixels that took the samples.
    share = SIDE_SHARE * clip.uses_film_tiles
    gradient, noise = spread(gradient, share), unspread(inputs.frames - other_inputs.frames, share)
    # What the neighbours are to blame for is put down to the same surface in the middle frame.
    each = 0.5 * (gradient * noise)[:, :, : DEPTH.stop].sum(2)
    own_bounce = 0.5 * (gradient[:, 0, COLOR] * bounce_noise(clip, other)).sum(1)
    # Only the middle frames' bounced light is stored. A neighbour's blame goes as the square of its weight.
    weights = box(gradient[:, :, COLOR].square().sum(2), 3)
    of_bounce = own_bounce * weights.sum(1) / (weights[:, 0] + 1e-12)
    blame = torch.stack([of_bounce, STRATIFIED * (each.sum(1) - of_bounce)], -1)
    whole, every = clip.bounce_light[:, 3], clip.bounce_weight[:, 3]
    planned = (torch.full_like(whole, count) for count in (clip.first_samples, clip.samples, clip.most_samples))
    counts = torch.stack([whole, every, *planned], -1)
    return Pixels(clip.map_features.flatten(0, 2).half(), counts.flatten(0, 2), blame.nan_to_num().flatten(0, 2))


def read_pixels(denoiser: Denoiser, path: Path) -> Pixels:
    """The pixels of both takes of a scene. They are kept beside its films."""
    kept = path.with_suffix(".blame")
    if not kept.exists():
        a, b = read_clip(path), read_clip(path.with_name(path.name.replace("-1.", "-0.")))
        of_a, of_b = middle_inputs(a), middle_inputs(b)
        pair = blamed(denoiser, a, of_a, b, of_b), blamed(denoiser, b, of_b, a, of_a)
        # One sample in a frame alone is taken with no map.
        end = None if a.samples * (len(a.frames) - 1) > 1 else 0
        torch.save([torch.cat(parts)[:end] for parts in zip(*pair, strict=True)], path.with_suffix(".part"))
        path.with_suffix(".part").replace(kept)
    return Pixels(*torch.load(kept))


def worth(counts: Tensor) -> Tensor:
    """For bounced light, and for the rest. Cached paths help the first too, since they pool that of nine pixels."""
    whole, every = counts[:, 0], counts[:, 1]
    return torch.stack([whole * (2 - whole / every), every], 1)


def loss_of(network: SamplingMap, pixels: Pixels) -> tuple[Tensor, Tensor]:
    """The error that the map's counts would leave, priced as time, and their time. A ray takes about 1."""
    features = pixels.features.float()
    first, samples, most = pixels.counts[:, 2:].unbind(1)
    extras = samples[:, None] * network(features).clamp(max=5).exp()
    counts = first[:, None] + extras.cumsum(1)
    blame = pixels.blame.clamp(-MAX_BLAME, MAX_BLAME)
    error = (blame * (worth(pixels.counts) / worth(counts.minimum(most[:, None]))) ** FALL).sum(1) / FALL
    of_whole = 0.5 + 1.5 * features[:, BOUNCES]
    of_cached = torch.lerp(of_whole.clamp(max=1.4), of_whole, features[:, MIRRORING].clamp(0, 1))
    time = extras[:, 0] * of_whole + extras[:, 1] * of_cached
    price = PRICE + (FILM_TILES_PRICE - PRICE) * features[:, USES_FILM_TILES]
    return (error * samples**FALL / price).mean(), (time / samples).mean()


def fit_map(team: Team, folder: Path, steps: int, denoiser_file: Path, map_file: Path, result_file: Path) -> None:
    denoiser, network = Denoiser(), SamplingMap()
    read_weights(denoiser, denoiser_file)
    read_weights(network, map_file)
    denoiser.requires_grad_(False)
    scenes = [read_pixels(denoiser, path) for path in team.share(sorted(folder.glob("*-1.films")))]
    pixels = Pixels(*(torch.cat(parts) for parts in zip(*scenes, strict=True)))
    torch.manual_seed(team.rank)
    optimizer = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.99), weight_decay=0.02)
    totals = torch.zeros(2)
    for step in range(steps):
        chosen = torch.randint(len(pixels.features), (BATCH,))
        parts = torch.stack(loss_of(network, Pixels(*(part[chosen] for part in pixels))))
        network.zero_grad()
        parts.sum().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2)
        team.average([value.grad for value in network.parameters() if value.grad is not None])
        optimizer.param_groups[0]["lr"] = RATE * min((step + 1) / 100, 1 - step / steps)
        optimizer.step()
        totals += parts.detach() / 500
        if step % 500 == 499 and team.rank == 0:
            print(f"step {step + 1}: error {totals[0]:.3f}, time {totals[1]:.3f}", flush=True)
            totals.zero_()
    if team.rank == 0:
        write_weights(network, result_file)


if __name__ == "__main__":
    in_team(fit_map, Path(sys.argv[1]), int(sys.argv[2]), *map(Path, sys.argv[3:]))
