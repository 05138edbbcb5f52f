"""Proved roots as a JAX primitive, which works under `jit`, `vmap`, `shard_map` and derivatives of any order."""

from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from ._eager import Settings, solve_now
from ._implicit import Jacobian, Operations
from ._implicit_series import SeriesJacobian
from ._input import as_array, check_shape, uneven_rows
from ._jax_lens import magnification
from ._operator import leaves, result_shape, settings_from, stacked, warn_without_raising

__all__ = ["magnification", "real_roots", "solve"]


def solve(coefficients: Any, **options: Any) -> jax.Array:
    """`icosolve.solve`, differentiable. Unused places, bad rows and multiple roots have a derivative of zero."""
    return _roots(coefficients, options, is_real=False)


def real_roots(coefficients: Any, **options: Any) -> jax.Array:
    """`icosolve.real_roots`, differentiable as `solve` is. `between` must be two plain numbers."""
    return _roots(coefficients, options, is_real=True)


def _roots(coefficients: Any, options: dict[str, Any], is_real: bool) -> jax.Array:
    basis = options.get("basis", "power")
    if not any(map(_needs_jax, leaves(coefficients))):
        # These never become a JAX array, which might round them before the proof.
        given = as_array(coefficients, options.get("order"), basis)
        check_shape(given.shape)
        settings = settings_from(options, is_real, given.ndim)
        return jnp.asarray(solve_now(given, settings).astype(_result_dtype(given.dtype, settings)))
    # JAX refuses a Python int of more than 32 or 64 bits.
    rows = stacked(
        coefficients,
        lambda leaf: jnp.asarray(float(leaf) if type(leaf) is int else leaf),
        jnp.stack,
        uneven_rows(basis),
    )
    check_shape(rows.shape)
    if jnp.issubdtype(rows.dtype, jnp.inexact):
        rows = rows.astype(jnp.promote_types(rows.dtype, jnp.float32))
    roots: jax.Array = _ROOTS.bind(rows, settings=settings_from(options, is_real, rows.ndim))
    return roots


def _needs_jax(leaf: Any) -> bool:
    """NumPy takes bfloat16 and its like for raw bytes."""
    is_raw = isinstance(leaf, np.ndarray | np.generic) and leaf.dtype.kind == "V"
    return is_raw or isinstance(leaf, jax.Array) or hasattr(leaf, "__jax_array__")


def _result_dtype(given: Any, settings: Settings) -> Any:
    is_single = np.dtype(given).char in "efF"
    single = np.complex64 if settings.between is None else np.float32
    return jax.dtypes.canonicalize_dtype(single if is_single else settings.dtype)


def _run(rows: Any, *, settings: Settings) -> Any:
    """Outside `jit` nothing is compiled, and a warning may be raised."""
    roots = solve_now(np.asarray(rows), settings).astype(_result_dtype(rows.dtype, settings), copy=False)
    place = rows.sharding if getattr(rows, "committed", False) else None
    if isinstance(place, jax.sharding.NamedSharding):
        place = jax.sharding.NamedSharding(place.mesh, jax.sharding.PartitionSpec(*place.spec[: rows.ndim - 1]))
    return jax.device_put(roots, place)


def _describe(rows: Any, *, settings: Settings) -> Any:
    # Updating keeps the axes along which `shard_map` says that the rows vary.
    shape = result_shape(rows.shape, settings)
    return rows.update(shape=shape, dtype=_result_dtype(rows.dtype, settings), weak_type=False)


def _call_host(rows: jax.Array, *, settings: Settings) -> Any:
    dtype = _result_dtype(rows.dtype, settings)

    def on_host(rows: Any) -> Any:
        return solve_now(np.asarray(rows), settings, warn=warn_without_raising).astype(dtype, copy=False)

    return jax.pure_callback(on_host, jax.ShapeDtypeStruct((*rows.shape[:-1], rows.shape[-1] - 1), dtype), rows)


def _batch(operands: Any, axes: Any, *, settings: Settings) -> tuple[Any, int]:
    return _ROOTS.bind(jnp.moveaxis(operands[0], axes[0], 0), settings=settings), 0


class _Operations(Operations):
    xp = jnp

    def swap(self, values: Any) -> Any:
        return values.swapaxes(0, -1)

    def split(self, values: Any) -> tuple[Any, Any]:
        # `jnp.frexp` is slower, for the sake of special values that do not matter here.
        info = np.finfo(values.dtype)
        bits = jax.lax.bitcast_convert_type(abs(jax.lax.stop_gradient(values)), f"int{info.bits}")
        mantissa = 1 + (bits & (2**info.nmant - 1)).astype(jnp.float32) * 2.0**-info.nmant
        return mantissa, (bits >> info.nmant).astype(jnp.int32) - (info.maxexp - 1)

    def scale(self, values: Any, exponents: Any) -> Any:
        # The factor is built from its bits, since `jnp.exp2` is not exact.
        info = np.finfo(values.dtype)
        biased = jnp.clip(exponents + (info.maxexp - 1), 0, 2 * (info.maxexp - 1)).astype(f"int{info.bits}")
        factor = jax.lax.bitcast_convert_type(biased << info.nmant, info.dtype)
        return jax.lax.complex(values.real * factor * factor, values.imag * factor * factor)


class _SeriesJacobian(_Operations, SeriesJacobian):
    def scan(self, step: Callable[[Any, Any], Any], state: Any, factors: Any, like: Any) -> Any:
        return jax.lax.scan(step, state, jnp.asarray(factors, like.real.dtype))[1]


class _Jacobian(_Operations, Jacobian):
    def cast(self, values: Any, dtype: Any) -> Any:
        return values.astype(dtype)

    def falling_powers(self, terms: Any) -> Any:
        return jnp.arange(len(terms), dtype=jnp.int32)[::-1]

    def horner(self, weigh: Callable[[Any, Any], Any], terms: Any) -> Any:
        # To compute the factors again in reverse is faster than to keep a table of them.
        @partial(jax.checkpoint, prevent_cse=False)
        def add(total: Any, term: Any, power: Any) -> Any:
            # In reverse this is a sum, which XLA does far faster along a short axis if it is complex.
            term = weigh(jnp.broadcast_to(term.astype(self.x.dtype), self.x.shape), power)
            return term if total is None else total * self.step(power) + term

        powers = self.falling_powers(terms)
        first = add(None, terms[0], powers[0])
        return jax.lax.scan(lambda total, item: (add(total, *item), None), first, (terms[1:], powers[1:]))[0]


def _lost_units(part: jax.Array) -> jax.Array:
    """The signed mantissa of each subnormal number that this device reads as 0, as XLA on a CPU does."""
    info = np.finfo(part.dtype)
    bits = jax.lax.bitcast_convert_type(jax.lax.stop_gradient(part), f"int{info.bits}")
    return jnp.where(part == 0, jnp.sign(bits) * (bits & (2**info.nmant - 1)), 0)


def _without_subnormals(rows: jax.Array) -> Any:
    """The rows, multiplied where that brings subnormal numbers into range, and each row's factor."""
    info = np.finfo(rows.dtype)
    one = jnp.ones_like(rows.real[..., :1])

    def is_lost() -> jax.Array:
        return (_lost_units(rows.real) | _lost_units(rows.imag)) != 0

    def lift() -> tuple[Any, Any]:
        has_room = (abs(rows) < info.max / 2**info.nmant).all(-1, keepdims=True)
        is_lifted = is_lost().any(-1, keepdims=True) & has_room
        real, imag = (_lost_units(part).astype(info.dtype) * info.tiny for part in (rows.real, rows.imag))
        factor = jnp.where(is_lifted, 2.0**info.nmant, one)
        return rows * factor + jnp.where(is_lifted, real + 1j * imag if jnp.iscomplexobj(rows) else real, 0), factor

    return jax.lax.cond(is_lost().any(), lift, lambda: (rows, one))


@partial(jax.jit, static_argnames=("order", "basis"))
def _push(rows: jax.Array, roots: jax.Array, tangent: jax.Array, order: str, basis: str) -> Any:
    rows, factor = _without_subnormals(rows)
    if basis == "power":
        change = _Jacobian(rows, roots + 0j, order).push(tangent * factor)
    else:
        change = _SeriesJacobian(rows, roots + 0j, order, basis).push(tangent * factor)
    return change if jnp.iscomplexobj(roots) else change.real


_ROOTS = Primitive("icosolve_roots")
_ROOTS.def_impl(_run)
_ROOTS.def_abstract_eval(_describe)
mlir.register_lowering(_ROOTS, mlir.lower_fun(_call_host, multiple_results=False))
batching.primitive_batchers[_ROOTS] = _batch
ad.defjvp2(
    _ROOTS, lambda tangent, roots, rows, *, settings: _push(rows, roots, tangent, settings.order, settings.basis)
)
