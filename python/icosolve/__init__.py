"""Solves large batches of polynomials of degree 1 to 20 and proves every root.

>>> import icosolve
>>> icosolve.solve([1, -15, 85, -225, 274, -120]).real.round(9)
array([1., 2., 3., 4., 5.])
"""

import math
from typing import Any, Literal, Protocol, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _eager, _lazy, _native
from ._eager import DeviceFaultWarning, InvalidRowWarning
from ._native import NoAdapterError

__all__ = ["DeviceFaultWarning", "InvalidRowWarning", "NoAdapterError", "real_roots", "solve"]
__version__ = _native.VERSION

_Method = Literal["iteration", "theta", "agm", "aberth"]
_Device = Literal["auto", "gpu", "cpu"]
_Offload = Literal["kernel", "all"]
_Order = Literal["descending", "ascending"]


class _DaskArrayLike(Protocol):
    def rechunk(self, *args: Any, **kwargs: Any) -> Any: ...
    def map_blocks(self, *args: Any, **kwargs: Any) -> Any: ...


_DaskArray = TypeVar("_DaskArray", bound=_DaskArrayLike)


@overload
def solve(
    coefficients: _DaskArray,
    *,
    method: _Method | None = ...,
    device: _Device = ...,
    order: _Order = ...,
    tolerance: float = ...,
    threads: int | None = ...,
    offload: _Offload | None = ...,
) -> _DaskArray: ...
@overload
def solve(
    coefficients: ArrayLike,
    *,
    method: _Method | None = ...,
    device: _Device = ...,
    order: _Order = ...,
    tolerance: float = ...,
    threads: int | None = ...,
    offload: _Offload | None = ...,
) -> NDArray[np.complex128]: ...
def solve(
    coefficients: Any,
    *,
    method: _Method | None = None,
    device: _Device = "auto",
    order: _Order = "descending",
    tolerance: float = 1e-12,
    threads: int | None = None,
    offload: _Offload | None = None,
) -> Any:
    """All roots of each polynomial, each proved to a relative tolerance.

    Parameters
    ----------
    coefficients : array_like or Dask array of shape (..., n + 1), for a degree n from 1 to 20
        Real or complex. C-contiguous float64 or complex128 is read in place; the rest is converted first.
    method : {"iteration", "theta", "agm", "aberth"}, optional
        How first approximations are found; by default "iteration" for quintics. Only "aberth" takes other degrees.
        Every method ends in the same proof.
    device : {"auto", "gpu", "cpu"}
        "auto" takes only a discrete GPU, when that should be faster. "gpu" takes any adapter, even a software one.
    order : {"descending", "ascending"}
        "descending" has the highest power first, like `numpy.roots`.
    tolerance : float
        The largest relative error of any root, from 1e-15 to 1e-3.
    threads : int, optional
        By default one per core, or one per block of a Dask array.
    offload : {"kernel", "all"}, optional
        What a GPU does: only a quintic's kernel, or all of the solve, proof included. Other degrees have only "all".

    Returns
    -------
    complex128 array of shape (..., n), lazy if the input is a Dask array
        Sorted by real part, then imaginary part. Multiple roots repeat, and a lower degree leaves inf in
        the last places. For real coefficients, real roots have an imaginary part of exactly 0.

    Raises
    ------
    TypeError, ValueError
        For a wrong shape, dtype or option.
    NoAdapterError
        If `device` is "gpu" and no adapter can be opened.

    Warns
    -----
    InvalidRowWarning
        Counts the rows that came out as NaN: those that are all zero, not finite or masked, or that have a
        root outside float64's normal range.
    DeviceFaultWarning
        If the GPU failed and the CPU finished the work.
    """
    return _dispatch(coefficients, _eager.Settings(method, device, order, tolerance, threads, None, offload))


@overload
def real_roots(
    coefficients: _DaskArray,
    *,
    between: tuple[float, float] | None = ...,
    method: _Method | None = ...,
    device: _Device = ...,
    order: _Order = ...,
    tolerance: float = ...,
    threads: int | None = ...,
    offload: _Offload | None = ...,
) -> _DaskArray: ...
@overload
def real_roots(
    coefficients: ArrayLike,
    *,
    between: tuple[float, float] | None = ...,
    method: _Method | None = ...,
    device: _Device = ...,
    order: _Order = ...,
    tolerance: float = ...,
    threads: int | None = ...,
    offload: _Offload | None = ...,
) -> NDArray[np.float64]: ...
def real_roots(
    coefficients: Any,
    *,
    between: tuple[float, float] | None = None,
    method: _Method | None = None,
    device: _Device = "auto",
    order: _Order = "descending",
    tolerance: float = 1e-12,
    threads: int | None = None,
    offload: _Offload | None = None,
) -> Any:
    """The real roots of each polynomial. Whether a root is real, and whether it is in the interval, is proved.

    Parameters
    ----------
    between : (low, high), optional
        Keep only the roots in this interval, ends included. Real rows then take a faster route that finds no
        other roots, unless `method` is given or `device` is "gpu".
    coefficients, method, device, order, tolerance, threads, offload
        As for `solve`, whose exceptions and warnings also apply.

    Returns
    -------
    float64 array of shape (..., n), lazy if the input is a Dask array
        Ascending, repeated by multiplicity and padded with NaN.

    Examples
    --------
    >>> real_roots([1, 1, -4, 4, -5, 3], between=(0, 2))  # (x - 1)^2 (x + 3) (x^2 + 1)
    array([ 1.,  1., nan, nan, nan])
    """
    try:
        low, high = (-math.inf, math.inf) if between is None else map(float, between)
    except (TypeError, ValueError):
        raise TypeError(f"between is {between!r}; it must be a pair of real numbers, such as (0, 1)") from None
    return _dispatch(coefficients, _eager.Settings(method, device, order, tolerance, threads, (low, high), offload))


def _dispatch(coefficients: Any, settings: _eager.Settings) -> Any:
    return (_lazy.solve_later if _lazy.is_dask_array(coefficients) else _eager.solve_now)(coefficients, settings)
