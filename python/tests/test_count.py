"""`count`, against products of known factors and against FLINT."""

from fractions import Fraction

import flint
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.signal import firwin

import icosolve

CIRCLE = "unit-circle"
AXIS = "imaginary-axis"
LEHMER = [1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1]
# Each with its counts. Among them are pairs of roots that mirror each other, and complex factors.
FACTORS = {
    CIRCLE: [
        ([1, -1], [0, 1, 0]),
        ([1, 1], [0, 1, 0]),
        ([1, 1, 1], [0, 2, 0]),
        ([5, -6, 5], [0, 2, 0]),
        ([1, -3, 1], [1, 0, 1]),
        ([2, 1], [1, 0, 0]),
        ([1, 2], [0, 0, 1]),
        ([1, 0], [1, 0, 0]),
        ([3, 1, 2], [2, 0, 0]),
        ([5, 3 + 4j], [0, 1, 0]),
        ([1, 1 - 1j], [0, 0, 1]),
    ],
    AXIS: [
        ([1, 0], [0, 1, 0]),
        ([1, 0, 2], [0, 2, 0]),
        ([3, 0, 1], [0, 2, 0]),
        ([1, 0, -3], [1, 0, 1]),
        ([1, 0, 0, 0, 1], [2, 0, 2]),
        ([1, 1, 3], [2, 0, 0]),
        ([3, -1], [0, 0, 1]),
        ([3, 1j], [0, 1, 0]),
        ([1, 1 - 2j], [1, 0, 0]),
    ],
}


def counted_by_flint(row, boundary):
    """A root counts as on the boundary if it is within 2^-350 of it, far nearer than any other of these tests."""
    row = np.asarray(row, complex)[::-1]
    real, imaginary = (
        flint.fmpq_poly([flint.fmpq(*Fraction(term).as_integer_ratio()) for term in part])
        for part in (row.real, row.imag)
    )
    # A row times its conjugate is real, and has twice as many roots on each side.
    whole, copies = (real, 1) if imaginary == 0 else (real**2 + imaginary**2, 2)
    counts = [0, 0, 0]
    with flint.ctx.workprec(400):
        margin = flint.arb(2) ** -350
        for root, multiplicity in whole.numer().complex_roots():
            distance = abs(root) - 1 if boundary == CIRCLE else root.real
            sides = [distance < -margin, abs(distance) < margin, distance > margin]
            counts[sides.index(True)] += multiplicity
    return [count // copies for count in counts]


def products(boundary, rng, how_many):
    for _ in range(how_many):
        row = np.ones(1)
        counts = np.zeros(3, int)
        for choice in rng.integers(len(FACTORS[boundary]), size=rng.integers(1, 5)):
            factor, own = FACTORS[boundary][choice]
            for _ in range(rng.choice([1, 1, 2, 3])):
                row = np.convolve(row, factor)
                counts += own
        assert abs(row).max() < 2**53
        yield row, counts.tolist()


@pytest.mark.parametrize("boundary", [CIRCLE, AXIS])
def test_products_with_simple_and_multiple_roots_on_the_boundary(boundary):
    for row, counts in products(boundary, np.random.default_rng(1), 150):
        assert icosolve.count(row, boundary).tolist() == counts, row


@pytest.mark.parametrize("boundary", [CIRCLE, AXIS])
def test_products_with_one_coefficient_moved_by_an_ulp(boundary):
    rng = np.random.default_rng(2)
    for row, _ in products(boundary, rng, 80):
        parts = row.view(float)
        place = rng.choice(np.flatnonzero(parts))
        parts[place] = np.nextafter(parts[place], rng.choice([-np.inf, np.inf]))
        assert icosolve.count(row, boundary).tolist() == counted_by_flint(row, boundary), row.tolist()


def test_lehmers_polynomial_has_eight_roots_on_the_circle():
    assert icosolve.count(LEHMER, CIRCLE).tolist() == [1, 8, 1]


def test_undamped_systems_are_never_stable_and_are_reported_as_exact():
    quartics = [[np.convolve([1, 0, w], [1, a, 3]) for w in range(1, 20)] for a in range(1, 20)]
    counts, report = icosolve.count(quartics, AXIS, full_output=True)
    assert_array_equal(counts, np.broadcast_to(np.int64([2, 2, 0]), (19, 19, 3)), strict=True)
    assert report.rescued_by["exact"] == 361
    oscillators = [[1, k / 32, 1] for k in range(-64, 65)]
    assert icosolve.count(oscillators, CIRCLE).tolist() == [[0, 2, 0]] * 129


def test_one_root_on_the_boundary_is_told_from_another_that_is_next_to_it():
    for step, counts in [(2.0**-48, [2, 2, 0]), (-(2.0**-48), [0, 2, 2])]:
        assert icosolve.count(np.convolve([1, 0, 2], [1, step, 3]), AXIS).tolist() == counts
        assert icosolve.count(np.convolve([1, 0, 2], [1, step, 2]), AXIS).tolist() == counts
        assert icosolve.count(np.convolve([1, 1, 1], [1, -1, 1 - step]), CIRCLE).tolist() == counts
    assert icosolve.count([[1, 5e-324, 1], [1, -1e-300, 1e300]], AXIS).tolist() == [[2, 0, 0], [0, 0, 2]]


@pytest.mark.parametrize("is_symmetric", [True, False])
def test_a_linear_phase_filter_with_and_without_its_last_bits_symmetric(is_symmetric):
    taps = firwin(101, 0.31)
    taps = (taps + taps[::-1]) / 2
    if not is_symmetric:
        taps[30] = np.nextafter(taps[30], 1)
    expected = counted_by_flint(taps, CIRCLE)
    assert (expected[1] > 50) == is_symmetric
    assert icosolve.count(taps, CIRCLE).tolist() == expected


def test_the_highest_degree():
    row = np.zeros(1001)
    row[[0, -1]] = 1, -1
    assert icosolve.count(row, CIRCLE).tolist() == [0, 1000, 0]
    assert icosolve.count(row, AXIS).tolist() == [499, 2, 499]


@pytest.mark.parametrize("boundary", [CIRCLE, AXIS])
@pytest.mark.parametrize("degree", [1, 2, 3, 4, 5, 9, 24])
def test_gaussian_rows_need_no_exact_arithmetic(boundary, degree):
    real, imaginary = np.random.default_rng(degree).normal(size=(2, 100 // degree, degree + 1))
    for rows in [real, real + 1j * imaginary]:
        counts, report = icosolve.count(rows, boundary, full_output=True)
        assert counts.tolist() == [counted_by_flint(row, boundary) for row in rows]
        assert report.rescued_by["exact"] == 0


def test_each_row_keeps_its_place_across_chunks_and_threads():
    rows = np.tile([[1, 2], [2, 1], [1, 1], [0, 0], [0, 1]], (2000, 1))
    counts, report = icosolve.count(rows, CIRCLE, order="ascending", threads=2, full_output=True)
    assert counts.tolist() == [[1, 0, 0], [0, 0, 1], [0, 1, 0], [-1, -1, -1], [1, 0, 0]] * 2000
    assert report.invalid == 2000


def test_zeros_at_either_end_and_roots_out_of_range_are_counted():
    rows = [[0, 0, 0, 7], [0, 0, 2, 1], [1, 2, 0, 0], [0, 0, 1e-300, -1e300], [0, 1e300, 1e-300, 0]]
    assert icosolve.count(rows, CIRCLE).tolist() == [[0, 0, 0], [1, 0, 0], [2, 0, 1], [0, 0, 1], [2, 0, 0]]
    assert icosolve.count(rows, AXIS).tolist() == [[0, 0, 0], [1, 0, 0], [1, 2, 0], [0, 0, 1], [1, 1, 0]]
    assert icosolve.count([5e-324, 0, 1e308], AXIS).tolist() == [0, 2, 0]


def test_a_bad_row_gets_minus_one_and_a_warning_at_the_callers_line():
    with pytest.warns(icosolve.InvalidRowWarning, match=r"-1 in 2 of 3 rows; the first is at index \[1\]") as caught:
        counts = icosolve.count([[1, 2], [np.nan, 1], [0, 0]], AXIS)
    assert counts.tolist() == [[1, 0, 0], [-1, -1, -1], [-1, -1, -1]] and caught[0].filename == __file__
    assert icosolve.count(np.empty((0, 4)), AXIS).shape == (0, 3)


def test_bad_arguments_name_the_cause():
    with pytest.raises(ValueError, match="unknown boundary 'circle'; use one of unit-circle, imaginary-axis"):
        icosolve.count([1, 2], "circle")
    with pytest.raises(TypeError, match="boundary is 1"):
        icosolve.count([1, 2], 1)
    with pytest.raises(ValueError, match="counts are only for rows of powers"):
        icosolve.count([1, 2], CIRCLE, basis="chebyshev")
