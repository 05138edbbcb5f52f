"""What JAX and PyTorch share: how roots move with the coefficients, by the implicit function theorem."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ._input import check_shape

Solve = Callable[..., Any]


def checked_options(solve: Solve, shape: tuple[int, ...], options: dict[str, Any]) -> dict[str, Any]:
    """Raises now what a traced call would raise later. An axis is counted from the end, which `vmap` keeps."""
    check_shape(shape)
    if "out" in options:
        raise TypeError("out cannot be used where derivatives are taken; drop it")
    solve(np.empty((0,) * max(len(shape) - 1, options.get("follow") is None) + shape[-1:]), **options)
    if options.get("follow") is not None:
        return {**options, "follow": options["follow"] % len(shape) - len(shape)}
    return options


def sensitivities(
    xp: Any, constant: Callable[[Any], Any], coefficients: Any, roots: Any, order: str
) -> tuple[Any, Any]:
    """The derivative of each root by each coefficient, -x^k / p'(x), and which roots have one. The others get 0.

    `xp` is the framework's namespace, and `constant` stops a gradient. Every step can be differentiated again,
    and none touches a value that is not finite.
    """
    degree = roots.shape[-1]
    is_simple = xp.isfinite(roots) & ((roots[..., :, None] == roots[..., None, :]).sum(-1) == 1)
    terms = xp.where(xp.isfinite(coefficients), coefficients, 0)[..., None, :]
    x = xp.where(is_simple, roots, 1)

    # Each power is divided by that of the degree, if the root is large, so that none overflows.
    size = constant(abs(x))
    shrink = 1 / xp.where(size > 1, size, 1)
    powers = [xp.ones_like(x)]
    for _ in range(degree):
        powers.append(powers[-1] * (x * shrink))
    powers = [power * shrink ** (degree - k) for k, power in enumerate(powers)]
    place = range(degree + 1) if order == "ascending" else range(degree, -1, -1)
    slope = sum(k * terms[..., place[k]] * powers[k - 1] for k in range(1, degree + 1))

    is_simple = is_simple & (slope != 0)
    inverse = xp.where(is_simple, -1 / xp.where(is_simple, slope, 1), 0)
    return xp.stack([powers[k] * inverse for k in place], -1), is_simple
