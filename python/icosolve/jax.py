"""Proved roots as JAX functions, which work under `jit`, `vmap` and derivatives of any order."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

import icosolve

from ._implicit import Solve, checked_options, sensitivities

__all__ = ["real_roots", "solve"]


def solve(coefficients: Any, **options: Any) -> jax.Array:
    """`icosolve.solve`, differentiable. Unused places, bad rows and multiple roots have a derivative of zero."""
    return _differentiable(icosolve.solve, coefficients, options)


def real_roots(coefficients: Any, **options: Any) -> jax.Array:
    """`icosolve.real_roots`, differentiable as `solve` is. `between` must be two plain numbers."""
    return _differentiable(icosolve.real_roots, coefficients, options)


def _differentiable(find: Solve, coefficients: Any, options: dict[str, Any]) -> jax.Array:
    coefficients = jnp.asarray(coefficients)
    if not jnp.issubdtype(coefficients.dtype, jnp.inexact):
        coefficients = coefficients.astype(float)
    coefficients = coefficients.astype(jnp.promote_types(coefficients.dtype, jnp.float32))
    options = checked_options(find, coefficients.shape, options)
    is_real = find is icosolve.real_roots
    dtype = np.finfo(coefficients.dtype).dtype if is_real else np.promote_types(coefficients.dtype, np.complex64)

    def on_host(rows: Any) -> Any:
        return find(np.asarray(rows), **options).astype(dtype, copy=False)

    @jax.custom_jvp
    def roots_of(rows: jax.Array) -> Any:
        result = jax.ShapeDtypeStruct((*rows.shape[:-1], rows.shape[-1] - 1), dtype)
        return jax.pure_callback(on_host, result, rows, vmap_method="expand_dims")

    @roots_of.defjvp
    def with_tangent(primals: tuple[jax.Array], tangents: tuple[jax.Array]) -> tuple[jax.Array, jax.Array]:
        roots = roots_of(primals[0])
        table, is_simple = sensitivities(jnp, jax.lax.stop_gradient, primals[0], roots, options.get("order", ""))
        change = (table * tangents[0][..., None, :]).sum(-1)
        # In reverse, this also stops a NaN that comes back from an unused place.
        return roots, jnp.where(is_simple, change.real if is_real else change, 0)

    return jnp.asarray(roots_of(coefficients))
