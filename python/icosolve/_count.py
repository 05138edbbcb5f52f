"""How many roots are stable."""

import warnings
from typing import TYPE_CHECKING, Literal, TypedDict, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _eager, _input, _lazy, _native
from ._discs import _Basis, _Order
from ._report import Report, report_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Boundary = Literal["unit-circle", "imaginary-axis"]
_Counts = NDArray[np.int64]


class _Options(TypedDict, total=False):
    basis: _Basis
    order: _Order | None
    threads: int | None


@overload
def count(
    coefficients: ArrayLike, boundary: _Boundary, *, full_output: Literal[False] = ..., **options: "Unpack[_Options]"
) -> _Counts: ...
@overload
def count(
    coefficients: ArrayLike, boundary: _Boundary, *, full_output: Literal[True], **options: "Unpack[_Options]"
) -> tuple[_Counts, Report]: ...
@overload
def count(
    coefficients: ArrayLike, boundary: _Boundary, *, full_output: bool, **options: "Unpack[_Options]"
) -> _Counts | tuple[_Counts, Report]: ...
def count(
    coefficients: ArrayLike,
    boundary: _Boundary,
    *,
    basis: _Basis = "power",
    order: _Order | None = None,
    threads: int | None = None,
    full_output: bool = False,
) -> _Counts | tuple[_Counts, Report]:
    """How many roots of each row lie on each side of a boundary and on it, exactly and with multiplicity.

    Parameters
    ----------
    boundary : {"unit-circle", "imaginary-axis"}
    basis : {"power"}
        Any other is refused.
    coefficients, order, threads, full_output
        As for `solve`, whose exceptions and warnings also apply. Leading zeros lower the degree, and a root may be
        outside the range of float64.

    Returns
    -------
    counts : int64 array of shape (..., 3)
        The roots inside, on and outside the unit circle, or left of, on and right of the imaginary axis. A bad row
        gets -1 three times.
    report : Report
        Only with `full_output`. Rows that needed exact arithmetic are in ``rescued_by["exact"]``.

    Examples
    --------
    >>> count([1, 1, 5, 2, 6], "imaginary-axis").tolist()  # (s^2 + 2)(s^2 + s + 3)
    [2, 2, 0]
    """
    if not isinstance(boundary, str):
        raise TypeError(f'boundary is {boundary!r}; it must be "unit-circle" or "imaginary-axis"')
    settings = _eager.settings_of(None, "cpu", order, 1e-12, threads, None, None, None, None, basis)
    if full_output and _lazy.dask_array(coefficients) is not None:
        _lazy.refuse_full_output()
    _input.check_not_transposed(coefficients)
    rows = _input.as_rows(coefficients, order)
    leading = rows.shape[:-1]
    counts = np.empty((*leading, 3), np.int64)
    totals = _native.solve_into(rows, rows.shape[-1] - 1, settings, "counts", (boundary, counts))
    _eager.tell(totals, leading, "", warnings.warn, full_output, depth=3, filler="-1")
    return (counts, report_of(totals, leading)) if full_output else counts
