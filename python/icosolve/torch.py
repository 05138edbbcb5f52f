"""Proved roots as a PyTorch operator, for autograd, `torch.func`, `torch.compile` and `torch.export`."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import torch
from torch._functorch.utils import enable_single_level_autograd_function
from torch.autograd import forward_ad

from ._eager import Settings, solve_now
from ._implicit import Jacobian, Operations
from ._implicit_series import SeriesJacobian
from ._input import as_array, check_shape, in_double, uneven_rows
from ._operator import leaves, result_shape, settings_from, stacked
from ._torch_lens import magnification

__all__ = ["magnification", "real_roots", "solve"]


def solve(coefficients: Any, **options: Any) -> torch.Tensor:
    """`icosolve.solve`, differentiable. Unused places, bad rows and multiple roots have a derivative of zero."""
    return _roots(coefficients, options, is_real=False)


def real_roots(coefficients: Any, **options: Any) -> torch.Tensor:
    """`icosolve.real_roots`, differentiable as `solve` is."""
    return _roots(coefficients, options, is_real=True)


def _roots(coefficients: Any, options: dict[str, Any], is_real: bool) -> torch.Tensor:
    rows, precision = _as_tensor(coefficients, options.get("order"), options.get("basis", "power"))
    check_shape(tuple(rows.shape))
    s = settings_from(options, is_real, rows.ndim)
    roots = _ROOTS(
        rows, s.method, s.device, s.order, s.tolerance, s.threads, s.between, s.offload, s.follow, s.adapter, s.basis
    )
    return roots.to(precision if is_real else torch.promote_types(precision, torch.complex64))


def _as_tensor(coefficients: Any, order: str | None, basis: str) -> tuple[torch.Tensor, torch.dtype]:
    """The rows, with nothing rounded that a double can hold, and the precision that their roots should have."""
    tensors = [leaf for leaf in leaves(coefficients) if isinstance(leaf, torch.Tensor)]
    if not tensors:
        given = as_array(coefficients, order, basis)
        return torch.tensor(in_double(given)), torch.float32 if given.dtype.char in "efF" else torch.float64
    inexact = [tensor.dtype for tensor in tensors if tensor.is_floating_point() or tensor.is_complex()]
    is_double = any(dtype in (torch.float64, torch.complex128) for dtype in inexact or [torch.get_default_dtype()])
    precision = torch.float64 if is_double else torch.float32

    def convert(leaf: Any) -> torch.Tensor:
        if not isinstance(leaf, torch.Tensor):
            is_complex = isinstance(leaf, complex) or (not isinstance(leaf, int | float) and np.iscomplexobj(leaf))
            dtype = torch.complex128 if is_complex else torch.float64
            return torch.tensor(float(leaf) if isinstance(leaf, int) else leaf, dtype=dtype, device=tensors[0].device)
        return leaf.to(torch.promote_types(leaf.dtype, precision if leaf.dtype in inexact else torch.float64))

    return stacked(coefficients, convert, torch.stack, uneven_rows(basis)), precision


def _settings(method: Any, device: str, order: str, tolerance: float, threads: Any, between: Any, *rest: Any) -> Any:
    return Settings(method, device, order, tolerance, threads, between and tuple(between), *rest)


def _result_dtype(rows: torch.Tensor, settings: Settings) -> torch.dtype:
    return torch.promote_types(rows.dtype, torch.complex64) if settings.between is None else rows.dtype.to_real()


def _run(rows: torch.Tensor, *options: Any) -> torch.Tensor:
    settings = _settings(*options)
    return torch.from_numpy(solve_now(rows.numpy(force=True), settings)).to(rows.device, _result_dtype(rows, settings))


def _describe(rows: torch.Tensor, *options: Any) -> torch.Tensor:
    settings = _settings(*options)
    return rows.new_empty(result_shape(tuple(rows.shape), settings), dtype=_result_dtype(rows, settings))


def _batch(_: Any, axes: tuple[Any, ...], rows: torch.Tensor, *options: Any) -> tuple[torch.Tensor, int]:
    return _ROOTS(rows.movedim(axes[0], 0), *options), 0


class _Operations(Operations):
    xp = torch

    def swap(self, values: Any) -> Any:
        return values.transpose(0, -1)

    def split(self, values: Any) -> tuple[Any, Any]:
        mantissa, exponent = torch.frexp(values.detach().abs().clamp(max=torch.finfo(values.dtype).max))
        return mantissa, exponent

    def scale(self, values: Any, exponents: Any) -> Any:
        limit = math.frexp(torch.finfo(values.dtype).max)[1] - 1
        factor = torch.exp2(exponents.clamp(max=limit).to(values.real.dtype))
        return values * factor * factor


class _SeriesJacobian(_Operations, SeriesJacobian):
    def scan(self, step: Callable[[Any, Any], Any], state: Any, factors: Any, like: Any) -> Any:
        steps = []
        for pair in factors:
            state, outputs = step(state, pair)
            steps.append(outputs)
        return [torch.stack(table) for table in zip(*steps, strict=True)]


class _Jacobian(_Operations, Jacobian):
    def cast(self, values: Any, dtype: Any) -> Any:
        return values.to(dtype)

    def falling_powers(self, terms: Any) -> Any:
        return torch.arange(len(terms) - 1, -1, -1, dtype=torch.int32, device=terms.device)

    def horner(self, weigh: Callable[[Any, Any], Any], terms: Any) -> Any:
        total = torch.zeros_like(self.x)
        for power, term in zip(range(len(terms) - 1, -1, -1), terms.unbind(), strict=True):
            total = total * self.step(power) + weigh(term, power)
        return total

    def pull(self, gradient: Any, is_real: bool) -> Any:
        """The adjoint of `push`, for rows that are real or not."""
        part = torch.where(self.is_simple, self.swap(gradient), 0) * self.inverse.conj()
        sums = []
        for power in range(len(self.x) + 1):
            sums.append(self.weigh(part.real if is_real else part, power).sum(0))
            part = part * self.step(power).conj()
        return self.swap(torch.stack(sums if self.is_ascending else sums[::-1]))


def _jacobian(rows: torch.Tensor, roots: torch.Tensor, order: str, basis: str) -> _Jacobian | _SeriesJacobian:
    return _Jacobian(rows, roots, order) if basis == "power" else _SeriesJacobian(rows, roots, order, basis)


# The public ways to give an operator derivatives lose them without a word: `register_autograd` in forward mode, and
# an `autograd.Function` in nested forward mode and in a traced graph. This acts as a built-in operator's kernel does.
class _Derivatives(torch.autograd.function._SingleLevelFunction):
    @staticmethod
    def forward(context: Any, rows: torch.Tensor, found: list[torch.Tensor], settings: Settings) -> torch.Tensor:
        roots = found.pop()
        context.save_for_backward(rows, roots)
        context.save_for_forward(rows, roots)
        context.layout = settings.order, settings.basis
        return roots

    @staticmethod
    def backward(context: Any, gradient: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        rows, roots = context.saved_tensors
        return _jacobian(rows, roots, *context.layout).pull(gradient, not rows.is_complex()), None, None

    @staticmethod
    def jvp(context: Any, tangent: torch.Tensor, *_: None) -> torch.Tensor:
        rows, roots = context.saved_tensors
        # Outer transforms must see these steps, and this one must not.
        with forward_ad._set_fwd_grad_enabled(True):
            change = _jacobian(forward_ad.unpack_dual(rows, level=0).primal, roots, *context.layout).push(tangent)
            return (change if roots.is_complex() else change.real).contiguous()


def _run_with_derivatives(rows: torch.Tensor, *options: Any) -> torch.Tensor:
    with torch._C._AutoDispatchBelowAutograd():
        roots = _ROOTS(rows, *options)
    with enable_single_level_autograd_function():
        # In a list, the roots are not taken for an input.
        return _Derivatives.apply(rows, [roots], _settings(*options))


_LIBRARY = torch.library.Library("icosolve", "DEF")
_LIBRARY.define(
    "roots(Tensor rows, str? method, str device, str order, float tolerance, int? threads, float[]? between,"
    " str? offload, int? follow, str? adapter=None, str basis='power') -> Tensor"
)
_ROOTS = torch.ops.icosolve.roots.default
_LIBRARY.impl("roots", _run, "CompositeExplicitAutograd")
_LIBRARY.impl("roots", _run_with_derivatives, "Autograd")
torch.library.register_fake(_ROOTS, _describe, lib=_LIBRARY)
torch.library.register_vmap(_ROOTS, _batch, lib=_LIBRARY)
