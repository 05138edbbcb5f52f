"""Turns whatever holds the coefficients into rows that the solver can read."""

import math
import sys
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

MAX_DEGREE = 20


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


def holds_masks(items: Any) -> bool:
    """Whether nested lists hold a masked array at any depth."""
    level = [items]
    while level:
        # A long list has few distinct types, and a Python call for each row would cost more than solving it.
        kinds = set(map(type, chain.from_iterable(level)))
        if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
            return True
        if not any(issubclass(kind, list | tuple) for kind in kinds):
            break
        level = [item for item in chain.from_iterable(level) if isinstance(item, list | tuple)]
    return False


def unmasked(items: Any) -> Any:
    """What lies under a mask is not data, so it becomes NaN."""
    if isinstance(items, list | tuple):
        return [unmasked(item) for item in items]
    return np.where(items.mask, np.nan, items.data) if np.ma.isMaskedArray(items) and items.mask.any() else items


def without_missing(rows: NDArray[Any]) -> NDArray[Any]:
    """An array of objects with NaN in place of pandas.NA."""
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    return np.asarray(np.frompyfunc(lambda item: np.nan if item is missing else item, 1, 1)(rows))


def as_rows(coefficients: ArrayLike) -> NDArray[Any]:
    """The coefficients as contiguous float64 or complex128, copied only if they are anything else."""
    if isinstance(coefficients, np.ma.MaskedArray):
        check_dtype(coefficients.dtype)
        coefficients = unmasked(coefficients)
    elif isinstance(coefficients, list | tuple) and holds_masks(coefficients):
        coefficients = unmasked(coefficients)
    try:
        rows = np.asarray(coefficients)
    except ValueError as error:
        raise ValueError(f"the rows differ in length; give the shorter ones leading zeros: {error}") from None
    check_dtype(rows.dtype)
    check_shape(rows.shape)
    if rows.dtype.char in "fF" and flushes_subnormals():
        rows = widened_by_bits(rows)
    elif rows.dtype.kind == "O":
        rows = without_missing(rows)
    try:
        return np.require(rows, np.complex128 if rows.dtype.kind in "cO" else np.float64, ["C", "ALIGNED"])
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"a coefficient is not a number that float64 or complex128 can hold: {error}") from None
