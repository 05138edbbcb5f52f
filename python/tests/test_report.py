"""`full_output`, the choice of an adapter, and `radicals`."""

import dataclasses
import os
import re
from pathlib import Path

import dask.array as da
import numpy as np
import pytest

import icosolve
from icosolve import Status

# (x - 1)(x - 2), all zero, not finite, a root at -1e600, a lower degree, and x^2 + 1.
ROWS = np.array([[[1, -3, 2], [0, 0, 0], [1, np.nan, 1]], [[1e-300, 1e300, 1], [0, 1, -1], [1, 0, 1]]])
STATUS = [[Status.SOLVED, Status.ALL_ZERO, Status.NOT_FINITE], [Status.OUT_OF_RANGE, Status.SOLVED, Status.SOLVED]]
FUNCTIONS = [icosolve.solve, icosolve.real_roots, icosolve.enclose]

pytestmark = pytest.mark.filterwarnings("error::icosolve.InvalidRowWarning")


@pytest.mark.parametrize("function", [icosolve.solve, icosolve.real_roots])
def test_the_report_gives_each_rows_status_in_place_of_a_warning(function):
    roots, report = function(ROWS, full_output=True)
    with pytest.warns(icosolve.InvalidRowWarning):
        assert roots.tobytes() == function(ROWS).tobytes()
    assert report.status.dtype == np.uint8
    assert report.status.tolist() == STATUS
    assert (report.rows, report.direct + report.rescued, report.invalid) == (6, 3, 3)
    assert report.rescued_by["lower_degree"] == 1
    assert sum(report.rescued_by.values()) == report.rescued
    assert (report.method, report.device.kind, report.device_fault) == ("closed_form", "cpu", None)


def test_discs_come_with_a_report_too():
    centres, radii, report = icosolve.enclose(ROWS[0], full_output=True)
    assert report.status.tolist() == STATUS[0]
    assert (abs(centres[0] - [1, 2]) <= radii[0]).all()


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("leading", [(), (0,), (2, 1)])
def test_the_status_has_the_leading_shape(function, leading):
    report = function(np.ones((*leading, 3)), full_output=True)[-1]
    assert report.status.shape == leading


def test_the_status_follows_broadcast_ends_and_out_is_returned():
    out = np.empty((2, 2))
    roots, report = icosolve.real_roots([1, -3, 2], between=([0, 4], 3), out=out, full_output=True)
    assert roots is out
    assert report.status.tolist() == [Status.SOLVED, Status.EMPTY_INTERVAL]


def test_the_codes_have_the_crates_names():
    source = (Path(__file__).parents[2] / "src/batch/error.rs").read_text()
    named = [(status.name.title().replace("_", ""), str(status.value)) for status in Status]
    assert named == [("Solved", "0"), *re.findall(r"Self::(\w+) => (\d+),", source)]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_a_dask_array_has_no_report(function):
    with pytest.raises(TypeError, match=r"full_output .* Dask .*compute"):
        function(da.ones((4, 3)), full_output=True)


@pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="ICOSOLVE_SKIP_GPU_TESTS is set")
def test_a_listed_adapter_can_be_chosen():
    adapter = icosolve.adapters()[0]
    roots, report = icosolve.solve(np.poly([1, 2, 3, 4, 5]), adapter=adapter.name.upper(), full_output=True)
    assert report.device == adapter
    np.testing.assert_allclose(roots, [1, 2, 3, 4, 5], rtol=1e-12)


@pytest.mark.parametrize("name", ["solve", "real_roots"])
def test_an_adapter_that_is_not_there_is_refused(name):
    for module in (icosolve, icosolve.jax):
        with pytest.raises(icosolve.NoAdapterError):
            getattr(module, name)([1, -3, 2], adapter="none-such")
    function = getattr(icosolve, name)
    with pytest.raises(TypeError, match="adapter is 0"):
        function([1, -3, 2], adapter=0)
    # Only Dask's workers need to have it.
    later = function(da.ones((4, 3)), adapter="none-such")
    with pytest.raises(icosolve.NoAdapterError):
        later.compute()


def test_radicals_gives_factors_groups_and_formulas():
    answer = icosolve.radicals("(x - 3)^2 (x^5 - 2)")
    linear, quintic = answer.factors
    assert answer.solvable is True
    assert (linear.multiplicity, linear.group, linear.roots[0].value) == (2, None, 3)
    assert (quintic.multiplicity, quintic.group, quintic.transitive) == (1, "F20", "5T3")
    assert quintic.roots[4].expression == "2**(1/5)"
    assert quintic.roots[4].decimal.startswith("1.14869835499703500")
    with pytest.raises(dataclasses.FrozenInstanceError):
        answer.solvable = False


def test_radicals_says_what_it_cannot_do():
    answer = icosolve.radicals("x^5 - x - 1")
    assert answer.solvable is False
    assert answer.factors[0].group == "S5"
    assert answer.factors[0].roots[0].expression is None
    with pytest.raises(ValueError, match="degree 8"):
        icosolve.radicals("x^8 - 2")
    with pytest.raises(TypeError, match="as text"):
        icosolve.radicals([1, 0, -2])
