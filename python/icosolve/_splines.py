"""Finds where a SciPy spline equals a level. docs/bases.md states the rule at the knots, and what rounds."""

import math
import numbers
import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _eager
from ._report import Status

Floats = NDArray[np.float64]

EPSILON = 2.0**-52
# Relative to a piece's spread, a gap that still counts as rounding. Fitting and differentiating leave such gaps.
WIDEST_GAP = 1e-12
# No term of a row is smaller than this beside the largest, so that float64 holds every root.
SMALLEST_TERM = 2.0**-1000
# The binomial coefficients must leave most of that range free.
MAX_DEGREE = 500
# The rounding at an end is judged by this many terms, since a high degree's others can be far larger.
NEAR_TERMS = 4


@dataclass
class Pieces:
    """A spline less the level, with a column for each piece.

    Between its knots, as t goes from 0 to 1, a piece is the sum of terms[k] t^k (1 - t)^(n - k). These terms are the
    control points times binomial coefficients: unlike the points, they come from powers without a division.
    """

    starts: Floats
    ends: Floats
    terms: Floats
    # The size of the numbers that were rounded to give the terms at either end
    start_size: Floats
    end_size: Floats


def crossings(spline: Any, y: float = 0.0, threads: int | None = None) -> Floats:
    """The sorted x within a SciPy spline's range where it equals y, each once.

    Pieces that meet to rounding share one value at their knot, so a crossing at or beside it comes exactly once.
    A jump over y is no crossing, and a stretch that equals y throughout gives only the point where it begins.

    Subtracting y and writing each piece in a variable from 0 to 1 both round, as does finding a B-spline's pieces.
    The count and the roots of those rounded pieces are proved, and the way back to x rounds again. So where the
    spline only touches y between two knots, rounding can give two crossings or none.

    Parameters
    ----------
    spline : PPoly, BPoly or BSpline
        Or a subclass, such as `CubicSpline`, with real scalar values. It is never extrapolated.
    y : float
        The level.
    threads : int, optional
        As for `solve`.

    Raises
    ------
    TypeError, ValueError
        For any other object, a vector-valued, complex or non-finite spline, or a y that is not one finite number.
    """
    level = checked_level(y)
    settings = _eager.Settings(order="ascending", threads=threads, between=(0.0, math.inf))
    with np.errstate(all="ignore"):
        pieces = pieces_of(spline, level)
        settle_knots(pieces)
        found = [crossings_on_knots(pieces), *crossings_between_knots(pieces, settings)]
    return np.unique(np.concatenate(found))


def checked_level(y: Any) -> float:
    if not isinstance(y[()] if isinstance(y, np.ndarray) else y, numbers.Real):
        raise TypeError(f"y is {y!r}; it must be one real number, so make a call for each level")
    if not math.isfinite(y):
        raise ValueError(f"y is {y}; it must be finite")
    return float(y)


def checked_array(values: Any, name: str, ndim: int) -> Floats:
    array = np.asarray(values)
    if array.ndim != ndim:
        raise ValueError(f"the spline's values have shape {array.shape[ndim:]}; make a spline of each component")
    if array.dtype.kind == "c":
        raise TypeError(f"spline.{name} is complex; make a spline of its real or imaginary part")
    if not np.isfinite(array).all():
        index = np.argwhere(~np.isfinite(array))[0].tolist()
        raise ValueError(f"spline.{name}{index} is {array[tuple(index)]}; build the spline from finite data")
    return array.astype(np.float64, copy=False)


def pieces_of(spline: Any, level: float) -> Pieces:
    # Whoever holds a spline has imported SciPy.
    scipy = sys.modules.get("scipy.interpolate")
    if scipy is None or not isinstance(spline, scipy.PPoly | scipy.BPoly | scipy.BSpline):
        raise TypeError(
            f"spline is of type {type(spline).__name__}; it must be SciPy's PPoly, BPoly or BSpline, as made by "
            "CubicSpline(x, y), make_splrep(x, y) or BSpline(*tck)"
        )
    degree = spline.k if isinstance(spline, scipy.BSpline) else len(spline.c) - 1
    if degree > MAX_DEGREE:
        raise ValueError(f"the spline has degree {degree}; fit more pieces, of degree at most {MAX_DEGREE}")
    if isinstance(spline, scipy.BSpline):
        pieces = from_b_spline(spline, level)
    else:
        knots = checked_array(spline.x, "x", 1)
        used = pieces_with_length(knots)
        coefficients = checked_array(spline.c, "c", 2).take(used, axis=1)
        convert = from_powers if isinstance(spline, scipy.PPoly) else from_control_points
        pieces = convert(knots[used], knots[used + 1], coefficients, level)
    is_finite = np.isfinite(pieces.terms).all(axis=0) & np.isfinite(pieces.end_size)
    is_finite &= np.isfinite(pieces.ends - pieces.starts)
    if not is_finite.all():
        raise ValueError(f"the piece at x = {pieces.starts[~is_finite][0]} overflows float64; rescale the spline")
    if degree == 0:
        # As lines, whose ends are exact: every step is a jump.
        exact = np.zeros_like(pieces.starts)
        return Pieces(pieces.starts, pieces.ends, pieces.terms.repeat(2, axis=0), exact, exact)
    return pieces


def pieces_with_length(knots: Floats) -> NDArray[np.intp]:
    used = np.flatnonzero(knots[1:] != knots[:-1])
    if not len(used):
        raise ValueError("the spline's range has no length; give it two different knots")
    return used


def binomials(degree: int) -> Floats:
    """As a column."""
    return np.array([[float(math.comb(degree, k))] for k in range(degree + 1)])


def from_powers(starts: Floats, ends: Floats, coefficients: Floats, level: float) -> Pieces:
    """Works in the coefficients' own memory."""
    terms = coefficients[::-1]
    widths = ends - starts
    # One factor at a time, since a power of the width could overflow alone.
    for k in range(1, len(terms)):
        terms[k:] *= widths
    start_size = np.abs(terms[:NEAR_TERMS]).sum(axis=0)
    end_size = start_size + np.abs(terms[NEAR_TERMS:]).sum(axis=0)
    terms[0] -= level
    # Each step multiplies the sum of the lower powers by t + (1 - t), which raises it to the next one's degree.
    for power in range(1, len(terms)):
        for k in range(power, 0, -1):
            terms[k] += terms[k - 1]
    return Pieces(starts, ends, terms, start_size, end_size)


def from_control_points(starts: Floats, ends: Floats, points: Floats, level: float) -> Pieces:
    terms = (points - level) * binomials(len(points) - 1)
    sizes = np.abs(points)
    return Pieces(starts, ends, terms, sizes[:NEAR_TERMS].max(axis=0), sizes[-NEAR_TERMS:].max(axis=0))


def from_b_spline(spline: Any, level: float) -> Pieces:
    degree = int(spline.k)
    knots = checked_array(spline.t, "t", 1)
    count = len(knots) - degree - 1
    coefficients = checked_array(spline.c[:count], "c", 1)
    used = pieces_with_length(knots[degree : count + 1])
    starts = knots[used + degree]
    ends = knots[used + degree + 1]
    near = [knots[k:].take(used) for k in range(1, 2 * degree + 1)]
    points = np.empty((degree + 1, len(used)))
    size = np.zeros(len(used))
    for k, point in enumerate(points):
        coefficient = coefficients[k:].take(used)
        np.subtract(coefficient, level, out=point)
        np.maximum(size, np.abs(coefficient), out=size)

    # Inserting both ends as knots, until each is there as often as the degree, leaves the piece's control points.
    for step in range(degree - 1):
        for k in range(degree - 1 - step):
            points[k] = interpolated(starts, near[k + step], near[k + degree], points[k], points[k + 1])
    for step in range(1, degree):
        for k in range(degree, step, -1):
            points[k] = interpolated(ends, starts, near[degree + k - step], points[k - 1], points[k])

    # SciPy rounds otherwise, and a knot where it gives the level should be a crossing.
    close = np.flatnonzero(np.abs(points[0]) < relative_rounding(degree) * size)
    spreads = np.minimum(np.ptp(points[:, close], axis=0), np.ptp(points[:, np.maximum(close - 1, 0)], axis=0))
    is_level = spline(starts[close], extrapolate=False) == level
    points[0, close[is_level & (np.abs(points[0, close]) < spreads / 4)]] = 0
    points *= binomials(degree)
    return Pieces(starts, ends, points, size, size)


def interpolated(x: Floats, low: Floats, high: Floats, at_low: Floats, at_high: Floats) -> Floats:
    width = high - low
    return (high - x) / width * at_low + (x - low) / width * at_high


def relative_rounding(degree: int) -> float:
    return 4 * (degree + 1) * EPSILON


def spreads_of(terms: Floats) -> Floats:
    """From each piece's lowest control point to its highest."""
    spreads: Floats = np.ptp(terms / binomials(len(terms) - 1), axis=0)
    return spreads


def are_joined(pieces: Pieces, chosen: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Whether each ends where the next piece starts, but for rounding."""
    terms = pieces.terms.take(chosen, axis=1)
    degree = len(terms) - 1
    ends = pieces.ends[chosen]
    knot_rounding = degree * EPSILON * np.abs(ends / (ends - pieces.starts[chosen]))
    widest_gap = relative_rounding(degree) * pieces.end_size[chosen] + (WIDEST_GAP + knot_rounding) * spreads_of(terms)
    gap = np.abs(pieces.terms[0].take(chosen + 1, mode="clip") - terms[-1])
    is_joined: NDArray[np.bool_] = (gap <= widest_gap) & (ends != pieces.ends[-1])
    return is_joined


def settle_knots(pieces: Pieces) -> None:
    """Changes the terms so that rounding neither adds nor hides a crossing at a knot.

    A knot's value is that of the piece that starts there, as in SciPy, so it is the piece before that gives way.
    """
    rounding = relative_rounding(len(pieces.terms) - 1)
    next_values = np.append(pieces.terms[0, 1:], np.nan)
    # Only a piece with an end near the level, or across it from the next piece, can be affected.
    is_affected = np.sign(pieces.terms[-1]) != np.sign(next_values)
    is_affected |= np.abs(pieces.terms[0]) <= rounding * pieces.start_size
    is_affected |= np.abs(pieces.terms[-1]) <= rounding * pieces.end_size
    affected = np.flatnonzero(is_affected)
    terms = pieces.terms.take(affected, axis=1)
    next_values = next_values[affected]

    # A piece that rises by only a few ulps, as the top of a distribution function does, must keep its shape.
    spread = spreads_of(terms)
    start_slack = np.minimum(rounding * pieces.start_size[affected], spread / 4)
    end_slack = np.minimum(rounding * pieces.end_size[affected], spread / 4)

    gap = np.abs(next_values - terms[-1])
    is_joined = are_joined(pieces, affected)

    is_moved = is_joined & (np.sign(terms[-1]) != np.sign(next_values))
    terms[-1, is_moved] = next_values[is_moved]
    end_slack[is_moved] += gap[is_moved]
    terms[-1, ~is_joined & (np.abs(terms[-1]) <= end_slack)] = 0
    flatten_start(terms, start_slack)
    flatten_start(terms[::-1], end_slack)
    pieces.terms[:, affected] = terms


def flatten_start(terms: Floats, slack: Floats) -> None:
    """Gives the first control point's value to those after it, for as long as all are within `slack` of the level.

    Otherwise a slope that is zero but for rounding would add crossings beside the knot.
    """
    degree = len(terms) - 1
    near = np.flatnonzero(np.abs(terms[0]) <= slack)
    for k in range(1, degree):
        binomial = float(math.comb(degree, k))
        near = near[np.abs(terms[k, near]) <= binomial * slack[near]]
        terms[k, near] = binomial * terms[0, near]


def crossings_on_knots(pieces: Pieces) -> Floats:
    knots = np.append(pieces.starts, pieces.ends[-1])
    values = np.append(pieces.terms[0], pieces.terms[-1, -1])
    ends_a_level_piece = np.append(False, ~pieces.terms.any(axis=0))
    found: Floats = knots[(values == 0) & ~ends_a_level_piece]
    return found


def crossings_between_knots(pieces: Pieces, settings: _eager.Settings) -> list[Floats]:
    """With u = t / (1 - t), the terms are a polynomial in powers of u, and the crossings are its positive roots."""
    changes_sign = np.flatnonzero((pieces.terms > 0).any(axis=0) & (pieces.terms < 0).any(axis=0))
    # Zeros at a row's ends are roots on the knots. Without them the row is also much faster to solve.
    length = len(pieces.terms)
    is_zero = (pieces.terms == 0).take(changes_sign, axis=1)
    spans = leading_count(is_zero) * length + leading_count(is_zero[::-1])
    found = []
    for span in np.flatnonzero(np.bincount(spans)):
        zeros_before, zeros_after = divmod(span, length)
        owners = changes_sign[spans == span]
        terms = pieces.terms[zeros_before : length - zeros_after].take(owners, axis=1)
        raise_tiny_terms(terms)
        roots, report = _eager.solve_now(terms.T, settings, full_output=True)
        if report.invalid:
            bad = np.flatnonzero(report.status)[0]
            cause = Status(report.status[bad]).name
            raise ArithmeticError(f"the piece at x = {pieces.starts[owners[bad]]} is {cause}; please report it")
        places = np.flatnonzero(~np.isnan(roots))
        found.append(positions(pieces, owners[places // roots.shape[1]], roots.take(places)))
    return found


def leading_count(flags: NDArray[np.bool_]) -> NDArray[np.intp]:
    """How many true flags each column begins with."""
    count = np.zeros(flags.shape[1], np.intp)
    is_unbroken = np.ones(flags.shape[1], bool)
    for row in flags:
        is_unbroken &= row
        count += is_unbroken
    return count


def raise_tiny_terms(terms: Floats) -> None:
    sizes = np.abs(terms)
    least = SMALLEST_TERM * sizes.max(axis=0)
    if (is_tiny := sizes < least).any():
        terms[is_tiny] = (np.sign(terms) * least)[is_tiny]


def positions(pieces: Pieces, owners: NDArray[np.intp], u: Floats) -> Floats:
    """Each is measured from the nearer knot, which keeps it within its piece and loses least."""
    starts = pieces.starts[owners]
    ends = pieces.ends[owners]
    widths = ends - starts
    x = np.where(u <= 1, starts + widths * (u / (1 + u)), ends - widths / (1 + u))
    # A crossing must not round onto a jump, where the spline has the next piece's value.
    on_knot = np.flatnonzero((x == ends) & (ends != pieces.ends[-1]))
    on_jump = on_knot[~are_joined(pieces, owners[on_knot])]
    x[on_jump] = np.nextafter(ends[on_jump], starts[on_jump])
    return x
