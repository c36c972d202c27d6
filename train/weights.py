"""The files of weights that the kernel reads."""

from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F
from kernel import constants
from network import Convolution, Denoiser, SamplingMap

ACTIVATION_BITS, WEIGHT_BITS = constants("film/kernel/network/convolution.ts", "ACTIVATION_BITS", "WEIGHT_BITS")


def packed(layer: Convolution) -> bytes:
    """src/film/kernel/network/convolution.ts gives the layout."""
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


def unpack(layer: Convolution, data: bytes) -> None:
    outputs = len(layer.bias)
    layout = np.dtype([("biases", "<i4", 8), ("weights", "<i2", ((len(data) - 16) // outputs // 4 - 1, 8, 2))])
    groups = np.frombuffer(data, layout, offset=16)
    weights = groups["weights"].transpose(0, 2, 1, 3).reshape(outputs, layer.side**2, -1)[:, :, : layer.inputs]
    layer.weight.data = torch.tensor(weights / 2**WEIGHT_BITS).float().flatten(1)
    layer.bias.data = torch.tensor((groups["biases"].ravel() / 2**WEIGHT_BITS - 0.5) / 2**ACTIVATION_BITS).float()


def layers_of(network: Denoiser | SamplingMap) -> list[Convolution]:
    """In the file's order."""
    if isinstance(network, SamplingMap):
        return network.layers
    layers = [*network.trust]
    for level, down in enumerate(network.down):
        layers += [
            down,
            network.up[level],
            network.features[level],
            network.heads[level],
            *network.lift[max(level - 1, 0) : level],
        ]
    return [layer for layer in layers if isinstance(layer, Convolution)]


def write_weights(network: Denoiser | SamplingMap, path: Path) -> None:
    path.write_bytes(b"".join(map(packed, layers_of(network))))


def read_weights(network: Denoiser | SamplingMap, path: Path) -> None:
    data = path.read_bytes()
    if len(data) != sum(len(packed(layer)) for layer in layers_of(network)):
        raise ValueError(f"{path} is of a network with another shape.")
    for layer in layers_of(network):
        size = len(packed(layer))
        unpack(layer, data[:size])
        data = data[size:]
