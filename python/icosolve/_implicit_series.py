"""How roots move with the coefficients of another basis than powers: dx = -dp(x) / p'(x), evaluated in that basis.

Each basis has a recurrence f(k + 1) = a y f(k) - b f(k - 1). For Chebyshev and Legendre, y is the root. Bernstein's
polynomials are (1 - x)^n times f(k) = C(n, k) y^k with y = x / (1 - x), and that common factor cancels at a root.
Roots nearer to 1 than to 0 take the mirror image, so that |y| is at most 1.

The values soon leave the range of floats, so each step divides them by a power of 4 and counts it. As in
`_implicit.py` the exponents are constants, so a framework can differentiate every step again.
"""

from abc import abstractmethod
from collections.abc import Callable
from typing import Any

from ._implicit import Operations


def recurrence_factors(basis: str, degree: int) -> list[tuple[float, float]]:
    """The factors a and b for each k from 0 to the degree."""
    terms = range(degree + 1)
    if basis == "bernstein":
        return [((degree - k) / (k + 1), 0.0) for k in terms]
    if basis == "chebyshev":
        return [(2.0 if k else 1.0, 1.0) for k in terms]
    return [((2 * k + 1) / (k + 1), k / (k + 1)) for k in terms]


class SeriesJacobian(Operations):
    """The derivative of each root by each coefficient. Only simple roots have one, and the others get 0.

    Within, a table's first axis is that of the terms, from term 0, and its second is that of the roots.
    """

    @abstractmethod
    def scan(self, step: Callable[[Any, Any], Any], state: Any, factors: Any, like: Any) -> Any:
        """Repeats `state, outputs = step(state, pair)` and stacks each output. Pairs get the precision of `like`."""

    def __init__(self, rows: Any, roots: Any, order: str, basis: str) -> None:
        xp = self.xp
        self.is_ascending = order == "ascending"
        is_simple = self.simple_places(roots)
        x = xp.where(is_simple, self.swap(roots), 0.5)
        factors = recurrence_factors(basis, roots.shape[-1])
        if basis == "bernstein":
            self.values, slopes, exponents = self.tabulate_bernstein(x, factors)
        else:
            self.values, slopes, exponents = self.tabulate(x, factors)

        # The largest term of p'(x) is brought near 1.
        terms = self.rising(xp.where(xp.isfinite(rows), rows, 0))
        sizes = (self.split(terms)[1] >> 1) + exponents
        largest = xp.amax(xp.where((terms != 0) & (slopes != 0), sizes, -(2**30)), 0)
        self.exponents = xp.where(is_simple, exponents - largest, 0)

        slope = (self.scale(terms, self.exponents) * slopes).sum(0)
        self.is_simple = is_simple & (slope != 0)
        self.inverse = -1 / xp.where(self.is_simple, slope, 1)

    def tabulate(self, y: Any, factors: Any) -> Any:
        """Tables of each f(k) at y, of its derivative, and of the power of 4 by which both have been divided."""

        def step(state: Any, pair: Any) -> Any:
            value, slope, earlier_value, earlier_slope, exponent = state
            a, b = pair
            next_value = a * y * value - b * earlier_value
            next_slope = a * (y * slope + value) - b * earlier_slope
            size = abs(next_value) + abs(next_slope)
            shift = self.xp.where(size == 0, 0, self.split(size)[1] >> 1)
            scaled = [self.scale(part, -shift) for part in (next_value, next_slope, value, slope)]
            return (*scaled, exponent + shift), (value, slope, exponent)

        # Made from y, these vary along the same axes under `shard_map`.
        zero = 0 * y
        first_exponent = 0 * self.split(y)[1]
        return self.scan(step, (zero + 1, zero, zero, zero, first_exponent), factors, y)

    def tabulate_bernstein(self, x: Any, factors: Any) -> Any:
        """The same tables for Bernstein's polynomials without their common factor, with derivatives by x."""
        xp = self.xp
        is_mirrored = x.real > 0.5
        near = xp.where(is_mirrored, 1 - x, x)
        far = xp.where(is_mirrored, x, 1 - x)
        values, slopes, exponents = self.tabulate(near / far, factors)
        # The derivative of y is 1 / far^2, or its negative in the mirror image.
        slopes = xp.where(is_mirrored, -slopes, slopes) / far / far
        return [xp.where(is_mirrored, xp.flip(table, (0,)), table) for table in (values, slopes, exponents)]

    def rising(self, rows: Any) -> Any:
        """Rows as a table that is the same for every root."""
        return self.swap(rows if self.is_ascending else self.xp.flip(rows, (-1,)))[:, None]

    def push(self, tangent: Any) -> Any:
        change = (self.scale(self.rising(tangent), self.exponents) * self.values).sum(0)
        # In reverse, this also stops a NaN that comes back from an unused place.
        return self.swap(self.xp.where(self.is_simple, change * self.inverse, 0))

    def pull(self, gradient: Any, is_real: bool) -> Any:
        """The adjoint of `push`, for rows that are real or not."""
        parts = self.xp.where(self.is_simple, self.swap(gradient), 0) * (self.inverse * self.values).conj()
        rows = self.swap(self.scale(parts.real if is_real else parts, self.exponents).sum(1))
        return rows if self.is_ascending else self.xp.flip(rows, (-1,))
