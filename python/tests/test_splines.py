"""`crossings`, against mathematics and SciPy."""

import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import (
    Akima1DInterpolator,
    BPoly,
    BSpline,
    CubicSpline,
    PchipInterpolator,
    PPoly,
    UnivariateSpline,
    make_interp_spline,
)

from icosolve import crossings, real_roots, roots, solve


def powers(knots, *pieces):
    return PPoly(np.array(pieces, float).T, knots)


def levels_around(value):
    return np.nextafter(value, -np.inf), value, np.nextafter(value, np.inf)


def descending_pchip(x, values):
    mirrored = PchipInterpolator(-x[::-1], values[::-1])
    return PPoly(mirrored.c * [[-1], [1], [-1], [1]], -mirrored.x)


def b_spline_on(x, values, degree):
    """Monotone if the values are."""
    return BSpline(np.pad(x, degree, "edge"), np.pad(values, (0, degree - 1), "edge"), degree)


MONOTONE = {
    "pchip": PchipInterpolator,
    "descending": descending_pchip,
    "bernstein": lambda x, values: BPoly.from_power_basis(PchipInterpolator(x, values)),
    "linear": lambda x, values: b_spline_on(x, values, 1),
    "cubic": lambda x, values: b_spline_on(x, values, 3),
    "unclamped": lambda x, values: BSpline(x, values, 2),
}


@pytest.mark.parametrize("kind", MONOTONE)
def test_a_monotone_spline_crosses_once_at_and_beside_each_knots_value(kind, seeds=3):
    for seed in range(seeds):
        random = np.random.default_rng(seed)
        x = np.cumsum(random.uniform(0.01, 1, 10)) + random.choice([-3, 0, 1e6])
        values = np.cumsum(random.uniform(0.1, 1, 10) ** 4)
        values = (values - values[4]) * random.choice([-1, 1e-9, 1e9])
        spline = MONOTONE[kind](x, values)
        knots = x[2:-2] if kind == "unclamped" else x
        for knot in knots:
            value = float(spline(knot))
            for level in [value] if knot in (knots[0], knots[-1]) else levels_around(value):
                assert_allclose(crossings(spline, level), [knot], rtol=0, atol=1e-4)


def test_plateaus_and_rises_of_a_few_ulps_cross_once():
    x = np.arange(9) * 0.3
    for values in [np.array([-2, -1, -1, 0, 0, 0, 0.7, 0.7, 3]), 1 + np.array([-9, 0, 1, 2, 4, 5, 9, 10, 11]) * 2e-16]:
        spline = PchipInterpolator(x, values)
        for value in values[1:-1]:
            assert crossings(spline, value).tolist() == [x[values == value][0]]
            for level in np.clip(levels_around(value), values[0], values[-1]):
                assert len(crossings(spline, level)) == 1


def test_a_crossing_within_rounding_of_a_knot_comes_once(count=40):
    assert_allclose(crossings(CubicSpline([1, 1.1, 1.2, 1.3, 1.4], [-1.89, -1.12, 1e-17, 1.47, 2.77])), [1.2])
    assert_allclose(crossings(CubicSpline([0, 1, 2, 3], [0, 0.1, 0.5, 0.9]), np.nextafter(0.1, 0)), [1])
    random = np.random.default_rng(2)
    for _ in range(count):
        x = np.arange(5) * 0.1 + random.choice([-0.2, 1])
        values = np.arange(-2, 3) + random.uniform(-0.2, 0.2, 5)
        values[2] = random.choice([-1e-17, 1e-17])
        for make in CubicSpline, Akima1DInterpolator, make_interp_spline:
            assert_allclose(crossings(make(x, values)), [x[2]], rtol=0, atol=1e-15)


def test_integer_data_gives_its_zeros_and_one_crossing_for_each_change_of_sign(count=300):
    random = np.random.default_rng(3)
    x = np.cumsum(random.uniform(0.1, 1, count))
    values = random.integers(-2, 3, count)
    found = crossings(PchipInterpolator(x, values))
    is_knot = np.isin(found, x)
    first_zeros = (values == 0) & np.append(True, values[:-1] != 0)
    assert found[is_knot].tolist() == x[first_zeros].tolist()
    assert (np.searchsorted(x, found[~is_knot]) - 1).tolist() == np.flatnonzero(values[1:] * values[:-1] < 0).tolist()


@pytest.mark.parametrize("degree", [0, 1, 2, 3, 5, 12])
@pytest.mark.parametrize("direction", [1, -1])
def test_random_pieces_agree_with_scipy(degree, direction):
    random = np.random.default_rng(degree)
    knots = direction * np.cumsum(random.uniform(0, 2, 16))
    spline = PPoly(random.normal(size=(degree + 1, 15)), knots)
    expected = np.sort(spline.solve(0.3, discontinuity=False, extrapolate=False))
    assert_allclose(crossings(spline, 0.3), expected, rtol=1e-10)
    assert_allclose(crossings(BPoly.from_power_basis(spline), 0.3, threads=1), expected, rtol=1e-10)


@pytest.mark.parametrize("degree", range(6))
def test_b_splines_with_repeated_knots_agree_with_scipy(degree):
    random = np.random.default_rng(degree)
    knots = np.sort(random.uniform(0, 9, 14)).repeat(random.integers(1, degree + 2, 14))
    spline = BSpline(knots, random.normal(size=len(knots)), degree)
    expected = np.sort(PPoly.from_spline(spline).solve(0.1, discontinuity=False, extrapolate=False))
    expected = expected[(knots[degree] <= expected) & (expected <= knots[-degree - 1])]
    assert_allclose(crossings(spline, 0.1), expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("spline", "level", "expected"),
    [
        pytest.param(powers([0, 1, 2], [1, -2], [1, 1]), 0, [], id="a jump over the level"),
        pytest.param(powers([0, 1, 2], [1, -1 - 1e-11], [1, 1e-11]), 0, [], id="a small jump"),
        pytest.param(powers([0, 1, 2], [1, 0], [1, 0]), 0, [0, 1], id="a jump onto the level"),
        pytest.param(powers([0, 1, 2], [1, 0], [1, 0]), 1, [2], id="a jump from the level"),
        pytest.param(powers([64, 65, 66], [1, 0], [0, 5]), 1 - 5e-15, [65 - 2**-46], id="just before a jump"),
        pytest.param(powers([0, 1, 2, 3, 4], [7], [2], [2], [1]), 2, [1], id="steps"),
        pytest.param(powers([0, 1, 2], [1], [1 + 2**-51]), 1 + 2**-52, [], id="a step of two ulps"),
        pytest.param(powers([3, 4, 5], [0, 0, 6], [0, 0, 6]), 6, [3], id="level throughout"),
        pytest.param(BSpline(np.arange(12) * 0.7, [0.1] * 8, 3), 0.1, [3 * 0.7], id="a level B-spline"),
        pytest.param(powers([0, 1, 1, 2], [1, -1], [5, 5], [1, 0]), 0, [1], id="a repeated knot"),
        pytest.param(powers([0, 3], [1, -2, 1, 0]), 0, [0, 1], id="an exact touch"),
        pytest.param(CubicSpline([-0.3, -0.1, 0, 0.1, 0.3], [0.7, 0.1, 0, 0.1, 0.7]), 0, [0], id="a touch on a knot"),
        pytest.param(BSpline.basis_element([0, 1, 2, 3, 4]), 2 / 3, [2], id="a B-spline's peak"),
        pytest.param(powers([0, 1], [1, 0, -4]), 0, [], id="roots out of range"),
        pytest.param(powers([0, 1], [1, 0]), 2.0**-700, [2.0**-700], id="a tiny root"),
        pytest.param(powers([0, 2.0**600], [0, 0, 1, -1]), 0, [1], id="a width whose cube overflows"),
    ],
)
def test_small_cases(spline, level, expected):
    before = spline.c.copy()
    found = crossings(spline, level)
    assert found.dtype == np.float64
    assert found.tolist() == expected
    assert (spline.c == before).all()


def test_a_huge_end_does_not_hide_crossings_near_the_start():
    spline = powers([0, 100], [1e-15] + [0] * 17 + [1, -0.75, 0.125])
    assert_allclose(crossings(spline), [0.25, 0.5])


def test_knots_that_were_rounded_after_the_fit_leave_no_jumps():
    values = np.arange(12.0) ** 2
    spline = PPoly(PchipInterpolator(np.arange(12) * 0.1, values).c, 1e9 + np.arange(12) * 0.1)
    for level in np.concatenate([values[1:-1] - 1e-9, values[1:-1] + 1e-9]):
        assert len(crossings(spline, level)) == 1


LINE = powers([0, 1], [1, 1])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ([[1, 2, 3]], TypeError, "type list; it must be SciPy's PPoly"),
        ([UnivariateSpline(range(5), range(5))], TypeError, "make_splrep"),
        ([CubicSpline([0, 1, 2], np.ones((3, 2)))], ValueError, r"values have shape \(2,\)"),
        ([make_interp_spline(range(5), np.ones((5, 3)))], ValueError, r"values have shape \(3,\)"),
        ([CubicSpline([0, 1, 2], [1j, 0, 1])], TypeError, "spline.c is complex"),
        ([powers([0, 1, 2], [1, 0], [np.nan, 0])], ValueError, r"spline.c\[0, 1\] is nan"),
        ([powers([0, np.inf], [1, 0])], ValueError, r"spline.x\[1\] is inf"),
        ([powers([0, 1e200], [1, 0, 0])], ValueError, "x = 0.0 overflows"),
        ([powers([1, 1], [1, 0])], ValueError, "no length"),
        ([powers([0, 1], [1] * 502)], ValueError, "degree 501"),
        ([LINE, [0, 1]], TypeError, "one real number"),
        ([LINE, 1j], TypeError, "one real number"),
        ([LINE, np.nan], ValueError, "must be finite"),
        ([LINE, 0, 0], ValueError, "threads is 0"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        crossings(*arguments)


def test_importing_icosolve_leaves_scipy_alone():
    subprocess.run([sys.executable, "-c", "import icosolve, sys; assert 'scipy' not in sys.modules"], check=True)


@pytest.mark.parametrize("function", [roots, real_roots, solve])
def test_a_spline_in_place_of_coefficients_is_sent_to_crossings(function):
    with pytest.raises(TypeError, match="pass it to icosolve.crossings"):
        function(CubicSpline([0, 1, 2, 3], [1, -1, 2, 0]))
