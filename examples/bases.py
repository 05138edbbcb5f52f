"""Plots the roots of one Chebyshev series, found in its own basis and after converting it. Needs Matplotlib."""

import argparse

import numpy as np
from numpy.polynomial import chebyshev

import icosolve

DEGREE = 60


def plot(path: str) -> None:
    from matplotlib.figure import Figure

    series = np.random.default_rng(0).normal(size=DEGREE + 1)
    direct = icosolve.solve(series, basis="chebyshev")
    converted = icosolve.solve(chebyshev.cheb2poly(series), order="ascending")

    figure = Figure(figsize=(7, 3.2), layout="constrained")
    plane = figure.subplots()
    for roots, style, name in [(direct, "C0.", "In its own basis"), (converted, "C1o", "Converted to powers")]:
        count = np.count_nonzero((roots.imag == 0) & (abs(roots.real) <= 1))
        label = f"{name}: {count} real roots in [-1, 1]"
        plane.plot(roots.real, roots.imag, style, fillstyle="none" if roots is converted else "full", label=label)
    plane.set(title=f"A Chebyshev series of degree {DEGREE}", xlabel="Real part", ylabel="Imaginary part")
    plane.set(xlim=(-1.2, 1.2), ylim=(-0.16, 0.16))
    figure.legend(frameon=False, loc="outside lower center", ncols=2, fontsize="small")
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="bases.png", help="the file to write")
    plot(parser.parse_args().picture)
