"""What the comparisons share: the programs that `benches/build_peers` builds, the method of timing, and tables."""

import math
import multiprocessing
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# Runs a solver once and gives the seconds that count.
Measure = Callable[[], float]

TARGET = Path(__file__).resolve().parent.parent / "target"
ICOSOLVE = Path(os.environ.get("ICOSOLVE_PROGRAM", TARGET / "release/icosolve"))
RUST_PEERS = TARGET / "peers/release/examples/peers"
GSL = TARGET / "peers/gsl"
SKOWRON_GOULD = TARGET / "peers/skowron_gould"
LENS_PEER = TARGET / "peers/lens"
SMALL_CALLS = TARGET / "peers/small_calls"

# A solver sits out the remaining rounds once it has taken this many seconds.
TIME_SHARE = 1.5
# Seconds for one pass of a peer. Some never finish some rows.
TIME_LIMIT = 3.0


@dataclass
class Settings:
    rounds: int = 9
    rows: int = 20_000
    # Shrinks the problems that `rows` does not.
    is_quick: bool = False


settings = Settings()


def run(*command: object, limit: float | None = None, isa: str = "") -> str:
    words = [str(word) for word in command]
    environment = (os.environ | {"ICOSOLVE_ISA": isa}) if isa else None
    return subprocess.run(words, check=True, capture_output=True, text=True, timeout=limit, env=environment).stdout


@cache
def instruction_sets() -> dict[str, str]:
    """The values of ICOSOLVE_ISA that differ here, each with what icosolve then uses. The widest is last."""
    caps: dict[str, str] = {}
    for cap in ["avx2", "avx512"]:
        name = run(ICOSOLVE, "devices", isa=cap).partition("(")[2].partition(")")[0]
        if name not in caps.values():
            caps[cap] = name
    return caps


def generated(family: str, rows: int, path: Path, degree: int = 5) -> Path:
    run(ICOSOLVE, "generate", family, "-n", rows, "-o", path, "--degree", degree)
    return path


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def cap_instruction_set(isa: str) -> None:
    os.environ["ICOSOLVE_ISA"] = isa


@cache
def worker(isa: str) -> ProcessPoolExecutor:
    """icosolve reads its cap once, so each needs a process of its own."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), cap_instruction_set, (isa,))


def in_workers(measure: Measure) -> list[Measure]:
    """One measure for each instruction set."""

    def in_worker(isa: str) -> float:
        return worker(isa).submit(measure).result()

    return [partial(in_worker, isa) for isa in instruction_sets()]


def from_python(action: Callable[[], object]) -> list[Measure]:
    return in_workers(partial(timed, action))


def from_c(rows: Array, rows_a_call: int, path: Path, between: Sequence[float] = ()) -> list[Measure]:
    """One measure for each instruction set. Each leaves its roots beside `path`, with the suffix `.roots`."""
    rows.tofile(path)
    kind = "complex" if np.iscomplexobj(rows) else "real"
    arguments = [kind, rows_a_call, rows.shape[1] - 1, path, path.with_suffix(".roots"), *between]

    def measure(isa: str) -> float:
        return float(run(SMALL_CALLS, *arguments, isa=isa))

    return [partial(measure, isa) for isa in instruction_sets()]


def peer(command: Sequence[object], rows: Array, path: Path) -> Measure:
    """Leaves its roots as `from_c` does. Its time is infinite if it fails or passes the limit."""
    rows[:, ::-1].tofile(path)

    def measure() -> float:
        try:
            return float(run(*command, rows.shape[1] - 1, path, path.with_suffix(".roots"), limit=TIME_LIMIT))
        except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
            return math.inf

    return measure


def take_turns(*groups: Sequence[Measure], time_share: float = TIME_SHARE) -> list[Array]:
    """Each solver's best time, grouped as given. They take turns, so that a busy spell on the machine hits them all."""
    times: list[list[list[float]]] = [[[] for _ in group] for group in groups]
    for _ in range(settings.rounds):
        for group, group_times in zip(groups, times, strict=True):
            for measure, so_far in zip(group, group_times, strict=True):
                if sum(so_far) < time_share:
                    so_far.append(measure())
    return [np.array([min(rounds) for rounds in group_times]) for group_times in times]


def columns(title: str) -> list[str]:
    """A heading for each instruction set."""
    names = instruction_sets().values()
    return [f"{title}, {name}" for name in names] if len(names) > 1 else [title]


def cell(value: str | float) -> str:
    if isinstance(value, str):
        return value
    if math.isinf(value):
        return "fails"
    if value >= 20:
        return f"{value:,.0f}"
    return f"{value:.1f}" if value >= 2 else f"{value:#.3g}" if value >= 1 else f"{value:.2g}"


def print_row(*cells: str | float) -> None:
    print(f"| {' | '.join(map(cell, cells))} |", flush=True)


def print_heading(caption: str, *titles: str) -> None:
    print(f"\n{caption}\n")
    print_row(*titles)
    print("|---|" + "--:|" * (len(titles) - 1))
