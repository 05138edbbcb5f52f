"""Rows scaled out to both ends of a precision's range, with planted roots and derivatives from mpmath."""

import itertools

import mpmath
import numpy as np
from numpy.testing import assert_allclose

DEGREE = 20
PLANTED = [[3], [-3, 1], [0, 5], [-3, 0, 1], [-1, 2j, 3], [-(2.0**-20), 1, 2.0**20]]


def cases(dtype):
    """Descending rows with leading zeros, and the derivative of each sorted root by each coefficient."""
    info = np.finfo(dtype)
    rows = []
    jacobians = []
    steps = [round(share * info.maxexp) for share in (-0.9, -0.45, -0.06, 0, 0.06, 0.45, 0.9)]
    for planted, stretch, scale in itertools.product(PLANTED, steps, steps):
        if np.iscomplexobj(planted) and np.dtype(dtype).kind != "c":
            continue
        exact = [mpmath.mpmathify(root) * mpmath.ldexp(1, stretch) for root in planted]
        row = [term * mpmath.ldexp(1, scale + stretch * k) for k, term in enumerate(np.poly(planted).tolist())]
        if all(value == 0 or float(info.tiny) < abs(value) < float(info.max) for value in row + exact):
            slopes = [mpmath.polyval(row, x, derivative=True)[1] for x in exact]
            table = [[-(x**k) / slope for k in range(DEGREE, -1, -1)] for x, slope in zip(exact, slopes, strict=True)]
            rows.append([0] * (DEGREE - len(planted)) + row)
            jacobians.append(table + [[0] * (DEGREE + 1)] * (DEGREE - len(planted)))
    rows = np.array(rows, complex)
    return (rows if np.dtype(dtype).kind == "c" else rows.real).astype(dtype), np.array(jacobians, complex)


def assert_jacobians_agree(found, exact):
    """What the precision cannot hold must overflow or vanish, and spoil nothing else."""
    found, info = np.asarray(found), np.finfo(np.asarray(found).dtype)
    with np.errstate(over="ignore"):
        fits = abs(exact) < info.max / 1e3
        overflows = ~(abs(exact) / 2 <= info.max)
    assert_allclose(found[fits], exact[fits], rtol=500 * info.eps, atol=1e3 * info.tiny)
    assert not np.isfinite(found[overflows]).any()
