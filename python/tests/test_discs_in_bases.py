"""The discs of rows in other bases than powers, against FLINT's roots of perturbed rows."""

from collections import Counter
from math import comb

import numpy as np
import pytest
from flint import acb, acb_poly, arb, ctx, fmpq_poly, fmpz_poly
from numpy.polynomial import chebyshev, legendre

import icosolve

BASES = ["bernstein", "chebyshev", "legendre"]


def terms_of(basis, degree):
    if basis == "bernstein":
        t = fmpz_poly([0, 1])
        terms = [comb(degree, k) * t**k * (1 - t) ** (degree - k) for k in range(degree + 1)]
    else:
        family = fmpz_poly.chebyshev_t if basis == "chebyshev" else fmpq_poly.legendre_p
        terms = [family(k) for k in range(degree + 1)]
    return [acb_poly([acb(part) for part in term.coeffs()]) for term in terms]


def row_with_roots(basis, roots):
    if basis != "bernstein":
        return chebyshev.chebfromroots(roots) if basis == "chebyshev" else legendre.legfromroots(roots)
    product = [1.0]
    for root in roots:
        product = np.convolve(product, [-root, 1 - root])
    return product / np.array([comb(len(roots), k) for k in range(len(product))])


def checked_discs(row, basis, rtol, atol=0.0):
    """The finite discs with their counts, once rows that push hardest on the widest are seen to keep the promise."""
    centres, radii = icosolve.enclose(row, rtol=rtol, atol=atol, basis=basis)
    is_finite = np.isfinite(radii)
    discs = Counter(zip(centres[is_finite].tolist(), radii[is_finite].tolist(), strict=True))
    with ctx.workprec(400):
        terms = terms_of(basis, len(row) - 1)
        exact = sum((acb(complex(given)) * term for given, term in zip(row, terms, strict=True)), acb_poly())
        errors = [abs(acb(complex(given))) * rtol + extra for given, extra in np.broadcast(row, atol)]
        for centre, radius in discs:
            assert all(abs(acb(centre) - disc[0]) > arb(radius) + disc[1] for disc in discs if disc != (centre, radius))
            # Some nearby polynomial vanishes wherever this fails.
            for z in (acb(centre) + radius * acb(arb(k) / 4).exp_pi_i() for k in range(8 if radius else 0)):
                assert abs(exact(z)) > sum(error * abs(term(z)) for error, term in zip(errors, terms, strict=True))
        for centre, radius in sorted(discs, key=lambda disc: disc[1])[-2:]:
            z = acb(centre) + acb(0.6, 0.8) * radius
            pushes = (error * (exact(z) / term(z)).sgn() * term for error, term in zip(errors, terms, strict=True))
            roots = (exact - sum(pushes, acb_poly())).roots(tol=1e-30, maxprec=4000)
            assert all(sum(abs(root - disc[0]) <= disc[1] for root in roots) == discs[disc] for disc in discs)
    return discs


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("degree", [1, 3, 8, 21])
def test_each_disc_holds_its_count_of_the_roots_of_perturbed_rows(basis, degree):
    random = np.random.default_rng(degree)
    for rtol in [1e-12, 1e-3, 0.05]:
        real, imaginary = random.normal(size=(2, degree + 1))
        for row in [real, real + 1j * imaginary]:
            held = sum(checked_discs(row, basis, rtol).values())
            assert held == degree or (basis == "bernstein" and rtol > 1e-12)
        checked_discs(real, basis, 0, atol=rtol * abs(imaginary))


@pytest.mark.parametrize("basis", ["chebyshev", "legendre"])
def test_a_long_series_gets_small_separate_discs(basis):
    discs = checked_discs(np.random.default_rng(0).normal(size=51), basis, 1e-12)
    assert len(discs) == 50 and max(radius for _, radius in discs) < 1e-10


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("scale", [1, 2.0**-1000, 2.0**1000])
def test_a_rounded_double_root_comes_back_as_one_disc_at_any_scale(basis, scale):
    discs = checked_discs(row_with_roots(basis, [0.1, 0.3, 0.3, 0.9]) * scale, basis, 1e-14)
    assert list(discs.values()) == [1, 2, 1] and max(radius for _, radius in discs) < 1e-6


@pytest.mark.parametrize("basis", BASES)
def test_roots_that_can_escape_leave_the_others_their_discs(basis):
    row = row_with_roots(basis, [0.1, 0.3, 0.3, 0.9])
    if basis == "bernstein":
        # The same curve with one more point, which is of a lower degree but for rounding.
        row = np.append(row, 0) * np.arange(5, -1, -1) / 5 + np.append(0, row) * np.arange(6) / 5
    else:
        row = np.append(row, 1e-17)
    assert list(checked_discs(row, basis, 0, atol=1e-15).values()) == [1, 2, 1]


def test_the_degree_of_a_curve_is_that_of_its_polynomial():
    # A last point of zero is a root at 1, and points in a line have one root.
    assert len(checked_discs(np.array([92.2, -42.6, 34.5, 0]), "bernstein", 1e-12)) == 3
    assert [centre for centre, _ in checked_discs(np.array([-1.0, 1, 3]), "bernstein", 1e-12)] == [0.25]


def test_a_root_of_zero_stays_only_where_no_error_can_move_it():
    assert icosolve.enclose([0, 1, 3.0], rtol=1e-9, basis="bernstein")[1].min() == 0
    # Here terms 0 and 2 cancel at 0, and only term 2 has an error.
    discs = checked_discs(np.array([1.0, 1, 1]), "chebyshev", 0, atol=np.array([0, 0, 1e-9]))
    assert min(radius for _, radius in discs) > 1e-9
