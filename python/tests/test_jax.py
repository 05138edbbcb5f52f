import logging
import runpy
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import icosolve

jax.config.update("jax_enable_x64", True)
EXAMPLES = Path(__file__).parents[2] / "examples"


def gaussian(seed, shape, dtype):
    parts = np.random.default_rng(seed).normal(size=(2, *shape))
    return parts[0] + 1j * parts[1] if dtype is complex else parts[0]


LENS = runpy.run_path(str(EXAMPLES / "light_curve.py"))["quintics"](gaussian(1, (20,), complex) / 2, 1.1, 0.3)


@pytest.mark.parametrize("order", ["descending", "ascending"])
@pytest.mark.parametrize("rows", [LENS, gaussian(2, (20, 4), float), gaussian(3, (20, 11), complex)])
def test_first_and_second_derivatives_agree_with_finite_differences(rows, order):
    def loss(rows):
        roots = jax.vmap(lambda row: icosolve.jax.solve(row, order=order))(rows)
        return jnp.sum(jnp.log(1 + abs(roots - 0.3j) ** 2))

    direction = gaussian(4, rows.shape, complex if np.iscomplexobj(rows) else float)
    gradient, step = jax.jit(jax.grad(loss)), 1e-7 * direction
    difference = (loss(rows + step) - loss(rows - step)) / 2e-7
    assert_allclose([np.sum(gradient(rows) * direction).real, jax.jvp(loss, [rows], [direction])[1]], difference, 1e-5)
    bend = (gradient(rows + step) - gradient(rows - step)) / 2e-7
    assert_allclose(jax.jvp(gradient, [rows], [direction])[1], bend, 1e-4, 1e-5)


def test_a_square_root_has_its_textbook_derivatives_in_either_precision():
    def root(c):
        return icosolve.jax.real_roots(jnp.array([1, 0, -c], c.dtype), between=(0, 9))[0]

    for four in [jnp.float64(4), jnp.float32(4)]:
        values = [root(four), jax.grad(root)(four), jax.grad(jax.grad(root))(four)]
        assert {value.dtype for value in values} == {four.dtype}
        assert_allclose(values, [2, 1 / 4, -1 / 32], 1e-6)


@pytest.mark.filterwarnings("ignore::icosolve.InvalidRowWarning")
@pytest.mark.parametrize("name", ["solve", "real_roots"])
def test_unused_places_bad_rows_and_multiple_roots_give_zero_and_no_nan(name):
    # Only the roots 2 of the first row and 3 of the last can move.
    rows = np.array([[0, 0, 1, -2], [np.nan, 1, 1, 1], [0, 0, 0, 0], [1, -5, 7, -3]])

    def loss(shift):
        roots = getattr(icosolve.jax, name)(rows + shift * np.array([0, 0, 0, 1]) * (rows != 0))
        return jnp.sum(jnp.where(jnp.isfinite(roots), (roots**2).real, 0))

    assert_allclose(jax.grad(loss)(0.0), 2 * 2 * -1 + 2 * 3 * -1 / 4)


def test_vmap_makes_one_call_and_leaves_the_followed_axis_alone(caplog):
    rows = gaussian(5, (3, 7, 40, 6), complex)
    with caplog.at_level(logging.DEBUG, "icosolve"):
        roots = np.asarray(jax.vmap(jax.vmap(lambda sweep: icosolve.jax.solve(sweep, follow=0)))(rows))
    assert [record.args[3] + record.args[4] for record in caplog.records if record.args[3]] == [840]
    assert (roots == icosolve.solve(rows, follow=2)).all()


def test_a_mistake_is_raised_while_tracing():
    with pytest.raises(ValueError, match="only quintics"):
        jax.jit(lambda row: icosolve.jax.solve(row, method="theta")).trace(jnp.ones(3))


def test_gradient_descent_recovers_a_lens():
    example = runpy.run_path(str(EXAMPLES / "fit_lens.py"))
    assert_allclose(example["recover"](), example["TRUTH"], rtol=0.02)
