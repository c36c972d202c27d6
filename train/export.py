"""Writes a checkpoint's weights as the kernel reads them:  python export.py FOLDER WEIGHTS [FIXTURES]"""

import gzip
import sys
from pathlib import Path

import torch
from films import RADIUS, Inputs, inputs_of, read_clip
from network import Denoiser
from weights import write_weights


def load_network(folder: Path) -> Denoiser:
    network = Denoiser()
    network.load_state_dict(torch.load(folder / "checkpoint.pt")[1])
    return network


def write_fixture(network: Denoiser, source: Path, folder: Path) -> None:
    """A stored input and what this code makes of it, which the kernel must match."""
    inputs = inputs_of(read_clip(source), RADIUS, RADIUS, RADIUS)
    with torch.no_grad():
        result = network(Inputs(*(part[None] for part in inputs)))[0]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "input.gz").write_bytes(gzip.compress(source.read_bytes(), mtime=0))
    (folder / "output.gz").write_bytes(gzip.compress(result.permute(1, 2, 0).numpy().astype("<f4").tobytes(), mtime=0))


if __name__ == "__main__":
    films, weights, *fixtures = map(Path, sys.argv[1:])
    trained = load_network(films)
    write_weights(trained, weights)
    if fixtures:
        write_fixture(trained, films / "fixture.input", fixtures[0])
