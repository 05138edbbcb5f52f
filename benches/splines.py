"""`icosolve.crossings` on one thread against SciPy's `PPoly.solve`. It needs no peers built, so run it directly."""

from functools import partial

import numpy as np
from scipy.interpolate import Akima1DInterpolator, CubicSpline, PchipInterpolator, PPoly, make_interp_spline

import icosolve
from timing import print_heading, print_row, take_turns, timed

PIECES = 100_000


def compare() -> None:
    random = np.random.default_rng(1)
    x = np.arange(PIECES + 1.0)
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
    print_heading(f"Milliseconds for {PIECES:,} cubic pieces", "Spline", "`crossings`", "`PPoly.solve`", "Lead")
    for name, spline in splines.items():
        in_powers = spline if isinstance(spline, PPoly) else PPoly.from_spline(spline)
        ours = partial(icosolve.crossings, spline, threads=1)
        theirs = partial(in_powers.solve, discontinuity=False, extrapolate=False)
        our_time, their_time = take_turns([partial(timed, ours), partial(timed, theirs)])[0]
        print_row(name, our_time * 1e3, their_time * 1e3, their_time / our_time)


if __name__ == "__main__":
    compare()
