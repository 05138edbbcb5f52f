"""Solves an array that is in memory."""

import contextlib
import logging
import math
import mmap
import numbers
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

LOGGER = logging.getLogger("icosolve")
MAX_DEGREE = 20
MAX_THREADS = 1024
# Below this size, malloc reuses memory that is already mapped.
FRESH_BYTES = 32 << 20
# From a warning here, through the package's frames, to the line that called it.
CALLER = 4


class InvalidRowWarning(RuntimeWarning):
    """Some rows have no answer, and their roots are NaN."""


class DeviceFaultWarning(RuntimeWarning):
    """The GPU failed and the CPU finished the work. The roots are still proved."""


@dataclass(frozen=True)
class Settings:
    """A call's options. With `between`, only the real roots in that interval are wanted."""

    method: str | None
    device: str
    order: str
    tolerance: float
    threads: int | None
    between: tuple[float, float] | None = None
    offload: str | None = None

    def __post_init__(self) -> None:
        for name in ("method", "device", "order", "offload"):
            if not isinstance(value := getattr(self, name), str) and (value is not None or name in ("device", "order")):
                raise TypeError(f"{name} is {value!r}; it must be a string")
        if not isinstance(self.tolerance, numbers.Real):
            raise TypeError(f"tolerance is {self.tolerance!r}; it must be a number from 1e-15 to 1e-3")
        if self.threads is not None:
            problem = f"threads is {self.threads!r}; it must be a whole number from 1 to {MAX_THREADS}, or None"
            if not isinstance(self.threads, numbers.Integral):
                raise TypeError(problem)
            if not 1 <= self.threads <= MAX_THREADS:
                raise ValueError(problem)

    @property
    def dtype(self) -> type[np.inexact[Any]]:
        return np.complex128 if self.between is None else np.float64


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


def as_rows(coefficients: ArrayLike) -> NDArray[Any]:
    """The coefficients as contiguous float64 or complex128, copied only if they are anything else."""
    try:
        # A long list has few distinct types, and a Python call for each row would cost more than solving it.
        row_types = set(map(type, coefficients)) if isinstance(coefficients, list | tuple) else set()
        if any(issubclass(kind, np.ma.MaskedArray) for kind in row_types):
            coefficients = np.ma.asarray(coefficients)
        rows = np.asarray(coefficients)
    except ValueError as error:
        raise ValueError(f"the rows differ in length; give the shorter ones leading zeros: {error}") from None
    check_dtype(rows.dtype)
    check_shape(rows.shape)
    if rows.dtype.char in "fF" and flushes_subnormals():
        rows = widened_by_bits(rows)
    try:
        rows = np.require(rows, np.complex128 if rows.dtype.kind in "cO" else np.float64, ["C", "ALIGNED"])
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"a coefficient is not a number that float64 or complex128 can hold: {error}") from None
    if isinstance(coefficients, np.ma.MaskedArray) and np.ma.is_masked(coefficients):
        # What lies under a mask is not data.
        return np.where(coefficients.mask, np.nan, rows)
    return rows


def allocate(shape: tuple[int, ...], dtype: type[np.inexact[Any]]) -> NDArray[Any]:
    # NumPy asks for huge pages, and in a virtual machine touching fresh ones can cost more than the solve.
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size >= FRESH_BYTES:
        with contextlib.suppress(OSError):
            return np.ndarray(shape, dtype, mmap.mmap(-1, size, access=mmap.ACCESS_COPY))
    return np.empty(shape, dtype)


def solve_now(coefficients: ArrayLike, settings: Settings, place: str = "") -> NDArray[Any]:
    """`place` says which part of a larger array this is, for warnings."""
    rows = as_rows(coefficients)
    degree = rows.shape[-1] - 1
    roots = allocate((*rows.shape[:-1], degree), settings.dtype)
    totals = _native.solve_into(rows.reshape(-1), roots.reshape(-1), settings, degree)
    counts = totals.direct, totals.rescued, totals.invalid
    route = "the interval route" if totals.interval else totals.method
    proof = f"; {totals.proved_on_device} proved on the device" if totals.proved_on_device else ""
    LOGGER.debug("%s on %s%s: %d direct, %d rescued, %d invalid%s", route, totals.device, place, *counts, proof)
    if totals.device_fault:
        message = f"the device failed ({totals.device_fault}), so the work was finished on the CPU"
        warnings.warn(message, DeviceFaultWarning, stacklevel=CALLER)
    if totals.first_invalid:
        position, cause = totals.first_invalid
        index = [int(axis) for axis in np.unravel_index(position, rows.shape[:-1] or 1)]
        message = f"NaN in {totals.invalid:,} of {sum(counts):,} rows{place}; the first is at index {index}: {cause}"
        warnings.warn(message, InvalidRowWarning, stacklevel=CALLER)
    return roots
