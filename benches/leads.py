"""The lead over the solvers that users run, from Python with default settings on one thread."""

import statistics
import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import starmap
from pathlib import Path

import numpy as np

import icosolve
from timing import ROUNDS, RUST_PEERS, SKOWRON_GOULD, Array, generated, run, timed

# Every workload is cut or repeated to this many rows.
ROWS = 100_000
# Seconds for one pass. Some peers never finish some rows.
TIME_LIMIT = 20.0
ALL_ROOTS = ["caustic", "off-centre", "planet", "lagrange", "lens", "font", "bezier", "real", "complex"]
HARD = ["integer", "sparse", "spread", "clustered", "multiple", "extreme"]
UNIT_INTERVAL = ["font", "bezier", "real"]
OTHER_DEGREES = [
    ("real", 2),
    ("real", 3),
    ("real", 4),
    ("real", 6),
    ("complex", 10),
    ("triple-lens", 10),
    ("complex", 20),
]
OTHER_DEGREES_IN_UNIT_INTERVAL = [("real", 3), ("real", 4), ("real", 9)]


@dataclass
class Workload:
    name: str
    rows: Array


def take_turns_within_limits(solvers: dict[str, Callable[[], float]]) -> dict[str, list[float] | str]:
    """Each solver's seconds in every round, or why it has none."""
    times: dict[str, list[float]] = {name: [] for name in solvers}
    failures: dict[str, str] = {}
    for _ in range(ROUNDS):
        for name, measure in solvers.items():
            try:
                if name not in failures:
                    times[name].append(measure())
            except subprocess.TimeoutExpired:
                failures[name] = f"over {TIME_LIMIT:.0f} s"
            except subprocess.CalledProcessError:
                failures[name] = "fails"
    return {**times, **failures}


def peer(command: list[object], rows: Array, path: Path) -> Callable[[], float]:
    rows[:, ::-1].tofile(path)
    return lambda: float(run(*command, rows.shape[1] - 1, path, path.with_suffix(".roots"), limit=TIME_LIMIT))


def print_row(name: str, ours: Callable[[], object], peers: dict[str, Callable[[], float]]) -> float:
    """Returns the median, over the rounds, of the fastest peer's time divided by ours."""
    results = take_turns_within_limits({"icosolve": partial(timed, ours), **peers})
    own, *others = (times for times in results.values() if isinstance(times, list))
    fastest = min(others, key=statistics.median, default=[np.nan] * ROUNDS)
    lead = statistics.median(theirs / mine for theirs, mine in zip(fastest, own, strict=True))
    cells = [t if isinstance(t, str) else f"{statistics.median(t) / ROWS * 1e9:,.0f}" for t in results.values()]
    print(f"| {name} | {' | '.join(cells)} | {lead:.{1 if lead >= 1 else 2}f} |", flush=True)
    return lead


def compare_all_roots(workloads: Iterable[Workload], folder: Path) -> None:
    print("\n| All roots, ns per row | icosolve | Skowron–Gould, warm | `aberth` crate | Lead |\n|---|--:|--:|--:|--:|")
    for workload in workloads:
        rows = workload.rows
        kind = "complex" if np.iscomplexobj(rows) else "real"
        peers = {
            "Skowron–Gould": peer([SKOWRON_GOULD], rows.astype(complex), folder / "complex.raw"),
            "aberth": peer([RUST_PEERS, f"aberth-{kind}"], rows, folder / "rows.raw"),
        }
        print_row(workload.name, partial(icosolve.solve, rows, threads=1), peers)


def compare_unit_interval(workloads: Iterable[Workload], folder: Path) -> None:
    print("\n| Real roots in [0, 1], ns per row | icosolve | polycool | Lead |\n|---|--:|--:|--:|")
    leads = []
    for workload in workloads:
        peers = {"polycool": peer([RUST_PEERS, "polycool-unit"], workload.rows, folder / "rows.raw")}
        ours = partial(icosolve.real_roots, workload.rows, between=(0, 1), threads=1)
        leads.append(print_row(workload.name, ours, peers))
    print(f"| Geometric mean | | | {statistics.geometric_mean(leads):.1f} |")


def compare_families(folder: Path) -> None:
    def family(name: str) -> Workload:
        return Workload(f"`{name}`", np.load(generated(name, ROWS, folder / "rows.npy")))

    compare_all_roots(map(family, ALL_ROOTS + HARD), folder)
    compare_unit_interval(map(family, UNIT_INTERVAL), folder)


def compare_degrees(folder: Path) -> None:
    def family(name: str, degree: int) -> Workload:
        rows = np.load(generated(name, ROWS, folder / "rows.npy", "--degree", degree))
        return Workload(f"`{name}`, degree {degree}", rows)

    compare_all_roots(starmap(family, OTHER_DEGREES), folder)
    compare_unit_interval(starmap(family, OTHER_DEGREES_IN_UNIT_INTERVAL), folder)


def from_file(path: Path) -> Workload:
    rows = np.load(path)
    rows = rows.reshape(-1, rows.shape[-1])[:ROWS].astype(complex if np.iscomplexobj(rows) else float)
    return Workload(path.name, np.resize(rows, (ROWS, rows.shape[1])))


def compare_files(paths: list[Path], folder: Path) -> None:
    workloads = [from_file(path) for path in paths]
    compare_all_roots(workloads, folder)
    if real := [workload for workload in workloads if not np.iscomplexobj(workload.rows)]:
        compare_unit_interval(real, folder)
