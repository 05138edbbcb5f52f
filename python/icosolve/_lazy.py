"""Solves a Dask array block by block. Dask itself is never imported, so it stays optional."""

import sys
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._eager import Settings, common_shape, solve_now
from ._input import check_dtype, check_shape


def dask_array(value: object) -> Any:
    """The Dask array that this is, or that backs it if it is from xarray; otherwise None."""
    array_type = getattr(sys.modules.get("dask.array"), "Array", None)
    data = getattr(value, "data", None) if hasattr(type(value), "dims") else value
    return data if array_type is not None and isinstance(data, array_type) else None


def refuse_full_output() -> NoReturn:
    fix = "drop it, or call .compute() on the rows first"
    raise TypeError(f"full_output cannot take a Dask array, whose rows are solved later; {fix}")


def solve_later(coefficients: Any, settings: Settings, ends: tuple[Any, Any] | None) -> Any:
    check_dtype(coefficients.dtype)
    check_shape(coefficients.shape)
    terms = coefficients.shape[-1]
    dask = sys.modules["dask.array"]
    if ends is not None and isinstance(ends[0], float):
        settings = replace(settings, between=ends)
        ends = None
    elif ends is not None:
        coefficients = dask.broadcast_to(coefficients, (*common_shape(coefficients, ends), terms))
    axis = settings.followed_axis(coefficients.ndim)
    if axis is not None and len(coefficients.chunks[axis]) > 1:
        fix = f"join them first with .rechunk({{{axis}: -1}})"
        raise ValueError(f"follow cannot work across Dask chunks, and axis {axis} has several; {fix}")
    # Bad options fail now and not on a worker. Only the workers need to have a GPU.
    demands_gpu = settings.device == "gpu" or (settings.device == "auto" and settings.adapter is not None)
    opens_gpu = demands_gpu and (settings.method != "aberth" or settings.offload == "all")
    solve_now(
        np.empty((0,) * (coefficients.ndim - 1 or 1) + (terms,)),
        replace(settings, device="auto", adapter=None) if opens_gpu else settings,
    )
    rows = coefficients.rechunk({coefficients.ndim - 1: terms})
    columns = (dask.broadcast_to(dask.asarray(end), rows.shape[:-1])[..., None] for end in ends or ())
    return rows.map_blocks(
        solve_block,
        *(column.rechunk((*rows.chunks[:-1], 1)) for column in columns),
        # Dask already runs a task on every core.
        settings=replace(settings, threads=settings.threads or 1),
        chunks=(*rows.chunks[:-1], (terms - 1,)),
        meta=np.empty((0,) * rows.ndim, settings.dtype),
    )


def solve_block(block: NDArray[Any], *columns: Any, settings: Settings, block_id: tuple[int, ...] = ()) -> NDArray[Any]:
    ends = (columns[0][..., 0], columns[1][..., 0]) if columns else None
    roots: NDArray[Any] = solve_now(block, settings, place=f" of block {list(block_id[:-1])}", ends=ends)
    return roots
