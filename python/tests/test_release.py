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


# What the release dd44bb9 added.


@pytest.mark.parametrize("function", [icosolve.solve, icosolve.real_roots])
def test_the_second_releases_defaults_change_nothing(function):
    assert_allclose(function(ROWS, method=None, offload=None, follow=None, out=None), function(ROWS), rtol=2e-12)
    for offload in ["kernel", "all"]:
        assert_allclose(function(ROWS[0], offload=offload), ROOTS[0], rtol=1e-12)


@pytest.mark.parametrize("degree", range(1, 21))
def test_every_degree_to_twenty_is_taken(degree):
    row = [1] + [0] * (degree - 1) + [-(2**degree)]
    turns = np.exp(2j * np.pi * np.arange(degree) / degree)
    roots = icosolve.solve([row])
    assert roots.shape == (1, degree) and abs(roots.T - 2 * turns).min(axis=0).max() < 3e-12
    assert_allclose(icosolve.real_roots(row, between=(0, 3)), [2] + [np.nan] * (degree - 1), rtol=1e-12)


@pytest.mark.parametrize(
    ("p", "exact", "dtype"),
    [
        ([0, 1, -3, 2, 0], [1, 2, 0], np.float64),
        ((1, 0, 4), [-2j, 2j], np.complex128),
        ([1 + 0j, -2], [2], np.complex128),
        (np.float32([1, -2]), [2], np.float32),
        (np.float32([1, 0, 4]), [-2j, 2j], np.complex64),
        (np.poly1d([2, -1]), [0.5], np.float64),
        (range(1, 3), [-2], np.float64),
        ([2**70, -(2**71)], [2], np.float64),
        (5, [], np.float64),
        ([], [], np.float64),
    ],
)
def test_roots_keeps_numpys_conventions(p, exact, dtype):
    found = icosolve.roots(p=p)
    assert "roots" in icosolve.__all__ and found.dtype == dtype
    assert_allclose(found, exact, rtol=1e-12)


def test_follow_keeps_branches_and_out_is_returned():
    exact = np.exp(1j * np.linspace(0, 6, 50))[:, None] * [-1, 1]
    rows, out = [[1, 0, a * b] for a, b in exact], np.empty((50, 2), complex)
    assert icosolve.solve(rows, follow=0, out=out) is out
    assert_allclose([out, icosolve.solve(rows, follow=-2)], [exact] * 2, rtol=2e-12)
    real = np.empty(4)[::2]
    assert icosolve.real_roots(memoryview(np.array([1.0, -3, 2])), out=real) is real
    assert_allclose(real, [1, 2], rtol=1e-12)


@pytest.mark.parametrize(
    ("exception", "call"),
    [
        (ValueError, lambda: icosolve.solve(ROWS, offload="nonsense")),
        (TypeError, lambda: icosolve.solve(ROWS, offload=1)),
        (ValueError, lambda: icosolve.solve(ROWS, follow=1)),
        (TypeError, lambda: icosolve.solve(ROWS, follow=True)),
        (ValueError, lambda: icosolve.solve(ROWS, out=np.empty(5, complex))),
        (TypeError, lambda: icosolve.solve(ROWS, out=np.empty((2, 5)))),
        (ValueError, lambda: icosolve.solve(row := np.ones(3, complex), out=row[1:])),
        (ValueError, lambda: icosolve.solve([1, 0, -1], method="theta")),
        (ValueError, lambda: icosolve.roots(ROWS)),
        (np.linalg.LinAlgError, lambda: icosolve.roots([1, np.nan])),
    ],
)
def test_each_newer_mistake_raises_the_same_exception(exception, call):
    with pytest.raises(exception):
        call()


@pytest.mark.parametrize("name", ["jax", "torch"])
def test_each_framework_keeps_its_functions_keywords_types_and_gradient(name):
    framework, module = pytest.importorskip(name), getattr(icosolve, name)
    array, transforms = (framework.numpy.asarray, framework) if name == "jax" else (framework.tensor, framework.func)
    assert {"real_roots", "solve"} <= {*module.__all__}
    rows, options = array(np.float32(ROWS[:1])), DEFAULTS | {"offload": None, "follow": 0}
    for function, own, dtype in [(module.solve, {}, np.complex64), (module.real_roots, {"between": None}, np.float32)]:
        roots = function(coefficients=rows, **options, **own)
        assert type(roots) is type(rows) and np.asarray(roots).dtype == dtype
        assert_allclose(np.asarray(roots), ROOTS[:1], rtol=1e-6)
        assert_allclose(np.asarray(function(ROWS[0])), ROOTS[0], rtol=1e-6)
        for exception, wrong in [(TypeError, "out"), (TypeError, "nonsense"), (ValueError, "method")]:
            with pytest.raises(exception):
                function(rows, **{wrong: "nonsense"})
    with pytest.raises(TypeError):
        module.solve(rows, between=(0, 1))
    slope = transforms.grad(lambda row: module.real_roots(row, between=[0, 9], order="ascending")[0])
    assert_allclose(np.asarray(transforms.vmap(slope)(array(np.float32([[-4, 0, 1]])))), [[-0.25, -0.5, -1]], 1e-6)
