"""The denoiser and the sampling map: docs/denoiser.md describes them, and the kernel runs them."""

import torch
import torch.nn.functional as F
from films import ALBEDO, CELL, COLOR, DEPTH, ERROR, LEAST_ERROR, NORMAL, PER_SAMPLE, Inputs, logarithm, tone
from kernel import MAP_INPUTS, PIXEL_INPUTS, TRUST_INPUTS, constants, stacked
from resampling import box, grow, grow_activations
from taps import TAPS, WeightedMean
from torch import Tensor, nn

WIDTHS = (16, 32, 48, 48)
(ALBEDO_FLOOR,) = constants("film/kernel/denoise/filter.ts", "ALBEDO_FLOOR")
(USUAL_ERROR,) = constants("film/kernel/denoise/pixel-inputs.ts", "USUAL_ERROR")
(LEAST_CHANGE,) = constants("film/kernel/denoise/shrinkage.ts", "LEAST_CHANGE")
LOGIT_SCALE, MAX_POWER = constants("film/kernel/network/convolution.ts", "LOGIT_SCALE", "MAX_POWER")
# A head gives the taps' logits, the guides' sharpnesses, two shares, and a factor on the variance. One output is spare.
HEAD = (len(TAPS), 4, 1, 1, 1, 1)


class Convolution(nn.Module):
    """Its weights are a matrix, in the kernel's order: output; row, column, input."""

    def __init__(self, inputs: int, outputs: int, side: int, is_linear: bool = False, scale: float = 1) -> None:
        super().__init__()
        self.inputs, self.side, self.is_linear = inputs, side, is_linear
        self.weight = nn.Parameter(torch.randn(outputs, side * side * inputs) * scale / (side * inputs**0.5))
        self.bias = nn.Parameter(torch.zeros(outputs))

    def forward(self, x: Tensor) -> Tensor:
        """It is quickest with the channels last in memory."""
        if self.side == 1:
            x = F.linear(x.permute(0, 2, 3, 1), self.weight, self.bias).permute(0, 3, 1, 2)
        else:
            weight = self.weight.view(-1, self.side, self.side, self.inputs).permute(0, 3, 1, 2)
            x = F.conv2d(x, weight, self.bias, padding=self.side // 2)
        return x if self.is_linear else F.leaky_relu(x, 0.125)


class Head(Convolution):
    """A last layer, whose channels are whole planes in memory. It starts by giving about its biases."""

    def __init__(self, inputs: int, biases: list[float], scale: float = 0.03) -> None:
        super().__init__(inputs, len(biases), 1, True, scale)
        self.bias.data = torch.tensor(biases)

    def forward(self, x: Tensor) -> Tensor:
        planes = torch.baddbmm(self.bias[:, None], self.weight.expand(len(x), -1, -1), x.flatten(2))
        return planes.unflatten(2, x.shape[2:])


def factors(outputs: Tensor) -> Tensor:
    """A network gives a positive factor as its logarithm, since it must range as widely as noise does."""
    return (LOGIT_SCALE * outputs).clamp(max=MAX_POWER).exp()


class Denoiser(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.trust = nn.Sequential(
            Convolution(len(TRUST_INPUTS), 16, 1),
            Convolution(16, 16, 3),
            # The biases are those of `TrustTerms`, in src/film/kernel/denoise/workspace.ts.
            Head(16, [0.5, -0.2, -0.1, 0.1, 0.3, -0.4, -0.6, -0.6], 0.05),
        )
        self.down = nn.ModuleList(
            Convolution(a, b, 3) for a, b in zip((len(PIXEL_INPUTS), *WIDTHS), WIDTHS, strict=False)
        )
        self.lift = nn.ModuleList(Convolution(b, a, 1, True) for a, b in zip(WIDTHS, WIDTHS[1:], strict=False))
        self.up = nn.ModuleList(Convolution(a, a, 3) for a in WIDTHS)
        bell = [-0.15 * ((y - 2) ** 2 + (x - 2) ** 2) for y, x in TAPS]
        self.heads = nn.ModuleList(Head(a, [*bell, 0.5, 0.35, 2.2, 0.5, 0, -0.3, 0.8, 0]) for a in WIDTHS)
        # The kernel's layers have outputs in eights. Four of these are used.
        self.features = nn.ModuleList(Head(a, [0.0] * 8, 0.3) for a in WIDTHS)

    def forward(self, inputs: Inputs) -> Tensor:
        cells = self.trust(inputs.comparisons.flatten(0, 1).contiguous(memory_format=torch.channels_last))
        terms = grow(torch.cat([LOGIT_SCALE * cells[:, :1], -factors(cells[:, 1:])], 1), CELL)
        merged, left, apart = blend(inputs.frames, inputs.differences, terms.unflatten(0, inputs.differences.shape[:2]))
        x, brightness, variance = describe(inputs.own, merged, left, apart)
        x = x.contiguous(memory_format=torch.channels_last)
        skips, signals = [], [merged[:, : ALBEDO.stop]]
        guides = [torch.cat([merged[:, NORMAL.start : DEPTH.stop], brightness], 1).detach()]
        for level, layer in enumerate(self.down):
            if level > 0:
                x = F.avg_pool2d(x, 2)
                signals.append(F.avg_pool2d(signals[-1], 2))
                guides.append(F.avg_pool2d(guides[-1], 2))
            x = layer(x)
            skips.append(x)

        coarse = None
        for level in reversed(range(len(WIDTHS))):
            skip = skips[level] if coarse is None else skips[level] + grow_activations(self.lift[level](x))
            x = self.up[level](skip)
            logits, sharpness, detail, share, factor, _ = self.heads[level](x).split(HEAD, 1)
            signal, features = signals[level], self.features[level](skip)[:, :4]
            mean = WeightedMean.apply(signal, guides[level], features, LOGIT_SCALE * logits, factors(sharpness))
            # The detail that the filter took from the albedo is given back to the colour, as far as it is not noise.
            blurred, sharp = mean[:, ALBEDO] + ALBEDO_FLOOR, signal[:, ALBEDO] + ALBEDO_FLOOR
            fine = mean[:, COLOR] * torch.lerp(blurred, sharp, (LOGIT_SCALE * detail).sigmoid()) / blurred
            if coarse is not None:
                # What the coarser level knows better is passed up as light, which this level's albedo then colours.
                correction = (coarse - F.avg_pool2d(fine, 2)) / (signals[level + 1][:, ALBEDO] + ALBEDO_FLOOR)
                fine = fine + (LOGIT_SCALE * share).sigmoid() * sharp * grow(correction)
            coarse = fine
        return shrink(fine, merged[:, COLOR], variance * factors(factor))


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
    """The weighted mean of the frames, the share of one frame's noise that is left, and how much they differ."""
    weighed, penalty, is_usable = differences.split([7, 1, 1], 2)
    trust = (terms[:, :, :1] + (terms[:, :, 1:] * weighed).sum(2, keepdim=True) - penalty).sigmoid() * is_usable
    total = 1 + trust.sum(1)
    merged = (frames[:, 0] + (frames[:, 1:] * trust).sum(1)) / total
    brightness = tone(frames[:, :, COLOR].mean(2, keepdim=True))
    apart = brightness[:, 1:] - brightness[:, :1]
    mean = (trust * apart).sum(1) / total
    variance = (trust * apart.square()).sum(1) / total - mean.square()
    left = (1 + trust.square().sum(1)).sqrt() / total
    return merged, left, torch.cat([(variance.clamp(min=0) + 1e-8).sqrt() * left, mean.abs()], 1)


def describe(own: Tensor, merged: Tensor, left: Tensor, apart: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """The U-Net's inputs, the brightness, and the variance that `shrink` allows for."""
    speed, has_error, uses_film_tiles = own.split(1, 1)
    color, albedo = tone(merged[:, COLOR]), tone(merged[:, ALBEDO])
    brightness, per_sample = color.mean(1, keepdim=True), merged[:, PER_SAMPLE] * left
    error = torch.lerp(USUAL_ERROR * per_sample, merged[:, ERROR] * left, has_error)
    planes = torch.cat([brightness, albedo.mean(1, keepdim=True), merged[:, DEPTH], error, color], 1)
    means = box(planes, 3)
    contrasts, nearby = planes - means, means[:, 3:4] + LEAST_ERROR
    x = stacked(
        PIXEL_INPUTS,
        tonedRed=2 * color - 1,
        speed=speed,
        albedoRed=2 * albedo - 1,
        hasError=has_error,
        normalAcross=merged[:, NORMAL],
        usesFilmTiles=uses_film_tiles,
        noiseLeft=left,
        inverseRootCount=logarithm(torch.cat([per_sample, error, apart], 1)),
        brightnessContrast=10 * contrasts[:, :2],
        depthContrast=(200 * contrasts[:, 2:3]).clamp(-2, 2),
        errorContrast=contrasts[:, 3:4] / (2 * nearby),
        redScore=4 * contrasts[:, 4:] / (contrasts[:, 4:].abs() + 4 * nearby),
        nearbyError=logarithm(nearby),
    )
    return x, brightness, error.square() * per_sample


def shrink(filtered: Tensor, merged: Tensor, allowed: Tensor) -> Tensor:
    """The last stage, which src/film/kernel/denoise/shrinkage.ts explains."""
    change = (tone(filtered.clamp(min=0)) - tone(merged)).square().mean(1, keepdim=True)
    return torch.lerp(filtered, merged, (1 - box(allowed, 3) / (box(change, 3) + LEAST_CHANGE / 9)).relu())
