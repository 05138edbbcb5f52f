"""Above degree 20, on one thread: against `numpy.roots`, and on ill-conditioned rows against MPSolve."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial, reduce
from pathlib import Path
from typing import Any

import numpy as np
from scipy.signal import windows

import icosolve
from timing import Array, Measure, columns, from_python, print_heading, print_row, run, settings, take_turns, timed

DEGREES = [24, 46, 100, 360, 1000]


def whole(*terms: int) -> Array:
    return np.array(terms, object)


def ill_conditioned(degree: int) -> Iterator[tuple[str, Array]]:
    """Each is made exactly and then rounded to f64. Some have a degree a little below the one that is asked for."""
    chebyshev, mandelbrot, cycle = [whole(1), whole(1, 0)], whole(1), whole(1, *[0] * (degree // 3 - 1), -1)
    while len(chebyshev) <= degree:
        chebyshev.append(np.polysub(np.append(2 * chebyshev[-1], 0), chebyshev[-2]))
    while 2 * len(mandelbrot) <= degree + 1:
        mandelbrot = np.append(np.convolve(mandelbrot, mandelbrot), 1)
    rows: dict[str, Any] = {
        "Wilkinson's": reduce(np.convolve, [whole(1, -root) for root in range(1, degree + 1)]),
        "Chebyshev's": chebyshev[-1],
        "Truncated exponential": [Fraction(1, math.factorial(power)) for power in range(degree, -1, -1)],
        "Mandelbrot's": mandelbrot,
        "Mignotte's": [1, *[0] * (degree - 3), -2 * 100**2, 4 * 100, -2],
        "(x^k − 1)^3": reduce(np.convolve, [cycle] * 3),
    }
    return ((name, np.array([float(term) for term in row])) for name, row in rows.items())


def mpsolve(row: Array, path: Path) -> Measure:
    terms = "\n".join("{}/{}".format(*term.as_integer_ratio()) for term in row[::-1].tolist())
    path.write_text(f"Monomial;\nReal;\nRational;\nDegree={len(row) - 1};\n{terms}\n")
    return partial(timed, partial(run, "mpsolve", "-Ga", "-o12", "-j1", path))


def apply(find: Any, rows: Array) -> None:
    for row in rows:
        find(row)


def compare_gaussian() -> None:
    titles = [*columns("icosolve"), "`numpy.roots`", *columns("Lead in a batch"), *columns("Lead for one row")]
    print_heading("Real Gaussian rows, in milliseconds a row.", "Degree", *titles)
    for degree in DEGREES[:2] if settings.is_quick else DEGREES:
        rows = np.random.default_rng(0).normal(size=(max(1, 5 * settings.rows // degree**2), degree + 1))
        seconds = take_turns(
            from_python(partial(icosolve.solve, rows, threads=1)),
            from_python(partial(apply, icosolve.roots, rows)),
            [partial(timed, partial(apply, np.roots, rows))],
        )
        batch, each, theirs = (group / len(rows) * 1e3 for group in seconds)
        print_row(f"{degree:,}", *batch, *theirs, *theirs / batch, *theirs / each)


def compare_ill_conditioned(folder: Path) -> None:
    caption = (
        "Ill-conditioned rows, in milliseconds, against MPSolve for twelve digits, less its start-up. "
        "Where the rest is under a tenth of the start-up, it is too short to measure."
    )
    print_heading(caption, "Polynomial", "Degree", *columns("icosolve"), "MPSolve", *columns("Lead"))
    linear = mpsolve(np.array([1.0, -1]), folder / "linear.pol")
    for degree in [24] if settings.is_quick else [40, 80, 160]:
        for name, row in ill_conditioned(degree):
            solve = from_python(partial(icosolve.solve, row, threads=1))
            ours, (total, start_up) = take_turns(solve, [mpsolve(row, folder / "row.pol"), linear])
            theirs = total - start_up
            cells = [theirs * 1e3, *theirs / ours] if theirs > start_up / 10 else ["too short", *[""] * len(ours)]
            print_row(name, str(len(row) - 1), *ours * 1e3, *cells)


def wide_rows() -> dict[str, Array]:
    """Everyday rows whose end terms are far below their largest."""
    count, power, window = (30, 30, 31) if settings.is_quick else (1000, 820, 601)
    return {
        f"`numpy.poly` of {count:,} roots, uniform in [-1, 1]": np.poly(np.random.default_rng(0).uniform(-1, 1, count)),
        f"The binomial coefficients of {power}": np.array([float(math.comb(power, k)) for k in range(power + 1)]),
        f"`scipy.signal.windows.gaussian({window}, 8)`": windows.gaussian(window, 8),
        "`scipy.signal.windows.gaussian(101, 5)`": windows.gaussian(101, 5),
    }


def compare_wide_rows() -> None:
    caption = "Rows with tiny end terms, in seconds, with the widest instruction set. NumPy's roots are not judged."
    print_heading(caption, "Row", "icosolve", "`numpy.roots`", "Lead")
    for name, row in wide_rows().items():
        widest = from_python(partial(icosolve.solve, row, threads=1))[-1]
        ours, theirs = take_turns([widest], [partial(timed, partial(np.roots, row))])
        print_row(name, *ours, *theirs, *theirs / ours)


def compare(folder: Path) -> None:
    compare_gaussian()
    compare_ill_conditioned(folder)
    compare_wide_rows()
