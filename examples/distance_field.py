"""Draws the exact distance field of a shape made of cubic curves. Needs wgpu and Matplotlib.

Each pixel makes and solves its own quintics in distance_field.wgsl. Only the curves and the picture cross the bus.
"""

import argparse
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from wgpu.utils.compute import compute_with_buffers

import icosolve

# The control points of a heart.
CURVES = np.array(
    [
        [0.3j, 0.1 + 0.75j, 0.7 + 0.7j, 0.7 + 0.2j],
        [0.7 + 0.2j, 0.7 - 0.2j, 0.15 - 0.35j, -0.7j],
        [-0.7j, -0.15 - 0.35j, -0.7 - 0.2j, -0.7 + 0.2j],
        [-0.7 + 0.2j, -0.7 + 0.7j, -0.1 + 0.75j, 0.3j],
    ],
    np.complex64,
)


def render(size: int) -> tuple[NDArray[np.float32], NDArray[np.bool_]]:
    """Each pixel's signed distance, and whether its roots were proved. The size is a multiple of 8."""
    code = icosolve.shader(5) + Path(__file__).with_suffix(".wgsl").read_text()
    outputs = compute_with_buffers(
        {0: CURVES.view(np.float32)}, {1: (2 * size**2, "f")}, code, n=(size // 8, size // 8, 1)
    )
    pixels = np.frombuffer(outputs[1], np.float32).reshape(size, size, 2)
    return pixels[..., 0], pixels[..., 1] == 1


def draw(path: str, size: int = 480) -> None:
    from matplotlib.image import imsave

    distances, proved = render(size)
    tint = np.where(distances[..., None] < 0, [0.9, 0.35, 0.3], [0.35, 0.6, 0.9])
    bands = (0.8 + 0.2 * np.cos(120 * distances)) * (1 - 0.7 * np.exp(-6 * abs(distances)))
    outline = np.clip(1.5 - abs(distances) * size / 2, 0, 1)
    imsave(path, np.clip(tint * bands[..., None] + outline[..., None], 0, 1))
    print(f"{proved.sum():,} of {proved.size:,} pixels were proved.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="distance_field.png", help="the file to write")
    draw(parser.parse_args().picture)
