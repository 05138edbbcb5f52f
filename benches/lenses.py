"""A whole job: magnifications along tracks, from Python on one thread, against VBMicrolensing in a compiled loop."""

from functools import partial
from pathlib import Path

import numpy as np

from icosolve import lens
from timing import LENS_PEER, Array, columns, from_python, print_heading, print_row, run, settings, take_turns

SEPARATIONS = [0.8, 1.0, 1.3]
# As the peer numbers them.
TRIPLE_METHODS = ["Singlepoly", "Multipoly", "Nopoly"]
TRIPLES = {
    "Three stars": [1, 0.5, 0.3],
    "A star and two planets": [1, 1e-3, 1e-4],
    "A planet of a binary star": [1, 0.5, 1e-4],
}


def track(separation: float, mass_ratio: float) -> Array:
    """Straight across a caustic, and as far again as it is wide on each side."""
    s = separation
    size = min(mass_ratio**0.5, 0.25)
    # A close binary's outer caustics lie off the axis.
    height = 2 * (mass_ratio * (1 / s**2 - 1)) ** 0.5 if s < 1 and mass_ratio < 0.1 else 0.1 * size
    centre = (s - 1 / s if mass_ratio < 0.1 else 0) + 1j * height
    return np.asarray(centre + np.linspace(-4, 4, settings.rows) * size * np.exp(0.6j))


def long_track(length: float, through: complex) -> Array:
    return np.asarray(through + np.linspace(-0.5, 0.5, settings.rows) * length * np.exp(0.6j))


def compare_lens(
    names: list[str], sources: Array, masses: tuple[Array, Array], peers: list[list[float]], folder: Path
) -> None:
    """Against the fastest of the peer's settings."""
    path = folder / "sources.raw"
    find = partial(lens.magnification, sources, *masses, threads=1)
    sources.tofile(path)

    def peer(arguments: list[float]) -> float:
        return float(run(LENS_PEER, path, folder / "totals.raw", *arguments))

    seconds = take_turns(from_python(find), [partial(peer, words) for words in peers])
    assert np.median(abs(np.fromfile(folder / "totals.raw") / find() - 1)) < 1e-6, "the peer has another lens"
    ours, theirs = (group / len(sources) * 1e9 for group in seconds)
    print_row(*names, *ours, theirs.min(), *theirs.min() / ours)


def fit_one_source(calls: int, source: complex) -> None:
    for _ in range(calls):
        lens.magnification(source, *lens.binary(1.3, 1e-3))


def compare_one_source() -> None:
    caption = "Microseconds for `lens.binary` and `lens.magnification` together, for one source."
    print_heading(caption, "Source", *columns("Time"))
    calls = settings.rows // 10
    for name, source in [("Clear of the caustics", 2 + 1j), ("Inside one", 0.53 + 0.001j)]:
        [seconds] = take_turns(from_python(partial(fit_one_source, calls, source)))
        print_row(name, *seconds / calls * 1e6)


def compare(folder: Path) -> None:
    caption = "Magnifications from Python, in nanoseconds a source, against VBMicrolensing's fastest method."
    print_heading(caption, "Lens", "Track", *columns("icosolve"), "VBMicrolensing", *columns("Lead"))
    baseline = long_track(80, 0.1j)
    for q in [0.3, 1e-3, 1e-6]:
        for s in SEPARATIONS:
            across = track(s, q)
            tracks = {"Baseline": baseline, "Event": long_track(3, across.mean()), "Caustic": across}
            for kind, sources in tracks.items():
                compare_lens([f"q = {q:g}, s = {s:g}", kind], sources, lens.binary(s, q), [[s, q]], folder)
    positions = np.array([0, 1.2, 0.9 * np.exp(2j)])
    for name, ratios in TRIPLES.items():
        masses = np.divide(ratios, sum(ratios))
        geometry = np.column_stack([positions.real, positions.imag, masses]).ravel().tolist()
        peers = [[method, *geometry] for method in range(len(TRIPLE_METHODS))]
        for kind, sources in {"Baseline": baseline, "Caustic": track(1, 0.3)}.items():
            compare_lens([name, kind], sources, (positions, masses), peers, folder)
    compare_one_source()
