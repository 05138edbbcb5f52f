"""Turns whatever holds the coefficients into rows that the solver can read."""

import math
import sys
from collections.abc import Iterator, Mapping, Set, Sized
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

MAX_DEGREE = 1000
PLAIN = {list, tuple, int, float, complex, np.ndarray, np.float64, np.complex128}
DOUBLE = np.dtype(np.float64), np.dtype(np.complex128)


def check_not_transposed(coefficients: Any) -> None:
    """Six long rows are far more often the six coefficients of many quintics."""
    shape: tuple[int, ...] = getattr(coefficients, "shape", ())
    if len(shape) == 2 and shape[0] == 6 and 500 < shape[1] <= MAX_DEGREE + 1:
        raise ValueError(
            f"coefficients have shape {shape}; if each column is a quintic, use numpy.moveaxis(coefficients, 0, -1), "
            f"and if each row is a polynomial of degree {shape[1] - 1}, add an axis with coefficients[None]"
        )


def check_shape(shape: tuple[float, ...]) -> None:
    if shape and 2 <= shape[-1] <= MAX_DEGREE + 1:
        return
    if shape and math.isnan(shape[-1]):
        fix = "call compute_chunk_sizes() on the Dask array first"
    elif len(shape) > 1 and 2 <= shape[0] <= MAX_DEGREE + 1:
        fix = "if each column is a polynomial, use numpy.moveaxis(coefficients, 0, -1)"
    else:
        fix = "each polynomial's coefficients lie along the last axis"
    needed = f"(..., n + 1), for a degree n from 1 to the limit of {MAX_DEGREE}"
    raise ValueError(f"coefficients have shape {shape} but need {needed}; {fix}")


def check_dtype(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "biufcO":
        raise TypeError(f"coefficients have dtype {dtype}; convert them to real or complex numbers")


def flushes_subnormals() -> bool:
    """Whether a library built with fast-math has changed this thread's arithmetic."""
    return bool(np.uint32(1).view(np.float32).astype(np.float64) == 0)


def widened_by_bits(rows: NDArray[Any]) -> NDArray[Any]:
    """Single precision as double, with the subnormal numbers that a cast would turn into zeros."""
    parts = np.ascontiguousarray(rows, rows.dtype.newbyteorder("=")).view(np.float32)
    bits = parts.view(np.uint32)
    tiny = (bits & 0x7FFFFF) * np.where(bits >> 31, -(2.0**-149), 2.0**-149)
    return np.where(bits & 0x7F800000, parts, tiny).view(np.complex128 if rows.dtype.kind == "c" else np.float64)


def kinds_within(items: Any) -> set[type]:
    """The type of this and, if it is nested lists, of all that they hold."""
    kinds = {type(items)}
    level = [items] if isinstance(items, list | tuple) else []
    while level:
        # A long list has few distinct types, and a Python call for each row would cost more than solving it.
        found = set(map(type, chain.from_iterable(level)))
        kinds |= found
        if not any(issubclass(kind, list | tuple) for kind in found):
            break
        level = [item for item in chain.from_iterable(level) if isinstance(item, list | tuple)]
    return kinds


def basis_of_series(kind: type) -> str | None:
    """The basis of a class from `numpy.polynomial`, if it is one that the solver takes."""
    classes = np.polynomial
    bases = {classes.Polynomial: "power", classes.Chebyshev: "chebyshev", classes.Legendre: "legendre"}
    return next((basis for series, basis in bases.items() if issubclass(kind, series)), None)


def uneven_rows(basis: str) -> str:
    if basis == "bernstein":
        return "the rows differ in length; solve each degree apart, since zeros would change a Bernstein row"
    padding = "leading zeros" if basis == "power" else "zeros for their highest terms"
    return f"the rows differ in length; give the shorter ones {padding}"


def not_coefficients(kind: type) -> TypeError:
    if basis := basis_of_series(kind):
        fix = f'it alone to icosolve.roots, or p.coef with basis="{basis}", order="ascending" for roots in its window'
        fix += ", which is where between then lies too"
    elif kind.__module__.startswith("numpy.polynomial."):
        advice = "use p.roots(), since converting it to another basis rounds and can lose roots"
        return TypeError(f"the basis of a {kind.__name__} is not one that icosolve takes; {advice}")
    elif kind.__module__.startswith("scipy.interpolate."):
        fix = "it to icosolve.crossings, which gives where a spline equals a level"
    elif kind.__module__.startswith("sympy."):
        fix = "sympy.Poly(p, x).all_coeffs()"
    else:
        fix = "a list or an array of numbers, with the highest power first"
    return TypeError(f"a {kind.__name__} is not an array of coefficients; pass {fix}")


def check_kinds(kinds: set[type], order: str | None, basis: str) -> None:
    """Refuses what NumPy would misread: a mapping as its keys, and a polynomial in whatever order it iterates."""
    for kind in kinds - PLAIN:
        if issubclass(kind, np.poly1d) and basis != "power":
            raise ValueError(f'a poly1d holds the coefficients of powers; drop basis="{basis}"')
        if issubclass(kind, np.poly1d) and order == "ascending":
            raise ValueError('a poly1d has its highest power first; drop order="ascending"')
        if hasattr(kind, "__array__"):
            continue
        if issubclass(kind, Mapping | Set | Iterator) or (issubclass(kind, Sized) and "__call__" in dir(kind)):
            raise not_coefficients(kind)


def unmasked(items: Any) -> Any:
    """What lies under a mask is not data, so it becomes NaN."""
    if isinstance(items, list | tuple):
        return [unmasked(item) for item in items]
    return np.where(items.mask, np.nan, items.data) if np.ma.isMaskedArray(items) and items.mask.any() else items


def without_missing(rows: NDArray[Any]) -> NDArray[Any]:
    """An array of objects with NaN in place of pandas.NA."""
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    return np.asarray(np.frompyfunc(lambda item: np.nan if item is missing else item, 1, 1)(rows))


def as_array(coefficients: Any, order: str | None = None, basis: str = "power") -> NDArray[Any]:
    """The coefficients in their own shape and dtype, with NaN for those that are masked."""
    if not (kinds := kinds_within(coefficients)) <= PLAIN:
        check_kinds(kinds, order, basis)
        if isinstance(coefficients, np.ma.MaskedArray):
            check_dtype(coefficients.dtype)
        if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            coefficients = unmasked(coefficients)
    try:
        array = np.asarray(coefficients)
    except ValueError as error:
        raise ValueError(f"{uneven_rows(basis)}: {error}") from None
    check_dtype(array.dtype)
    if array.dtype.kind == "O" and array.size == 1:
        # NumPy wraps any object that it cannot read, which would then pass for a constant.
        try:
            complex(array.item())
        except OverflowError:
            pass
        except (TypeError, ValueError):
            raise not_coefficients(type(array.item())) from None
    return array


def in_double(array: NDArray[Any]) -> NDArray[Any]:
    """As contiguous float64 or complex128, copied only if it is anything else."""
    if array.dtype.char in "fF" and flushes_subnormals():
        array = widened_by_bits(array)
    elif array.dtype.kind == "O":
        array = without_missing(array)
    try:
        return np.require(array, np.complex128 if array.dtype.kind in "cO" else np.float64, ["C", "ALIGNED"])
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"a coefficient is not a number that float64 or complex128 can hold: {error}") from None


def as_rows(coefficients: ArrayLike, order: str | None, basis: str = "power") -> NDArray[Any]:
    if type(coefficients) is np.ndarray and coefficients.dtype in DOUBLE and coefficients.flags.carray:
        check_shape(coefficients.shape)
        return coefficients
    rows = as_array(coefficients, order, basis)
    check_shape(rows.shape)
    return in_double(rows)
