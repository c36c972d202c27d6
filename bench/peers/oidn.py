"""Denoises what cycles.py wrote with passes, into NNNN.rgb. Arguments after --: the library, the folder."""

import ctypes
import sys
import time
from pathlib import Path

import bpy
import numpy as np

FLOAT3, BALANCED = 3, 5
library, folder = sys.argv[sys.argv.index("--") + 1 :]
oidn = ctypes.CDLL(library)
oidn.oidnNewDevice.restype = oidn.oidnNewFilter.restype = ctypes.c_void_p


def read(path: Path) -> np.ndarray:
    image = bpy.data.images.load(str(path))
    pixels = np.empty(len(image.pixels), np.float32)
    image.pixels.foreach_get(pixels)
    return pixels.reshape(image.size[1], image.size[0], 4)[::-1, :, :3]


frames = sorted(path.stem.removeprefix("color") for path in Path(folder).glob("color*.exr"))
shape = read(Path(folder, f"color{frames[0]}.exr")).shape
images = {name: np.zeros(shape, np.float32) for name in ("color", "albedo", "normal", "output")}
device = ctypes.c_void_p(oidn.oidnNewDevice(1))
oidn.oidnCommitDevice(device)
denoiser = ctypes.c_void_p(oidn.oidnNewFilter(device, b"RT"))
for name, image in images.items():
    layout = (ctypes.c_size_t(number) for number in (shape[1], shape[0], 0, 0, 0))
    oidn.oidnSetSharedFilterImage(denoiser, name.encode(), ctypes.c_void_p(image.ctypes.data), FLOAT3, *layout)
oidn.oidnSetFilterBool(denoiser, b"hdr", True)
oidn.oidnSetFilterInt(denoiser, b"quality", BALANCED)
oidn.oidnCommitFilter(denoiser)

seconds = 0.0
for frame in frames:
    for name in ("color", "albedo", "normal"):
        images[name][:] = read(Path(folder, f"{name}{frame}.exr"))
    started = time.perf_counter()
    oidn.oidnExecuteFilter(denoiser)
    seconds += time.perf_counter() - started
    if oidn.oidnGetDeviceError(device, None):
        raise RuntimeError("Open Image Denoise failed.")
    light = images["output"].clip(0, 1)
    encoded = np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
    np.rint(255 * encoded).astype(np.uint8).tofile(Path(folder, f"{frame}.rgb"))
Path(folder, "seconds").write_text(str(seconds / len(frames)))
