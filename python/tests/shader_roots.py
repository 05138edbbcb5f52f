"""Judges what the module for users' shaders finds, against FLINT's roots of the same f32 coefficients."""

import numpy as np
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly
from shader_hosts import call

UNUSED = float(np.finfo(np.float32).max)


def rational(x):
    return fmpq(*float(x).as_integer_ratio())


def exact_roots(row):
    if np.iscomplex(row).any():
        zeros = len(row) - len(np.trim_zeros(row, "b"))
        rest = acb_poly([acb(complex(term)) for term in np.trim_zeros(row)[::-1]])
        return rest.roots(tol=1e-50, maxprec=4000) + [acb(0)] * zeros
    found = fmpq_poly([rational(term.real) for term in row[::-1]]).complex_roots()
    return [root for root, multiplicity in found for _ in range(multiplicity)]


def is_inside(root, low, high):
    return root.imag == 0 and not root.real < float(low) and not root.real > float(high)


def share_proved(run, rows, ends=None):
    return checked_verdicts(call, run, rows, ends).mean()


def checked_verdicts(call, run, rows, ends):
    """Whether each row is proved. Every one that is gets checked."""
    rows = rows.astype(np.complex64 if ends is None else np.float32)
    ends = None if ends is None else np.broadcast_to(ends, (len(rows), 2)).astype(np.float32)
    roots, counts, proved, _ = call(run, rows, ends)
    for k in np.flatnonzero(proved):
        with ctx.workprec(600):
            exact = [complex(root) for root in exact_roots(rows[k]) if ends is None or is_inside(root, *ends[k])]
        found = roots[k, : counts[k]]
        assert len(found) == len(exact) and (roots[k, counts[k] :] == UNUSED).all(), rows[k]
        assert (np.sort(found) == found).all(), rows[k]
        for root in found:
            nearest = exact.pop(int(np.argmin(abs(np.array(exact) - root))))
            assert abs(root - nearest) <= 1e-6 * abs(nearest), rows[k]
            assert np.iscomplex(rows[k]).any() or (root.imag == 0) == (nearest.imag == 0), rows[k]
    return proved


def hard_rows(random, degree, count):
    """Multiple, clustered and spread roots, roots on 0, 1/2 and 1, and zeros, scaled out to both ends of the range."""
    rows = np.zeros((count, degree + 1))
    for k in range(count):
        size = degree if k % 3 else random.integers(1, degree + 1)
        roots = [
            random.integers(-4, 5, size) / 4,
            random.normal(size=size) * 10 ** random.uniform(-4, 0, size) + 0.5,
            random.normal(size=size) * 10 ** random.uniform(-20 / degree, 20 / degree, size),
        ][k // 3 % 3]
        rows[k, -size - 1 :] = np.poly(roots) if k % 5 else random.integers(-2, 3, size + 1)
    stretches = 2.0 ** (random.choice([0, 0, -1, 1], count) * (80 // degree))
    rows = rows * stretches[:, None] ** np.arange(degree + 1)
    tops = abs(rows).max(axis=1, keepdims=True) + 1e-300
    rows = np.ldexp(rows, random.choice([-110, 0, 127], (count, 1)) - np.frexp(tops)[1])
    ends = np.array([[0, 1], [-UNUSED, UNUSED], [1e-4, 0.5], [-0.75, 0.3], [0.5, 0.5]])[random.integers(0, 5, count)]
    return rows, np.clip(ends * stretches[:, None], -UNUSED, UNUSED)
