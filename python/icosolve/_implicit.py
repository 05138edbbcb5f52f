"""How roots move with the coefficients, by the implicit function theorem: dx = -dp(x) / p'(x).

The powers of a root may lie far outside the range of floats when its derivative does not. So Horner's rule runs on
terms that are scaled by powers of 4, which bring the largest term of p'(x) near 1. The exponents are constants, so a
framework can differentiate every step again, in either mode.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

# The logarithm of a root is held in fixed point, fine enough to be multiplied by a degree in the thousands.
FRACTION_BITS = 10


class Operations(ABC):
    """What the derivatives in every basis need of a framework."""

    xp: Any

    @abstractmethod
    def swap(self, values: Any) -> Any:
        """Exchanges the first and the last axis."""

    @abstractmethod
    def split(self, values: Any) -> tuple[Any, Any]:
        """The mantissa and exponent of each magnitude, as constants."""

    @abstractmethod
    def scale(self, values: Any, exponents: Any) -> Any:
        """Multiplies by powers of 4, exactly, with two equal factors that are finite so that 0 stays 0."""

    def simple_places(self, roots: Any) -> Any:
        """Which places hold a simple root, with the roots along the first axis."""
        repeats = (roots[..., None] == roots[..., None, :]).sum(-1, dtype=self.xp.int16)
        return self.swap(self.xp.isfinite(roots) & (repeats == 1))


class Jacobian(Operations):
    """The derivative of each root by each coefficient. Only simple roots have one, and the others get 0.

    Within, the first axis is that of the roots or of the powers, so that the innermost loops run along the rows.
    """

    @abstractmethod
    def cast(self, values: Any, dtype: Any) -> Any: ...

    @abstractmethod
    def falling_powers(self, terms: Any) -> Any:
        """The power of each term, as int32."""

    @abstractmethod
    def horner(self, weigh: Callable[[Any, Any], Any], terms: Any) -> Any:
        """Repeats `total = total * self.step(power) + weigh(term, power)`, for falling powers."""

    def __init__(self, rows: Any, roots: Any, order: str) -> None:
        xp = self.xp
        self.is_ascending = order == "ascending"
        is_simple = self.simple_places(roots)
        self.x = xp.where(is_simple, self.swap(roots), 1)
        terms = self.falling(xp.where(xp.isfinite(rows), rows, 0))[:-1, None]
        sizes = self.split(terms)[1] >> 1
        powers = self.falling_powers(terms).reshape((-1,) + (1,) * rows.ndim)

        # A root of 0 has no size of its own, so it takes one at which no term outweighs the linear one.
        reach = xp.where(terms != 0, (sizes[-1] - sizes) << FRACTION_BITS, 0) // xp.clip(powers, 1, None)
        mantissa, exponent = self.split(self.x)
        log4 = (xp.log2(self.cast(mantissa, xp.float32)) + exponent) * 2 ** (FRACTION_BITS - 1)
        self.size = xp.where(self.x == 0, xp.amin(reach, 0), self.cast(log4, xp.int32))
        self.largest = xp.amax(xp.where(terms != 0, sizes + self.exponent(powers), -(2**30)), 0)

        slope = self.horner(lambda term, k: (k + 1) * self.weigh(term, k), terms[:, 0])
        self.is_simple = is_simple & (slope != 0)
        self.inverse = -1 / xp.where(self.is_simple, slope, 1)

    def falling(self, rows: Any) -> Any:
        return self.swap(self.xp.flip(rows, (-1,)) if self.is_ascending else rows)

    def exponent(self, power: Any) -> Any:
        return (power * self.size) >> FRACTION_BITS

    def step(self, power: Any) -> Any:
        """What takes this scaled power of the root to the next."""
        return self.scale(self.x, self.exponent(power) - self.exponent(power + 1))

    def weigh(self, term: Any, power: Any) -> Any:
        return self.scale(term, self.exponent(power) - self.largest)

    def push(self, tangent: Any) -> Any:
        change = self.horner(self.weigh, self.falling(tangent))
        # In reverse, this also stops a NaN that comes back from an unused place.
        return self.swap(self.xp.where(self.is_simple, change * self.inverse, 0))
