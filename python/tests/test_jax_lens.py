import jax
import jax.numpy as jnp
import numpy as np
import pytest
from exact_lens import assert_gradients_are_exact
from jax.test_util import check_grads
from numpy.testing import assert_allclose

import icosolve.jax
from icosolve import InvalidRowWarning, lens

jax.config.update("jax_enable_x64", True)
magnification = icosolve.jax.magnification
SOURCES = np.array([0.1 + 0.05j, 0.9 - 0.4j, 7j])
GRADIENT = jax.jit(jax.grad(magnification, (0, 1, 2)))


@pytest.mark.parametrize("kind", ["field", "fold", "cusp", "peak", "far"])
@pytest.mark.parametrize("count", [2, 3])
def test_gradients_are_flints_differences(count, kind):
    # JAX gives the conjugate of d/dx + i d/dy.
    assert_gradients_are_exact(lambda *scene: [np.conj(part) for part in GRADIENT(*scene)], count, kind)


def test_a_lone_mass_has_paczynskis_curve_and_its_first_three_derivatives():
    def formula(u):
        return (u**2 + 2) / (u * jnp.sqrt(u**2 + 4))

    def ours(u):
        return magnification(0.5 + u * 1j, 0.5, 1)

    for _ in range(4):
        assert_allclose(ours(0.3), formula(0.3), rtol=1e-7)
        formula, ours = jax.grad(formula), jax.jacfwd(ours)


def test_second_derivatives_agree_with_differences_in_both_modes():
    arguments = SOURCES, np.array([0, 1.1, 0.7j]), np.array([0.6, 0.3, 0.1])
    check_grads(lambda *scene: magnification(*scene, tolerance=1e-14), arguments, order=2, eps=1e-6)


def test_lenses_broadcast_under_vmap():
    positions, masses = lens.binary([0.8, 1.3], 0.1)
    expected = lens.magnification(SOURCES, positions[:, None], masses[:, None])
    assert_allclose(jax.jit(jax.vmap(magnification, (None, 0, 0)))(SOURCES, positions, masses), expected, rtol=1e-14)
    assert_allclose(magnification(SOURCES, positions[:, None], masses[:, None]), expected, rtol=1e-14)


def test_single_precision_keeps_gradients_finite_far_from_a_small_planet():
    positions, masses = lens.binary(1.3, 1e-9)
    for source in [3j, 1e3, 1e6, 1e12]:
        scene = np.complex64(source), positions.astype(np.complex64), masses.astype(np.float32)
        assert magnification(*scene).dtype == np.float32
        assert all(np.isfinite(part).all() for part in GRADIENT(*scene))
    assert_allclose(GRADIENT(np.complex64(3j), *scene[1:])[0], GRADIENT(3j, positions, masses)[0], rtol=1e-4)


def test_a_bad_lens_gives_nan_and_a_caustic_infinity_with_no_gradient():
    with pytest.warns(InvalidRowWarning) as caught:
        assert np.isnan(magnification(0.3, [0, 1], [1, -1]))
        assert not any(np.any(part) for part in GRADIENT(0.3j, np.array([0j, 1]), np.array([1, np.nan])))
    assert "negative" in str(caught[0].message)
    cusp = 0.5 + 0j, np.array([-1, 2 + 0j]), np.array([0.5, 2])
    assert magnification(*cusp) == np.inf and not any(np.any(part) for part in GRADIENT(*cusp))
    with pytest.raises(ValueError, match="from 1e-14"):
        magnification(0.3, 0, 1, tolerance=1e-15)
    with pytest.raises(ValueError, match="one position for each mass"):
        magnification(0.3, [0, 1], 1)


def test_binary_says_that_it_cannot_be_traced():
    with pytest.raises(TypeError, match="would lose their derivatives"):
        jax.grad(lambda s: magnification(0.3j, *lens.binary(s, 0.1)))(1.0)
