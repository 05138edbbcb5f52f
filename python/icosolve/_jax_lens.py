"""A lens's magnification in JAX, under `jit`, `vmap` and derivatives of any order."""

from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from . import lens
from ._lens_derivatives import Images, find_images
from ._operator import warn_without_raising


def magnification(
    sources: Any, positions: Any, masses: Any, *, tolerance: float = 1e-8, threads: int | None = None
) -> jax.Array:
    """`icosolve.lens.magnification`, differentiable in the sources, positions and masses.

    A negative mass gives NaN and a warning. Where the result is not finite, its derivative is zero.
    """
    arrays = jnp.asarray(sources), jnp.asarray(positions), jnp.asarray(masses)
    if jnp.iscomplexobj(arrays[2]):
        raise TypeError(f"masses has dtype {arrays[2].dtype}; give real numbers")
    totals: jax.Array = _totals(*arrays, tolerance, threads)
    return totals


@partial(jax.jit, static_argnums=(3, 4))
def _totals(sources: jax.Array, positions: jax.Array, masses: jax.Array, tolerance: float, threads: int | None) -> Any:
    # This raises what the callback, which must not, would.
    lens.magnification([], [0], [1], tolerance=tolerance, threads=threads)
    shape, count = lens._common_shape(sources.shape, positions.shape, masses.shape)
    kind = jnp.promote_types(jnp.result_type(sources, positions, masses, float), jnp.complex64)
    sources = jnp.broadcast_to(sources.astype(kind), shape)
    positions = jnp.broadcast_to(positions.astype(kind), (*shape, count))
    masses = jnp.broadcast_to(masses.astype(sources.real.dtype), (*shape, count))
    return _images(sources, positions, masses, tolerance, threads)[0]


@partial(jax.custom_jvp, nondiff_argnums=(3, 4))
def _images(sources: jax.Array, positions: jax.Array, masses: jax.Array, tolerance: float, threads: int | None) -> Any:
    def on_host(*arrays: Any) -> Any:
        sources, positions, masses = map(np.asarray, arrays)
        return find_images(sources, positions, masses, tolerance, threads, warn_without_raising)

    count = masses.shape[-1]
    results = (
        jax.ShapeDtypeStruct(sources.shape, masses.dtype),
        jax.ShapeDtypeStruct((*sources.shape, count**2 + 1), masses.dtype),
        jax.ShapeDtypeStruct((*sources.shape, count**2 + 1, count), sources.dtype),
    )
    return jax.pure_callback(on_host, results, sources, positions, masses, vmap_method="broadcast_all")


def _push(tolerance: float, threads: int | None, arguments: Any, changes: Any) -> Any:
    sources, positions, masses = arguments
    totals, signed, inverses = _images(sources, positions, masses, tolerance, threads)
    return (totals, signed, inverses), Images(jnp, masses, signed, inverses).push(*changes)


_images.defjvp(_push)
