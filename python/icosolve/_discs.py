"""Roots of coefficients that are known only so well."""

import numbers
import warnings
from typing import TYPE_CHECKING, Any, Literal, TypedDict, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _eager, _input, _lazy, _native
from ._report import Report, report_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Basis = Literal["power", "bernstein", "chebyshev", "legendre"]
_Order = Literal["descending", "ascending"]
_Discs = tuple[NDArray[np.complex128], NDArray[np.float64]]
_DiscsAndReport = tuple[NDArray[np.complex128], NDArray[np.float64], Report]


class _Options(TypedDict, total=False):
    rtol: float | None
    atol: ArrayLike
    basis: _Basis
    order: _Order | None
    threads: int | None


@overload
def enclose(coefficients: ArrayLike, *, full_output: Literal[False] = ..., **options: "Unpack[_Options]") -> _Discs: ...
@overload
def enclose(
    coefficients: ArrayLike, *, full_output: Literal[True], **options: "Unpack[_Options]"
) -> _DiscsAndReport: ...
@overload
def enclose(
    coefficients: ArrayLike, *, full_output: bool, **options: "Unpack[_Options]"
) -> _Discs | _DiscsAndReport: ...
def enclose(
    coefficients: ArrayLike,
    *,
    rtol: float | None = None,
    atol: ArrayLike = 0,
    basis: _Basis = "power",
    order: _Order | None = None,
    threads: int | None = None,
    full_output: bool = False,
) -> _Discs | _DiscsAndReport:
    """Discs that hold the roots of every polynomial whose coefficients are each within ``atol + rtol * abs(c)``.

    Parameters
    ----------
    rtol : float, optional
        From 0 to below 1. By default the `eps` of the coefficients' type, or of float64 if that is finer or they are
        not floats.
    atol : array_like
        It broadcasts to the coefficients' shape.
    coefficients, basis, order, threads, full_output
        As for `solve`, whose exceptions and warnings also apply. Where float64 cannot hold a coefficient, the discs
        allow for that rounding too.

    Returns
    -------
    centres, radii : complex128 and float64 arrays of shape (..., n)
        Each disc holds exactly as many roots as it is repeated, and different finite discs do not meet. Roots that
        cannot be told apart share a disc around their mean. In a real row, a disc that reaches the real axis has a real
        centre. Both are infinite for the roots that could escape, and for the places that leading zeros leave.
    report : Report
        Only with `full_output`.

    Examples
    --------
    >>> centres, radii = enclose([1, -0.2, 0.01])  # (x - 0.1)^2, rounded
    >>> centres.round(15), bool(radii[0] < 1e-8)
    (array([0.1+0.j, 0.1+0.j]), True)
    """
    settings = _eager.settings_of(None, "cpu", order, 1e-12, threads, None, None, None, None, basis)
    if full_output and _lazy.dask_array(coefficients) is not None:
        _lazy.refuse_full_output()
    _input.check_not_transposed(coefficients)
    given = _input.as_array(coefficients, order, basis)
    rows = _input.as_rows(given, order)
    if rtol is None:
        rtol = max(float(np.finfo(kind).eps) for kind in [float, given.dtype if given.dtype.kind in "fc" else float])
    elif not isinstance(rtol, numbers.Real):
        raise TypeError(f"rtol is {rtol!r}; it must be one number, so give errors that differ as atol")
    errors = _absolute_errors(atol, rows.shape)
    if (rounded := _rounded_places(coefficients, given, rows)).any():
        errors = _with_rounding(errors, rows, rounded)
    leading = rows.shape[:-1]
    degree = rows.shape[-1] - 1
    centres = np.empty((*leading, degree), complex)
    radii = np.empty(centres.shape)
    totals = _native.solve_into(rows, degree, settings, "discs", (rtol, errors, centres, radii))
    _eager.tell(totals, leading, "", warnings.warn, full_output, depth=3)
    return (centres, radii, report_of(totals, leading)) if full_output else (centres, radii)


def _absolute_errors(atol: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float64]:
    """One row of them if all rows share it."""
    errors = np.asarray(atol)
    if errors.dtype.kind not in "biuf":
        raise TypeError(f"atol has dtype {errors.dtype}; give real numbers")
    try:
        each = np.broadcast_to(errors, shape)
    except ValueError:
        raise ValueError(f"atol has shape {errors.shape}; it must broadcast to the coefficients', {shape}") from None
    is_shared = errors.size == (errors.shape[-1] if errors.ndim else 1)
    return _input.in_double(np.broadcast_to(errors.ravel(), shape[-1]) if is_shared else each).reshape(-1)


def _rounded_places(coefficients: Any, given: NDArray[Any], rows: NDArray[Any]) -> NDArray[np.bool_]:
    """Where the `rows` in double precision may differ from the numbers that were passed."""
    if isinstance(coefficients, np.ndarray) and given.dtype.char in "efdFD":
        return np.zeros((), bool)
    if given.dtype.char in "gGO":
        suspect: NDArray[np.bool_] = np.isfinite(rows)
    else:
        # NumPy may have rounded large integers already, to join them with floats.
        suspect = np.isfinite(rows) & (abs(rows.real) >= 2.0**53)
    # Any other container may round as it hands its numbers over, so its suspects count as rounded.
    if suspect.any() and isinstance(coefficients, list | tuple | np.ndarray):
        passed = np.asarray(coefficients, dtype=object)[suspect]
        # Python compares its own numbers exactly, where NumPy would round an integer first.
        exact = (number.item() if isinstance(number, np.generic | np.ndarray) else number for number in passed)
        suspect[suspect] = [number != double for number, double in zip(exact, rows[suspect].tolist(), strict=True)]
    return suspect


def _with_rounding(errors: NDArray[np.float64], rows: NDArray[Any], rounded: NDArray[np.bool_]) -> NDArray[np.float64]:
    """An error for each coefficient. A whole ulp covers the half that rounding takes, and `rtol` times that half."""
    each = np.resize(errors, rows.shape)
    # The spacing above the largest float is infinite.
    parts = np.minimum(abs(np.stack([rows.real[rounded], rows.imag[rounded]])), 2.0**1023)
    widened = np.nextafter(each[rounded] + np.spacing(parts).sum(axis=0), np.inf)
    # A negative error must still be refused.
    each[rounded] = np.where(each[rounded] >= 0, widened, each[rounded])
    return each.reshape(-1)
