"""Rows in the bases of Bernstein, Chebyshev and Legendre, against FLINT's roots of their exact powers."""

import math

import numpy as np
import pytest
from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly, fmpz_poly

import icosolve

X = fmpq_poly([0, 1])
SERIES = ["chebyshev", "legendre"]
BASES = ["bernstein", *SERIES]


def rational(number):
    return fmpq(*float(number).as_integer_ratio())


def powers(basis, row):
    n = len(row) - 1
    polynomial = {
        "bernstein": lambda k: math.comb(n, k) * X**k * (1 - X) ** (n - k),
        "chebyshev": lambda k: fmpq_poly(fmpz_poly.chebyshev_t(k)),
        "legendre": fmpq_poly.legendre_p,
    }[basis]
    return sum((rational(term) * polynomial(k) for k, term in enumerate(row) if term), fmpq_poly())


def exact_roots(basis, row):
    if np.iscomplexobj(row):
        re = powers(basis, row.real)
        im = powers(basis, row.imag)
        return acb_poly([acb(arb(re[k]), arb(im[k])) for k in range(len(row))]).roots(1e-60, 8000)
    return [root for root, multiplicity in powers(basis, row).complex_roots() for _ in range(multiplicity)]


def assert_right(basis, row, tolerance=1e-12):
    """Checks all roots and those in three intervals, and returns how the row was rescued."""
    row = np.asarray(row) * 1.0
    found, report = icosolve.solve(row, basis=basis, tolerance=tolerance, full_output=True)
    with ctx.workprec(200 + 4 * len(row) * np.iscomplexobj(row)):
        exact = exact_roots(basis, row)
    assert np.isinf(found[len(exact) :]).all() and (np.sort(found) == found).all()
    left = list(found[: len(exact)])
    for root in map(complex, exact):
        assert abs(left.pop(int(np.argmin(abs(np.array(left) - root)))) - root) <= tolerance * abs(root)
    if not np.iscomplexobj(row):
        real = [root.real for root in exact if root.imag == 0]
        assert (found[: len(exact)].imag == 0).sum() == len(real) and set(found) == set(found.conj())
        for low, high in [(-1, 1), (0, 1), (0.5, 3)]:
            # A ball that holds an end is that end, for every row here.
            inside = sorted(float(root) for root in real if not (root < low or root > high))
            picked = icosolve.real_roots(row, basis=basis, between=(low, high), tolerance=tolerance)
            np.testing.assert_allclose(picked[~np.isnan(picked)], inside, rtol=tolerance)
    return {way for way, count in report.rescued_by.items() if count}


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("degree", [1, 2, 3, 5, 10, 33, 64])
def test_gaussian_rows_are_direct_at_every_scale_and_tolerance(basis, degree):
    random = np.random.default_rng(degree)
    for size, tolerance in [(0, 1e-12), (-1040, 1e-15), (1021, 1e-3)]:
        assert not assert_right(basis, np.ldexp(random.normal(size=degree + 1), size), tolerance)
    assert not assert_right(basis, random.normal(size=(degree + 1, 2)) @ [1, 1j])


@pytest.mark.parametrize("basis", BASES)
def test_gaussian_rows_of_high_degree_are_direct(basis):
    for shape in [(4, 201), (1, 1001)]:
        _, report = icosolve.solve(np.random.default_rng(1).normal(size=shape), basis=basis, full_output=True)
        assert report.direct == shape[0]


@pytest.mark.parametrize("degree", [999, 1000])
def test_the_polynomials_themselves(degree):
    row = np.r_[np.zeros(degree), 1]
    with ctx.workprec(100):
        nodes = [float(arb.legendre_p_root(degree, k)) for k in reversed(range(degree))]
    sines = np.sin(np.pi * np.arange(1 - degree, degree, 2) / (2 * degree))
    for basis, expected in [("chebyshev", sines), ("legendre", nodes)]:
        found, report = icosolve.solve(row, basis=basis, full_output=True)
        np.testing.assert_allclose(found, expected, rtol=1e-12)
        assert not found.imag.any() and not report.rescued_by.get("exact")


@pytest.mark.parametrize("function", [np.exp, np.sin, lambda x: np.cos(9 * x), lambda x: (1 - x * x) * np.exp(x)])
def test_interpolants_whose_last_terms_are_noise(function):
    row = np.polynomial.chebyshev.chebinterpolate(function, 50)
    assert "exact" not in assert_right("chebyshev", row)
    row = np.polynomial.legendre.legfit(points := np.cos(np.linspace(0, 3.14, 99)), function(points), 40)
    assert "exact" not in assert_right("legendre", row)


def test_known_roots_need_no_exact_step():
    row = np.random.default_rng(2).normal(size=32)
    for basis in SERIES:
        assert assert_right(basis, row * (np.arange(32) % 2)) == {"lower_degree"}
        assert assert_right(basis, np.r_[row, 0, 0]) == {"lower_degree"}
        assert assert_right(basis, [3, 0, 0]) == {"lower_degree"}
    assert assert_right("chebyshev", [3, 0, 4, 0, 1]) == {"lower_degree"}
    assert assert_right("legendre", [1, 3, 2, 2]) == {"lower_degree"}
    for zeros in [(1, 0), (0, 1), (2, 3)]:
        assert assert_right("bernstein", np.pad(row, zeros)) == {"lower_degree"}
    assert assert_right("bernstein", [0, 0, 5, 0]) == {"lower_degree"}


@pytest.mark.parametrize("basis", SERIES)
def test_roots_on_and_beside_the_ends(basis):
    row = np.random.default_rng(3).integers(-99, 99, 41) * 1.0
    # Both bases are 1 at 1, and alternate at -1.
    row[0] -= row[::2].sum()
    row[1] -= row[1::2].sum()
    for first in [row[0], np.nextafter(row[0], np.inf), np.nextafter(row[0], -np.inf)]:
        assert not assert_right(basis, np.r_[first, row[1:]], 1e-3)


@pytest.mark.parametrize("basis", BASES)
def test_small_whole_rows_with_multiple_roots_and_lower_degrees(basis):
    random = np.random.default_rng(4)
    rows = [row for degree in (2, 3, 4, 6) for row in random.integers(-2, 3, (30, degree + 1)) if row.any()]
    double_root = {"bernstein": [1, -1, 1], "chebyshev": [3, -4, 1], "legendre": [4, -6, 2]}[basis]
    assert assert_right(basis, double_root) == {"exact"}
    for row in [*rows, np.arange(30) ** 2 - 50]:
        assert_right(basis, row)


@pytest.mark.parametrize("basis", BASES)
def test_roots_at_both_ends_of_the_range(basis):
    for tiny in [1e-20, 1e-29, 1e-40, 1e-170, 1e-300]:
        for row in [[1, 2, -3, tiny], [tiny, 1, 0, 3], [1, tiny, 0, 0, tiny]]:
            found = icosolve.solve(row, basis=basis)
            with ctx.workprec(2000):
                expected = np.sort([complex(root) for root in exact_roots(basis, np.array(row))])
            assert all(abs(found - root).min() <= 1e-12 * abs(root) for root in expected)
