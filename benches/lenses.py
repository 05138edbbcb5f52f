"""A whole job: magnifications along tracks, from Python on one thread, against VBMicrolensing in a compiled loop."""

import statistics
from functools import partial
from pathlib import Path

import numpy as np

from icosolve import lens
from timing import LENS_PEER, Array, Entry, run, take_turns, timed

SOURCES = 50_000
SEPARATIONS = [0.8, 1.0, 1.3]
# As the peer numbers them.
TRIPLE_METHODS = ["Singlepoly", "Multipoly", "Nopoly"]


def track(separation: float, mass_ratio: float) -> Array:
    """Straight across a caustic, and as far again as it is wide on each side."""
    s, size = separation, min(mass_ratio**0.5, 0.25)
    # A close binary's outer caustics lie off the axis.
    height = 2 * (mass_ratio * (1 / s**2 - 1)) ** 0.5 if s < 1 and mass_ratio < 0.1 else 0.1 * size
    centre = (s - 1 / s if mass_ratio < 0.1 else 0) + 1j * height
    return np.asarray(centre + np.linspace(-4, 4, SOURCES) * size * np.exp(0.6j))


def print_row(name: str, sources: Array, masses: tuple[Array, Array], peers: list[list[float]], folder: Path) -> None:
    """Against the fastest of the peer's settings."""
    path, find = folder / "sources.raw", partial(lens.magnification, sources, *masses, threads=1)
    sources.tofile(path)

    def peer(arguments: list[float]) -> float:
        return float(run(LENS_PEER, path, folder / "totals.raw", *arguments))

    ours, theirs = Entry("icosolve", partial(timed, find)), [Entry(str(words), partial(peer, words)) for words in peers]
    take_turns([ours, *theirs])
    assert np.median(abs(np.fromfile(folder / "totals.raw") / find() - 1)) < 1e-6, "the peer has another lens"
    lead = statistics.median(np.divide(min(theirs, key=lambda entry: entry.median).times, ours.times))
    times = [" / ".join(f"{entry.median / SOURCES * 1e9:,.0f}" for entry in side) for side in ([ours], theirs)]
    print(f"| {name} | {' | '.join(times)} | {lead:.1f} |", flush=True)


def compare(folder: Path) -> None:
    print("\n| Magnifications, ns per source | icosolve | VBMicrolensing | Lead |\n|---|--:|--:|--:|")
    for q in [0.3, 1e-3, 1e-6]:
        for s in SEPARATIONS:
            print_row(f"q = {q:g}, s = {s:g}", track(s, q), lens.binary(s, q), [[s, q]], folder)
    positions = np.array([0, 1.2, 0.9 * np.exp(2j)])
    for name, ratios in [("Three stars", [1, 0.5, 0.3]), ("A star and two planets", [1, 1e-3, 1e-4])]:
        masses = np.divide(ratios, sum(ratios))
        geometry = np.column_stack([positions.real, positions.imag, masses]).ravel().tolist()
        peers = [[method, *geometry] for method in range(len(TRIPLE_METHODS))]
        print_row(f"{name}, by {' / '.join(TRIPLE_METHODS)}", track(1, 0.3), (positions, masses), peers, folder)
