"""What the comparisons share: the programs that `benches/compare` builds, and taking turns."""

import statistics
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

TARGET = Path(__file__).resolve().parent.parent / "target"
ICOSOLVE = TARGET / "release/icosolve"
RUST_PEERS = TARGET / "peers/release/examples/peers"
GSL = TARGET / "peers/gsl"
SKOWRON_GOULD = TARGET / "peers/skowron_gould"
LENS_PEER = TARGET / "peers/lens"
SMALL_CALLS = TARGET / "peers/small_calls"
ROUNDS = 9


@dataclass
class Entry:
    """One solver. `measure` runs it once and gives seconds per row; `roots` gives what it found."""

    name: str
    measure: Callable[[], float]
    roots: Callable[[], Array] | None = None
    is_all_roots_peer: bool = False
    times: list[float] = field(default_factory=list)

    @property
    def median(self) -> float:
        return statistics.median(self.times)


def run(*command: object, limit: float | None = None) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True, timeout=limit).stdout


def generated(family: str, rows: int, path: Path, *flags: object) -> Path:
    run(ICOSOLVE, "generate", family, "-n", rows, "-o", path, *flags)
    return path


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def take_turns(entries: list[Entry]) -> None:
    """Interleaves the solvers, so that a busy spell on the machine hits them all."""
    for _ in range(ROUNDS):
        for entry in entries:
            entry.times.append(entry.measure())
