"""Above degree 20: Gaussian rows against `numpy.roots`, and ill-conditioned ones against MPSolve. All on one thread."""

import math
import statistics
from collections.abc import Iterator
from fractions import Fraction
from functools import partial, reduce
from pathlib import Path
from typing import Any

import numpy as np

import icosolve
from timing import Array, Entry, run, take_turns, timed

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


def lead(ours: Entry, theirs: Entry, less: float = 0) -> float:
    return statistics.median((other - less) / own for own, other in zip(ours.times, theirs.times, strict=True))


def mpsolve(row: Array, path: Path) -> Entry:
    terms = "\n".join("{}/{}".format(*term.as_integer_ratio()) for term in row[::-1].tolist())
    path.write_text(f"Monomial;\nReal;\nRational;\nDegree={len(row) - 1};\n{terms}\n")
    return Entry("MPSolve", partial(timed, partial(run, "mpsolve", "-Ga", "-o12", "-j1", path)))


def compare_gaussian() -> None:
    print("\n| Degree | icosolve, ms | `numpy.roots`, ms | Lead in a batch | Lead for one row |\n|--:|--:|--:|--:|--:|")
    for degree in DEGREES:
        rows = np.random.default_rng(0).normal(size=(max(1, 200_000 // degree**2), degree + 1))
        ours = Entry("batch", partial(timed, partial(icosolve.solve, rows, threads=1)))
        each, theirs = (Entry("", partial(timed, partial(apply, find, rows))) for find in (icosolve.roots, np.roots))
        take_turns([ours, each, theirs])
        times = " | ".join(f"{entry.median / len(rows) * 1e3:.3g}" for entry in (ours, theirs))
        print(f"| {degree:,} | {times} | {lead(ours, theirs):.0f} | {lead(each, theirs):.0f} |", flush=True)


def apply(find: Any, rows: Array) -> None:
    for row in rows:
        find(row)


def compare(folder: Path) -> None:
    compare_gaussian()
    print("\n| Polynomial | Degree | icosolve, ms | MPSolve, ms | Lead |\n|---|--:|--:|--:|--:|")
    leads = []
    for name, row in (pair for degree in [40, 80, 160] for pair in ill_conditioned(degree)):
        ours = Entry("icosolve", partial(timed, partial(icosolve.solve, row, threads=1)))
        theirs, start_up = mpsolve(row, folder / "row.pol"), mpsolve(np.array([1.0, -1]), folder / "linear.pol")
        take_turns([ours, theirs, start_up])
        leads.append(max(lead(ours, theirs, start_up.median), 0.01))
        times = f"{ours.median * 1e3:.2f} | {(theirs.median - start_up.median) * 1e3:.1f}"
        print(f"| {name} | {len(row) - 1} | {times} | {leads[-1]:.1f} |", flush=True)
    print(f"| Geometric mean | | | | {statistics.geometric_mean(leads):.1f} |")
