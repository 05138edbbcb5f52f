"""Recovers a binary lens's parameters from a made-up light curve by gradient descent. Needs JAX.

Lengths are as in light_curve.py. The track passes outside the caustics, where the curve is smooth.
"""

import jax
import jax.numpy as jnp
import numpy as np

import icosolve.jax

jax.config.update("jax_enable_x64", True)

NAMES = ["separation", "mass ratio", "impact parameter", "angle"]
TRUTH = np.array([1.3, 0.3, 0.5, 0.5])
TIMES = jnp.linspace(-1.5, 1.5, 400)


def light_curve(parameters: jax.Array, times: jax.Array) -> jax.Array:
    s, q, impact, angle = parameters
    masses = jnp.array([1, q]) / (1 + q)
    positions = s * jnp.array([-masses[1], masses[0]])
    return icosolve.jax.magnification((times + 1j * impact) * jnp.exp(1j * angle), positions, masses)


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
