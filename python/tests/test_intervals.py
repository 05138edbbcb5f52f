"""An interval for each row."""

import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose

import icosolve

CUBIC = [1, -6, 11, -6]
LOWS = np.array([0, 1.5, 2, 3.5])
HIGHS = np.array([[2.5], [np.inf]])


def inside(lows, highs):
    """Those of the roots 1, 2 and 3 that lie in each interval."""
    roots = np.array([1.0, 2, 3])
    return np.sort(np.where((lows[..., None] <= roots) & (roots <= highs[..., None]), roots, np.nan))


@pytest.mark.parametrize("rows", [CUBIC, [CUBIC] * 4, np.multiply([[CUBIC] * 3] * 2, 1j)[:, :1]])
def test_ends_broadcast_against_the_rows_and_the_rows_against_them(rows):
    lows = np.minimum(LOWS, 2.5)
    assert_allclose(icosolve.real_roots(rows, between=(lows, HIGHS)), inside(lows, HIGHS), 1e-12)
    assert_allclose(icosolve.real_roots(CUBIC, between=(1.5, [2, 3])), [[2, np.nan, np.nan], [2, 3, np.nan]], 1e-12)


def test_an_empty_or_masked_interval_spoils_only_its_own_row():
    with pytest.warns(icosolve.InvalidRowWarning, match=r"1 of 8 rows.*\[0, 3\]: its interval is empty") as caught:
        assert_allclose(icosolve.real_roots(CUBIC, between=(LOWS, HIGHS)), inside(LOWS, HIGHS), 1e-12)
    assert caught[0].filename == __file__
    with pytest.warns(icosolve.InvalidRowWarning, match=r"1 of 2 rows.*\[1\]"):
        icosolve.real_roots(CUBIC, between=(np.ma.array([0, 0], mask=[False, True]), 9))


@pytest.mark.parametrize("wrap", [np.asarray, lambda ends: da.from_array(ends, chunks=3)])
def test_a_dask_array_takes_its_ends_block_by_block(wrap):
    roots = icosolve.real_roots(da.from_array(np.array([CUBIC] * 4), chunks=2), between=(wrap(LOWS), HIGHS + 1))
    assert isinstance(roots, da.Array)
    assert_allclose(roots.compute(), inside(LOWS, HIGHS + 1), 1e-12)


def test_ends_that_fit_no_rows_are_refused():
    with pytest.raises(ValueError, match="must broadcast"):
        icosolve.real_roots([CUBIC] * 3, between=(LOWS, 9))
    for between in [(LOWS + 1j, 9), LOWS, (["a", "b"], 1)]:
        with pytest.raises(TypeError, match="pair of real numbers"):
            icosolve.real_roots(CUBIC, between=between)
