import logging
import os
import runpy
import subprocess
import sys
import warnings
from functools import partial
from pathlib import Path

import jax
import jax.numpy as jnp
import numpy as np
import pytest
import scaled_rows
from jax.experimental import checkify
from numpy.testing import assert_allclose

import icosolve

jax.config.update("jax_enable_x64", True)
EXAMPLES = Path(__file__).parents[2] / "examples"


def gaussian(seed, shape, dtype):
    parts = np.random.default_rng(seed).normal(size=(2, *shape))
    return parts[0] + 1j * parts[1] if dtype is complex else parts[0]


def square_root(c):
    return icosolve.jax.real_roots([1, 0, -c])[1]


# Its roots are a few hundredths apart, and of very different sizes.
CROWDED = np.poly([0.3, 0.33j, 0.35j, -1.1, 9 + 4j]) * (1 + gaussian(1, (20, 6), complex) / 1000)


@pytest.mark.parametrize("order", ["descending", "ascending"])
@pytest.mark.parametrize("rows", [CROWDED, gaussian(2, (20, 4), float), gaussian(3, (20, 11), complex)])
def test_first_and_second_derivatives_agree_with_finite_differences(rows, order):
    def loss(rows):
        roots = jax.vmap(lambda row: icosolve.jax.solve(row, order=order))(rows)
        return jnp.sum(jnp.log(1 + abs(roots - 0.3j) ** 2))

    direction = gaussian(4, rows.shape, complex if np.iscomplexobj(rows) else float)
    gradient = jax.jit(jax.grad(loss))
    step = 1e-7 * direction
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


@pytest.mark.parametrize("order", ["descending", "ascending"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
def test_derivatives_hold_to_both_ends_of_the_range(dtype, order):
    rows, exact = scaled_rows.cases(dtype)
    find = icosolve.jax.solve if np.iscomplexobj(rows) else icosolve.jax.real_roots
    step = 1 if order == "descending" else -1
    for mode in [jax.jacfwd, jax.jacrev]:
        jacobian = mode(lambda row: find(row[::step], order=order), holomorphic=np.iscomplexobj(rows))
        scaled_rows.assert_jacobians_agree(jax.jit(jax.vmap(jacobian))(rows), exact)


@pytest.mark.parametrize("outer", [jax.jacfwd, jax.jacrev])
@pytest.mark.parametrize("inner", [jax.jacfwd, jax.jacrev])
def test_second_derivatives_hold_in_every_mode_beside_zeros(outer, inner):
    def bend(row):
        return jax.jit(jax.vmap(outer(inner(lambda c: icosolve.jax.real_roots([0] * 18 + row(c))[1]))))

    for c in [np.float32([1e-20, 4, 1e20]), np.array([1e-180, 4, 1e180])]:
        found = bend(lambda c: [1, 0, -c])(c)
        assert_allclose(found, -(c.astype(float) ** -1.5) / 4, 1e-5)
    # The root (sqrt(1 + 4c) - 1) / 2, at and near 0.
    assert_allclose(bend(lambda c: [1, 1, -c])(np.array([0, 1e-200])), -2)


@pytest.mark.parametrize(("dtype", "tiny"), [(np.float32, 2.0**-140), (np.complex128, 2.0**-1060)])
def test_a_subnormal_coefficient_counts(dtype, tiny):
    # The root sqrt(c / tiny), at c = 1.
    slope = jax.grad(lambda row: icosolve.jax.real_roots(row)[1])(np.array([-tiny, 0, 1], dtype))
    assert_allclose(slope[2], tiny**-0.5 / 2, 1e-6)


def test_what_only_jax_can_read_is_taken():
    class Parameter:
        def __jax_array__(self):
            return jnp.array([1.0, -2])

    for row in [Parameter(), np.array([1, -2], jnp.bfloat16)]:
        assert_allclose(icosolve.jax.solve(row), [2])


def test_a_third_derivative_and_the_place_of_a_leading_zero():
    assert_allclose(jax.grad(jax.jacfwd(jax.grad(square_root)))(4.0), 3 / 256)
    # The root of e x^2 + x - 3 is 3 - 9e + 54e^2 - ...
    assert_allclose(jax.hessian(lambda e: icosolve.jax.real_roots([e, 1, -3])[0])(0.0), 108)


def test_scan_and_checkpoint_keep_the_gradient():
    def fourth_root(c):
        return jax.lax.scan(lambda c, _: (jax.checkpoint(square_root)(c), None), c, length=2)[0]

    assert_allclose(jax.value_and_grad(fourth_root)(16.0), [2, 1 / 32])


def test_rows_spread_over_devices_keep_the_gradient():
    script = """
import jax, numpy as np, icosolve.jax
spec, c = jax.sharding.PartitionSpec("rows"), np.float32([1, 4, 16, 64])
mesh = jax.sharding.Mesh(jax.devices("cpu"), ["rows"])
rows = jax.device_put(np.stack([c * 0 + 1, c * 0, -c], 1), jax.sharding.NamedSharding(mesh, spec))
for solve in [icosolve.jax.solve, jax.shard_map(icosolve.jax.solve, mesh=mesh, in_specs=spec, out_specs=spec)]:
    gradient = jax.grad(lambda rows: solve(rows)[:, 1].real.sum())
    for function in [gradient, jax.jit(gradient)]:
        np.testing.assert_allclose(function(rows)[:, 2], -0.5 / c**0.5, 1e-6)
"""
    flags = {"XLA_FLAGS": "--xla_force_host_platform_device_count=2"}
    subprocess.run([sys.executable, "-c", script], check=True, env=os.environ | flags)


def test_a_call_outside_jit_compiles_nothing_new(caplog):
    def calls(high):
        find = partial(icosolve.jax.real_roots, between=(0, high))
        return find(rows), jax.vmap(find)(rows), jax.grad(lambda rows: find(rows)[0, 0])(rows)

    rows = jnp.array([[1.0, 0, -4]])
    calls(3)
    with jax.log_compiles():
        calls(4)
    assert "Compiling" not in caplog.text


def test_bad_rows_can_stop_a_call_with_or_without_jit():
    def checked(rows):
        roots = icosolve.jax.solve(rows)
        checkify.check(~jnp.isnan(roots).any(), "a bad row")
        return roots

    with warnings.catch_warnings(record=True) as shown:
        warnings.simplefilter("error", icosolve.InvalidRowWarning)
        for function in [icosolve.jax.solve, jax.grad(lambda row: icosolve.jax.real_roots(row)[0])]:
            with pytest.raises(icosolve.InvalidRowWarning):
                function(jnp.zeros(3))
        error, _ = jax.jit(checkify.checkify(checked))(jnp.zeros(3))
        with pytest.raises(checkify.JaxRuntimeError, match="a bad row"):
            error.throw()
    assert [warning.category for warning in shown] == [icosolve.InvalidRowWarning]


def test_python_and_numpy_numbers_are_not_rounded_before_the_proof():
    row = np.poly(range(1, 13))
    with jax.enable_x64(False):
        for given in [row, row.tolist(), row.astype(int).tolist(), (row * 1j).tolist()]:
            roots = icosolve.jax.solve(given)
            assert roots.dtype == np.complex64
            assert_allclose(roots, range(1, 13), 1e-7)
        assert_allclose(jax.grad(lambda c: icosolve.jax.real_roots([[2**70, -c]])[0, 0])(1.0), 2.0**-70)


def test_gradients_work_at_a_high_degree():
    # The roots of x^300 - c have the modulus c^(1/300).
    row = lambda c: jax.numpy.zeros(301).at[0].set(1).at[300].set(-c)  # noqa: E731
    slope = jax.jit(jax.grad(lambda c: abs(icosolve.jax.solve(row(c))).sum()))(2.0)
    np.testing.assert_allclose(slope, 2 ** (1 / 300 - 1), rtol=1e-9)
