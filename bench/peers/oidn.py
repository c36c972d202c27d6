"""Denoises what cycles.py wrote with passes, into NNNN.rgb:  python3 oidn.py LIBRARY FOLDER

It runs outside Blender, whose own copies of the libraries that the denoiser needs would clash with them.
"""

import ctypes
import sys
import time
from pathlib import Path

import numpy as np

FLOAT3, BALANCED = 3, 5
library, folder = sys.argv[1:]
oidn = ctypes.CDLL(library)
oidn.oidnNewDevice.restype = oidn.oidnNewFilter.restype = ctypes.c_void_p

frames = sorted(path.stem.removeprefix("color") for path in Path(folder).glob("color*.npy"))
shape = np.load(Path(folder, f"color{frames[0]}.npy")).shape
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
        images[name][:] = np.load(Path(folder, f"{name}{frame}.npy"))
    started = time.perf_counter()
    oidn.oidnExecuteFilter(denoiser)
    seconds += time.perf_counter() - started
    if oidn.oidnGetDeviceError(device, None):
        raise RuntimeError("Open Image Denoise failed.")
    light = images["output"].clip(0, 1)
    encoded = np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
    np.rint(255 * encoded).astype(np.uint8).tofile(Path(folder, f"{frame}.rgb"))
Path(folder, "seconds").write_text(str(seconds / len(frames)))
