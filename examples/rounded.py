"""Plots two multiple roots that rounding has split, and the discs that hold them. Needs Matplotlib."""

import argparse

import numpy as np

import icosolve

RTOL = 1e-14
# Each with the root that was meant.
ROWS = {
    "A camera's pose: a double root": (
        [0.6000000000000001, 0.15999999999999998, -1.52, 0.15999999999999998, 0.6000000000000001],
        1.0,
    ),
    "A filter's pole: a fourfold root": (
        [1.0, 0.07539822368615504, 0.0021318345506353012, 2.6789423051779044e-05, 1.2624218198006714e-07],
        -0.01884955592153876,
    ),
}


def plot(path: str) -> None:
    from matplotlib.figure import Figure
    from matplotlib.patches import Circle

    figure = Figure(figsize=(8.4, 4.8), layout="compressed")
    for axes, (title, (row, meant)) in zip(figure.subplots(1, 2), ROWS.items(), strict=True):
        centres, radii = icosolve.enclose(row, rtol=RTOL)
        nearest = abs(centres - meant).argmin()
        centre, radius = centres[nearest] - meant, radii[nearest]
        errors = np.random.default_rng(0).uniform(-RTOL, RTOL, (400, len(row), 2)) @ [0.7, 0.7j]
        nearby, own = icosolve.solve(row * (1 + errors)) - meant, icosolve.solve(row) - meant
        axes.add_patch(Circle((centre.real, centre.imag), radius, alpha=0.15, label="The disc"))
        axes.plot(nearby.real.ravel(), nearby.imag.ravel(), ".", markersize=2, label="Roots of rows within 1e-14")
        axes.plot(own.real, own.imag, "x", color="black", label="Roots of the row as given")
        limits = (-1.1 * radius, 1.1 * radius)
        axes.set(title=title, xlim=limits, ylim=limits, aspect="equal")
        axes.set_xlabel("Distance from the root that was meant", labelpad=16)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture", nargs="?", default="rounded.png", help="the file to write")
    plot(parser.parse_args().picture)
