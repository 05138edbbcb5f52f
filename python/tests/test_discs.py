"""The circles of `enclose` against FLINT's ball arithmetic, and how small they are.

Some nearby polynomial vanishes at z exactly when |p(z)| is at most the sum of the errors times the powers of |z|.
"""

from collections import Counter

import numpy as np
import pytest
from flint import acb, acb_poly, arb, arb_poly, ctx

import icosolve

EPS = 2.0**-52
WILKINSON = np.poly(np.arange(1.0, 21))


def is_root_free(row, rtol, atol, centre, radius, points=96):
    """Whether no nearby polynomial vanishes at any of so many points of the circle."""
    terms = [acb(complex(term)) for term in row[::-1]]
    polynomial = acb_poly(terms)
    errors = arb_poly([abs(term) * rtol + atol for term in terms])
    circle = (acb(centre) + radius * acb(arb(2 * k) / points).exp_pi_i() for k in range(points))
    return all(abs(polynomial(z)) > errors(abs(z)) for z in circle)


def checked_discs(row, rtol, atol=0.0):
    """The finite discs with their counts, once each is seen to keep the promise."""
    centres, radii = icosolve.enclose(row, rtol=rtol, atol=atol)
    is_finite = np.isfinite(radii)
    discs = Counter(zip(centres[is_finite].tolist(), radii[is_finite].tolist(), strict=True))
    with ctx.workprec(300):
        # FLINT is quick only for roots of about 1.
        unit = arb(2) ** int(np.frexp(abs(centres[is_finite]).max(initial=0))[1])
        scaled = acb_poly([acb(complex(term)) * unit**k for k, term in enumerate(np.trim_zeros(row, "b")[::-1])])
        roots = [root * unit for root in scaled.roots(tol=1e-40, maxprec=4000)]
        roots += [acb(0)] * (len(row) - len(np.trim_zeros(row, "b")))
        for (centre, radius), count in discs.items():
            assert sum(abs(root - centre) <= radius for root in roots) == count
            assert radius == 0 or is_root_free(row, rtol, atol, centre, radius), (row, rtol, centre)
            assert all(abs(acb(centre) - disc[0]) > arb(radius) + disc[1] for disc in discs if disc != (centre, radius))
            assert np.iscomplexobj(row) or centre.imag == 0 or abs(centre.imag) > radius
    return discs


def butterworth(order, cutoff):
    """The denominator of the digital low-pass filter, by the bilinear transform."""
    poles = np.tan(np.pi * cutoff / 2) * np.exp(1j * np.pi * (2 * np.arange(order) + order + 1) / (2 * order))
    return np.poly((1 + poles) / (1 - poles)).real


@pytest.mark.parametrize(("size", "stretch"), [(0, 0), (-1020, 0), (955, 0), (-500, 70), (500, -70)])
def test_wilkinsons_roots_get_twenty_small_discs_at_any_scale(size, stretch):
    row = np.ldexp(WILKINSON, size + stretch * np.arange(21))
    discs = checked_discs(row, EPS)
    assert len(discs) == 20
    with ctx.workprec(300):
        assert not any(is_root_free(row, EPS, 0, centre, 0.75 * radius) for centre, radius in discs)


@pytest.mark.parametrize("stretch", [-1000, -400, 0, 400, 1000])
@pytest.mark.parametrize("other", [1.25, 1 + 0.25j])
def test_a_pair_is_joined_only_when_it_must_be_at_both_ends_of_the_range(other, stretch):
    row = np.poly([1, other]) * 2.0 ** (stretch * np.arange(-1, 2))
    # At this uncertainty a nearby polynomial has a double root half way between the two.
    middle = (1 + other) / 2
    joining = 0.125**2 / np.polyval(abs(np.poly([1, other])), abs(middle))
    for share in [1e-9, 0.1, 0.5, 0.8, 0.9, 0.97, 1.01, 2, 30]:
        counts = list(checked_discs(row, share * joining).values())
        assert counts == ([1, 1] if share < 1 else [2]) or share == 0.97


def test_radii_below_the_normal_range_hold():
    for rtol in [0, EPS, 1e-12]:
        assert len(checked_discs(np.poly([1, 1.25]) * 2.0 ** (-1020 * np.arange(-1, 2)), rtol)) == 2


@pytest.mark.parametrize("degree", [3, 7, 21])
def test_crowded_rows_keep_the_promise(degree):
    random = np.random.default_rng(degree)
    for rtol in [1e-10, 1e-3, 1e-2, 0.1]:
        real, imaginary = random.normal(size=(2, degree + 1))
        for row in [real, real + 1j * imaginary, np.poly(real[1:])]:
            assert sum(checked_discs(row, rtol).values()) == degree
        checked_discs(real, 0, atol=rtol)


def test_the_radii_of_gaussian_rows_are_near_the_first_order_movement():
    rows = np.random.default_rng(0).normal(size=(40, 101))
    ratios = []
    for row, roots, radii in zip(rows, icosolve.solve(rows), icosolve.enclose(rows, rtol=1e-3)[1], strict=True):
        movements = 1e-3 * np.polyval(abs(row), abs(roots)) / abs(np.polyval(np.polyder(row), roots))
        ratios.append(np.median(radii) / np.median(movements))
    assert min(ratios) > 1 and np.quantile(ratios, 0.95) < 10


@pytest.mark.parametrize(("cutoff", "is_stable"), [(0.05, False), (0.1, True), (0.2, True), (0.9, True)])
def test_a_butterworth_filter_is_shown_stable_where_it_is(cutoff, is_stable):
    row = butterworth(16, cutoff)
    with ctx.workprec(300):
        assert is_root_free(row, EPS, 0, 0, 1.0, points=1000) == is_stable
    discs = checked_discs(row, EPS)
    assert sum(discs.values()) == 16
    assert all(abs(centre) + radius < 1 for centre, radius in discs) == is_stable


@pytest.mark.parametrize("degree", [5, 20, 21])
@pytest.mark.parametrize("zeros", [1, 2])
def test_a_root_of_zero_moves_only_if_the_last_terms_may(degree, zeros):
    row = np.random.default_rng(degree).normal(size=degree + 1)
    row[-zeros:] = 0
    assert checked_discs(row, 1e-9)[0, 0] == zeros
    for size, atol in [(1, 1e-9), (1, 5e-324), (1e300, 1e-300)]:
        assert min(radius for _, radius in checked_discs(row * size, 0, atol)) > 0
