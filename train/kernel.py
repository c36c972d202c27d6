"""Reads the kernel's constants and its tables of inputs from its source, so that each stands in one place."""

import re
from fractions import Fraction
from pathlib import Path

import torch
from torch import Tensor

SOURCE = Path(__file__).parent.parent / "src"


def constants(path: str, *names: str) -> list[float]:
    """Reads constants that a file under src gives as a number, or as one number over another."""
    text, values = (SOURCE / path).read_text("utf8"), []
    for name in names:
        found = re.search(rf"const {name}(?:: \w+)? = ([\d.e-]+)(?: / (\d+))?;", text)
        if not found:
            raise ValueError(f"src/{path} does not give {name} as a number.")
        values.append(float(Fraction(found[1]) / int(found[2] or 1)))
    return values


def input_names(table: str) -> list[str]:
    """Reads the names of one network's inputs, in their order."""
    text = (SOURCE / "film/kernel/network/inputs.ts").read_text("utf8")
    return re.findall(r"^  (\w+),$", text.split(f"enum {table} {{")[1].split("\n}")[0], re.MULTILINE)


PIXEL_INPUTS, TRUST_INPUTS, MAP_INPUTS = map(input_names, ("PixelInput", "TrustInput", "MapInput"))


def stacked(names: list[str], **inputs: Tensor) -> Tensor:
    """Joins planes as channels in a table's order. One with several channels is given by the name of its first."""
    ordered, channel = sorted(inputs, key=names.index), 0
    for name in ordered:
        if names.index(name) != channel:
            raise ValueError(f"The input {name} falls in channel {channel}, which is not its place in the table.")
        channel += inputs[name].shape[1]
    count, _, *size = torch.broadcast_shapes(*(plane[:, :1].shape for plane in inputs.values()))
    return torch.cat([inputs[name].expand(count, -1, *size) for name in ordered], 1)
