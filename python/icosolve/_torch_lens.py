"""A lens's magnification as a PyTorch operator, for autograd, `torch.func` and `torch.compile`."""

from typing import Any

import numpy as np
import torch
from torch._functorch.utils import enable_single_level_autograd_function
from torch.autograd import forward_ad

from ._lens_derivatives import Images, find_images
from ._operator import leaves, stacked
from .lens import _common_shape

_UNEVEN = "the items of a list differ in shape; give each mass a position and a mass of the same shape as the others"
_Results = tuple[torch.Tensor, torch.Tensor, torch.Tensor]


def magnification(
    sources: Any, positions: Any, masses: Any, *, tolerance: float = 1e-8, threads: int | None = None
) -> torch.Tensor:
    """`icosolve.lens.magnification`, differentiable in the sources, positions and masses.

    A negative mass gives NaN and a warning. Where the result is not finite, its derivative is zero.
    """
    given = [leaf for leaf in leaves([sources, positions, masses]) if isinstance(leaf, torch.Tensor)]
    device = given[0].device if given else None

    def convert(leaf: Any) -> torch.Tensor:
        if isinstance(leaf, torch.Tensor):
            return leaf
        is_complex = isinstance(leaf, complex) or (not isinstance(leaf, int | float) and np.iscomplexobj(leaf))
        return torch.tensor(leaf, dtype=torch.complex128 if is_complex else torch.float64, device=device)

    sources, positions, masses = (stacked(part, convert, torch.stack, _UNEVEN) for part in (sources, positions, masses))
    if masses.is_complex():
        raise TypeError(f"masses has dtype {masses.dtype}; give real numbers")
    shape, count = _common_shape(tuple(sources.shape), tuple(positions.shape), tuple(masses.shape))
    # The work is in double precision whatever is given, so that plain numbers beside a tensor are not rounded.
    sources = sources.to(torch.complex128).expand(shape)
    positions = positions.to(torch.complex128).expand(*shape, count)
    masses = masses.to(torch.float64).expand(*shape, count)
    totals = _IMAGES(sources, positions, masses, tolerance, threads)[0]
    inexact = [tensor.dtype for tensor in given if tensor.is_floating_point() or tensor.is_complex()]
    is_single = bool(inexact) and not any(dtype in (torch.float64, torch.complex128) for dtype in inexact)
    return totals.to(torch.float32) if is_single else totals


def _run(sources: torch.Tensor, positions: torch.Tensor, masses: torch.Tensor, *options: Any) -> Any:
    arrays = [tensor.numpy(force=True) for tensor in (sources, positions, masses)]
    return tuple(torch.from_numpy(result).to(sources.device) for result in find_images(*arrays, *options))


def _describe(sources: torch.Tensor, positions: torch.Tensor, masses: torch.Tensor, *options: Any) -> _Results:
    count = masses.shape[-1]
    each_image = (*sources.shape, count**2 + 1)
    return masses.new_empty(sources.shape), masses.new_empty(each_image), sources.new_empty((*each_image, count))


def _batch(batch: Any, axes: tuple[Any, ...], *arguments: Any) -> tuple[_Results, tuple[int, ...]]:
    tensors = [
        tensor.expand(batch.batch_size, *tensor.shape) if axis is None else tensor.movedim(axis, 0)
        for tensor, axis in zip(arguments[:3], axes[:3], strict=True)
    ]
    return _IMAGES(*tensors, *arguments[3:]), (0, 0, 0)


# As for the roots, in torch.py, only this keeps the derivatives in every mode.
class _Derivatives(torch.autograd.function._SingleLevelFunction):
    @staticmethod
    def forward(context: Any, sources: Any, positions: Any, masses: Any, found: list[_Results]) -> _Results:
        totals, signed, inverses = found.pop()
        context.save_for_backward(masses, signed, inverses)
        context.save_for_forward(masses, signed, inverses)
        return totals, signed, inverses

    @staticmethod
    def backward(context: Any, *gradients: torch.Tensor) -> Any:
        return *Images(torch, *context.saved_tensors).pull(*gradients), None

    @staticmethod
    def jvp(context: Any, d_sources: Any, d_positions: Any, d_masses: Any, _: None) -> Any:
        masses, signed, inverses = context.saved_tensors
        # Outer transforms must see these steps, and this one must not.
        with forward_ad._set_fwd_grad_enabled(True):
            images = Images(torch, forward_ad.unpack_dual(masses, level=0).primal, signed, inverses)
            return tuple(change.contiguous() for change in images.push(d_sources, d_positions, d_masses))


def _run_with_derivatives(sources: torch.Tensor, positions: torch.Tensor, masses: torch.Tensor, *options: Any) -> Any:
    with torch._C._AutoDispatchBelowAutograd():
        found = _IMAGES(sources, positions, masses, *options)
    with enable_single_level_autograd_function():
        # In a list, the results are not taken for inputs.
        return _Derivatives.apply(sources, positions, masses, [found])


_LIBRARY = torch.library.Library("icosolve", "FRAGMENT")
_LIBRARY.define(
    "lens_images(Tensor sources, Tensor positions, Tensor masses, float tolerance, int? threads)"
    " -> (Tensor, Tensor, Tensor)"
)
_IMAGES = torch.ops.icosolve.lens_images.default
_LIBRARY.impl("lens_images", _run, "CompositeExplicitAutograd")
_LIBRARY.impl("lens_images", _run_with_derivatives, "Autograd")
torch.library.register_fake(_IMAGES, _describe, lib=_LIBRARY)
torch.library.register_vmap(_IMAGES, _batch, lib=_LIBRARY)
