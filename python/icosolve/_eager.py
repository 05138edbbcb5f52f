"""Solves an array that is in memory."""

import contextlib
import functools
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
from ._input import as_rows, unmasked
from ._report import report_of

LOGGER = logging.getLogger("icosolve")
MAX_THREADS = 1024
# From a warning here, through the package's frames, to the line that called it.
CALLER = 5
WHOLE_LINE = -math.inf, math.inf


class InvalidRowWarning(RuntimeWarning):
    """Some rows have no answer, and their roots are NaN."""


class DeviceFaultWarning(RuntimeWarning):
    """The GPU failed and the CPU finished the work. The roots are still proved."""


@dataclass(frozen=True)
class Settings:
    """A call's options. With `between`, only the real roots in that interval are wanted."""

    method: str | None = None
    device: str = "auto"
    order: str | None = None
    tolerance: float = 1e-12
    threads: int | None = None
    between: tuple[float, float] | None = None
    offload: str | None = None
    follow: int | None = None
    adapter: str | None = None
    basis: str = "power"

    def __post_init__(self) -> None:
        for name in ("method", "device", "order", "offload", "adapter", "basis"):
            value = getattr(self, name)
            is_left_out = value is None and name not in ("device", "basis")
            if not isinstance(value, str) and not is_left_out:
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


_known_settings = functools.lru_cache(typed=True)(Settings)


def settings_of(*options: Any) -> Settings:
    """`Settings`, without the cost of checking the same options again."""
    try:
        return _known_settings(*options)
    except TypeError:
        # They are wrong, or cannot be hashed.
        pass
    return Settings(*options)


def interval(between: Any) -> tuple[float, float]:
    try:
        low, high = WHOLE_LINE if between is None else map(float, between)
    except (TypeError, ValueError):
        raise TypeError(f"between is {between!r}; it must be a pair of real numbers, such as (0, 1)") from None
    return low, high


def ends_of(between: Any) -> tuple[Any, Any]:
    """Two floats, or else two real arrays that give each row an interval of its own."""
    with contextlib.suppress(TypeError, ValueError):
        between = tuple(between)
        low, high = between
        if not (isinstance(low, float | int) and isinstance(high, float | int)) and (np.ndim(low) or np.ndim(high)):
            low, high = (end if hasattr(end, "rechunk") else np.asarray(unmasked(end)) for end in between)
            if low.dtype.kind in "biuf" and high.dtype.kind in "biuf":
                return low, high
    return interval(between)


def common_shape(rows: Any, ends: tuple[Any, Any]) -> tuple[int, ...]:
    """The leading axes of the roots."""
    try:
        return np.broadcast_shapes(rows.shape[:-1], ends[0].shape, ends[1].shape)
    except ValueError:
        problem = f"the ends of between have shapes {ends[0].shape} and {ends[1].shape}"
        raise ValueError(f"{problem}; they must broadcast against the rows' leading axes, {rows.shape[:-1]}") from None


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
    ends: tuple[Any, Any] | None = None,
    full_output: bool = False,
) -> Any:
    """The roots, and with `full_output` the report too.

    `place` says which part of a larger array this is, for warnings. `ends` overrides the settings' `between`.
    """
    rows = as_rows(coefficients, settings.order, settings.basis)
    between: tuple[Any, ...] | None = ends or settings.between
    if ends is not None and not isinstance(ends[0], float):
        leading = common_shape(rows, ends)
        rows = np.ascontiguousarray(np.broadcast_to(rows, (*leading, rows.shape[-1])))
        # The copies cannot overlap `out`.
        between = tuple(np.broadcast_to(end, leading).astype(np.float64, order="C").reshape(-1) for end in ends)
    degree = rows.shape[-1] - 1
    shape = (*rows.shape[:-1], degree)
    axis = settings.followed_axis(rows.ndim)
    if out is not None:
        check_out(out, coefficients, shape, settings.dtype)
    roots = np.asarray(out) if out is not None and out.flags.carray else np.empty(shape, settings.dtype)
    if between is None:
        totals = _native.solve_into(rows, degree, settings, "roots", (roots,))
    else:
        totals = _native.solve_into(rows, degree, settings, "real_roots", (between[0], between[1], roots))
    if axis is not None:
        _native.follow(roots, (shape[axis], math.prod(shape[axis + 1 : -1]), degree))
    if out is not None:
        if not out.flags.carray:
            out[...] = roots
        roots = out
    if totals.invalid or totals.device_fault or LOGGER.isEnabledFor(logging.DEBUG):
        tell(totals, shape[:-1], place, warn or warnings.warn, full_output)
    return (roots, report_of(totals, shape[:-1])) if full_output else roots


def tell(
    totals: _native.Totals,
    leading: tuple[int, ...],
    place: str,
    warn: Callable[..., None],
    full_output: bool,
    depth: int = CALLER,
    filler: str = "NaN",
) -> None:
    """Logs a call, and warns of what went wrong in it. With `full_output`, the report tells of bad rows."""
    counts = totals.direct, totals.rescued, totals.invalid
    route = "the interval route" if totals.interval else totals.method
    proof = f"; {totals.proved_on_device} proved on the device" if totals.proved_on_device else ""
    LOGGER.debug("%s on %s%s: %d direct, %d rescued, %d invalid%s", route, totals.device, place, *counts, proof)
    if totals.device_fault:
        message = f"the device failed ({totals.device_fault}), so the work was finished on the CPU"
        warn(message, DeviceFaultWarning, stacklevel=depth)
    if not full_output and totals.first_invalid:
        position, cause = totals.first_invalid
        index = [int(axis) for axis in np.unravel_index(position, leading or 1)]
        share = f"{totals.invalid:,} of {sum(counts):,} rows{place}"
        message = f"{filler} in {share}; the first is at index {index}: {cause}"
        warn(message, InvalidRowWarning, stacklevel=depth)
