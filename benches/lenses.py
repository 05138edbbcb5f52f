"""A whole job: magnifications along tracks, from Python on one thread, against VBMicrolensing in a compiled loop."""

from functools import partial
from pathlib import Path

import numpy as np

from icosolve import lens
from timing import LENS_PEER, Array, columns, from_python, print_heading, print_row, run, settings, take_turns

SEPARATIONS = [0.8, 1.0, 1.3]
# As the peer numbers them.
TRIPLE_METHODS = ["Singlepoly", "Multipoly", "Nopoly"]


def track(separation: float, mass_ratio: float) -> Array:
    """Straight across a caustic, and as far again as it is wide on each side."""
    s, size = separation, min(mass_ratio**0.5, 0.25)
    # A close binary's outer caustics lie off the axis.
    height = 2 * (mass_ratio * (1 / s**2 - 1)) ** 0.5 if s < 1 and mass_ratio < 0.1 else 0.1 * size
    centre = (s - 1 / s if mass_ratio < 0.1 else 0) + 1j * height
    return np.asarray(centre + np.linspace(-4, 4, settings.rows) * size * np.exp(0.6j))


def compare_lens(
    name: str, sources: Array, masses: tuple[Array, Array], peers: list[list[float]], folder: Path
) -> None:
    """Against the fastest of the peer's settings."""
    path, find = folder / "sources.raw", partial(lens.magnification, sources, *masses, threads=1)
    sources.tofile(path)

    def peer(arguments: list[float]) -> float:
        return float(run(LENS_PEER, path, folder / "totals.raw", *arguments))

    seconds = take_turns(from_python(find), [partial(peer, words) for words in peers])
    assert np.median(abs(np.fromfile(folder / "totals.raw") / find() - 1)) < 1e-6, "the peer has another lens"
    ours, theirs = (group / len(sources) * 1e9 for group in seconds)
    print_row(name, *ours, theirs.min(), *theirs.min() / ours)


def compare(folder: Path) -> None:
    caption = "Magnifications from Python, in nanoseconds a source, against VBMicrolensing's fastest method."
    print_heading(caption, "Lens", *columns("icosolve"), "VBMicrolensing", *columns("Lead"))
    for q in [0.3, 1e-3, 1e-6]:
        for s in SEPARATIONS:
            compare_lens(f"q = {q:g}, s = {s:g}", track(s, q), lens.binary(s, q), [[s, q]], folder)
    positions = np.array([0, 1.2, 0.9 * np.exp(2j)])
    for name, ratios in [("Three stars", [1, 0.5, 0.3]), ("A star and two planets", [1, 1e-3, 1e-4])]:
        masses = np.divide(ratios, sum(ratios))
        geometry = np.column_stack([positions.real, positions.imag, masses]).ravel().tolist()
        peers = [[method, *geometry] for method in range(len(TRIPLE_METHODS))]
        compare_lens(name, track(1, 0.3), (positions, masses), peers, folder)
