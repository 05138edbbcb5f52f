"""Other bases, splines and counts, from Python on one thread."""

import math
from functools import partial
from pathlib import Path

import numpy as np
from numpy.polynomial.chebyshev import chebroots
from scipy.interpolate import Akima1DInterpolator, CubicSpline, PchipInterpolator, PPoly, make_interp_spline

import icosolve
from timing import Array, columns, from_python, print_heading, print_row, settings, take_turns, timed


def each_chebroots(rows: Array) -> None:
    for row in rows:
        chebroots(row)


def compare_chebyshev(_: Path) -> None:
    caption = "Microseconds for all roots of a Gaussian Chebyshev series"
    print_heading(caption, "Degree", *columns("icosolve"), "`chebroots`", *columns("Lead"))
    for degree in [10, 20, 50, 100, 200]:
        rows = np.random.default_rng(degree).normal(size=(max(2, settings.rows // degree**2), degree + 1))
        solve = partial(icosolve.solve, rows, basis="chebyshev", threads=1)
        ours, [theirs] = take_turns(from_python(solve), [partial(timed, partial(each_chebroots, rows))])
        print_row(str(degree), *(ours * 1e6 / len(rows)), theirs * 1e6 / len(rows), *(theirs / ours))


def in_powers(points: Array) -> Array:
    """The same curves, rounded, with the highest power first."""
    degree = points.shape[1] - 1
    differences = [math.comb(degree, power) * np.diff(points, power)[:, 0] for power in range(degree + 1)]
    return np.stack(differences[::-1], axis=1)


def compare_bernstein(_: Path) -> None:
    caption = "Nanoseconds for the roots in [0, 1] of a curve with Gaussian control points"
    print_heading(caption, "Degree", *columns("As given"), *columns("Converted to powers"))
    find = partial(icosolve.real_roots, between=(0, 1), threads=1)
    for degree in [3, 5, 9]:
        points = np.random.default_rng(degree).normal(size=(settings.rows, degree + 1))
        as_given = from_python(partial(find, points, basis="bernstein"))
        times = take_turns(as_given, from_python(partial(find, in_powers(points))))
        print_row(str(degree), *(np.concatenate(times) * 1e9 / len(points)))


def compare_counts(_: Path) -> None:
    caption = "The time of `count` for the unit circle, over that of `solve`, on real Gaussian rows"
    print_heading(caption, "Degree", *columns("Ratio"))
    for degree in [2, 3, 5, 10]:
        rows = np.random.default_rng(degree).normal(size=(settings.rows, degree + 1))
        count = from_python(partial(icosolve.count, rows, "unit-circle", threads=1))
        counting, solving = take_turns(count, from_python(partial(icosolve.solve, rows, threads=1)))
        print_row(str(degree), *(counting / solving))


def compare_splines(_: Path) -> None:
    pieces = 5 * settings.rows
    random = np.random.default_rng(1)
    x = np.arange(pieces + 1.0)
    noise = random.normal(size=len(x))
    integers = random.integers(-2, 3, len(x))
    splines = {
        "`CubicSpline`, Gaussian data": CubicSpline(x, noise),
        "`CubicSpline`, a sine": CubicSpline(x, np.sin(x / 50)),
        "`BSpline`, Gaussian data": make_interp_spline(x, noise),
        "`CubicSpline`, integers": CubicSpline(x, integers),
        "`PchipInterpolator`, integers": PchipInterpolator(x, integers),
        "`Akima1DInterpolator`, integers": Akima1DInterpolator(x, integers),
    }
    caption = f"Milliseconds for the crossings of {pieces:,} cubic pieces. SciPy gets the B-spline already converted."
    print_heading(caption, "Spline", *columns("`crossings`"), "`PPoly.solve`", *columns("Lead"))
    for name, spline in splines.items():
        converted = spline if isinstance(spline, PPoly) else PPoly.from_spline(spline)
        solve = partial(converted.solve, discontinuity=False, extrapolate=False)
        cross = partial(icosolve.crossings, spline, threads=1)
        ours, [theirs] = take_turns(from_python(cross), [partial(timed, solve)])
        print_row(name, *(ours * 1e3), theirs * 1e3, *(theirs / ours))
