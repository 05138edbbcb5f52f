"""Solves a Dask array block by block. Dask itself is never imported, so it stays optional."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._eager import Settings, check_dtype, check_shape, solve_now


def is_dask_array(value: object) -> bool:
    array_type = getattr(sys.modules.get("dask.array"), "Array", None)
    return array_type is not None and isinstance(value, array_type)


def solve_later(coefficients: Any, settings: Settings) -> Any:
    check_dtype(coefficients.dtype)
    check_shape(coefficients.shape)
    terms = coefficients.shape[-1]
    # Bad options fail now and not on a worker. Only the workers need to have a GPU.
    opens_gpu = settings.device == "gpu" and (settings.method != "aberth" or settings.offload == "all")
    solve_now(np.empty((0, terms)), replace(settings, device="auto") if opens_gpu else settings)
    rows = coefficients.rechunk({coefficients.ndim - 1: terms})
    return rows.map_blocks(
        solve_block,
        # Dask already runs a task on every core.
        settings=replace(settings, threads=settings.threads or 1),
        chunks=(*rows.chunks[:-1], (terms - 1,)),
        meta=np.empty((0,) * rows.ndim, settings.dtype),
    )


def solve_block(block: NDArray[Any], settings: Settings, block_id: tuple[int, ...] = ()) -> NDArray[Any]:
    return solve_now(block, settings, f" of block {list(block_id[:-1])}")
