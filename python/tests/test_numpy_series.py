import numpy as np
import pytest
from numpy.polynomial import Chebyshev, Legendre, Polynomial
from numpy.testing import assert_allclose, assert_array_equal

import icosolve


@pytest.mark.parametrize(
    ("p", "exact"),
    [
        (Polynomial([0, 2, -3, 1, 0]), [0.0, 1, 2]),
        (Polynomial([2, -3, 1], domain=[10, 0], window=[0, 5]), [6.0, 8]),
        (Chebyshev([0, 0, 1, 0, 0], domain=[0, 4]), [2 - 2**0.5, 2 + 2**0.5]),
        (Chebyshev([3, 0, 1], domain=[0, 4]), [2 - 2j, 2 + 2j]),
        (Chebyshev([-0.5, 1], domain=[0, 4j]), [3j]),
        (Chebyshev([-1e-30, 1], domain=[-3, 3]), [3e-30]),
        (Legendre([0, 0, 0, 1]), [-(0.6**0.5), 0, 0.6**0.5]),
        (Legendre([1j, -1j]), [1 + 0j]),
        (Legendre([7, 0]), []),
        (Chebyshev([0]), []),
    ],
)
def test_roots_are_sorted_in_the_domain_and_real_if_they_can_be(p, exact):
    assert_allclose(icosolve.roots(p), np.array(exact), 1e-12, strict=True)


def test_a_series_keeps_the_roots_that_converting_it_would_lose():
    exact = np.cos(np.pi * (np.arange(64)[::-1] + 0.5) / 64)
    assert_allclose(icosolve.roots(Chebyshev.basis(64)), exact, 1e-12)


def test_the_ends_of_the_window_go_to_exactly_those_of_the_domain():
    assert_array_equal(icosolve.roots(Polynomial([0, 1], domain=[0.1, 0.7], window=[3, 0])), [0.7])


def test_a_broken_series_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        icosolve.roots(Chebyshev([1, np.nan]))
    for domain in [[1, 1], [0, np.inf]]:
        with pytest.raises(ValueError, match="two different, finite ends"):
            icosolve.roots(Chebyshev([1, 2], domain))


@pytest.mark.parametrize(("kind", "basis"), [(Polynomial, "power"), (Chebyshev, "chebyshev"), (Legendre, "legendre")])
def test_a_batch_takes_no_series_and_its_advice_works(kind, basis):
    p = kind.fromroots([0.25, 0.5])
    for function, given in [(icosolve.solve, p), (icosolve.real_roots, [p]), (icosolve.roots, [p])]:
        with pytest.raises(TypeError, match=f'p.coef with basis="{basis}", order="ascending"'):
            function(given)
    assert_allclose(icosolve.solve(p.coef, basis=basis, order="ascending"), [0.25, 0.5])


@pytest.mark.parametrize("function", [icosolve.solve, icosolve.real_roots, icosolve.enclose])
def test_another_basis_takes_no_poly1d_and_advises_no_wrong_padding(function):
    with pytest.raises(ValueError, match='drop basis="chebyshev"'):
        function([np.poly1d([1, 2, 3])], basis="chebyshev")
    with pytest.raises(ValueError, match="solve each degree apart"):
        function([[1, 2, 3], [1, 2]], basis="bernstein")
