"""Plots the light curve of a point source that passes behind a binary lens. Needs Matplotlib.

Lengths are in Einstein radii of the total mass, from the centre of mass. The lenses lie on the real axis,
the lighter one on the right. data/README.md derives the quintic.
"""

import argparse

import numpy as np
from numpy.typing import NDArray

import icosolve

Points = NDArray[np.complex128]


def quintics(y: Points, s: float, m: float) -> Points:
    """One row per source y, for a mass m at 0 and a mass 1 - m at -s."""
    w = y.conj()
    # T and T + sB are quadratics in z, and so is T + msB.
    t2, t1, t0 = w, w * s + 1, m * s
    u2, u1 = t2 + s, t1 + s * s
    v2, v1 = t2 + m * s, t1 + m * s * s
    p4, p3, p2, p1, p0 = t2 * u2, t2 * u1 + t1 * u2, t0 * (t2 + u2) + t1 * u1, t0 * (t1 + u1), t0 * t0
    columns = [
        p4,
        p3 - y * p4 - v2,
        p2 - y * p3 - v1 - s * v2,
        p1 - y * p2 - t0 - s * v1,
        p0 - y * p1 - s * t0,
        -y * p0,
    ]
    return np.stack(columns, axis=-1)


def magnification(sources: Points, separation: float, mass_ratio: float) -> NDArray[np.float64]:
    s, m = separation, mass_ratio / (1 + mass_ratio)
    # With the origin on the lighter lens, the images close to it keep their digits.
    y = sources - s * (1 - m)
    z = icosolve.solve(quintics(y, s, m))

    # A source right behind a lens has one root on that lens and one at infinity. Neither is an image.
    with np.errstate(divide="ignore", invalid="ignore"):
        # The lens equation sends each image to itself and swaps the two false roots, so no threshold is needed.
        sent = y[..., None] + m / z.conj() + (1 - m) / (z.conj() + s)
        distances = np.nan_to_num(abs(sent[..., :, None] - z[..., None, :]), nan=np.inf)
        is_image = (distances.argmin(axis=-1) == np.arange(5)) & np.isfinite(sent) & np.isfinite(z)
        jacobian = 1 - abs(m / z**2 + (1 - m) / (z + s) ** 2) ** 2
        return np.asarray(np.sum(1 / abs(jacobian), axis=-1, where=is_image))


def single_lens(sources: Points) -> NDArray[np.float64]:
    """Paczyński's formula."""
    u = abs(sources)
    return np.asarray((u**2 + 2) / (u * np.sqrt(u**2 + 4)))


def plot(path: str, separation: float = 1.0, mass_ratio: float = 0.2) -> None:
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure

    times = np.linspace(-1.5, 1.5, 6001)
    track = np.asarray((times + 0.12j) * np.exp(0.5j))
    axis = np.linspace(-0.8, 0.8, 600)
    plane = magnification(axis + 1j * axis[:, None], separation, mass_ratio)

    figure = Figure(figsize=(10, 3.8), layout="constrained")
    sky, curve = figure.subplots(1, 2, width_ratios=[1, 1.6])
    sky.imshow(plane, origin="lower", extent=(-0.8, 0.8, -0.8, 0.8), norm=LogNorm(1.3, 25), cmap="magma")
    sky.plot(track.real, track.imag, color="white", linewidth=1, scalex=False, scaley=False)
    sky.set(title="Magnification, and the source's track", xlabel="Einstein radii")
    curve.semilogy(times, magnification(track, separation, mass_ratio), label=f"s = {separation}, q = {mass_ratio}")
    curve.semilogy(times, single_lens(track), "--", color="grey", label="One lens of the same mass")
    curve.set(title="Light curve", xlabel="Time, in Einstein crossing times", ylabel="Magnification")
    curve.legend(frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="light_curve.png", help="the file to write")
    plot(parser.parse_args().picture)
