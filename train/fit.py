"""Trains the denoiser on a folder of films:  python fit.py FOLDER STEPS WEIGHTS RESULT

It carries on from the folder's checkpoint, or with none starts from the file of weights.
"""

import random
import sys
from pathlib import Path

import torch
from films import ALBEDO, CELL, COLOR, Inputs, inputs_of, read_clip
from network import Denoiser
from torch import Tensor
from weights import layers_of, read_weights, write_weights

CROP, PAIRS, RATE, SAVE_EVERY = 64, 3, 0.0012, 250
FLICKER_WEIGHT = 1.4
# The kernel's activations end at 32. Nothing else holds them down, and those that run away ruin a training.
MAX_ACTIVATION = 16
Example = list[Tensor]
"""The inputs of two frames in a row, and their references."""


def load_example(path: Path) -> Example:
    clip = read_clip(path)
    radius, dice = len(clip.frames) // 2 - 1, random.Random(path.name)
    # Some windows are cut short, as at a clip's ends.
    first, last = dice.choice(
        [(0, 99)] * 8 + [(dice.randint(0, radius), 99), (0, radius + 1 + dice.randint(0, radius))]
    )
    pair = [
        inputs_of(clip, frame, min(radius, frame - first), min(radius, last - frame)) for frame in (radius, radius + 1)
    ]
    return [*(torch.stack(parts).half() for parts in zip(*pair, strict=True)), clip.references]


def cropped(example: Example) -> Example:
    """A random part, turned, mirrored and with its colours swapped."""
    y, x = (CELL * random.randint(0, (side - CROP) // CELL) for side in example[-1].shape[-2:])
    flips, is_turned = random.choice([[], [-1], [-2], [-1, -2]]), random.random() < 0.5

    def crop(planes: Tensor, step: int) -> Tensor:
        part = planes[..., y // step : (y + CROP) // step, x // step : (x + CROP) // step]
        return (
            (part.transpose(-1, -2) if is_turned else part)
            .flip(flips)
            .to(torch.float32, memory_format=torch.contiguous_format)
        )

    frames, differences, comparisons, own, references = (
        crop(part, CELL if i == 2 else 1) for i, part in enumerate(example)
    )
    order = torch.randperm(3)
    frames[:, :, COLOR], frames[:, :, ALBEDO] = frames[:, :, order], frames[:, :, order + 3]
    # A relit shot has one frame, and no standard error.
    if not differences[:, :, 3].any() and random.random() < 0.4:
        own[:, 1] = 0
    return [frames, differences, comparisons, own, references[:, order]]


def shown(light: Tensor) -> Tensor:
    """About as sRGB shows it. What is above white, or below black, still has a slope to learn by."""
    return 1.055 * (light.clamp(0, 1) + 0.003) ** (1 / 2.4) + 0.12 * light.clamp(min=1).log() + 4 * light.clamp(max=0)


def losses(result: Tensor, references: Tensor) -> Tensor:
    """Error, flicker, and the share by which brightness is off. The first two hold the references' noise too."""
    miss = (shown(result) - shown(references)).unflatten(0, (-1, 2))
    error, flicker = miss.square().mean((1, 2, 3, 4)), (miss[:, 1] - miss[:, 0]).square().mean((1, 2, 3))
    # Quiet scenes count for as much as noisy ones.
    scale = 0.5 / (error.detach() + 4e-6).sqrt()
    ours, theirs = (light.unflatten(0, (-1, 2)).mean((1, 2, 3, 4)) for light in (result, references))
    return torch.stack([error * scale, flicker * scale, (ours - theirs).abs() / (theirs + 0.02)]).mean(1)


def excess_of(activations: Tensor) -> Tensor:
    """A few of the pixels are enough to judge by."""
    return (activations[..., ::3, ::3].abs() - MAX_ACTIVATION).relu().square().mean()


def fit(folder: Path, steps: int, weights_file: Path, result_file: Path) -> None:
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    network, checkpoint = Denoiser(), folder / "checkpoint.pt"
    hidden = [
        value
        for name, value in network.named_parameters()
        if "weight" in name and "heads" not in name and "trust.2" not in name
    ]
    others = [value for value in network.parameters() if all(value is not each for each in hidden)]
    optimizers = [
        torch.optim.Muon(hidden, weight_decay=0.02, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0),
    ]
    done = 0
    if checkpoint.exists():
        done, weights, *states = torch.load(checkpoint)
        network.load_state_dict(weights)
        for optimizer, state in zip(optimizers, states, strict=True):
            optimizer.load_state_dict(state)
    else:
        read_weights(network, weights_file)

    excesses: list[Tensor] = []
    for layer in layers_of(network):
        layer.register_forward_hook(lambda _, __, output: excesses.append(excess_of(output)))

    examples: dict[Path, Example] = {}
    for start in range(done, steps, SAVE_EVERY):
        # Films may still be coming.
        examples.update({path: load_example(path) for path in sorted(folder.glob("*.films")) if path not in examples})
        random.seed(start)
        pool, end, totals = list(examples.values()), min(start + SAVE_EVERY, steps), torch.zeros(3)
        for step in range(start, end):
            *inputs, references = (
                torch.cat(parts) for parts in zip(*map(cropped, random.choices(pool, k=PAIRS)), strict=True)
            )
            parts = losses(network(Inputs(*inputs)), references)
            network.zero_grad()
            (parts @ torch.tensor([1, FLICKER_WEIGHT, 0.03]) + 1e-3 * torch.stack(excesses).sum()).backward()
            excesses.clear()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 0.03)
            for optimizer, scale in zip(optimizers, (1, 0.5), strict=True):
                optimizer.param_groups[0]["lr"] = scale * RATE * min(1, (step + 1) / 100, 1.4 * (1 - step / steps))
                optimizer.step()
            totals += parts.detach() / (end - start)
        torch.save(
            [end, network.state_dict(), *(each.state_dict() for each in optimizers)], checkpoint.with_suffix(".part")
        )
        checkpoint.with_suffix(".part").replace(checkpoint)
        error, flicker, brightness = totals.tolist()
        print(f"step {end}: error {255 * error:.2f}, flicker {255 * flicker:.2f}, bias {brightness:.2%}", flush=True)
    write_weights(network, result_file)


if __name__ == "__main__":
    fit(Path(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]), Path(sys.argv[4]))
