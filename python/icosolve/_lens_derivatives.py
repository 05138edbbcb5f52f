"""The derivatives of a lens's magnification, from its proved images, in arithmetic that JAX and PyTorch share.

An image z is described by its signed magnification and by t = 1/(z - a) for each mass's position a. The changes of both
are functions of both, so the rule applies to itself and gives any order. With g = sum(m t^2), a change moves z - a_k by

    magnification * (r - conj(g r)),  where  r = dy - da_k + conj(sum(t dm + m t^2 (da - da_k)))

Measuring from a_k leaves out the term that would cancel, for an image that lies next to that mass.
"""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, lens
from ._eager import InvalidRowWarning


def find_images(
    sources: NDArray[Any],
    positions: NDArray[Any],
    masses: NDArray[Any],
    tolerance: float,
    threads: int | None,
    warn: Callable[..., None] = warnings.warn,
) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The totals, signed magnifications and t, of shapes (...), (..., P) and (..., P, N), in the masses' precision.

    The arguments must be broadcast already. The last two results are zero where there is no derivative.
    """
    precision = masses.dtype
    is_negative = masses < 0
    if is_negative.any():
        # A sampler may stray there, and cannot catch an exception.
        warn(
            "a mass is negative, and is taken as NaN; masses must be zero or positive", InvalidRowWarning, stacklevel=2
        )
        masses = np.where(is_negative, np.nan, masses)
    signed, images = lens._find(sources, positions, masses, tolerance, threads, wants_images=True, warn=warn)
    count = masses.shape[-1]
    inverses = np.empty((*images.shape, count), complex)
    scenes = np.asarray(sources, complex).ravel(), np.asarray(positions, complex).ravel(), masses.astype(float).ravel()
    _native.inverse_offsets_into(scenes, count, images.reshape(-1), inverses.reshape(-1))

    totals = np.where(np.isnan(signed[..., 0]), np.nan, np.nansum(abs(signed), axis=-1))
    with np.errstate(over="ignore", invalid="ignore"):
        totals = totals.astype(precision)
        signed = signed.astype(precision)
        inverses = inverses.astype(np.promote_types(precision, np.complex64))
        is_usable = np.isfinite(totals)[..., None] & np.isfinite(signed)
        for k in range(count):
            is_usable &= np.isfinite(inverses[..., k] ** 2)
    signed[~is_usable] = 0
    inverses[~is_usable] = 0
    return totals, signed, inverses


class Images:
    """The results of `find_images` in the framework `xp`, as lists with an entry for each mass."""

    def __init__(self, xp: Any, masses: Any, signed: Any, inverses: Any) -> None:
        self.xp = xp
        self.each = range(masses.shape[-1])
        self.signed = signed
        masses = xp.where(xp.isfinite(masses), masses, 0)
        self.masses = [masses[..., None, k] for k in self.each]
        self.inverses = [inverses[..., k] for k in self.each]
        self.squares = [inverse * inverse for inverse in self.inverses]
        self.shears = [self.masses[k] * self.squares[k] for k in self.each]
        # Far from the lens, each of these two factors alone would leave the range of single precision when squared.
        self.scaled_shear = signed * sum(self.shears)

    def move(self, miss: Any) -> Any:
        """How far an image moves when its source does. This map is its own adjoint."""
        return self.signed * miss - (self.scaled_shear * miss).conj()

    def push(self, d_source: Any, d_positions: Any, d_masses: Any) -> tuple[Any, Any, Any]:
        """The changes of the three results."""
        d_position = [d_positions[..., None, k] for k in self.each]
        d_mass = [d_masses[..., None, k] for k in self.each]
        from_masses = sum(d_mass[k] * self.inverses[k] for k in self.each)
        d_inverses = []
        d_shear = 0
        for k in self.each:
            from_others = sum(self.shears[j] * (d_position[j] - d_position[k]) for j in self.each if j != k)
            d_deflection: Any = from_masses + from_others
            d_offset = self.move(d_source[..., None] - d_position[k] + d_deflection.conj())
            d_inverses.append(-self.squares[k] * d_offset)
            d_shear = d_shear + d_mass[k] * self.squares[k] + 2 * self.masses[k] * self.inverses[k] * d_inverses[k]
        d_signed = 2 * (self.scaled_shear.conj() * (self.signed * d_shear)).real
        return (self.xp.sign(self.signed) * d_signed).sum(-1), d_signed, self.xp.stack(d_inverses, -1)

    def pull(self, by_total: Any, by_signed: Any, by_inverses: Any) -> tuple[Any, Any, Any]:
        """The adjoint of `push`: gradients by the sources, positions and masses, from those by the results."""
        by_signed = by_signed + by_total[..., None] * self.xp.sign(self.signed)
        by_shear = 2 * self.scaled_shear * (self.signed * by_signed)
        by_miss = []
        for k in self.each:
            by_inverse = by_inverses[..., k] + 2 * self.masses[k] * self.inverses[k].conj() * by_shear
            by_miss.append(self.move(-self.squares[k].conj() * by_inverse))
        by_source: Any = sum(by_miss)

        by_positions = []
        by_masses = []
        for k in self.each:
            others = [j for j in self.each if j != k]
            exchanged = sum((self.shears[k] * by_miss[j] - self.shears[j] * by_miss[k]).conj() for j in others)
            by_positions.append((exchanged - by_miss[k]).sum(-1))
            by_masses.append((self.squares[k].conj() * by_shear + self.inverses[k] * by_source).real.sum(-1))
        return by_source.sum(-1), self.xp.stack(by_positions, -1), self.xp.stack(by_masses, -1)
