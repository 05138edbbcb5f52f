import numpy as np
import pytest
import scaled_rows
import torch
from exact_lens import assert_gradients_are_exact
from numpy.testing import assert_allclose
from torch._subclasses import FakeTensorMode
from torch.func import jacfwd, jacrev, jvp, vjp, vmap
from torch.fx.experimental.proxy_tensor import make_fx

import icosolve


def rows(degree, dtype):
    return torch.randn(4, degree + 1, dtype=dtype, generator=torch.Generator().manual_seed(degree), requires_grad=True)


@pytest.mark.parametrize("order", ["descending", "ascending"])
@pytest.mark.parametrize(("degree", "dtype"), [(3, torch.float64), (5, torch.complex128), (10, torch.complex128)])
def test_gradcheck_passes_in_both_directions_and_twice(degree, dtype, order):
    def solve(rows):
        return icosolve.torch.solve(rows, order=order, tolerance=1e-15)

    assert torch.autograd.gradcheck(solve, rows(degree, dtype), check_forward_ad=True, check_batched_grad=True)
    assert torch.autograd.gradgradcheck(solve, rows(degree, dtype))


@pytest.mark.parametrize("basis", ["bernstein", "chebyshev", "legendre"])
@pytest.mark.parametrize(("order", "dtype"), [(None, torch.float64), ("descending", torch.complex128)])
def test_gradcheck_passes_in_other_bases(basis, order, dtype):
    def solve(rows):
        return icosolve.torch.solve(rows, basis=basis, order=order, tolerance=1e-15)

    assert torch.autograd.gradcheck(solve, rows(4, dtype), check_forward_ad=True)
    assert torch.autograd.gradgradcheck(solve, rows(4, dtype))


def test_real_roots_pass_gradcheck_beside_their_unused_places():
    assert torch.autograd.gradcheck(lambda rows: icosolve.torch.real_roots(rows).nan_to_num(), rows(5, torch.float64))


def test_a_nan_from_an_unused_place_goes_no_further_and_single_precision_stays_single():
    row = torch.tensor([1.0, 0, 0, -8], requires_grad=True)
    roots = icosolve.torch.real_roots(row)
    (roots**2).nansum().backward()
    assert roots.dtype == torch.float32 and icosolve.torch.solve(row).dtype == torch.complex64
    torch.testing.assert_close(row.grad, -4 * torch.tensor([8.0, 4, 2, 1]) / 12)


def test_vmap_and_grad_compose():
    def root(c):
        return icosolve.torch.real_roots(torch.stack([c * 0 + 1, c * 0, -c]))[1]

    torch.testing.assert_close(
        torch.func.vmap(torch.func.grad(root))(torch.tensor([1.0, 4])), torch.tensor([0.5, 0.25])
    )


def square_root(c):
    return icosolve.torch.real_roots([1, 0, -c])[1]


@pytest.mark.parametrize("order", ["descending", "ascending"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
def test_derivatives_hold_to_both_ends_of_the_range(dtype, order):
    rows, exact = scaled_rows.cases(dtype)
    rows = torch.from_numpy(rows)

    def find(row):
        function = icosolve.torch.solve if row.is_complex() else icosolve.torch.real_roots
        return function(row if order == "descending" else row.flip(-1), order=order)

    def jacobians(row):
        forward = vmap(lambda tangent: jvp(find, (row,), (tangent,))[1], out_dims=1)(torch.eye(21, dtype=row.dtype))
        return forward, vmap(vjp(find, row)[1])(torch.eye(20, dtype=row.dtype))[0].conj()

    for found in vmap(jacobians)(rows):
        scaled_rows.assert_jacobians_agree(found.numpy(force=True), exact)


@pytest.mark.parametrize("outer", [jacfwd, jacrev])
@pytest.mark.parametrize("inner", [jacfwd, jacrev])
def test_higher_derivatives_hold_in_every_mode_beside_zeros(outer, inner):
    def bend(row):
        return vmap(outer(inner(lambda c: icosolve.torch.real_roots([0] * 18 + row(c))[1])))

    for c in [torch.tensor([1e-20, 4, 1e20]), torch.tensor([1e-180, 4, 1e180], dtype=torch.float64)]:
        assert_allclose(bend(lambda c: [c * 0 + 1, 0, -c])(c), -(c.double() ** -1.5) / 4, 1e-5)
    # The root (sqrt(1 + 4c) - 1) / 2, at and near 0.
    assert_allclose(bend(lambda c: [1, 1, -c])(torch.tensor([0, 1e-200], dtype=torch.float64)), -2)
    assert_allclose(outer(inner(vmap(square_root)))(torch.tensor([4.0])), -1 / 32)
    assert_allclose(jacfwd(outer(inner(square_root)))(torch.tensor(4.0)), 3 / 256)


def test_tensors_in_nested_lists_keep_their_gradients_and_set_the_precision():
    c = torch.tensor(4.0, requires_grad=True)
    roots = icosolve.torch.solve([[1, 0, -c], (1j, np.float64(0), -4j * c), torch.tensor([1, 0, -1]), np.ones(3)])
    roots[:, 1].real.sum().backward()
    assert roots.dtype == torch.complex64
    assert_allclose(c.grad, 1 / 4 + 1 / 2)
    with pytest.raises(ValueError, match="leading zeros"):
        icosolve.torch.solve([[1, c], [1, 0, c]])


def test_nothing_is_rounded_to_single_precision_before_the_proof():
    row = np.poly(range(1, 13))
    for given in [row.tolist(), row.astype(int).tolist(), (row * 1j).tolist(), [int(term) << 70 for term in row]]:
        assert_allclose(icosolve.torch.solve(given), range(1, 13), 1e-12)
    for given in [torch.tensor(row).long(), [torch.tensor(1.0), *row[1:].tolist()]]:
        assert_allclose(icosolve.torch.solve(given), range(1, 13), 1e-7)


class Roots(torch.nn.Module):
    def forward(self, c):
        return icosolve.torch.real_roots([1, 0, -c], between=(0, 9), tolerance=1e-14)[0]


@pytest.mark.parametrize(
    "trace",
    [
        lambda c: make_fx(Roots())(c),
        lambda c: make_fx(Roots(), tracing_mode="symbolic")(c),
        lambda c: torch.export.export(Roots(), (c,)).module(),
        lambda c: torch.export.export(Roots(), (c,), strict=True).module(),
        lambda c: torch.compile(Roots(), fullgraph=True, backend="aot_eager"),
    ],
)
def test_a_traced_graph_solves_new_input_and_has_its_derivatives(trace):
    traced = trace(torch.tensor(1.0))
    c = torch.tensor(4.0, requires_grad=True)
    root = traced(c)
    assert_allclose([root.item(), torch.autograd.grad(root, c)[0]], [2, 1 / 4])
    if isinstance(traced, torch.fx.GraphModule):
        assert_allclose(jacfwd(jacfwd(traced))(c.detach()), -1 / 32)


def test_a_compiled_call_takes_any_number_of_rows():
    def solve(rows):
        return icosolve.torch.solve(rows, follow=0)

    compiled = torch.compile(solve, fullgraph=True, dynamic=True, backend="aot_eager")
    for count in [4, 7]:
        assert_allclose(compiled(torch.tensor([[1.0, 0, 4]] * count)), [[-2j, 2j]] * count)


def test_tensors_without_data_give_a_shape_and_mistakes():
    for context in [torch.device("meta"), FakeTensorMode()]:
        with context:
            roots = icosolve.torch.solve(torch.empty(7, 4))
            assert (roots.shape, roots.dtype) == ((7, 3), torch.complex64)
            with pytest.raises(ValueError, match="only quintics"):
                icosolve.torch.solve(torch.empty(7, 4), method="theta")


def lens_scene():
    values = [0.1 + 0.05j, 0.9 - 0.4j, 7j], [0, 1.1, 0.7j], [0.6, 0.3, 0.1]
    return tuple(torch.tensor(np.array(part), requires_grad=True) for part in values)


@pytest.mark.parametrize("kind", ["field", "fold", "cusp", "peak", "far"])
@pytest.mark.parametrize("count", [2, 3])
def test_a_lenses_gradients_are_flints_differences(count, kind):
    def gradient(*scene):
        tensors = [torch.tensor(np.asarray(part), requires_grad=True) for part in scene]
        return [part.numpy(force=True) for part in torch.autograd.grad(icosolve.torch.magnification(*tensors), tensors)]

    assert_gradients_are_exact(gradient, count, kind)


def test_a_lens_passes_gradcheck_in_both_directions_and_twice():
    def magnification(*scene):
        return icosolve.torch.magnification(*scene, tolerance=1e-14)

    assert torch.autograd.gradcheck(magnification, lens_scene(), check_forward_ad=True, check_batched_grad=True)
    assert torch.autograd.gradgradcheck(magnification, lens_scene(), check_fwd_over_rev=True)


def test_a_lens_works_under_vmap_and_compile_and_takes_lists_of_tensors():
    sources, positions, masses = lens_scene()
    expected = icosolve.lens.magnification(*(part.detach().numpy() for part in (sources, positions, masses)))
    mapped = vmap(icosolve.torch.magnification, (0, None, None))(sources, positions, masses)
    compiled = torch.compile(icosolve.torch.magnification, backend="aot_eager", fullgraph=True)(*lens_scene())
    listed = icosolve.torch.magnification(sources, positions, [0.6, masses[1], 0.1])
    for totals in [mapped, compiled, listed]:
        assert_allclose(totals.detach(), expected, rtol=1e-14)
        assert totals.requires_grad
    assert icosolve.torch.magnification(torch.tensor(0.5j), [0, 1], [1, 1]).dtype == torch.float32
