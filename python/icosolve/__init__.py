"""Solves large batches of polynomials of degree 1 to 1,000 and proves every root.

>>> import icosolve
>>> icosolve.solve([1, -15, 85, -225, 274, -120]).real.round(9)
array([1., 2., 3., 4., 5.])
"""

import importlib
import warnings
from logging import DEBUG
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypedDict, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _eager, _input, _lazy, _native, _series, lens
from ._count import count
from ._discs import _Basis, _Order, enclose
from ._eager import DeviceFaultWarning, InvalidRowWarning
from ._native import NoAdapterError
from ._radicals import Factor, Radicals, Root, radicals
from ._report import DeviceInfo, Report, Status, adapters
from ._splines import crossings

if TYPE_CHECKING:
    from numpy.polynomial import Chebyshev, Legendre, Polynomial
    from typing_extensions import Unpack

__all__ = [
    "DeviceFaultWarning",
    "DeviceInfo",
    "Factor",
    "InvalidRowWarning",
    "NoAdapterError",
    "Radicals",
    "Report",
    "Root",
    "Status",
    "adapters",
    "count",
    "crossings",
    "enclose",
    "lens",
    "radicals",
    "real_roots",
    "roots",
    "shader",
    "solve",
]
__version__ = _native.VERSION

_is_logged = _eager.LOGGER.isEnabledFor

_Method = Literal["iteration", "theta", "agm", "aberth"]
_Device = Literal["auto", "gpu", "cpu"]
_Offload = Literal["kernel", "all"]
_Complexes = NDArray[np.complex128]
_Floats = NDArray[np.float64]


class _DaskArrayLike(Protocol):
    def rechunk(self, *args: Any, **kwargs: Any) -> Any: ...
    def map_blocks(self, *args: Any, **kwargs: Any) -> Any: ...


_DaskArray = TypeVar("_DaskArray", bound=_DaskArrayLike)


class _Options(TypedDict, total=False):
    """The keywords that have no bearing on the type of the result."""

    method: _Method | None
    device: _Device
    adapter: str | None
    basis: _Basis
    order: _Order | None
    tolerance: float
    threads: int | None
    offload: _Offload | None
    follow: int | None


class _RealOptions(_Options, total=False):
    between: tuple[ArrayLike, ArrayLike] | None


@overload
def solve(
    coefficients: _DaskArray, *, full_output: Literal[False] = ..., **options: "Unpack[_Options]"
) -> _DaskArray: ...
@overload
def solve(
    coefficients: ArrayLike,
    *,
    out: _Complexes | None = ...,
    full_output: Literal[False] = ...,
    **options: "Unpack[_Options]",
) -> _Complexes: ...
@overload
def solve(
    coefficients: ArrayLike, *, out: _Complexes | None = ..., full_output: Literal[True], **options: "Unpack[_Options]"
) -> tuple[_Complexes, Report]: ...
@overload
def solve(
    coefficients: ArrayLike, *, out: _Complexes | None = ..., full_output: bool, **options: "Unpack[_Options]"
) -> _Complexes | tuple[_Complexes, Report]: ...
def solve(
    coefficients: Any,
    *,
    method: _Method | None = None,
    device: _Device = "auto",
    adapter: str | None = None,
    basis: _Basis = "power",
    order: _Order | None = None,
    tolerance: float = 1e-12,
    threads: int | None = None,
    offload: _Offload | None = None,
    follow: int | None = None,
    out: NDArray[Any] | None = None,
    full_output: bool = False,
) -> Any:
    """All roots of each polynomial, each proved to a relative tolerance.

    Parameters
    ----------
    coefficients : array_like or Dask array of shape (..., n + 1), for a degree n from 1 to 1,000
        Real or complex. C-contiguous float64 or complex128 is read in place; the rest is converted first.
    method : {"iteration", "theta", "agm", "aberth"}, optional
        How first approximations are found; by default "iteration" for quintics. Only "aberth" takes other degrees.
        Every method ends in the same proof.
    device : {"auto", "gpu", "cpu"}
        "auto" takes only a discrete GPU, with ``offload="all"`` and when that should be faster. "gpu" takes any
        adapter, even a software one.
    adapter : str, optional
        Runs on the best of the `adapters()` whose name contains this text, ignoring case.
    basis : {"power", "bernstein", "chebyshev", "legendre"}
        The polynomials that the coefficients multiply: Bernstein's on [0, 1], or the other two on [-1, 1]. The roots
        are those of exactly that sum. Any but "power" is solved on the CPU, and takes no method but "aberth".
    order : {"descending", "ascending"}, optional
        By default powers are "descending", with the highest first like `numpy.roots`. Any other basis is "ascending",
        with term 0 first like `numpy.polynomial`.
    tolerance : float
        The largest relative error of any root, from 1e-15 to 1e-3.
    threads : int, optional
        By default one per core, or one per block of a Dask array.
    offload : {"kernel", "all"}, optional
        What a GPU does: only a quintic's kernel, or all of the solve, proof included. Other degrees have only "all".
    follow : int, optional
        An axis along which a parameter is swept. Each row's roots are then ordered to continue those before it,
        by the assignment of least total movement, and not sorted.
    out : ndarray, optional
        Where to write the roots. It must have the result's shape and dtype, and not overlap the coefficients.
    full_output : bool
        Also return a report. It has each row's status, so bad rows give no warning. Not for a Dask array.

    Returns
    -------
    roots : complex128 array of shape (..., n), lazy if the input is a Dask array
        Sorted by real part, then imaginary part. Multiple roots repeat, and a lower degree leaves inf in
        the last places. For real coefficients, real roots have an imaginary part of exactly 0.
    report : Report
        Only with `full_output`.

    Raises
    ------
    TypeError, ValueError
        For a wrong shape, dtype or option.
    NoAdapterError
        If `device` is "gpu" or an `adapter` is named, and none can be opened.

    Warns
    -----
    InvalidRowWarning
        Counts the rows that came out as NaN: those that are all zero, not finite or masked, or that have a
        root outside float64's normal range.
    DeviceFaultWarning
        If the GPU failed and the CPU finished the work.
    """
    is_plain = method is None and adapter is None and threads is None and offload is None and follow is None
    if is_plain and out is None and not full_output and basis == "power":
        if device == "auto" and order in (None, "descending") and tolerance == 1e-12 and not _is_logged(DEBUG):
            found = _native.solve_one(coefficients)
            if found is not None:
                return found
    settings = _eager.settings_of(method, device, order, tolerance, threads, None, offload, follow, adapter, basis)
    return _dispatch(coefficients, settings, out, None, full_output)


@overload
def real_roots(
    coefficients: _DaskArray, *, full_output: Literal[False] = ..., **options: "Unpack[_RealOptions]"
) -> _DaskArray: ...
@overload
def real_roots(
    coefficients: ArrayLike,
    *,
    out: _Floats | None = ...,
    full_output: Literal[False] = ...,
    **options: "Unpack[_RealOptions]",
) -> _Floats: ...
@overload
def real_roots(
    coefficients: ArrayLike, *, out: _Floats | None = ..., full_output: Literal[True], **options: "Unpack[_RealOptions]"
) -> tuple[_Floats, Report]: ...
@overload
def real_roots(
    coefficients: ArrayLike, *, out: _Floats | None = ..., full_output: bool, **options: "Unpack[_RealOptions]"
) -> _Floats | tuple[_Floats, Report]: ...
def real_roots(
    coefficients: Any,
    *,
    between: tuple[ArrayLike, ArrayLike] | None = None,
    method: _Method | None = None,
    device: _Device = "auto",
    adapter: str | None = None,
    basis: _Basis = "power",
    order: _Order | None = None,
    tolerance: float = 1e-12,
    threads: int | None = None,
    offload: _Offload | None = None,
    follow: int | None = None,
    out: NDArray[Any] | None = None,
    full_output: bool = False,
) -> Any:
    """The real roots of each polynomial. Whether a root is real, and whether it is in the interval, is proved.

    Parameters
    ----------
    between : (low, high), optional
        Keep only the roots in this interval, ends included. Arrays of ends broadcast against the rows, and a row
        whose own interval is empty is a bad row. Real rows take a faster route that finds no other roots,
        unless `method` is given or a GPU is demanded.
    coefficients, method, device, adapter, basis, order, tolerance, threads, offload, follow, out, full_output
        As for `solve`, whose exceptions and warnings also apply.

    Returns
    -------
    roots : float64 array of shape (..., n), lazy if the input is a Dask array
        Ascending, repeated by multiplicity and padded with NaN.
    report : Report
        Only with `full_output`.

    Examples
    --------
    >>> real_roots([1, 1, -4, 4, -5, 3], between=(0, 2))  # (x - 1)^2 (x + 3) (x^2 + 1)
    array([ 1.,  1., nan, nan, nan])
    """
    ends = None if between is None else _eager.ends_of(between)
    settings = _eager.settings_of(
        method, device, order, tolerance, threads, _eager.WHOLE_LINE, offload, follow, adapter, basis
    )
    return _dispatch(coefficients, settings, out, ends, full_output)


def roots(p: "ArrayLike | Polynomial | Chebyshev | Legendre") -> NDArray[Any]:
    """The proved roots of one polynomial, with the conventions of `numpy.roots`.

    Leading zeros are dropped, and each trailing zero gives a root of 0 at the end. The result is real if the
    coefficients and all the roots are, and in single precision if the coefficients are. A root that is too small for
    float64 is rounded to a subnormal number or to 0, and one that is too large to inf, with an `InvalidRowWarning`.

    A `Polynomial`, `Chebyshev` or `Legendre` from `numpy.polynomial` is solved in its own basis, and gives sorted roots
    in double precision, as ``p.roots()`` does. What is proved is the roots in its window. The linear map to its domain
    then rounds, so a root that lands near 0 keeps its absolute accuracy, but not its relative one.

    >>> roots([0, 1, -3, 2, 0]).round(9)
    array([1., 2., 0.])
    >>> roots(np.polynomial.Chebyshev([0, -1, 1], domain=[0, 4])).round(9)
    array([1., 4.])
    """
    if hasattr(p, "window") and (basis := _input.basis_of_series(type(p))):
        return _roots_of_series(p, basis)
    row = np.atleast_1d(_input.as_array(p))
    if row.ndim != 1:
        raise ValueError(f"p has shape {row.shape}; it must be a rank-1 array, or use icosolve.solve for many")
    used = (_input.in_double(row) if row.dtype.kind == "O" else row).nonzero()[0].tolist()
    zeros = len(row) - 1 - used[-1] if used else 0
    if len(used) < 2:
        return np.zeros(zeros)
    terms = row[used[0] : used[-1] + 1]
    found = _native.solve_one(terms.tolist() if terms.dtype.char not in "dDfF" else terms)
    if found is None:
        found = _roots_of_any_size(terms)
    if row.dtype.kind != "c" and not np.count_nonzero(found.imag):
        found = found.real.copy()
    if row.dtype.char in "fF":
        found = found.astype(np.complex64 if found.dtype.kind == "c" else np.float32)
    return np.concatenate([found, np.zeros(zeros, found.dtype)]) if zeros else found


def _roots_of_series(series: Any, basis: str) -> NDArray[Any]:
    terms = np.trim_zeros(_input.in_double(series.coef), "b")
    if not np.isfinite(terms).all():
        raise np.linalg.LinAlgError("p must not contain infs or NaNs")
    if basis == "power" or len(terms) < 2:
        in_window = roots(terms[::-1])
    else:
        in_window = _eager.solve_now(terms, _eager.Settings(basis=basis))
    found = np.sort(_series.in_domain(in_window, series))
    is_real = series.coef.dtype.kind != "c" and not np.count_nonzero(found.imag)
    return found.real.copy() if is_real else found


def _roots_of_any_size(terms: NDArray[Any]) -> NDArray[np.complex128]:
    row = _input.as_rows(terms, "descending").astype(complex)
    if not np.isfinite(row).all():
        raise np.linalg.LinAlgError("p must not contain infs or NaNs")
    found = _native.roots_of_any_size(row)
    if overflowed := np.count_nonzero(np.isinf(found)):
        message = f"inf for {overflowed} of the {len(found)} roots, which float64 cannot hold; rescale the variable"
        warnings.warn(message, InvalidRowWarning, stacklevel=3)
    return found


def shader(degree: int = 5) -> str:
    """A self-contained WGSL module that solves one polynomial of this degree in f32, with proof.

    Put it before a compute or fragment shader of your own. Its opening comment describes its two functions,
    `icosolve_real_roots` and `icosolve_roots`.
    """
    if degree < 0:
        raise ValueError(f"the degree is {degree}; it must be at least 1")
    return _native.shader(degree)


def _dispatch(
    coefficients: Any, settings: _eager.Settings, out: NDArray[Any] | None, ends: Any, full_output: bool
) -> Any:
    _input.check_not_transposed(coefficients)
    if (lazy := _lazy.dask_array(coefficients)) is None:
        return _eager.solve_now(coefficients, settings, out, ends=ends, full_output=full_output)
    if full_output:
        _lazy.refuse_full_output()
    if out is not None:
        raise TypeError("out cannot take a lazy result; drop it, and use the result's .store(out)")
    return _lazy.solve_later(lazy, settings, ends)


def __getattr__(name: str) -> Any:
    """Imports `icosolve.jax` or `icosolve.torch` on first use, so that both frameworks stay optional."""
    if name in ("jax", "torch"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
