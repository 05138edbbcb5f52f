"""What the operators of JAX and PyTorch share: their options, their warnings, and lists that hold their arrays."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ._eager import Settings, interval, solve_now
from ._input import check_shape


def settings_from(options: dict[str, Any], is_real: bool, ndim: int) -> Settings:
    """The followed axis is counted from the end, which `vmap` keeps, and the order is always named."""
    if "out" in options:
        raise TypeError("out cannot be used where derivatives are taken; drop it")
    if "full_output" in options:
        raise TypeError("full_output cannot be used where derivatives are taken; drop it, or use icosolve.solve")
    if is_real:
        options = {**options, "between": interval(options.get("between"))}
    elif "between" in options:
        raise TypeError("between is only for real_roots")
    settings = Settings(**options)
    if settings.order is None:
        settings = replace(settings, order="descending" if settings.basis == "power" else "ascending")
    axis = settings.followed_axis(ndim)
    return settings if axis is None else replace(settings, follow=axis - ndim)


def result_shape(shape: tuple[int, ...], settings: Settings) -> tuple[int, ...]:
    """Raises, while a call is traced, what it would raise when it is run."""
    check_shape(shape)
    solve_now(np.empty((0, int(shape[-1]))), replace(settings, follow=None))
    return (*shape[:-1], shape[-1] - 1)


def leaves(items: Any) -> Iterator[Any]:
    if isinstance(items, list | tuple):
        for item in items:
            yield from leaves(item)
    else:
        yield items


def stacked(items: Any, convert: Callable[[Any], Any], stack: Callable[[list[Any]], Any], if_uneven: str) -> Any:
    """Nested lists as one array, through operations that keep derivatives. `if_uneven` is the error's message."""
    if not isinstance(items, list | tuple):
        return convert(items)
    parts = [stacked(item, convert, stack, if_uneven) for item in items]
    if any(part.shape != parts[0].shape for part in parts):
        raise ValueError(if_uneven)
    return stack(parts)


def warn_without_raising(message: str, category: type[Warning], stacklevel: int) -> None:
    """JAX leaves undefined what an exception in a callback does."""
    try:
        warnings.warn(message, category, stacklevel=stacklevel)
    except category as warning:
        warnings.showwarning(warning, category, __file__, 0)
