"""Proved roots as PyTorch functions, for autograd and `torch.func`."""

from typing import Any

import torch

import icosolve

from ._implicit import Solve, checked_options, sensitivities

__all__ = ["real_roots", "solve"]


def solve(coefficients: Any, **options: Any) -> torch.Tensor:
    """`icosolve.solve`, differentiable. Unused places, bad rows and multiple roots have a derivative of zero."""
    return _differentiable(icosolve.solve, coefficients, options)


def real_roots(coefficients: Any, **options: Any) -> torch.Tensor:
    """`icosolve.real_roots`, differentiable as `solve` is."""
    return _differentiable(icosolve.real_roots, coefficients, options)


def _differentiable(find: Solve, coefficients: Any, options: dict[str, Any]) -> torch.Tensor:
    rows = torch.as_tensor(coefficients)
    least = torch.float32 if rows.is_floating_point() or rows.is_complex() else torch.get_default_dtype()
    rows = rows.to(torch.promote_types(rows.dtype, least))
    return _Roots.apply(rows, find, checked_options(find, tuple(rows.shape), options))


class _Roots(torch.autograd.Function):
    @staticmethod
    def forward(rows: torch.Tensor, find: Solve, options: dict[str, Any]) -> torch.Tensor:
        roots = torch.from_numpy(find(rows.numpy(force=True), **options))
        dtype = torch.promote_types(rows.dtype, torch.complex64) if roots.is_complex() else rows.real.dtype
        return roots.to(dtype).to(rows.device)

    @staticmethod
    def setup_context(context: Any, inputs: tuple[Any, ...], output: torch.Tensor) -> None:
        context.save_for_backward(inputs[0], output)
        context.save_for_forward(inputs[0], output)
        context.order = inputs[2].get("order", "")

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        rows, roots = context.saved_tensors
        table, is_simple = sensitivities(torch, torch.Tensor.detach, rows, roots, context.order)
        total = (table.conj() * torch.where(is_simple, gradient, 0)[..., None]).sum(-2)
        return total if rows.is_complex() else total.real, None, None

    @staticmethod
    def jvp(context: Any, tangent: torch.Tensor, *_: None) -> torch.Tensor:
        rows, roots = context.saved_tensors
        table, is_simple = sensitivities(torch, torch.Tensor.detach, rows, roots, context.order)
        change = torch.where(is_simple, (table * tangent[..., None, :]).sum(-1), 0)
        return change if roots.is_complex() else change.real

    @staticmethod
    def vmap(_: Any, axes: tuple[Any, ...], rows: torch.Tensor, *rest: Any) -> tuple[torch.Tensor, int]:
        return _Roots.apply(rows.movedim(axes[0], 0), *rest), 0
