"""Stores an input and what this code makes of it, for the kernel to match:  python fixture.py FILMS WEIGHTS PREFIX"""

import gzip
import sys
from pathlib import Path

import torch
from films import RADIUS, Inputs, inputs_of, read_clip
from network import Denoiser
from weights import read_weights


def write_fixture(source: Path, weights: Path, prefix: str) -> None:
    network = Denoiser()
    read_weights(network, weights)
    inputs = inputs_of(read_clip(source), RADIUS, RADIUS, RADIUS)
    with torch.no_grad(), torch.compiler.set_stance("force_eager"):
        result = network(Inputs(*(part[None] for part in inputs)))[0]
    output = result.permute(1, 2, 0).numpy().astype("<f4").tobytes()
    for name, content in (("input", source.read_bytes()), ("output", output)):
        Path(f"{prefix}-{name}.gz").write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    write_fixture(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
