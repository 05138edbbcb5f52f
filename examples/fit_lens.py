"""Recovers a binary lens's parameters from a made-up light curve by gradient descent. Needs JAX.

Lengths are as in light_curve.py. The track passes outside the caustics, where the curve is smooth.
"""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

import icosolve.jax

jax.config.update("jax_enable_x64", True)

NAMES = ["separation", "mass ratio", "impact parameter", "angle"]
TRUTH = np.array([1.3, 0.3, 0.5, 0.5])
TIMES = jnp.linspace(-1.5, 1.5, 400)


def times(left: list[Any], right: list[Any]) -> list[Any]:
    """The product of two polynomials."""
    terms = [(i + j, a * b) for i, a in enumerate(left) for j, b in enumerate(right)]
    return [sum(term for place, term in terms if place == k) for k in range(len(left) + len(right) - 1)]


def quintic(y: jax.Array, s: jax.Array, m: jax.Array) -> jax.Array:
    """For a source y, a mass m at 0 and a mass 1 - m at -s. data/README.md derives it."""
    top = [y.conj(), y.conj() * s + 1, m * s]
    shifted, pull = ([top[0] + share * s, top[1] + share * s * s, top[2]] for share in (1, m))
    return jnp.array(times(times(top, shifted), [1, -y])) - jnp.array(times([0, 1, s, 0], pull))


def magnification(parameters: jax.Array, time: jax.Array) -> jax.Array:
    s, q, impact, angle = parameters
    m = q / (1 + q)
    y = (time + 1j * impact) * jnp.exp(1j * angle) - s * (1 - m)
    z = icosolve.jax.solve(quintic(y, s, m))
    # The lens equation sends each image to itself and swaps the two false roots.
    sent = y + m / z.conj() + (1 - m) / (z.conj() + s)
    is_image = abs(sent[:, None] - z).argmin(axis=1) == jnp.arange(5)
    jacobian = 1 - abs(m / z**2 + (1 - m) / (z + s) ** 2) ** 2
    return jnp.sum(jnp.where(is_image, 1 / abs(jacobian), 0))


light_curve = jax.vmap(magnification, (None, 0))


def fit(start: jax.Array, observed: jax.Array, steps: int = 800) -> jax.Array:
    """Gradient descent with Adam's step sizes."""
    gradient = jax.jit(jax.grad(lambda parameters: jnp.mean(jnp.log(light_curve(parameters, TIMES) / observed) ** 2)))
    parameters, mean, variance = np.array(start), np.zeros(4), np.zeros(4)
    for step in range(1, steps + 1):
        slope = np.asarray(gradient(parameters))
        mean, variance = 0.9 * mean + 0.1 * slope, 0.99 * variance + 0.01 * slope**2
        parameters -= 0.005 * (1 - step / steps) * mean / np.sqrt(variance / (1 - 0.99**step))
    return jnp.asarray(parameters)


def recover() -> jax.Array:
    noise = 1 + 0.001 * np.random.default_rng(0).normal(size=TIMES.shape)
    return fit(jnp.array([1.2, 0.4, 0.6, 0.4]), light_curve(jnp.asarray(TRUTH), TIMES) * noise)


if __name__ == "__main__":
    for name, found, true in zip(NAMES, recover(), TRUTH, strict=True):
        print(f"{name:17} {found:.3f}   (true: {true})")
