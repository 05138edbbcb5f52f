import pytest
import torch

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
