"""Writes a checkpoint's weights as the kernel reads them:  python export.py FOLDER WEIGHTS [FIXTURES]"""

import gzip
import sys
from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F
from films import RADIUS, Inputs, inputs_of, read_clip
from network import Convolution, Denoiser

ACTIVATION_BITS, WEIGHT_BITS = 10, 12


def packed(layer: Convolution) -> bytes:
    """src/film/kernel/denoise/convolution.ts gives the layout."""
    outputs = len(layer.bias)
    weights = F.pad(layer.weight.detach().view(outputs, -1, layer.inputs), (0, -layer.inputs % 8))
    fixed = (weights * 2**WEIGHT_BITS).round().numpy()
    if np.abs(fixed).max() >= 2**15:
        raise ValueError("A weight is too large for 16 bits.")
    # Half a step is added, so that the kernel's shift rounds.
    biases = (layer.bias.detach().numpy() * 2**ACTIVATION_BITS + 0.5) * 2**WEIGHT_BITS
    parts = [np.array([weights.shape[2], outputs, layer.side, layer.is_linear], "<i4").tobytes()]
    for first in range(0, outputs, 8):
        parts.append(biases[first : first + 8].round().astype("<i4").tobytes())
        parts.append(fixed[first : first + 8].reshape(8, -1, 2).transpose(1, 0, 2).astype("<i2").tobytes())
    return b"".join(parts)


def load_network(folder: Path) -> Denoiser:
    network = Denoiser()
    network.load_state_dict(torch.load(folder / "checkpoint.pt")[1])
    return network


def export(network: Denoiser, path: Path) -> None:
    layers = [*network.trust]
    for level, down in enumerate(network.down):
        layers += [down, network.up[level], network.heads[level], *network.lift[max(level - 1, 0) : level]]
    path.write_bytes(b"".join(packed(layer) for layer in layers if isinstance(layer, Convolution)))


def write_fixture(network: Denoiser, source: Path, folder: Path) -> None:
    """A stored input and what this code makes of it, which the kernel must match."""
    inputs = inputs_of(read_clip(source), RADIUS, RADIUS, RADIUS)
    with torch.no_grad():
        result = network(Inputs(*(part[None] for part in inputs)))[0]
    folder.mkdir(exist_ok=True)
    (folder / "input.gz").write_bytes(gzip.compress(source.read_bytes(), mtime=0))
    (folder / "output.gz").write_bytes(gzip.compress(result.permute(1, 2, 0).numpy().astype("<f4").tobytes(), mtime=0))


if __name__ == "__main__":
    films, weights, *fixtures = map(Path, sys.argv[1:])
    trained = load_network(films)
    export(trained, weights)
    if fixtures:
        write_fixture(trained, films / "fixture.input", fixtures[0])
