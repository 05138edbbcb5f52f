"""`solve` and `real_roots` inside `numba.njit`, as calls of the C interface. Only Numba itself imports this."""

import math
from typing import Any

import numpy as np
from llvmlite.binding import add_symbol
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable

import icosolve

from . import _native
from ._input import MAX_DEGREE

_SIZE = types.uintp
_ARRAY = types.voidptr
_SOLVER = types.intp
# They are called by name and not by address, so that `cache=True` works.
_open = types.ExternalFunction("icosolve_numba_open", _SOLVER(types.float64, _SIZE, types.uint8))
_close = types.ExternalFunction("icosolve_numba_close", types.void(_SOLVER))
_solve = types.ExternalFunction("icosolve_numba_solve", types.intp(_SOLVER, _SIZE, _SIZE, _SIZE, _ARRAY, _ARRAY))
_real_roots = types.ExternalFunction(
    "icosolve_numba_real_roots", types.intp(_SOLVER, _SIZE, _SIZE, _SIZE, _ARRAY, _SIZE, _ARRAY, _ARRAY, _ARRAY)
)
_WRONG_SHAPE = f"coefficients need the shape (..., n + 1), for a degree n from 1 to the limit of {MAX_DEGREE}"


class CallError(ValueError):
    """What the C interface refused. Numba makes it on the thread that called, which still has the cause."""

    def __init__(self, cause: str | None = None) -> None:
        super().__init__(cause or _native.last_cause())


def register() -> None:
    """Numba calls this through the package's entry point, before it compiles or loads anything."""
    for name, address in _native.c_functions():
        add_symbol(f"icosolve_numba_{name}", address)
    overload(icosolve.solve, strict=False)(_compile_solve)
    overload(icosolve.real_roots, strict=False)(_compile_real_roots)


def _precision(kind: Any) -> Any:
    """float64 or complex128, whichever holds the numbers in an array, list or tuple of this type."""
    if isinstance(kind, types.BaseTuple):
        return np.result_type(np.float64, *map(_precision, kind)).type
    if isinstance(kind, types.Array | types.List):
        return _precision(kind.dtype)
    if isinstance(kind, types.Number | types.Boolean):
        return np.complex128 if isinstance(kind, types.Complex) else np.float64
    raise TypingError(f"icosolve takes an array, list or tuple of numbers, and not {kind}")


@register_jitable
def _as_rows(coefficients: Any, precision: Any) -> Any:
    rows = np.ascontiguousarray(np.asarray(coefficients, precision))
    if not 2 <= rows.shape[-1] <= MAX_DEGREE + 1:
        raise ValueError(_WRONG_SHAPE)
    return rows


@register_jitable
def _solver(order: Any, tolerance: Any, threads: Any) -> Any:
    """Null for the default options, which need no solver."""
    count = 1 if threads is None else threads
    if order != "descending" and order != "ascending":
        raise ValueError("unknown order; use one of descending, ascending")
    if order == "descending" and tolerance == 1e-12 and count == 1:
        return 0
    if count < 0:
        raise ValueError("the number of threads is negative; it must be from 1 to 1024")
    solver = _open(tolerance, count, order == "ascending")
    if solver == 0:
        raise CallError
    return solver


@register_jitable
def _finish(solver: Any, code: Any) -> None:
    _close(solver)
    if code < 0:
        raise CallError


def _places(rows: Any, out: Any, dtype: Any) -> Any:
    """`out`, or a new array for the roots. It exists only in compiled code."""


@overload(_places, strict=False)
def _compile_places(rows: Any, out: Any, dtype: Any) -> Any:
    def checked(rows: Any, out: Any, dtype: Any) -> Any:
        if out.shape != rows.shape[:-1] + (rows.shape[-1] - 1,) or not out.flags.c_contiguous:
            raise ValueError("out must be contiguous, with the shape of the coefficients but for one place less")
        return out

    if isinstance(out, types.NoneType):
        return lambda rows, out, dtype: np.empty(rows.shape[:-1] + (rows.shape[-1] - 1,), dtype)
    if isinstance(out, types.Array) and (out.dtype, out.ndim, out.mutable) == (dtype.dtype, rows.ndim, True):
        return checked
    raise TypingError(f"out is {out}; it must be a writable array of {dtype.dtype} with {rows.ndim} axes")


def _ends(between: Any, rows: Any) -> Any:
    """The lower and the upper ends as arrays, for all rows or for each. It exists only in compiled code."""


@overload(_ends, strict=False)
def _compile_ends(between: Any, rows: Any) -> Any:
    def shared(between: Any, rows: Any) -> Any:
        if not between[0] <= between[1]:
            raise ValueError("the interval is empty; give the lower end first, and for an open end inf and not NaN")
        ends = np.array((float(between[0]), float(between[1])))
        return ends[:1], ends[1:]

    def each(between: Any, rows: Any) -> Any:
        lows = np.empty(rows.shape[:-1])
        highs = np.empty(rows.shape[:-1])
        lows[...] = between[0]
        highs[...] = between[1]
        return lows, highs

    if isinstance(between, types.NoneType):
        return lambda between, rows: (np.full(1, -math.inf), np.full(1, math.inf))
    if not isinstance(between, types.BaseTuple) or len(between) != 2 or _precision(between) is not np.float64:
        raise TypingError(f"between is {between}; it must be a tuple of two real numbers or arrays, such as (0, 1)")
    return shared if all(isinstance(end, types.Number) for end in between) else each


def _compile_solve(
    coefficients: Any, order: Any = "descending", tolerance: Any = 1e-12, threads: Any = None, out: Any = None
) -> Any:
    precision = _precision(coefficients)

    def solve(
        coefficients: Any, order: Any = "descending", tolerance: Any = 1e-12, threads: Any = None, out: Any = None
    ) -> Any:
        rows = _as_rows(coefficients, precision)
        roots = _places(rows, out, np.complex128)
        terms = rows.shape[-1]
        solver = _solver(order, tolerance, threads)
        _finish(solver, _solve(solver, terms - 1, rows.size // terms, rows.itemsize // 8, rows.ctypes, roots.ctypes))
        return roots

    return solve


def _compile_real_roots(
    coefficients: Any,
    between: Any = None,
    order: Any = "descending",
    tolerance: Any = 1e-12,
    threads: Any = None,
    out: Any = None,
) -> Any:
    precision = _precision(coefficients)

    def real_roots(
        coefficients: Any,
        between: Any = None,
        order: Any = "descending",
        tolerance: Any = 1e-12,
        threads: Any = None,
        out: Any = None,
    ) -> Any:
        rows = _as_rows(coefficients, precision)
        roots = _places(rows, out, np.float64)
        terms = rows.shape[-1]
        (lows, highs) = _ends(between, rows)
        solver = _solver(order, tolerance, threads)
        count = rows.size // terms
        parts = rows.itemsize // 8
        code = _real_roots(
            solver, terms - 1, count, parts, rows.ctypes, lows.size, lows.ctypes, highs.ctypes, roots.ctypes
        )
        _finish(solver, code)
        return roots

    return real_roots
