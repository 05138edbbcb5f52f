"""`lens.magnification`, `images` and `binary` in `numba.njit`, as calls of the C interface."""

from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import overload, register_jitable

from . import lens
from ._numba_calls import ARRAY, INLINED, SIZE, SOLVER, CallError, contiguous, finish, open_solver, precision_of

_SCENES = SOLVER, SIZE, ARRAY, SIZE, SIZE, ARRAY, ARRAY
_magnification = types.ExternalFunction("icosolve_numba_lens_magnification", types.intp(*_SCENES, ARRAY))
_images = types.ExternalFunction("icosolve_numba_lens_images", types.intp(*_SCENES, ARRAY, ARRAY))


def register() -> None:
    overload(lens.magnification, jit_options=INLINED, strict=False)(_compile_magnification)
    overload(lens.images, jit_options=INLINED, strict=False)(_compile_images)
    overload(lens.binary, jit_options=INLINED, strict=False)(_compile_binary)


@register_jitable(**INLINED)
def _solver(tolerance: Any, threads: Any) -> Any:
    """Null for the default options, which need no solver."""
    count = 1 if threads is None else threads
    if tolerance == 1e-8 and count == 1:
        return 0
    if not 1e-14 <= tolerance <= 1e-3:
        raise ValueError("the tolerance is out of range; for a lens it must be from 1e-14 to 1e-3")
    if count < 0:
        raise ValueError("the number of threads is negative; it must be from 1 to 1024")
    solver = open_solver(tolerance, count, 0)
    if solver == 0:
        raise CallError
    return solver


@register_jitable(**INLINED)
def _scenes(sources: Any, positions: Any, masses: Any) -> Any:
    """The shape of the totals, the three as contiguous arrays, and the number of lenses and of masses in each."""
    points = np.asarray(sources, np.complex128)
    places = contiguous(positions, np.complex128)
    weights = contiguous(masses, np.float64)
    bodies = places.shape[-1]
    if places.shape != weights.shape or (places.ndim > 1 and places.shape[:-1] != points.shape):
        raise ValueError("in Numba, positions and masses must both have the shape (N,), or both sources.shape + (N,)")
    lenses = 1 if places.ndim == 1 else points.size
    return points.shape, np.ascontiguousarray(points), places, weights, lenses, bodies


def _check_types(sources: Any, positions: Any, masses: Any) -> None:
    precision_of(sources)
    precision_of(positions)
    if precision_of(masses) is not np.float64:
        raise TypingError(f"masses is {masses}; give real numbers")


def _compile_magnification(
    sources: Any, positions: Any, masses: Any, tolerance: Any = 1e-8, threads: Any = None
) -> Any:
    _check_types(sources, positions, masses)

    def of_array(sources: Any, positions: Any, masses: Any, tolerance: Any = 1e-8, threads: Any = None) -> Any:
        return _totals(sources, positions, masses, tolerance, threads)

    def of_number(sources: Any, positions: Any, masses: Any, tolerance: Any = 1e-8, threads: Any = None) -> Any:
        return _totals(sources, positions, masses, tolerance, threads).item()

    return of_number if isinstance(sources, types.Number) else of_array


@register_jitable(**INLINED)
def _totals(sources: Any, positions: Any, masses: Any, tolerance: Any, threads: Any) -> Any:
    shape, points, places, weights, lenses, bodies = _scenes(sources, positions, masses)
    totals = np.empty(shape)
    solver = _solver(tolerance, threads)
    code = _magnification(
        solver, points.size, points.ctypes, lenses, bodies, places.ctypes, weights.ctypes, totals.ctypes
    )
    finish(solver, code)
    return totals


def _compile_images(sources: Any, positions: Any, masses: Any, tolerance: Any = 1e-8, threads: Any = None) -> Any:
    _check_types(sources, positions, masses)

    def images(sources: Any, positions: Any, masses: Any, tolerance: Any = 1e-8, threads: Any = None) -> Any:
        shape, points, places, weights, lenses, bodies = _scenes(sources, positions, masses)
        found = np.empty(shape + (bodies**2 + 1,), np.complex128)
        sizes = np.empty(found.shape)
        solver = _solver(tolerance, threads)
        code = _images(
            solver,
            points.size,
            points.ctypes,
            lenses,
            bodies,
            places.ctypes,
            weights.ctypes,
            found.ctypes,
            sizes.ctypes,
        )
        finish(solver, code)
        return found, sizes

    return images


def _compile_binary(separation: Any, mass_ratio: Any) -> Any:
    if not all(isinstance(kind, types.Float | types.Integer) for kind in (separation, mass_ratio)):
        raise TypingError("in Numba, lens.binary takes two real numbers; call it once for each lens")

    def binary(separation: Any, mass_ratio: Any) -> Any:
        if mass_ratio < 0:
            raise ValueError("mass_ratio is negative; a mass must be zero or positive")
        ratio = np.float64(mass_ratio)
        left = 1 / (1 + ratio)
        right = ratio / (1 + ratio)
        return np.array([complex(-separation * right), complex(separation * left)]), np.array([left, right])

    return binary
