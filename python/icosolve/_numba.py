"""`solve`, `real_roots` and `count` in `numba.njit`, as calls of the C interface. Only Numba itself imports this."""

import math
from typing import Any

import numpy as np
from llvmlite.binding import add_symbol
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable

import icosolve

from . import _native, _numba_lens
from ._input import MAX_DEGREE
from ._numba_calls import (
    ARRAY,
    INLINED,
    SIZE,
    SOLVER,
    CallError,
    contiguous,
    finish,
    on_stack,
    open_solver,
    precision_of,
)

_solve = types.ExternalFunction("icosolve_numba_solve", types.intp(SOLVER, SIZE, SIZE, SIZE, ARRAY, ARRAY))
_real_roots = types.ExternalFunction(
    "icosolve_numba_real_roots", types.intp(SOLVER, SIZE, SIZE, SIZE, ARRAY, SIZE, ARRAY, ARRAY, ARRAY)
)
_count = types.ExternalFunction("icosolve_numba_count", types.intp(SOLVER, SIZE, SIZE, SIZE, ARRAY, types.intc, ARRAY))
_WRONG_SHAPE = f"coefficients need the shape (..., n + 1), for a degree n from 1 to the limit of {MAX_DEGREE}"
_BASES = ("power", "bernstein", "chebyshev", "legendre")


def register() -> None:
    """Numba calls this through the package's entry point, before it compiles or loads anything."""
    for name, address in _native.c_functions():
        add_symbol(f"icosolve_numba_{name}", address)
    overload(icosolve.solve, jit_options=INLINED, strict=False)(_compile_solve)
    overload(icosolve.real_roots, jit_options=INLINED, strict=False)(_compile_real_roots)
    overload(icosolve.count, jit_options=INLINED, strict=False)(_compile_count)
    _numba_lens.register()


def _is_tuple_of_numbers(kind: Any) -> bool:
    return isinstance(kind, types.BaseTuple) and all(isinstance(item, types.Number | types.Boolean) for item in kind)


def _is_given(option: Any) -> bool:
    return isinstance(option, types.Type) and not isinstance(option, types.Omitted)


@register_jitable(**INLINED)
def _terms(shape: Any) -> Any:
    if not 2 <= shape[-1] <= MAX_DEGREE + 1:
        raise ValueError(_WRONG_SHAPE)
    return shape[-1]


@register_jitable(**INLINED)
def _row_count(shape: Any) -> Any:
    count = 1
    for axis in range(len(shape) - 1):
        count *= shape[axis]
    return count


@register_jitable
def _layout(basis: Any, order: Any) -> Any:
    """Twice the basis's place in `_BASES`, plus 1 if the row is ascending, as `open` in compiled.rs takes it."""
    number = 0
    while _BASES[number] != basis:
        number += 1
        if number == len(_BASES):
            raise ValueError("unknown basis; use one of power, bernstein, chebyshev, legendre")
    if order is None:
        return 2 * number + (number > 0)
    if order != "descending" and order != "ascending":
        raise ValueError("unknown order; use one of descending, ascending")
    return 2 * number + (order == "ascending")


@register_jitable(**INLINED)
def _solver(layout: Any, tolerance: Any, threads: Any) -> Any:
    """Null for the default options, which need no solver."""
    count = 1 if threads is None else threads
    if layout == 0 and tolerance == 1e-12 and count == 1:
        return 0
    if count < 0:
        raise ValueError("the number of threads is negative; it must be from 1 to 1024")
    solver = open_solver(tolerance, count, layout)
    if solver == 0:
        raise CallError
    return solver


def _places(rows: Any, out: Any, dtype: Any) -> Any:
    """`out`, or a new array for the roots. It exists only in compiled code."""


@overload(_places, jit_options=INLINED, strict=False)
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


def _are_numbers(between: Any) -> bool:
    return isinstance(between, types.BaseTuple) and all(isinstance(end, types.Number) for end in between)


def _ends(between: Any, rows: Any) -> Any:
    """The lower and the upper ends: one for all rows in a tuple, or an array. It exists only in compiled code."""


@overload(_ends, jit_options=INLINED, strict=False)
def _compile_ends(between: Any, rows: Any) -> Any:
    def shared(between: Any, rows: Any) -> Any:
        if not between[0] <= between[1]:
            raise ValueError("the interval is empty; give the lower end first, and for an open end inf and not NaN")
        return (between[0],), (between[1],)

    def each(between: Any, rows: Any) -> Any:
        lows = np.empty(rows.shape[:-1])
        highs = np.empty(rows.shape[:-1])
        lows[...] = between[0]
        highs[...] = between[1]
        return lows, highs

    if isinstance(between, types.NoneType):
        return lambda between, rows: ((-math.inf,), (math.inf,))
    if not isinstance(between, types.BaseTuple) or len(between) != 2 or precision_of(between) is not np.float64:
        raise TypingError(f"between is {between}; it must be a tuple of two real numbers or arrays, such as (0, 1)")
    return shared if _are_numbers(between) else each


def _compile_solve(
    coefficients: Any,
    order: Any = None,
    tolerance: Any = 1e-12,
    threads: Any = None,
    out: Any = None,
    basis: Any = "power",
) -> Any:
    precision = precision_of(coefficients)
    as_rows = on_stack if _is_tuple_of_numbers(coefficients) else contiguous
    has_layout = _is_given(basis) or _is_given(order)

    def solve(
        coefficients: Any,
        order: Any = None,
        tolerance: Any = 1e-12,
        threads: Any = None,
        out: Any = None,
        basis: Any = "power",
    ) -> Any:
        rows = as_rows(coefficients, precision)
        terms = _terms(rows.shape)
        roots = _places(rows, out, np.complex128)
        solver = _solver(_layout(basis, order) if has_layout else 0, tolerance, threads)
        code = _solve(solver, terms - 1, _row_count(rows.shape), rows.itemsize // 8, rows.ctypes, roots.ctypes)
        finish(solver, code)
        return roots

    return solve


def _compile_real_roots(
    coefficients: Any,
    between: Any = None,
    order: Any = None,
    tolerance: Any = 1e-12,
    threads: Any = None,
    out: Any = None,
    basis: Any = "power",
) -> Any:
    precision = precision_of(coefficients)
    as_rows = on_stack if _is_tuple_of_numbers(coefficients) else contiguous
    has_layout = _is_given(basis) or _is_given(order)
    has_ends = _is_given(between) and not isinstance(between, types.NoneType)
    as_ends = contiguous if has_ends and not _are_numbers(between) else on_stack

    def real_roots(
        coefficients: Any,
        between: Any = None,
        order: Any = None,
        tolerance: Any = 1e-12,
        threads: Any = None,
        out: Any = None,
        basis: Any = "power",
    ) -> Any:
        rows = as_rows(coefficients, precision)
        terms = _terms(rows.shape)
        roots = _places(rows, out, np.float64)
        ends = _ends(between, rows)
        lows = as_ends(ends[0], np.float64)
        highs = as_ends(ends[1], np.float64)
        solver = _solver(_layout(basis, order) if has_layout else 0, tolerance, threads)
        count = _row_count(rows.shape)
        parts = rows.itemsize // 8
        code = _real_roots(
            solver, terms - 1, count, parts, rows.ctypes, lows.size, lows.ctypes, highs.ctypes, roots.ctypes
        )
        finish(solver, code)
        return roots

    return real_roots


@register_jitable
def _boundary_code(boundary: Any) -> Any:
    """As in icosolve.h."""
    if boundary == "unit-circle":
        return 1
    if boundary == "imaginary-axis":
        return 2
    raise ValueError("unknown boundary; use one of unit-circle, imaginary-axis")


def _compile_count(
    coefficients: Any, boundary: Any, order: Any = None, threads: Any = None, basis: Any = "power"
) -> Any:
    precision = precision_of(coefficients)
    as_rows = on_stack if _is_tuple_of_numbers(coefficients) else contiguous
    has_layout = _is_given(basis) or _is_given(order)

    def count(coefficients: Any, boundary: Any, order: Any = None, threads: Any = None, basis: Any = "power") -> Any:
        rows = as_rows(coefficients, precision)
        terms = _terms(rows.shape)
        boundary_code = _boundary_code(boundary)
        counts = np.empty(rows.shape[:-1] + (3,), np.int64)
        solver = _solver(_layout(basis, order) if has_layout else 0, 1e-12, threads)
        parts = rows.itemsize // 8
        code = _count(solver, terms - 1, _row_count(rows.shape), parts, rows.ctypes, boundary_code, counts.ctypes)
        finish(solver, code)
        return counts

    return count
