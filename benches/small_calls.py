"""The lead when each call brings only a few rows: from a C program, and from Python."""

import timeit
from functools import partial
from pathlib import Path

import numpy as np

import icosolve
from leads import family
from timing import (
    SKOWRON_GOULD,
    columns,
    from_c,
    in_workers,
    peer,
    print_heading,
    print_row,
    settings,
    take_turns,
)

WORKLOADS = [("complex", 5), ("caustic", 5), ("complex", 3), ("complex", 10)]
PYTHON_CALLS = 1000


def compare(folder: Path) -> None:
    sizes = [1, 2, 4, 8, 32, settings.rows]
    caption = "The lead over Skowron–Gould from C on complex rows, by the rows in a call."
    print_heading(caption, "Rows", "Skowron–Gould, ns", *(title for size in sizes for title in columns(f"{size:,}")))
    for name, degree in WORKLOADS:
        workload = family(name, degree, folder)
        calls = [measure for size in sizes for measure in from_c(workload.rows, size, folder / "ours.raw")]
        ours, theirs = take_turns(calls, [peer([SKOWRON_GOULD], workload.rows, folder / "peer.raw")])
        print_row(workload.name, *theirs / settings.rows * 1e9, *theirs / ours)

    rows = family("complex", 5, folder).rows
    actions = {
        "One quintic": partial(icosolve.solve, rows[0]),
        "Eight": partial(icosolve.solve, rows[:8]),
        "One by `numpy.roots`": partial(np.roots, rows[0]),
    }
    print_heading("Small calls from Python.", "Call", *columns("µs"))
    measures = [in_workers(partial(timeit.timeit, action, number=PYTHON_CALLS)) for action in actions.values()]
    for name, seconds in zip(actions, take_turns(*measures), strict=True):
        print_row(name, *seconds / PYTHON_CALLS * 1e6)
