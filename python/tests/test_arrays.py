"""Expected roots are planted, or come from FLINT by way of tests/cases."""

import doctest
import itertools
import logging
import pickle
import tracemalloc
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import icosolve

CASES = Path(__file__).parents[2] / "tests/cases"
ONE_TO_FIVE = [1, -15, 85, -225, 274, -120]


def assert_close(found, exact):
    np.testing.assert_allclose(found, np.broadcast_to(exact, found.shape), rtol=1e-12, atol=0)


@pytest.mark.parametrize("method", ["iteration", "theta", "agm", "aberth"])
@pytest.mark.parametrize("name", ["families", "hard"])
def test_roots_pair_off_with_flints(name, method):
    rows = np.loadtxt(CASES / f"{name}.csv", complex, delimiter=",")
    exact = np.loadtxt(CASES / f"{name}.roots.csv", delimiter=",", skiprows=1).view(complex)
    found = icosolve.solve(rows, method=method)[:, list(itertools.permutations(range(5)))]
    with np.errstate(invalid="ignore", over="ignore"):
        error = abs(found - exact[:, None])
        is_near = (found == exact[:, None]) | (np.isfinite(error) & (error <= 1e-12 * abs(exact[:, None])))
    assert is_near.all(axis=2).any(axis=1).all()


@pytest.mark.parametrize("shape", [(), (1,), (0,), (3, 0), (2, 3, 4), (5000,)])
def test_leading_axes_are_kept(shape):
    rows = np.broadcast_to(ONE_TO_FIVE, (*shape, 6))
    for function, dtype in [(icosolve.solve, np.complex128), (icosolve.real_roots, np.float64)]:
        roots = function(rows)
        assert (roots.shape, roots.dtype) == ((*shape, 5), dtype)
        assert_close(roots, [1, 2, 3, 4, 5])


@pytest.mark.parametrize(
    "convert",
    [
        lambda rows: rows.tolist(),
        lambda rows: tuple(map(tuple, rows)),
        lambda rows: [[Fraction(int(term), 4) for term in row] for row in rows],
        lambda rows: [[int(term) * 2**100 for term in row] for row in rows],
        lambda rows: rows.astype(np.int16),
        lambda rows: rows.astype(np.float32),
        lambda rows: rows.astype(np.complex64) * 1j,
        lambda rows: rows.astype(">f8"),
        lambda rows: np.asfortranarray(rows),
        lambda rows: np.repeat(rows, 2, axis=1)[:, ::2],
        lambda rows: np.frombuffer(b"x" + rows.tobytes(), offset=1).reshape(2, 6),
        lambda rows: np.ma.array(rows),
    ],
)
def test_any_array_like_is_taken(convert):
    rows = np.array([ONE_TO_FIVE, np.poly([-2, 0, 1, 3, 6])], float)
    assert_close(icosolve.solve(convert(rows)), [[1, 2, 3, 4, 5], [-2, 0, 1, 3, 6]])


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_contiguous_input_is_neither_copied_nor_written_to(dtype):
    rows = np.tile(np.array(ONE_TO_FIVE, dtype), (100, 200, 1))
    rows.flags.writeable = False
    tracemalloc.start()
    roots = icosolve.solve(rows)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert roots.nbytes <= peak < roots.nbytes + rows.nbytes / 2


def test_a_large_result_is_an_ordinary_array():
    roots = icosolve.solve(np.broadcast_to(ONE_TO_FIVE, (2, 250_000, 6)))
    roots += 1
    assert type(roots) is np.ndarray and roots.flags.c_contiguous
    assert_close(pickle.loads(pickle.dumps(roots)), [2, 3, 4, 5, 6])


def test_ascending_order_and_lower_degree():
    assert_close(icosolve.solve(ONE_TO_FIVE[::-1], order="ascending", threads=np.int64(2)), [1, 2, 3, 4, 5])
    assert icosolve.solve([0, 0, 0, 1, -2, 0]).tolist() == [0, 2, np.inf, np.inf, np.inf]


def test_a_double_root_is_kept_and_a_near_miss_is_not_invented():
    double = [0, 0, 0, 1, -2, 1]
    near_miss = [0, 0, 0, 1, -2, 1 + 2**-52]
    np.testing.assert_equal(icosolve.real_roots([double, near_miss]), [[1, 1] + [np.nan] * 3, [np.nan] * 5])
    assert_close(icosolve.real_roots(ONE_TO_FIVE, between=(2, 4)), [2, 3, 4, np.nan, np.nan])


def test_one_warning_at_the_callers_line_counts_the_nan_rows():
    rows = np.ma.array(np.tile(np.array(ONE_TO_FIVE, float), (2, 3, 1)))
    rows[0, 2] = 0
    rows[1, 0, 3] = np.inf
    rows[1, 2, 0] = np.ma.masked
    with pytest.warns(icosolve.InvalidRowWarning, match=r"NaN in 3 of 6 rows.*index \[0, 2\]: every coeff") as caught:
        roots = icosolve.solve(rows)
    assert [warning.filename for warning in caught] == [__file__]
    is_bad = np.array([[False, False, True], [True, False, True]])
    assert np.isnan(roots[is_bad]).all()
    assert_close(roots[~is_bad], [1, 2, 3, 4, 5])


def test_masks_survive_a_list_of_rows():
    with pytest.warns(icosolve.InvalidRowWarning, match="NaN in 1 of 2 rows"):
        assert np.isnan(icosolve.solve([ONE_TO_FIVE, np.ma.masked_equal(ONE_TO_FIVE, 85)])[1]).all()


@pytest.mark.parametrize("degree", [1, 2, 3, 4, 6, 12, 20])
def test_the_last_axis_gives_the_degree(degree):
    # Whole roots about zero, whose coefficients are exact.
    exact = np.arange(degree) - degree // 2
    rows = np.tile(np.poly(exact), (2, 3, 1))
    np.testing.assert_allclose(icosolve.solve(rows), np.tile(exact, (2, 3, 1)), rtol=1e-12)
    inside = icosolve.real_roots(rows[0, 0], between=(-0.5, 0.5))
    assert inside.shape == (degree,) and inside[0] == 0 and np.isnan(inside[1:]).all()


def test_rescued_rows_are_counted_in_the_log(caplog):
    with caplog.at_level(logging.DEBUG, "icosolve"):
        icosolve.solve([[1, 0.3, -2, 5, 1, 7], [1, -5, 10, -10, 5, -1]], method="theta")
    assert "theta on CPU" in caplog.text and "1 direct, 1 rescued, 0 invalid" in caplog.text


@pytest.mark.parametrize(("method", "route"), [(None, "the interval route"), ("iteration", "iteration")])
def test_an_interval_takes_its_own_route_unless_a_method_is_named(caplog, method, route):
    with caplog.at_level(logging.DEBUG, "icosolve"):
        roots = icosolve.real_roots(ONE_TO_FIVE, between=(2, 3.5), method=method)
    np.testing.assert_allclose(roots, [2, 3, np.nan, np.nan, np.nan], rtol=1e-12)
    assert f"{route} on CPU" in caplog.text


@pytest.mark.parametrize(
    ("rows", "options", "exception", "message"),
    [
        (1.0, {}, ValueError, r"shape \(\) but need \(\.\.\., n \+ 1\)"),
        (np.ones((30, 1002)), {}, ValueError, r"shape \(30, 1002\).*limit of 1000"),
        (np.ones((6, 1200)), {}, ValueError, "moveaxis"),
        ([[1] * 6, [1] * 5], {}, ValueError, "leading zeros"),
        ([1, 0, -1], {"method": "theta"}, ValueError, "only quintics"),
        (["1"] * 6, {}, TypeError, "dtype <U1"),
        ([10**400] * 6, {}, ValueError, "can hold"),
        (ONE_TO_FIVE, {"method": "newton"}, ValueError, "unknown method 'newton'; use one of iteration"),
        (ONE_TO_FIVE, {"device": "cuda"}, ValueError, "unknown device"),
        (ONE_TO_FIVE, {"order": 1}, TypeError, "order is 1"),
        (ONE_TO_FIVE, {"tolerance": 0}, ValueError, "from 1e-15 to 1e-3"),
        (ONE_TO_FIVE, {"tolerance": "1e-9"}, TypeError, "tolerance"),
        (ONE_TO_FIVE, {"threads": -1}, ValueError, "from 1 to 1024"),
        (ONE_TO_FIVE, {"threads": 1.5}, TypeError, "whole number"),
        (ONE_TO_FIVE, {"method": "aberth", "device": "gpu"}, ValueError, "CPU only"),
        (ONE_TO_FIVE, {"between": (2, 1)}, ValueError, "lower end first"),
        (ONE_TO_FIVE, {"between": 1}, TypeError, "pair"),
    ],
)
def test_bad_arguments_name_the_cause(rows, options, exception, message):
    with pytest.raises(exception, match=message):
        (icosolve.real_roots if "between" in options else icosolve.solve)(rows, **options)


def test_the_docstrings_and_the_manual_show_true_output():
    pages = [doctest.testfile(f"../../docs/{page}.md") for page in ["python", "bases", "lens", "rounding", "stability"]]
    for results in [
        doctest.testmod(icosolve),
        *map(doctest.testmod, [icosolve.lens, icosolve._count, icosolve._discs]),
        *pages,
    ]:
        assert results.attempted > 0 and results.failed == 0
