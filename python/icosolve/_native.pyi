from typing import Any, Literal, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

from ._eager import Settings

VERSION: str

_Device: TypeAlias = tuple[str, Literal["gpu", "software", "cpu"]]
_Root: TypeAlias = tuple[str | None, str, tuple[float, float]]
_Factor: TypeAlias = tuple[str, int, str | None, str | None, list[_Root]]

class NoAdapterError(RuntimeError): ...

@final
class Totals:
    rows: int
    direct: int
    interval: int
    rescued: int
    invalid: int
    proved_on_device: int
    first_invalid: tuple[int, str] | None
    method: str
    device: str
    device_fault: str | None
    def device_info(self) -> _Device: ...
    def rescued_by(self) -> list[tuple[str, int]]: ...
    def status(self) -> NDArray[np.uint8]: ...

def solve_into(
    coefficients: NDArray[Any],
    degree: int,
    settings: Settings,
    kind: Literal["roots", "real_roots", "discs", "counts"],
    arguments: tuple[NDArray[Any] | float | str, ...],
) -> Totals: ...
def solve_one(row: object) -> NDArray[Any] | None: ...
def roots_of_any_size(row: NDArray[Any]) -> NDArray[Any]: ...
def follow(roots: NDArray[Any], shape: tuple[int, int, int]) -> None: ...
def c_functions() -> list[tuple[str, int]]: ...
def last_cause() -> str | None: ...
def lens_into(
    scenes: tuple[NDArray[Any], NDArray[Any], NDArray[Any]],
    count: int,
    options: tuple[float, int | None],
    magnifications: NDArray[Any],
    images: NDArray[Any] | None,
) -> tuple[list[int], tuple[int, str] | None]: ...
def lens_totals(sources: object, positions: object, masses: object, options: object) -> NDArray[Any] | None: ...
def lens_binary(separation: float, mass_ratio: float) -> tuple[NDArray[Any], NDArray[Any]]: ...
def inverse_offsets_into(
    scenes: tuple[NDArray[Any], NDArray[Any], NDArray[Any]], count: int, images: NDArray[Any], inverses: NDArray[Any]
) -> None: ...
def shader(degree: int) -> str: ...
def adapters() -> list[_Device]: ...
def radicals(polynomial: str) -> tuple[bool, list[_Factor], list[tuple[str, str]]]: ...
