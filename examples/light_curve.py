"""Plots the light curve of a point source that passes behind a binary lens. Needs Matplotlib.

Lengths are in Einstein radii of the total mass, from the centre of mass.
"""

import argparse

import numpy as np

from icosolve import lens


def plot(path: str, separation: float = 1.0, mass_ratio: float = 0.2) -> None:
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure

    times = np.linspace(-1.5, 1.5, 6001)
    track = np.asarray((times + 0.12j) * np.exp(0.5j))
    axis = np.linspace(-0.8, 0.8, 600)
    binary = lens.binary(separation, mass_ratio)
    plane = lens.magnification(axis + 1j * axis[:, None], *binary)

    figure = Figure(figsize=(10, 3.8), layout="constrained")
    sky, curve = figure.subplots(1, 2, width_ratios=[1, 1.6])
    sky.imshow(plane, origin="lower", extent=(-0.8, 0.8, -0.8, 0.8), norm=LogNorm(1.3, 25), cmap="magma")
    sky.plot(track.real, track.imag, color="white", linewidth=1, scalex=False, scaley=False)
    sky.set(title="Magnification, and the source's track", xlabel="Einstein radii")
    curve.semilogy(times, lens.magnification(track, *binary), label=f"s = {separation}, q = {mass_ratio}")
    curve.semilogy(times, lens.magnification(track, [0], [1]), "--", color="grey", label="One lens of the same mass")
    curve.set(title="Light curve", xlabel="Time, in Einstein crossing times", ylabel="Magnification")
    curve.legend(frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="light_curve.png", help="the file to write")
    plot(parser.parse_args().picture)
