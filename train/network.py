"""The denoiser and the sampling map: docs/denoiser.md describes them, and the kernel runs them."""

import torch
import torch.nn.functional as F
from films import (
    AGREEING_ERRORS,
    AGREEING_FLOOR,
    ALBEDO,
    AMPLE_SAMPLES,
    CELL,
    COLOR,
    DEPTH,
    ERROR,
    NORMAL,
    PER_SAMPLE,
    RESAMPLED_DOUBT,
    Inputs,
    box,
    tone,
)
from kernel import MAP_INPUTS, PIXEL_INPUTS, TRUST_INPUTS, constants, stacked
from shrinkage import unfiltered_share
from taps import TAPS, WeightedMean
from torch import Tensor, nn

WIDTHS = (16, 24, 32, 40)
ALBEDO_FLOOR, *SHARPNESSES = constants(
    "film/kernel/denoise/filter.ts",
    *("ALBEDO_FLOOR", "ALBEDO_SHARPNESS", "NORMAL_SHARPNESS", "DEPTH_SHARPNESS", "BRIGHTNESS_SHARPNESS"),
)
SHARPNESS = torch.tensor(SHARPNESSES).view(4, 1, 1)


class Convolution(nn.Module):
    """Its weights are a matrix, in the kernel's order: output; row, column, input."""

    def __init__(self, inputs: int, outputs: int, side: int, is_linear: bool = False, scale: float = 1) -> None:
        super().__init__()
        self.inputs, self.side, self.is_linear = inputs, side, is_linear
        self.weight = nn.Parameter(torch.randn(outputs, side * side * inputs) * scale / (side * inputs**0.5))
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, x: Tensor) -> Tensor:
        weight = self.weight.view(-1, self.side, self.side, self.inputs).permute(0, 3, 1, 2)
        x = F.conv2d(x, weight, self.bias, padding=self.side // 2)
        return x if self.is_linear else F.leaky_relu(x, 0.125, inplace=True)


def grow(values: Tensor, factor: int = 2) -> Tensor:
    return F.interpolate(values, scale_factor=factor, mode="bilinear")


def high_pass(values: Tensor) -> Tensor:
    return values - box(values, 3)


class Denoiser(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.trust = nn.Sequential(
            Convolution(len(TRUST_INPUTS), 16, 1), Convolution(16, 16, 3), Convolution(16, 8, 1, True, 0.05)
        )
        self.down = nn.ModuleList(
            Convolution(a, b, 3) for a, b in zip((len(PIXEL_INPUTS), *WIDTHS), WIDTHS, strict=False)
        )
        self.lift = nn.ModuleList(Convolution(b, a, 1, True) for a, b in zip(WIDTHS, WIDTHS[1:], strict=False))
        self.up = nn.ModuleList(Convolution(a, a, 3) for a in WIDTHS)
        self.heads = nn.ModuleList(Convolution(a, 32, 1, True, 0.03) for a in WIDTHS)
        bell = torch.tensor([-0.6 * ((y - 2) ** 2 + (x - 2) ** 2) for y, x in TAPS])
        for head in self.heads:
            head.get_parameter("bias").data[:30] = torch.cat([bell / 4, torch.tensor([0.2, 0.2, 0.2, 0.1, 0, -0.3])])
        self.trust[2].get_parameter("bias").data[:4] = torch.tensor([0.4, 0.2, 0.2, 0.3])

    def merge(self, inputs: Inputs) -> tuple[Tensor, Tensor, Tensor]:
        """The weighted mean of the frames, the share of one frame's noise that is left, and how much they differ."""
        frames, differences = inputs.frames, inputs.differences
        cells = self.trust(inputs.comparisons.flatten(0, 1).contiguous(memory_format=torch.channels_last))[
            :, :4
        ].contiguous()
        terms = grow(torch.cat([4 * cells[:, :1], 16 * cells[:, 1:].square()], 1), CELL)
        return blend(frames, differences, terms.unflatten(0, differences.shape[:2]))

    def forward(self, inputs: Inputs) -> Tensor:
        merged, left, deviation = self.merge(inputs)
        speed, has_error, _ = inputs.own.split(1, 1)
        color, albedo = tone(merged[:, COLOR]), tone(merged[:, ALBEDO])
        brightness = color.mean(1, keepdim=True)
        x = stacked(
            PIXEL_INPUTS,
            tonedRed=2 * color - 1,
            inverseRootCount=4 * left * merged[:, PER_SAMPLE],
            albedoRed=2 * albedo - 1,
            speed=speed,
            normalAcross=merged[:, NORMAL],
            hasError=has_error,
            standardError=3 * (merged[:, ERROR] * left * has_error + 1e-4).sqrt(),
            brightnessContrast=10 * high_pass(brightness),
            albedoContrast=10 * high_pass(albedo.mean(1, keepdim=True)),
            depthContrast=(200 * high_pass(merged[:, DEPTH])).clamp(-2, 2),
            deviation=3 * (deviation * left).sqrt(),
        ).contiguous(memory_format=torch.channels_last)
        skips, signals = [], [torch.cat([merged[:, :9], brightness], 1)]
        for level, layer in enumerate(self.down):
            x = layer(F.avg_pool2d(x, 2) if level else x)
            skips.append(x)
            signals.append(F.avg_pool2d(signals[-1], 2))

        x = self.up[-1](x)
        result, _ = filtered(signals[len(WIDTHS) - 1], self.heads[-1](x))
        for level in reversed(range(len(WIDTHS) - 1)):
            x = self.up[level](skips[level] + grow(self.lift[level](x)))
            fine, share = filtered(signals[level], self.heads[level](x))
            # What the coarser level knows better is passed up as light, which this level's albedo then colours.
            correction = (result - F.avg_pool2d(fine, 2)) / (signals[level + 1][:, ALBEDO] + ALBEDO_FLOOR)
            result = fine + share * (signals[level][:, ALBEDO] + ALBEDO_FLOOR) * grow(correction)
        return torch.lerp(result, merged[:, COLOR], unfiltered_share(result, merged, left, inputs.own))


class SamplingMap(nn.Module):
    """From a pixel's features to the logarithms of its extra whole and cached paths, for each of `samples`."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = [Convolution(len(MAP_INPUTS), 24, 1), Convolution(24, 16, 1), Convolution(16, 8, 1, True, 0.05)]
        self.registered = nn.ModuleList(self.layers)
        self.layers[-1].bias.data[:2] = -0.7

    def forward(self, x: Tensor) -> Tensor:
        for layer in self.layers:
            x = F.linear(x, layer.weight, layer.bias)
            x = x if layer.is_linear else F.leaky_relu(x, 0.125)
        return x[:, :2]


@torch.compile(dynamic=False)
def blend(frames: Tensor, differences: Tensor, terms: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    logits = terms[:, :, :1] - (terms[:, :, 1:] * differences[:, :, :3]).sum(2, keepdim=True) - differences[:, :, 4:5]
    need = (AMPLE_SAMPLES * frames[:, :1, PER_SAMPLE].square()).square().clamp(max=1)
    allowed = (AGREEING_ERRORS * (frames[:, 1:, ERROR] + frames[:, :1, ERROR]) + AGREEING_FLOOR) ** 4
    agreement = allowed / (allowed * (1 + RESAMPLED_DOUBT * differences[:, :, 5:]) + differences[:, :, :1] ** 4)
    trust = logits.sigmoid() * differences[:, :, 3:4] * (need + (1 - need) * agreement)
    total = 1 + trust.sum(1)
    merged = (frames[:, 0] + (frames[:, 1:] * trust).sum(1)) / total
    brightness = tone(frames[:, :, COLOR].mean(2, keepdim=True))
    apart = brightness[:, 1:] - brightness[:, :1]
    variance = (trust * apart.square()).sum(1) / total - ((trust * apart).sum(1) / total).square()
    return merged, (1 + trust.square().sum(1)).sqrt() / total, (variance.clamp(min=0) + 1e-5).sqrt()


def filtered(signal: Tensor, head: Tensor) -> tuple[Tensor, Tensor]:
    """One level's colour, and the share of the coarser level that it should take."""
    logits, sharpness, detail, share, _ = head.contiguous().split([24, 4, 1, 1, 2], 1)
    mean = WeightedMean.apply(signal.contiguous(), 4 * logits, sharpness.square() * SHARPNESS)
    # The detail that the filter took from the albedo is given back to the colour, as far as it is not noise.
    albedo = torch.lerp(mean[:, ALBEDO], signal[:, ALBEDO], (4 * detail).sigmoid())
    return mean[:, COLOR] * (albedo + ALBEDO_FLOOR) / (mean[:, ALBEDO] + ALBEDO_FLOOR), (4 * share).sigmoid()
