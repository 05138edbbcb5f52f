import jax
import jax.numpy as jnp
import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

import icosolve.jax

jax.config.update("jax_enable_x64", True)
BASES = ["bernstein", "chebyshev", "legendre"]


def exact_gradient(row, root, basis):
    """From the definitions of the polynomials, with a difference for the slope."""
    n = len(row) - 1
    polynomial = {
        "bernstein": lambda k, x: mpmath.binomial(n, k) * x**k * (1 - x) ** (n - k),
        "chebyshev": lambda k, x: mpmath.cos(k * mpmath.acos(x)),
        "legendre": mpmath.legendre,
    }[basis]
    with mpmath.workdps(60):
        x = mpmath.mpf(float(root))
        step = mpmath.mpf(10) ** -25
        values = [polynomial(k, x) for k in range(n + 1)]
        slope = sum(float(term) * (polynomial(k, x + step) - values[k]) for k, term in enumerate(row)) / step
        return np.array([float(mpmath.re(-value / slope)) for value in values])


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(("order", "unit"), [(None, 0), ("descending", 1j)])
def test_first_and_second_derivatives_agree_with_finite_differences(basis, order, unit):
    parts = np.random.default_rng(1).normal(size=(4, 2, 5))
    rows = parts[0] + unit * parts[1]
    direction = parts[2] + unit * parts[3]

    def solve(rows):
        return icosolve.jax.solve(rows, basis=basis, order=order, tolerance=1e-15)

    gradient = jax.grad(lambda rows: (abs(solve(rows) - 1j) ** 2).sum())
    for function in [solve, gradient]:
        difference = (function(rows + 1e-6 * direction) - function(rows - 1e-6 * direction)) / 2e-6
        assert_allclose(jax.jvp(function, (rows,), (direction,))[1], difference, 1e-5, 1e-7)


@pytest.mark.parametrize("basis", BASES)
def test_degree_200_does_not_overflow_even_in_single_precision(basis):
    row = np.random.default_rng(2).normal(size=201).astype(np.float32)
    # A small last term sends a root of the other two far out, where their last polynomial is past 1e400.
    row[-1] /= 1024
    roots = icosolve.real_roots(row, basis=basis)
    places = [0, np.isfinite(roots).sum() // 2, np.nanargmax(roots)]
    exact = np.array([exact_gradient(row, roots[place], basis) for place in places])
    sizes = abs(exact).max(axis=1, keepdims=True)
    for dtype, tolerance in [(np.float64, 1e-7), (np.float32, 1e-2)]:
        found = jax.jacrev(lambda row: icosolve.jax.real_roots(row, basis=basis)[np.array(places)])(row.astype(dtype))
        assert found.dtype == dtype
        assert_allclose(found / sizes, exact / sizes, 0, tolerance)


def test_roots_on_the_ends_of_a_curve_have_derivatives_and_other_places_have_none():
    def total(rows):
        return jnp.nansum(icosolve.jax.real_roots(rows, basis="bernstein"))

    # The slopes at the ends are 2 and -2. The others have a double root, no root, and no polynomial.
    rows = jnp.array([[0.0, 1, 0], [1, -1, 1], [1, 1, 1], [0, 0, 0]])
    with pytest.warns(icosolve.InvalidRowWarning):
        assert_allclose(jax.grad(total)(rows), [[-0.5, 0, 0.5], [0, 0, 0], [0, 0, 0], [0, 0, 0]], atol=1e-12)
    # The two roots add up to 2 (a - b) / (a - 2b + c).
    exact = jax.hessian(lambda row: 2 * (row[0] - row[1]) / (row[0] - 2 * row[1] + row[2]))(rows[0])
    assert_allclose(jax.jit(jax.hessian(total))(rows[0]), exact, atol=1e-12)


def test_zeros_for_the_highest_terms_cost_a_far_root_nothing():
    def root(constant):
        return icosolve.jax.real_roots(jnp.zeros(201).at[0].set(constant).at[1].set(2), basis="chebyshev")[0]

    assert_allclose([jax.grad(root)(1e6), jax.jacfwd(root)(1e6)], -0.5)
