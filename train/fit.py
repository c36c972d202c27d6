"""Trains the denoiser on the films of every round so far.

It carries on from the latest round's checkpoint, or with none starts from the file of weights.
"""

import random
from argparse import ArgumentParser, Namespace
from pathlib import Path

import torch
from batches import Pair, draw, load_pair
from network import Denoiser, Head
from torch import Tensor
from weights import layers_of, read_weights, write_weights
from workers import Team, in_team

PAIRS, SAVE_EVERY = 3, 500
USUAL_MISS = 0.01
FLICKER_WEIGHT = 1.4
# The kernel's activations end at 32. Nothing else holds them down, and those that run away ruin a training.
MAX_ACTIVATION, EXCESS_WEIGHT = 16, 1e-3


def shown(light: Tensor) -> Tensor:
    """About as sRGB shows it. What is above white, or below black, still has a slope to learn by."""
    return 1.055 * (light.clamp(0, 1) + 0.003) ** (1 / 2.4) + 0.12 * light.clamp(min=1).log() + 4 * light.clamp(max=0)


def losses(result: Tensor, references: Tensor, power: float) -> Tensor:
    """Error, flicker, and the share by which brightness is off. The first two hold the references' noise too."""
    miss = (shown(result) - shown(references)).unflatten(0, (-1, 2))
    error, flicker = miss.square().mean((1, 2, 3, 4)), (miss[:, 1] - miss[:, 0]).square().mean((1, 2, 3))
    # With a power of 1, a quiet scene would count for as much as a noisy one. With 0.5, the loss is the RMS error.
    scale = 0.5 / USUAL_MISS * (USUAL_MISS**2 / (error.detach() + 4e-6)) ** power
    ours, theirs = (light.unflatten(0, (-1, 2)).mean((1, 2, 3, 4)) for light in (result, references))
    return torch.stack([error * scale, flicker * scale, (ours - theirs).abs() / (theirs + 0.02)]).mean(1)


def excess_of(activations: Tensor) -> Tensor:
    """Most layers are within bounds, and then no gradient is worked out."""
    low, high = activations.detach().amin(), activations.detach().amax()
    return (activations.abs() - MAX_ACTIVATION).relu().square().mean() if max(-low, high) > MAX_ACTIVATION else 0 * high


def optimizers_of(network: Denoiser) -> list[torch.optim.Optimizer]:
    hidden = [layer.weight for layer in layers_of(network) if not isinstance(layer, Head)]
    others = [value for value in network.parameters() if all(value is not each for each in hidden)]
    return [
        torch.optim.Muon(hidden, weight_decay=0.1, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True),
    ]


def fit(team: Team, options: Namespace) -> None:
    """Each worker draws its own batches, and all take the same step along the mean of their gradients."""
    folder, steps = options.folder, options.steps
    network, checkpoint = Denoiser(), folder / "checkpoint.pt"
    read_weights(network, options.weights)
    optimizers, done = optimizers_of(network), 0
    if checkpoint.exists():
        done, weights, *states = torch.load(checkpoint)
        network.load_state_dict(weights)
        for optimizer, state in zip(optimizers, states, strict=True):
            optimizer.load_state_dict(state)

    excesses: list[Tensor] = []
    for layer in layers_of(network):
        layer.register_forward_hook(lambda _, __, output: excesses.append(excess_of(output)))

    paths = sorted(folder.parent.glob("*/*.films"))
    pool: list[Pair] = []
    for path in team.share(paths):
        pool += [load_pair(path)] * (options.repeats if path.parent == folder else 1)
    for start in range(done, steps, SAVE_EVERY):
        random.seed(start + team.rank)
        torch.manual_seed(start + team.rank)
        end, totals = min(start + SAVE_EVERY, steps), torch.zeros(3)
        for step in range(start, end):
            inputs, references = draw(pool, PAIRS)
            parts = losses(network(inputs), references, options.power)
            network.zero_grad()
            loss = parts @ torch.tensor([1, FLICKER_WEIGHT, options.brightness])
            (loss + EXCESS_WEIGHT * torch.stack(excesses).sum()).backward()
            excesses.clear()
            torch.nn.utils.clip_grad_norm_(network.parameters(), 0.03)
            team.average([value.grad for value in network.parameters() if value.grad is not None])
            for optimizer in optimizers:
                optimizer.param_groups[0]["lr"] = options.rate * min((step + 1) / 100, 1 - step / steps)
                optimizer.step()
            totals += parts.detach() / (end - start)
        if team.rank > 0:
            continue
        torch.save(
            [end, network.state_dict(), *(each.state_dict() for each in optimizers)], checkpoint.with_suffix(".part")
        )
        checkpoint.with_suffix(".part").replace(checkpoint)
        error, flicker, brightness = totals.tolist()
        print(f"step {end}: error {255 * error:.2f}, flicker {255 * flicker:.2f}, bias {brightness:.2%}", flush=True)
    if team.rank == 0:
        write_weights(network, options.result)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the latest round's films")
    parser.add_argument("weights", type=Path)
    parser.add_argument("result", type=Path)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--rate", type=float, default=0.002, help="the highest learning rate")
    parser.add_argument("--power", type=float, default=0.5, help="how far quiet scenes are weighed up, from 0.5 to 1")
    parser.add_argument("--repeats", type=int, default=1, help="how many times the latest round's films count")
    parser.add_argument("--brightness", type=float, default=0.03, help="the weight of light that is lost or gained")
    in_team(fit, parser.parse_args())
