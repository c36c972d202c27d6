"""The denoiser's last stage, which src/film/kernel/denoise/shrinkage.ts explains."""

import torch
import torch.nn.functional as F
from films import ALBEDO, COLOR, ERROR, PER_SAMPLE, box, tone
from kernel import constants
from torch import Tensor

VARIANCE_FACTOR, LEAST_CHANGE, RAW_SAMPLES, RAW_ERROR, USUAL_ERROR, ALBEDO_CONTRAST_GAIN = constants(
    "film/kernel/denoise/shrinkage.ts",
    *("VARIANCE_FACTOR", "LEAST_CHANGE", "RAW_SAMPLES", "RAW_ERROR", "USUAL_ERROR", "ALBEDO_CONTRAST_GAIN"),
)


def unfiltered_share(filtered: Tensor, merged: Tensor, noise_left: Tensor, own: Tensor) -> Tensor:
    _, has_error, samples = own.split(1, 1)
    change = (tone(filtered.clamp(min=0)) - tone(merged[:, COLOR])).square().mean(1, keepdim=True)
    variance = (merged[:, ERROR] * noise_left).square()
    factor = VARIANCE_FACTOR * merged[:, PER_SAMPLE] * noise_left
    measured = (1 - factor * box(variance, 3) / (box(change, 3) + LEAST_CHANGE / 9)).relu()
    return torch.where((has_error > 0) & (samples > 1), measured, guessed_share(merged[:, ALBEDO], samples))


def guessed_share(albedo: Tensor, samples: Tensor) -> Tensor:
    contrast = (albedo - F.interpolate(F.avg_pool2d(albedo, 2), scale_factor=2)).abs().sum(1, keepdim=True)
    allowed = RAW_ERROR * (1 + ALBEDO_CONTRAST_GAIN * contrast)
    return (1 - 1 / (1 + (samples / RAW_SAMPLES).square())) / (1 + (USUAL_ERROR / allowed).square() / samples)
