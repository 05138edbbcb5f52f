"""What the compiled forms of the solver and the lens share: their arrays, their solver and their errors."""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.extending import intrinsic, register_jitable

from . import _native

SIZE = types.uintp
ARRAY = types.voidptr
SOLVER = types.intp
# They are called by name and not by address, so that `cache=True` works.
open_solver = types.ExternalFunction("icosolve_numba_open", SOLVER(types.float64, SIZE, types.uint8))
_close = types.ExternalFunction("icosolve_numba_close", types.void(SOLVER))
# Inlined into the user's loop, constant options and sizes fold away, and reference counts cancel.
INLINED = {"forceinline": True}


class CallError(ValueError):
    """What the C interface refused. Numba makes it on the thread that called, which still has the cause."""

    def __init__(self, cause: str | None = None) -> None:
        super().__init__(cause or _native.last_cause())


def precision_of(kind: Any) -> Any:
    """float64 or complex128, whichever holds the numbers in an array, list or tuple of this type."""
    if isinstance(kind, types.BaseTuple):
        return np.result_type(np.float64, *map(precision_of, kind)).type
    if isinstance(kind, types.Array | types.List):
        return precision_of(kind.dtype)
    if isinstance(kind, types.Number | types.Boolean):
        return np.complex128 if isinstance(kind, types.Complex) else np.float64
    raise TypingError(f"icosolve takes an array, list or tuple of numbers, and not {kind}")


@intrinsic
def on_stack(typing_context: Any, numbers: Any, precision: Any) -> Any:
    """A tuple of numbers as an array in the frame of the function that calls this, which must not return it."""
    dtype = precision.dtype
    array_type = types.Array(dtype, 1, "C")

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        item_type = context.get_data_type(dtype)
        data = cgutils.alloca_once(builder, item_type, size=len(numbers))
        for k, number in enumerate(cgutils.unpack_tuple(builder, arguments[0], len(numbers))):
            builder.store(context.cast(builder, number, numbers[k], dtype), cgutils.gep(builder, data, k))
        length = context.get_constant(types.intp, len(numbers))
        itemsize = context.get_constant(types.intp, context.get_abi_sizeof(item_type))
        array = context.make_array(array_type)(context, builder)
        context.populate_array(array, data=data, shape=[length], strides=[itemsize], itemsize=itemsize, meminfo=None)
        return array._getvalue()

    return array_type(numbers, precision), generate


@register_jitable(**INLINED)
def contiguous(numbers: Any, precision: Any) -> Any:
    """It copies only what is not yet such an array."""
    return np.ascontiguousarray(np.asarray(numbers, precision))


@register_jitable(**INLINED)
def finish(solver: Any, code: Any) -> None:
    if solver != 0:
        _close(solver)
    if code < 0:
        raise CallError
