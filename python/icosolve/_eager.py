"""Solves an array that is in memory."""

import logging
import math
import numbers
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._input import as_rows

LOGGER = logging.getLogger("icosolve")
MAX_THREADS = 1024
# From a warning here, through the package's frames, to the line that called it.
CALLER = 4


class InvalidRowWarning(RuntimeWarning):
    """Some rows have no answer, and their roots are NaN."""


class DeviceFaultWarning(RuntimeWarning):
    """The GPU failed and the CPU finished the work. The roots are still proved."""


@dataclass(frozen=True)
class Settings:
    """A call's options. With `between`, only the real roots in that interval are wanted."""

    method: str | None = None
    device: str = "auto"
    order: str = "descending"
    tolerance: float = 1e-12
    threads: int | None = None
    between: tuple[float, float] | None = None
    offload: str | None = None
    follow: int | None = None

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
        if isinstance(self.follow, bool) or not isinstance(self.follow, numbers.Integral | None):
            raise TypeError(f"follow is {self.follow!r}; it must be the number of an axis, such as 0, or None")

    def followed_axis(self, ndim: int) -> int | None:
        """Counted from the front."""
        if self.follow is not None and not (-ndim <= self.follow < ndim and self.follow % ndim < ndim - 1):
            raise ValueError(f"follow is {self.follow}; of the {ndim} axes, it must be one before the last")
        return None if self.follow is None else self.follow % ndim

    @property
    def dtype(self) -> type[np.inexact[Any]]:
        return np.complex128 if self.between is None else np.float64


def interval(between: Any) -> tuple[float, float]:
    try:
        low, high = (-math.inf, math.inf) if between is None else map(float, between)
    except (TypeError, ValueError):
        raise TypeError(f"between is {between!r}; it must be a pair of real numbers, such as (0, 1)") from None
    return low, high


def check_out(out: object, coefficients: Any, shape: tuple[int, ...], dtype: type[np.inexact[Any]]) -> None:
    if not isinstance(out, np.ndarray) or isinstance(out, np.ma.MaskedArray) or out.dtype != dtype:
        kind = f"has dtype {out.dtype}" if type(out) is np.ndarray else f"is a {type(out).__name__}"
        raise TypeError(f"out {kind}; it must be a NumPy array of {np.dtype(dtype)}")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape}; it must have shape {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only; give an array that can be written to")
    # A list is always copied. Anything else may lend NumPy its memory, in several ways.
    if not isinstance(coefficients, list | tuple) and np.shares_memory(out, coefficients):
        raise ValueError("out overlaps the coefficients; give it memory of its own")


def solve_now(
    coefficients: ArrayLike,
    settings: Settings,
    out: NDArray[Any] | None = None,
    place: str = "",
    warn: Callable[..., None] | None = None,
) -> NDArray[Any]:
    """`place` says which part of a larger array this is, for warnings."""
    rows = as_rows(coefficients, settings.order)
    degree = rows.shape[-1] - 1
    shape, axis = (*rows.shape[:-1], degree), settings.followed_axis(rows.ndim)
    if out is not None:
        check_out(out, coefficients, shape, settings.dtype)
    roots = np.asarray(out) if out is not None and out.flags.carray else np.empty(shape, settings.dtype)
    totals = _native.solve_into(rows.reshape(-1), roots.reshape(-1), settings, degree)
    if axis is not None:
        _native.follow(roots.reshape(-1), (shape[axis], math.prod(shape[axis + 1 : -1]), degree))
    if out is not None and not out.flags.carray:
        out[...] = roots
    counts = totals.direct, totals.rescued, totals.invalid
    route = "the interval route" if totals.interval else totals.method
    proof = f"; {totals.proved_on_device} proved on the device" if totals.proved_on_device else ""
    LOGGER.debug("%s on %s%s: %d direct, %d rescued, %d invalid%s", route, totals.device, place, *counts, proof)
    if totals.device_fault:
        message = f"the device failed ({totals.device_fault}), so the work was finished on the CPU"
        (warn or warnings.warn)(message, DeviceFaultWarning, stacklevel=CALLER)
    if totals.first_invalid:
        position, cause = totals.first_invalid
        index = [int(axis) for axis in np.unravel_index(position, rows.shape[:-1] or 1)]
        message = f"NaN in {totals.invalid:,} of {sum(counts):,} rows{place}; the first is at index {index}: {cause}"
        (warn or warnings.warn)(message, InvalidRowWarning, stacklevel=CALLER)
    return roots if out is None else out
