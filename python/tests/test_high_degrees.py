"""Degrees above 20, against FLINT's roots of the same f64 coefficients."""

import math
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, acb_poly, ctx, fmpq, fmpq_poly, fmpz_poly

import icosolve

X = fmpz_poly([0, 1])


def rounded(polynomial):
    return np.array([float(int(term)) for term in polynomial.coeffs()[::-1]])


def exact_roots(row):
    with ctx.workprec(200):
        if np.iscomplexobj(row):
            return np.array([complex(root) for root in acb_poly([acb(term) for term in row[::-1]]).roots(1e-40, 4000)])
        found = fmpq_poly([fmpq(*term.as_integer_ratio()) for term in row[::-1].tolist()]).complex_roots()
        return np.array([complex(root) for root, multiplicity in found for _ in range(multiplicity)])


def assert_right(row):
    found = icosolve.solve(row)
    exact = exact_roots(row)
    assert np.isinf(found[len(exact) :]).all() and (np.sort(found) == found).all()
    left = list(found[: len(exact)])
    for root in exact:
        assert abs(left.pop(int(np.argmin(abs(np.array(left) - root)))) - root) <= 1e-12 * abs(root)
    if not np.iscomplexobj(row):
        real = np.sort(exact[exact.imag == 0].real)
        np.testing.assert_allclose(icosolve.real_roots(row)[: len(real)], real, rtol=1e-12)
        assert (found[: len(exact)].imag == 0).sum() == len(real) and set(found) == set(found.conj())


@pytest.mark.parametrize("degree", [21, 33, 64])
def test_gaussian_sparse_and_scaled_rows(degree):
    random = np.random.default_rng(degree)
    for stretch, size in [(0, 0), (0, -1040), (1800 // degree, -900), (-1800 // degree, 900)]:
        row = np.ldexp(random.normal(size=degree + 1), size + stretch * np.arange(degree + 1))
        assert_right(row * random.integers(0, 2, degree + 1) if stretch == 0 else row)
    assert_right(random.normal(size=(degree + 1, 2)) @ [1, 1j])
    assert_right(random.normal(size=degree + 1) * 2.0 ** random.integers(-100, 100, degree + 1))


@pytest.mark.parametrize(
    "row",
    [
        rounded(math.prod(X - root for root in range(1, 41))),
        rounded(fmpz_poly.chebyshev_t(70)),
        np.array([float(Fraction(1, math.factorial(power))) for power in range(90, -1, -1)]),
        rounded(X**50 - 2 * (100 * X - 1) ** 2),
        rounded((X**23 - X - 1) ** 3),
        rounded((3 * X - 1) ** 2 * (X**30 - 2**200)),
    ],
    ids=["Wilkinson", "Chebyshev", "exponential", "Mignotte", "a cube", "long with a double root"],
)
def test_ill_conditioned_rows(row):
    assert_right(row)


def test_degree_1000_and_a_root_on_an_end():
    found = icosolve.roots(np.r_[1, np.zeros(999), -1])
    turns = np.round(np.angle(found) / (2 * np.pi) * 1000)
    assert len(set(turns % 1000)) == 1000 and abs(found - np.exp(2j * np.pi * turns / 1000)).max() < 1e-12
    # Positive terms leave no other positive root.
    row = np.convolve([2, -1], np.random.default_rng(0).integers(1, 10**9, 1000))
    for between, count in [
        ((0.5, 9), 1),
        ((0, 0.5), 1),
        ((0, np.nextafter(0.5, 0)), 0),
        ((np.nextafter(0.5, 1), 9), 0),
    ]:
        assert np.isfinite(icosolve.real_roots(row, between=between)).sum() == count


@pytest.mark.parametrize("degree", [4, 20, 300])
def test_several_roots_near_an_end(degree):
    rest = np.random.default_rng(0).integers(1, 10, degree - 1)
    third = 1 / 3
    # The float is just below a third, which is a double root.
    double = np.convolve([9, -6, 1], rest)
    assert np.isfinite(icosolve.real_roots(double, between=([0, third], [third, 1]))).sum(-1).tolist() == [0, 2]
    # (2^20 x - 1)^2 = x^degree has a root on each side of 2^-20, and (2^20 x - 1)^2 = -x^degree has none.
    pairs = [np.r_[sign, np.zeros(degree - 3), 2.0**40, -(2.0**21), 1] for sign in (-1, 1)]
    for between in [(0, 2.0**-20), (2.0**-20, 0.5)]:
        assert np.isfinite(icosolve.real_roots(pairs, between=between)).sum(-1).tolist() == [1, 0]


def test_six_long_rows_are_taken_for_transposed_quintics_unless_they_have_another_axis():
    rows = np.tile(np.r_[1, np.zeros(599), -1], (6, 1))
    for find in icosolve.solve, icosolve.real_roots, icosolve.enclose:
        with pytest.raises(ValueError, match=r"moveaxis.*degree 600, add an axis"):
            find(rows)
    for found in icosolve.solve(rows[None])[0], icosolve.solve(rows[:5]):
        assert abs(found**600 - 1).max() < 1e-9


def test_rows_do_not_depend_on_threads_and_can_be_followed():
    rows = np.random.default_rng(1).normal(size=101) + np.linspace(0, 1e-2, 60)[:, None]
    found = icosolve.solve(rows, threads=3)
    assert (found == [icosolve.solve(row) for row in rows]).all()
    assert abs(np.diff(icosolve.solve(rows, follow=0), axis=0)).max() < 0.02 < abs(np.diff(found, axis=0)).max()


def test_a_gpu_is_refused_above_degree_20():
    with pytest.raises((ValueError, icosolve.NoAdapterError), match="the CPU must do|no GPU adapter"):
        icosolve.solve(np.ones(22), device="gpu")
