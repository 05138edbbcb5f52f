"""Inner loops at low degrees: the plain C functions against closed forms and polycool, for time and for wrong rows."""

import math
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from typing import Any

import flint
import numpy as np

from timing import GSL, RUST_PEERS, Array, columns, from_c, peer, print_heading, print_row, settings, take_turns

PEER_TOLERANCE = 1e-6
OWN_TOLERANCE = 1e-12
FLINT_ROWS = 100
KINDS = ["Gaussian", "Close roots", "Tiny leading term", "Spread roots"]


@dataclass
class Task:
    name: str
    degree: int
    peer_name: str
    command: list[object]
    # Empty for all roots.
    between: tuple[float, ...] = ()


TASKS = [
    Task("All roots", 2, "GSL", [GSL]),
    Task("All roots", 3, "GSL", [GSL]),
    Task("All roots", 4, "Ferrari on GSL", [GSL]),
    Task("Real roots", 4, "kurbo", [RUST_PEERS, "kurbo"], (-math.inf, math.inf)),
    *(Task("In [0, 1]", n, "polycool", [RUST_PEERS, "polycool-unit"], (0, 1)) for n in [3, 4, 5]),
    *(Task("In [0, ∞)", n, "polycool", [RUST_PEERS, "polycool-positive"], (0, math.inf)) for n in [3, 4, 5]),
]


def with_roots(roots: Array) -> Array:
    rows = np.ones((len(roots), 1))
    for root in roots.T:
        rows = np.pad(rows, [(0, 0), (0, 1)]) - root[:, None] * np.pad(rows, [(0, 0), (1, 0)])
    return rows


def rows_of_each_kind(degree: int, count: int) -> list[Array]:
    random = np.random.default_rng(degree)
    gaussian = random.normal(size=(count, degree + 1))
    close = random.uniform(size=(count, degree))
    close[:, 1] = close[:, 0] * (1 + 10 ** random.uniform(-9, -3, count))
    tiny_leading = gaussian.copy()
    tiny_leading[:, 0] *= 10 ** random.uniform(-16, -4, count)
    spread = random.choice([-1, 1], (count, degree)) * 10 ** random.uniform(-6, 6, (count, degree))
    return [gaussian, with_roots(close), tiny_leading, with_roots(spread)]


def flint_roots(row: Array, between: tuple[float, ...]) -> list[complex]:
    polynomial = flint.fmpq_poly([flint.fmpq(*term.as_integer_ratio()) for term in row[::-1].tolist()])
    distinct: Any = polynomial.complex_roots()
    roots = [root for root, multiplicity in distinct for _ in range(multiplicity)]
    if between:
        roots = [root for root in roots if root.imag == 0 and between[0] <= float(root.real) <= between[1]]
    return [complex(root) for root in roots] + [complex(math.nan)] * (len(row) - 1 - len(roots))


def is_wrong(found: Array, truth: Array, tolerance: float) -> Array:
    """For each row, whether the count of real roots differs or no pairing is within the tolerance. NaN is no root."""

    def real_count(roots: Array) -> Array:
        return np.asarray((np.isfinite(roots) & (roots.imag == 0)).sum(axis=1))

    is_near = np.isclose(found[:, :, None], truth[:, None, :], rtol=tolerance, atol=0, equal_nan=True)
    places = range(truth.shape[1])
    pairs_off = np.any([is_near[:, places, order].all(axis=1) for order in permutations(places)], axis=0)
    return np.asarray(~pairs_off | (real_count(found) != real_count(truth)))


def own_roots(task: Task, rows: Array, rows_a_call: int, folder: Path) -> Array:
    from_c(rows, rows_a_call, folder / "ours.raw", task.between)[-1]()
    return np.fromfile(folder / "ours.roots", float if task.between else complex).reshape(-1, task.degree)


def judge(task: Task, rows: Array, folder: Path) -> tuple[str, int]:
    """The share of rows that the peer gets wrong, and how many of the sample we do, alone or in a batch."""
    batch = own_roots(task, rows, len(rows), folder)
    alone = own_roots(task, rows[:FLINT_ROWS], 1, folder)
    exact = np.array([flint_roots(row, task.between) for row in rows[:FLINT_ROWS]])
    own_wrong = int((is_wrong(alone, exact, OWN_TOLERANCE) | is_wrong(batch[:FLINT_ROWS], exact, OWN_TOLERANCE)).sum())
    if math.isinf(peer(task.command, rows, folder / "peer.raw")()):
        return "fails", own_wrong
    theirs = np.fromfile(folder / "peer.roots", complex).reshape(-1, task.degree)
    share = is_wrong(theirs, batch, PEER_TOLERANCE).mean()
    return f"{share:.2%}" if share else "0", own_wrong


def compare(folder: Path) -> None:
    caption = (
        "Nanoseconds for a real Gaussian row, from C. A peer has no batch form, so its time is that of a loop. "
        f"The next columns give the share of {settings.rows:,} rows of each kind that the peer gets wrong: against our "
        f"proved roots, the count of real roots differs or a root is off by over a relative {PEER_TOLERANCE:g}. "
        "Close roots are a relative 1e-9 to 1e-3 apart, a tiny leading term is scaled by 1e-16 to 1e-4, and spread "
        f"roots go from 1e-6 to 1e6. The last column judges ours against FLINT, at {OWN_TOLERANCE:g}, "
        f"on {FLINT_ROWS} rows of each kind."
    )
    times = ["Its time", *columns("Ours, one row"), *columns("Ours, a batch")]
    print_heading(caption, "Task", "Degree", "Peer", *times, *KINDS, "Ours wrong")
    for task in TASKS:
        # These solvers are so fast that the usual rows would take under a millisecond.
        rows = np.random.default_rng(0).normal(size=(5 * settings.rows, task.degree + 1))
        seconds = take_turns(
            [peer(task.command, rows, folder / "peer.raw")],
            from_c(rows, 1, folder / "ours.raw", task.between),
            from_c(rows, len(rows), folder / "ours.raw", task.between),
        )
        verdicts = [judge(task, kind, folder) for kind in rows_of_each_kind(task.degree, settings.rows)]
        shares = [share for share, _ in verdicts]
        own = f"{sum(wrong for _, wrong in verdicts)} of {FLINT_ROWS * len(KINDS)}"
        nanoseconds = np.concatenate(seconds) / len(rows) * 1e9
        print_row(task.name, str(task.degree), task.peer_name, *nanoseconds, *shares, own)
