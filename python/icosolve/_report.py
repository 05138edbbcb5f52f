"""What a call did, and the devices that it can do it on."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from . import _native


class Status(IntEnum):
    """The codes in `Report.status`. All but `SOLVED` are bad rows, whose roots are NaN."""

    SOLVED = 0
    ALL_ZERO = 1
    NOT_FINITE = 2
    OUT_OF_RANGE = 3
    DEGENERATE = 4
    UNPROVED = 5
    EMPTY_INTERVAL = 6


@dataclass(frozen=True)
class DeviceInfo:
    """An adapter and its backend, or the CPU's instruction set. A "software" adapter emulates a GPU."""

    name: str
    kind: Literal["gpu", "software", "cpu"]


@dataclass(frozen=True, eq=False)
class Report:
    """How a call went.

    Attributes
    ----------
    status : uint8 array with the leading shape of the result
        Each row's `Status`.
    rows, direct, rescued, invalid : int
        All rows, and those that were solved in the usual way, in a slower one, and not at all.
    interval : int
        Those of the direct rows that took the interval route.
    proved_on_device : int
        The rows whose proof ran on a GPU.
    rescued_by : dict
        The rescued rows, counted by how they ended.
    method : str
        What found all roots of a row, where they were needed.
    device : DeviceInfo
        Where the kernel ran.
    device_fault : str or None
        What went wrong, if the device failed and the CPU finished the work. The roots are still proved.
    """

    status: NDArray[np.uint8]
    rows: int
    direct: int
    rescued: int
    invalid: int
    interval: int
    proved_on_device: int
    rescued_by: dict[str, int]
    method: str
    device: DeviceInfo
    device_fault: str | None


def report_of(totals: _native.Totals, leading: tuple[int, ...]) -> Report:
    return Report(
        status=totals.status().reshape(leading),
        rows=totals.rows,
        direct=totals.direct,
        rescued=totals.rescued,
        invalid=totals.invalid,
        interval=totals.interval,
        proved_on_device=totals.proved_on_device,
        rescued_by=dict(totals.rescued_by()),
        method=totals.method,
        device=DeviceInfo(*totals.device_info()),
        device_fault=totals.device_fault,
    )


def adapters() -> list[DeviceInfo]:
    """The graphics adapters that can run the solver, best first. The keyword `adapter` takes any part of a name.

    Asking loads the graphics drivers.
    """
    return [DeviceInfo(name, kind) for name, kind in _native.adapters()]
