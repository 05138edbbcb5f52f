"""Holds the Python package of the release f1158fb in place. These tests are never edited to pass."""

import inspect
import logging
import os
import subprocess
import sys

import dask.array as da
import numpy as np
import pytest
from numpy.testing import assert_allclose

import icosolve

# (x^2 - 1)(x^2 - 4)(x - 3), and x^2 (2x - 1).
ROWS = [[1, -3, -5, 15, 4, -12], [0, 0, 2, -1, 0, 0]]
ROOTS = [[-2, -1, 1, 2, 3], [0, 0, 0.5, np.inf, np.inf]]
DEFAULTS = {"method": "iteration", "device": "auto", "order": "descending", "tolerance": 1e-12, "threads": None}


def test_the_exported_names_remain():
    assert {"DeviceFaultWarning", "InvalidRowWarning", "NoAdapterError", "real_roots", "solve"} <= {*icosolve.__all__}
    assert isinstance(icosolve.__version__, str)
    assert issubclass(icosolve.NoAdapterError, RuntimeError)
    assert issubclass(icosolve.InvalidRowWarning, RuntimeWarning)
    assert issubclass(icosolve.DeviceFaultWarning, RuntimeWarning)


@pytest.mark.parametrize(("function", "own"), [(icosolve.solve, {}), (icosolve.real_roots, {"between": None})])
def test_every_keyword_is_taken_and_its_released_default_changes_nothing(function, own):
    first, *others = inspect.signature(function).parameters.values()
    assert (first.name, first.kind) == ("coefficients", first.POSITIONAL_OR_KEYWORD)
    assert all(other.default is not other.empty for other in others)
    assert_allclose(function(coefficients=ROWS, **DEFAULTS, **own), function(ROWS), rtol=2e-12)


@pytest.mark.parametrize("method", ["iteration", "theta", "agm", "aberth"])
def test_results_keep_their_shape_type_order_and_padding(method):
    options = {"method": method, "device": "cpu", "order": "ascending", "tolerance": 1e-15, "threads": 2}
    rows = np.array([ROWS] * 3)[..., ::-1]
    roots = icosolve.solve(rows, **options)
    assert (type(roots), roots.shape, roots.dtype) == (np.ndarray, (3, 2, 5), np.complex128)
    assert_allclose(roots[2], ROOTS, rtol=1e-15)
    real = icosolve.real_roots(rows, between=(0, 2), **options)
    assert (real.shape, real.dtype) == ((3, 2, 5), np.float64)
    assert_allclose(real[2], [[1, 2, np.nan, np.nan, np.nan], [0, 0, 0.5, np.nan, np.nan]], rtol=1e-15)
    assert icosolve.solve(ROWS[0]).shape == (5,) and icosolve.solve(np.empty((0, 6))).shape == (0, 5)


def test_a_dask_array_stays_lazy():
    roots = icosolve.solve(da.from_array(np.array(ROWS), chunks=(1, 6)))
    assert isinstance(roots, da.Array) and roots.chunks == ((1, 1), (5,))
    assert_allclose(roots.compute(), ROOTS, rtol=1e-12)


@pytest.mark.parametrize(
    ("exception", "rows", "keywords"),
    [
        (ValueError, ROWS, {"method": "nonsense"}),
        (ValueError, ROWS, {"device": "nonsense"}),
        (ValueError, ROWS, {"order": "nonsense"}),
        (ValueError, ROWS, {"tolerance": 1.0}),
        (ValueError, ROWS, {"threads": 0}),
        (ValueError, ROWS, {"between": (1, 0)}),
        (ValueError, ROWS, {"method": "aberth", "device": "gpu"}),
        (ValueError, np.ones((6, 1000)), {}),
        (ValueError, [ROWS[0], [1, 2]], {}),
        (TypeError, ROWS, {"method": 1}),
        (TypeError, ROWS, {"tolerance": "fine"}),
        (TypeError, ROWS, {"threads": 1.5}),
        (TypeError, ROWS, {"between": 1}),
        (TypeError, [list("abcdef")], {}),
    ],
)
def test_each_mistake_raises_the_same_exception(exception, rows, keywords):
    with pytest.raises(exception):
        icosolve.real_roots(rows, **keywords)


def test_a_bad_row_is_nan_with_a_warning_and_each_call_is_logged(caplog):
    with pytest.warns(icosolve.InvalidRowWarning), caplog.at_level(logging.DEBUG, "icosolve"):
        roots = icosolve.solve([[0] * 6, ROWS[0]])
    assert np.isnan(roots[0]).all() and np.isfinite(roots[1]).all()
    assert [(record.name, record.levelname) for record in caplog.records] == [("icosolve", "DEBUG")]


def last_error(**environment):
    script = f"import icosolve, warnings; warnings.simplefilter('error'); icosolve.solve({ROWS}, device='gpu')"
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, env=os.environ | environment
    )
    return result.stderr.splitlines()[-1]


def test_a_missing_adapter_raises():
    assert "NoAdapterError" in last_error(WGPU_BACKEND="noop")


@pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="GPU tests are turned off")
def test_a_failing_device_warns():
    assert "DeviceFaultWarning" in last_error(ICOSOLVE_INJECT_FAULT="lost")
