from typing import Any, final

from numpy.typing import NDArray

from ._eager import Settings

VERSION: str

class NoAdapterError(RuntimeError): ...

@final
class Totals:
    direct: int
    interval: int
    rescued: int
    invalid: int
    proved_on_device: int
    first_invalid: tuple[int, str] | None
    method: str
    device: str
    device_fault: str | None

def solve_into(
    coefficients: NDArray[Any],
    roots: NDArray[Any],
    settings: Settings,
    degree: int = 5,
    between: tuple[float, float] | None = None,
    ends: list[NDArray[Any]] | None = None,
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
def shader(degree: int) -> str: ...
def enclose_into(
    coefficients: NDArray[Any],
    centres: NDArray[Any],
    radii: NDArray[Any],
    settings: Settings,
    degree: int,
    rtol: float,
    atol: NDArray[Any],
) -> Totals: ...
