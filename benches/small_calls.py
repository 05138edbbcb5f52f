"""The lead when each call brings only a few rows: from a C program, and from Python."""

import statistics
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import icosolve
from leads import ROWS, peer
from timing import ROUNDS, SKOWRON_GOULD, SMALL_CALLS, Entry, generated, run, take_turns

WORKLOADS = [("complex", 5), ("caustic", 5), ("complex", 3), ("complex", 10)]
ROWS_A_CALL = [1, 2, 4, 8, 32, ROWS]


def from_c(size: int, degree: int, path: Path) -> float:
    return float(run(SMALL_CALLS, size, degree, path, path.with_suffix(".roots")))


def compare(folder: Path) -> None:
    print(f"\n| Lead from C, by rows a call | Skowron–Gould, ns | {' | '.join(f'{size:,}' for size in ROWS_A_CALL)} |")
    print("|---|" + "--:|" * (len(ROWS_A_CALL) + 1))
    for family, degree in WORKLOADS:
        rows, path = np.load(generated(family, ROWS, folder / "rows.npy", "--degree", degree)), folder / "ours.raw"
        rows.tofile(path)
        theirs = Entry("peer", peer([SKOWRON_GOULD], rows, folder / "theirs.raw"))
        ours = [Entry(str(size), partial(from_c, size, degree, path)) for size in ROWS_A_CALL]
        take_turns([theirs, *ours])
        leads = (f"{statistics.median(np.divide(theirs.times, entry.times)):.2f}" for entry in ours)
        print(f"| `{family}`, degree {degree} | {theirs.median / ROWS * 1e9:,.0f} | {' | '.join(leads)} |", flush=True)

    rows = np.load(generated("complex", 8, folder / "rows.npy"))
    calls = {"one quintic": partial(icosolve.solve, rows[0]), "eight": partial(icosolve.solve, rows)}
    print("\n| From Python | µs a call |\n|---|--:|")
    for name, call in (calls | {"one by `numpy.roots`": partial(np.roots, rows[0])}).items():
        print(f"| {name} | {statistics.median(timeit.repeat(call, number=1000, repeat=ROUNDS)) * 1e3:.1f} |")
