"""`follow`, `out`, `roots`, one row at a time, and inputs with missing values."""

import ctypes
import runpy
from collections import UserDict, UserList
from pathlib import Path
from types import SimpleNamespace

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import sympy
import xarray as xr
from matplotlib.image import imread
from numpy.testing import assert_allclose, assert_array_equal

import icosolve

ROW = [1.0, -6, 11, -6]


def test_a_root_locus_has_no_jumps_and_is_drawn(tmp_path):
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/root_locus.py"))
    poles = example["branches"](np.linspace(0, 200, 2001))
    assert abs(np.diff(poles, axis=0)).max() < 0.25 and abs(np.diff(np.sort(poles), axis=0)).max() > 2.3
    example["plot"](tmp_path / "locus.png")
    assert imread(tmp_path / "locus.png").std() > 0.05


def test_any_leading_axis_can_be_followed_but_not_across_dask_chunks():
    # The roots of x^2 - c exp(2it) go once round a circle.
    exact = np.exp(1j * np.linspace(0, 6, 100))[:, None, None] * np.array([[-1, 1], [-2, 2], [-3, 3]])
    rows = np.stack(np.broadcast_arrays(1, 0, exact.prod(-1)), -1)
    assert_allclose(icosolve.solve(rows, follow=0), exact)
    assert_allclose(icosolve.solve(rows.swapaxes(0, 1), follow=-2), exact.swapaxes(0, 1))
    assert_allclose(icosolve.solve(da.from_array(rows, (-1, 1, -1)), follow=0).compute(), exact)
    assert_allclose(icosolve.real_roots([[1, -3, 2], [1, -5, 6]], between=(1.5, 9), follow=0), [[2, np.nan], [2, 3]])
    with pytest.raises(ValueError, match="rechunk"):
        icosolve.solve(da.from_array(rows, (50, -1, -1)), follow=0)
    for axis, exception in [(2, ValueError), (-1, ValueError), (-4, ValueError), (True, TypeError)]:
        with pytest.raises(exception, match="follow is"):
            icosolve.solve(rows, follow=axis)


def test_out_is_filled_and_returned_or_refused():
    for out in [np.zeros((2, 3), complex), np.zeros((3, 2), complex).T, np.zeros((2, 6), complex)[:, ::2]]:
        assert icosolve.solve([ROW, ROW], out=out) is out
        assert_allclose(out, [[1, 2, 3]] * 2)
    both = np.array([*ROW, 0, 0], complex)
    for out, exception, cause in [
        (np.zeros(4, complex), ValueError, "shape"),
        (np.zeros(3), TypeError, "complex128"),
        ([0j] * 3, TypeError, "list"),
        (np.broadcast_to(0j, 3), ValueError, "read-only"),
        (both[3:], ValueError, "overlaps"),
    ]:
        with pytest.raises(exception, match=cause):
            icosolve.solve(both[:4], out=out)


@pytest.mark.parametrize(
    "lend",
    [
        memoryview,
        lambda row: (ctypes.c_double * 4).from_buffer(row),
        lambda row: SimpleNamespace(__array_interface__=row.__array_interface__),
        lambda row: SimpleNamespace(__array_struct__=row.__array_struct__),
        lambda row: pd.Series(row, copy=False),
    ],
)
def test_an_overlap_is_refused_however_the_memory_is_lent(lend):
    memory = np.array([*ROW, 0, 0, 0, 0, 0, 0])
    for function, out in [(icosolve.real_roots, memory[3:6]), (icosolve.solve, memory[2:8].view(complex))]:
        with pytest.raises(ValueError, match="overlaps"):
            function(lend(memory[:4]), out=out)
    assert_allclose(icosolve.solve(lend(memory[:4]), out=memory[4:].view(complex)), [1, 2, 3])


@pytest.mark.parametrize(
    "p",
    [[], [0, 0], [5], [0, 3, 0, 0], [1j, 0], [0, 1, -3, 2, 0], [1, 0, 4], [1 + 0j, -3, 2], np.poly1d([2, -1])]
    + [np.array([1, 0, c, 0], dtype) for c in (-4, 4) for dtype in (np.float32, np.complex64, np.int8)]
    + [[0] * 30 + [1, -1] + [0] * 30],
)
def test_roots_has_numpys_length_dtype_and_values(p):
    ours = icosolve.roots(p)
    theirs = np.roots(p)
    assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
    assert_array_equal(ours == 0, theirs == 0)
    assert_allclose(np.sort(ours.round(5)), np.sort(theirs.round(5)), 1e-5)


def test_roots_refuses_what_numpy_does():
    too_long = [1] * 1002
    for p, exception in [([[1, 2], [3, 4]], ValueError), ([1, np.nan], np.linalg.LinAlgError), (too_long, ValueError)]:
        with pytest.raises(exception):
            icosolve.roots(p)


class Rising(UserList):
    """Like FLINT's polynomials, a sequence whose constant comes first."""

    def __call__(self, x):
        return sum(term * x**power for power, term in enumerate(self))


X = sympy.Symbol("x")
SERIES = ["Laguerre", "Hermite", "HermiteE"]


@pytest.mark.parametrize("function", [icosolve.roots, icosolve.solve, icosolve.real_roots])
@pytest.mark.parametrize(
    ("p", "advice"),
    [(getattr(np.polynomial, name)([6, -5, 1], domain=[0, 4]), "use p.roots") for name in SERIES]
    + [(p, "all_coeffs") for p in [sympy.Poly(X**2 - 1), X**2 - 1]]
    + [(p, "a list or an array") for p in [iter(ROW), {1, 2}, {2: 1, 1: 3}, UserDict({2: 1, 1: 3}), {2: 1}.values()]]
    + [(p, "a list or an array") for p in [Rising([6, -5, 1]), None, abs, (term for term in ROW)]],
)
def test_what_is_not_an_array_of_coefficients_is_refused_with_advice(function, p, advice):
    for given in [p, [p]]:
        with pytest.raises(TypeError, match=advice):
            function(given)


def test_the_advice_gives_the_roots():
    assert_allclose(icosolve.roots(sympy.Poly(X**2 - sympy.sqrt(2) * X, X).all_coeffs()), [2**0.5, 0])


def test_a_root_outside_the_range_costs_no_other():
    assert_array_equal(icosolve.roots([1, 1, 1e-310]), [-1, -1e-310], strict=True)
    assert_array_equal(icosolve.roots([1, 1e200, 1e-200]), [-1e200, 0])
    assert_array_equal(icosolve.roots([1j, 1, 1e-310]), [-1e-310, 1j])
    with pytest.warns(icosolve.InvalidRowWarning, match="inf for 1 of the 2 roots") as caught:
        assert_array_equal(icosolve.roots([1e-310, 1, 2]), [-np.inf, -2])
    assert caught[0].filename == __file__


def test_a_poly1d_is_never_read_backwards():
    for p in [np.poly1d([1, -2]), [np.poly1d([1, -2])]]:
        assert_allclose(icosolve.solve(p), 2)
        with pytest.raises(ValueError, match="highest power first"):
            icosolve.solve(p, order="ascending")


@pytest.mark.parametrize("p", [[X, 0], [None, 1, 2], np.ma.masked_equal(ROW, 11), [1, pd.NA, 2]])
def test_roots_takes_nothing_unknown_for_a_number(p):
    with pytest.raises(ValueError, match="not a number|NaNs"):
        icosolve.roots(p)


def test_one_row_has_the_same_bits_as_in_a_batch_and_the_same_warnings():
    rows = np.random.default_rng(0).normal(size=(50, 6))
    for convert in [np.asarray, np.ndarray.tolist, tuple, lambda row: row + 0j]:
        assert_array_equal([icosolve.solve(convert(row)) for row in rows], icosolve.solve(rows))
    for bad in [[0, 0, 0], np.ma.masked_equal(ROW, 11)]:
        with pytest.warns(icosolve.InvalidRowWarning):
            assert np.isnan(icosolve.solve(bad)).all()


@pytest.mark.parametrize(
    "rows",
    [
        [[ROW], [np.ma.masked_equal(ROW, 11)]],
        [ROW, [1j, np.ma.masked, 1, 1]],
        [ROW, [1, pd.NA, 1, 1]],
        pd.DataFrame([ROW, [1, None, 1, 1]], dtype="Float64"),
    ],
)
def test_a_missing_value_costs_only_its_row(rows):
    with pytest.warns(icosolve.InvalidRowWarning, match="NaN in 1 of 2"):
        assert_allclose(icosolve.solve(rows).reshape(2, 3), [[1, 2, 3], [np.nan] * 3])


def test_an_xarray_backed_by_dask_stays_lazy():
    rows = xr.DataArray(np.tile(ROW, (10, 1)))
    lazy = icosolve.solve(rows.chunk(5))
    assert isinstance(lazy, da.Array) and (lazy.compute() == icosolve.solve(rows)).all()


def test_a_large_result_owns_its_data():
    roots = icosolve.solve(np.broadcast_to(ROW, (800_000, 4)))
    roots.resize((2, 3), refcheck=False)
    assert_allclose(roots, [[1, 2, 3]] * 2)
