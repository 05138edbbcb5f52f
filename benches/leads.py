"""Large batches from Python, with default settings on one thread, against the fastest peer of each degree."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

import icosolve
from timing import (
    GSL,
    RUST_PEERS,
    SKOWRON_GOULD,
    Array,
    Measure,
    columns,
    from_python,
    generated,
    peer,
    print_heading,
    print_row,
    settings,
    take_turns,
)

QUINTICS = ["caustic", "off-centre", "planet", "lagrange", "lens", "font", "bezier", "real", "complex"]
HARD_QUINTICS = ["integer", "sparse", "spread", "clustered", "multiple", "extreme"]
OTHER_DEGREES = [
    ("real", 2),
    ("real", 3),
    ("real", 4),
    ("real", 6),
    ("complex", 10),
    ("triple-lens", 10),
    ("complex", 20),
]
UNIT_INTERVAL = [("font", 5), ("bezier", 5), ("real", 5), ("real", 3), ("real", 4), ("real", 9)]


@dataclass
class Workload:
    name: str
    rows: Array


def family(name: str, degree: int, folder: Path) -> Workload:
    rows = np.load(generated(name, settings.rows, folder / "rows.npy", degree))
    return Workload(f"`{name}`" if degree == 5 else f"`{name}`, degree {degree}", rows)


def all_roots_peers(rows: Array, folder: Path) -> dict[str, Measure]:
    kind = "complex" if np.iscomplexobj(rows) else "real"
    degree = rows.shape[1] - 1
    if kind == "real" and 2 <= degree <= 4:
        return {"Ferrari on GSL" if degree == 4 else "GSL": peer([GSL], rows, folder / "gsl.raw")}
    return {
        "Skowron–Gould": peer([SKOWRON_GOULD], rows.astype(complex), folder / "skowron_gould.raw"),
        "`aberth` crate": peer([RUST_PEERS, f"aberth-{kind}"], rows, folder / "aberth.raw"),
    }


def compare_all_roots(workloads: Iterable[Workload], folder: Path, with_aberth: bool) -> None:
    caption = "All roots from Python, in nanoseconds a row."
    titles = [*columns("icosolve"), "Fastest peer", "Its time", *columns("Lead")]
    if with_aberth:
        caption += ' The last columns give our own `method="aberth"`, and its time divided by the default\'s.'
        titles += columns("Our `aberth`") + columns("Default's gain")
    print_heading(caption, "Rows", *titles)
    for workload in workloads:
        solve = partial(icosolve.solve, workload.rows, threads=1)
        peers = all_roots_peers(workload.rows, folder)
        by_aberth = from_python(partial(solve, method="aberth")) if with_aberth else []
        seconds = take_turns(from_python(solve), list(peers.values()), by_aberth)
        ours, theirs, aberth = (group / len(workload.rows) * 1e9 for group in seconds)
        cells = [*ours, list(peers)[theirs.argmin()], theirs.min(), *theirs.min() / ours]
        if with_aberth:
            cells += [*aberth, *aberth / ours]
        print_row(workload.name, *cells)


def compare_unit_interval(workloads: Iterable[Workload], folder: Path) -> None:
    caption = "Real roots in [0, 1] from Python, in nanoseconds a row."
    print_heading(caption, "Rows", *columns("icosolve"), "polycool", *columns("Lead"))
    for workload in workloads:
        solve = partial(icosolve.real_roots, workload.rows, between=(0, 1), threads=1)
        polycool = peer([RUST_PEERS, "polycool-unit"], workload.rows, folder / "polycool.raw")
        ours, theirs = (group / len(workload.rows) * 1e9 for group in take_turns(from_python(solve), [polycool]))
        print_row(workload.name, *ours, *theirs, *theirs / ours)


def compare_quintics(folder: Path) -> None:
    compare_all_roots((family(name, 5, folder) for name in QUINTICS + HARD_QUINTICS), folder, with_aberth=True)
    rows = family("complex", 5, folder).rows
    solve = from_python(partial(icosolve.solve, rows, threads=1))
    enclose = from_python(partial(icosolve.enclose, rows, rtol=1e-12, threads=1))
    solving, enclosing = take_turns(solve[-1:], enclose[-1:])
    print(f"\n`enclose` takes {enclosing[0] / solving[0]:.1f} times as long as `solve` on `complex`.")


def compare_degrees(folder: Path) -> None:
    workloads = (family(name, degree, folder) for name, degree in OTHER_DEGREES)
    compare_all_roots(workloads, folder, with_aberth=False)
    compare_unit_interval((family(name, degree, folder) for name, degree in UNIT_INTERVAL), folder)


def from_file(path: Path) -> Workload:
    """Cut or repeated to the usual number of rows."""
    rows = np.load(path)
    rows = rows.reshape(-1, rows.shape[-1])[: settings.rows].astype(complex if np.iscomplexobj(rows) else float)
    return Workload(path.name, np.resize(rows, (settings.rows, rows.shape[1])))


def compare_files(paths: list[Path], folder: Path) -> None:
    workloads = [from_file(path) for path in paths]
    compare_all_roots(workloads, folder, with_aberth=True)
    if real := [workload for workload in workloads if not np.iscomplexobj(workload.rows)]:
        compare_unit_interval(real, folder)
