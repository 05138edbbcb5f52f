"""The images and magnification of a point source behind one, two or three point masses, proved.

Points of the sky are complex numbers. An image z of the source y solves ``y = z - sum(m / conj(z - a))``, over the
masses m at positions a. So lengths are in Einstein radii of a mass of 1.
"""

import math
import numbers
import warnings
from collections.abc import Callable, Iterator
from logging import DEBUG
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _eager, _input, _native

__all__ = ["binary", "images", "magnification"]

# Inputs are broadcast and converted for this many sources at a time, so that memory does not grow.
_SLAB = 1 << 17
_SCALARS = float, int


def magnification(
    sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, *, tolerance: float = 1e-8, threads: int | None = None
) -> NDArray[np.float64]:
    """The total magnification of each source, proved for exactly the numbers given.

    Parameters
    ----------
    sources : complex array_like of shape (...)
        Each is x + 1j * y.
    positions : complex array_like of shape (..., N), for N from 1 to 3
    masses : real array_like of shape (..., N)
        The leading axes broadcast against the sources, so a lens may move.
    tolerance : float
        The largest relative error, from 1e-14 to 1e-3.
    threads : int, optional
        By default one per core.

    Returns
    -------
    float64 array of shape (...)
        Infinite for a source that is exactly on a caustic.

    Raises
    ------
    TypeError, ValueError
        For a negative mass, a fourth one, or a wrong shape, dtype or option.

    Warns
    -----
    InvalidRowWarning
        Counts the sources that came out as NaN, since they or their lenses are not finite.

    Examples
    --------
    >>> magnification([0, 0.3 + 0.1j], *binary(1.0, 1.0)).round(6)
    array([4.333333, 2.448476])
    """
    totals = None
    if type(tolerance) is float and not _eager.LOGGER.isEnabledFor(DEBUG):
        totals = _native.lens_totals(sources, positions, masses, (tolerance, threads))
    if totals is None:
        totals, _ = _find(sources, positions, masses, tolerance, threads, wants_images=False)
    return totals[()]


def images(
    sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, *, tolerance: float = 1e-8, threads: int | None = None
) -> tuple[NDArray[np.complex128], NDArray[np.float64]]:
    """The images of each source, whose number is proved, and their magnifications. Otherwise like `magnification`.

    Returns
    -------
    images : complex128 array of shape (..., N**2 + 1)
        Sorted by real part, then imaginary part, and padded with NaN. Before it is rounded, each is within the
        tolerance times its distance from the nearest mass. Images that merge on a caustic count as one.
    magnifications : float64 array of the same shape
        Each within the tolerance, and negative for a mirrored image.
    """
    magnifications, found = _find(sources, positions, masses, tolerance, threads, wants_images=True)
    return found, magnifications


def binary(separation: ArrayLike, mass_ratio: ArrayLike) -> tuple[NDArray[np.complex128], NDArray[np.float64]]:
    """The positions and masses of a binary lens in VBMicrolensing's frame, each of shape (..., 2).

    The masses are 1/(1 + q) and q/(1 + q) for the mass ratio q. They lie on the real axis from left to right, with
    their centre of mass at the origin.
    """
    if isinstance(separation, _SCALARS) and isinstance(mass_ratio, _SCALARS) and mass_ratio >= 0:
        return _native.lens_binary(separation, mass_ratio)
    if any(map(_carries_derivatives, (separation, mass_ratio))):
        fix = "stack the masses 1/(1 + q), q/(1 + q) and the positions -s q/(1 + q), s/(1 + q) along the last axis"
        raise TypeError(f"binary is for plain numbers and would lose their derivatives; in JAX or PyTorch, {fix}")
    s = _numbers("separation", separation, "biuf")
    q = _numbers("mass_ratio", mass_ratio, "biuf")
    _check_sign("mass_ratio", q)
    s, q = np.broadcast_arrays(s.astype(float), q.astype(float))
    masses = np.stack([1 / (1 + q), q / (1 + q)], axis=-1)
    return (s[..., None] * masses[..., ::-1] * [-1, 1]).astype(complex), masses


def _carries_derivatives(value: object) -> bool:
    is_traced = any(kind.__name__ == "Tracer" for kind in type(value).__mro__)
    return is_traced or bool(getattr(value, "requires_grad", False))


def _numbers(name: str, values: ArrayLike, kinds: str) -> NDArray[Any]:
    array = np.asarray(_input.unmasked(values))
    if array.dtype.kind not in kinds:
        wanted = "real or complex" if "c" in kinds else "real"
        raise TypeError(f"{name} has dtype {array.dtype}; give {wanted} numbers")
    return array


def _check_sign(name: str, values: NDArray[Any]) -> None:
    if np.fmin.reduce(values, axis=None, initial=0) < 0:
        index = tuple(np.argwhere(values < 0)[0].tolist())
        raise ValueError(f"{name}{list(index) or ''} is {values[index]}; a mass must be zero or positive")


def _slabs(shape: tuple[int, ...]) -> Iterator[tuple[Any, ...]]:
    """Indexes of contiguous parts that cover an array of this shape, in order."""
    inner = math.prod(shape[1:])
    if math.prod(shape) <= _SLAB:
        yield (...,)
    elif inner > _SLAB:
        yield from ((first, *rest) for first in range(shape[0]) for rest in _slabs(shape[1:]))
    else:
        yield from ((slice(first, first + _SLAB // inner),) for first in range(0, shape[0], _SLAB // inner))


def _flat(part: NDArray[Any], dtype: type) -> NDArray[Any]:
    return np.asarray(_input.in_double(part), dtype).reshape(-1)


def _lenses(part: NDArray[Any], dtype: type) -> NDArray[Any]:
    """Only the first, if broadcasting has made all the others."""
    is_shared = part.size and not any(
        step and size > 1 for step, size in zip(part.strides, part.shape[:-1], strict=False)
    )
    return _flat(part[(0,) * (part.ndim - 1)] if is_shared else part, dtype)


def _common_shape(
    sources: tuple[int, ...], positions: tuple[int, ...], masses: tuple[int, ...]
) -> tuple[tuple[int, ...], int]:
    """The shape of the totals, and the number of masses in a lens."""
    positions = positions or (1,)
    masses = masses or (1,)
    try:
        *shape, count = np.broadcast_shapes((*sources, 1), positions, masses)
    except ValueError:
        shapes = f"sources, positions and masses have shapes {sources}, {positions} and {masses}"
        raise ValueError(f"{shapes}; they must broadcast as (...), (..., N) and (..., N)") from None
    if not 1 <= count <= 3:
        raise ValueError(f"the lens has {count} masses along the last axis; it must have one, two or three")
    if positions[-1] != masses[-1]:
        lengths = f"positions holds {positions[-1]} along its last axis and masses {masses[-1]}"
        raise ValueError(f"{lengths}; give one position for each mass, since only the leading axes broadcast")
    return tuple(shape), count


def _find(
    sources: Any,
    positions: Any,
    masses: Any,
    tolerance: float,
    threads: int | None,
    wants_images: bool,
    warn: Callable[..., None] = warnings.warn,
) -> tuple[NDArray[Any], NDArray[Any]]:
    if not isinstance(tolerance, numbers.Real):
        raise TypeError(f"tolerance is {tolerance!r}; it must be a number from 1e-14 to 1e-3")
    _eager.settings_of(None, "cpu", "descending", tolerance, threads)
    sources = _numbers("sources", sources, "biufc")
    positions, masses = np.atleast_1d(_numbers("positions", positions, "biufc"), _numbers("masses", masses, "biuf"))
    shape, count = _common_shape(sources.shape, positions.shape, masses.shape)
    _check_sign("masses", masses)

    sources = np.broadcast_to(sources, shape)
    positions, masses = (np.broadcast_to(array, (*shape, count)) for array in (positions, masses))
    magnifications = np.empty((*shape, count**2 + 1) if wants_images else shape)
    found = np.empty(magnifications.shape if wants_images else 0, complex)
    counts = [0] * 5
    first_invalid = None
    for part in _slabs(sources.shape):
        scenes = _flat(sources[part], complex), _lenses(positions[part], complex), _lenses(masses[part], float)
        outputs = magnifications[part].reshape(-1), found[part].reshape(-1) if wants_images else None
        more, invalid = _native.lens_into(scenes, count, (tolerance, threads), *outputs)
        if invalid and not first_invalid:
            first_invalid = sum(counts[:4]) + invalid[0], invalid[1]
        counts = [old + new for old, new in zip(counts, more, strict=True)]

    _eager.LOGGER.debug("lens: %d direct, %d compensated, %d exact, %d invalid; %d polynomials rescued", *counts)
    if first_invalid:
        index = [int(axis) for axis in np.unravel_index(first_invalid[0], shape or 1)]
        message = (
            f"NaN for {counts[3]:,} of {sources.size:,} sources; the first is at index {index}: {first_invalid[1]}"
        )
        warn(message, _eager.InvalidRowWarning, stacklevel=3)
    return magnifications, found
