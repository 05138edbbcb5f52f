"""The roots of a series from `numpy.polynomial`, in its own basis, domain and window."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray


def in_domain(roots: NDArray[Any], series: Any) -> NDArray[np.complex128]:
    """Takes roots from the window to the domain. If both are real, each part is rounded only once."""
    ends = np.concatenate([series.window, series.domain])
    if not np.isfinite(ends.astype(complex)).all() or ends[0] == ends[1] or ends[2] == ends[3]:
        given = f"the series has the domain {series.domain} and the window {series.window}"
        raise ValueError(f"{given}; each needs two different, finite ends")
    roots = roots.astype(complex)
    if np.array_equal(series.window, series.domain):
        return roots
    if np.iscomplexobj(ends):
        return np.asarray(np.polynomial.polyutils.mapdomain(roots, series.window, series.domain), complex)

    window_start, window_end, domain_start, domain_end = map(Fraction, ends.tolist())
    scale = (domain_end - domain_start) / (window_end - window_start)
    offset = domain_start - scale * window_start
    mapped = [complex(_rounded(root.real, scale, offset), _rounded(root.imag, scale, Fraction())) for root in roots]
    return np.array(mapped, complex)


def _rounded(part: float, scale: Fraction, offset: Fraction) -> float:
    try:
        return float(offset + scale * Fraction(part))
    except OverflowError:
        return math.inf if (part > 0) == (scale > 0) else -math.inf
