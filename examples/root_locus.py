"""Plots how a feedback loop's poles move as its gain grows. Needs Matplotlib."""

import argparse

import numpy as np
from numpy.typing import NDArray

import icosolve


def branches(gains: NDArray[np.float64]) -> NDArray[np.complex128]:
    """The roots of x^5 + 9x^4 + 30x^3 + 40x^2 + 20x + gain (x^2 + x + 3), with one branch in each column."""
    rows = np.array([1, 9, 30, 40, 20, 0]) + np.outer(gains, [0, 0, 0, 1, 1, 3])
    return np.asarray(icosolve.solve(rows, follow=0))


def plot(path: str) -> None:
    from matplotlib.figure import Figure

    poles = branches(np.linspace(0, 200, 2001))
    figure = Figure(figsize=(6, 4.5), layout="constrained")
    plane = figure.subplots()
    plane.plot(poles.real, poles.imag)
    plane.plot(poles[0].real, poles[0].imag, "kx", label="Gain 0")
    plane.axvline(0, color="grey", linewidth=0.5)
    plane.set(title="Root locus, for gains up to 200", xlabel="Real part", ylabel="Imaginary part")
    plane.legend(frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="root_locus.png", help="the file to write")
    plot(parser.parse_args().picture)
