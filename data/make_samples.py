"""Writes the sample files in this folder. Needs NumPy."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.polynomial import Polynomial

# The lighter body's share of the total mass.
BODY_PAIRS = {
    "Earth-Moon": 0.01215058560962404,
    "Sun-Earth and Moon": 3.0404e-6,
    "Sun-Mars": 3.2272e-7,
    "Sun-Jupiter": 9.5388e-4,
    "Saturn-Titan": 2.366e-4,
    "Pluto-Charon": 0.1085,
}


def write(name: str, header: str, rows: Iterable[tuple[Iterable[complex], str]]) -> None:
    lines = [",".join(repr(value).strip("()") for value in row) + f" # {note}" for row, note in rows]
    Path(__file__).with_name(name).write_text("\n".join([header, *lines, ""]))


def lens_row(separation: float, mass_ratio: float, source: complex) -> list[complex]:
    share, z = mass_ratio / (1 + mass_ratio), Polynomial([0j, 1])
    bottom = z * (z + separation)
    top = source.conjugate() * bottom + z + share * separation
    quintic = (z - source) * top * (top + separation * bottom) - bottom * (top + share * separation * bottom)
    return [complex(value) for value in quintic.coef[::-1]]


def bezier_row(controls: list[complex], point: complex) -> list[float]:
    t = Polynomial([0, 1])
    weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3]
    offset = sum((weight * control for weight, control in zip(weights, controls, strict=True)), Polynomial([-point]))
    slope = (offset * Polynomial(offset.deriv().coef.conjugate())).coef.real
    return [float(value) + 0.0 for value in np.pad(slope, (0, 6 - len(slope)))[::-1]]


def lagrange_rows(m: float) -> dict[str, list[float]]:
    return {
        "L1": [1, m - 3, 3 - 2 * m, -m, 2 * m, -m],
        "L2": [1, 3 - m, 3 - 2 * m, -m, -2 * m, -m],
        "L3": [1, 2 + m, 1 + 2 * m, m - 1, 2 * m - 2, m - 1],
    }


def main() -> None:
    header = "c5,c4,c3,c2,c1,c0"
    track = [complex(step / 20 - 1.5, 0.1) for step in range(41)]
    write("lens_track.csv", header, ((lens_row(1.0, 0.5, y), f"source {y:.2f}") for y in track))
    curves = {
        "arch": [0j, 1 + 2j, 3 + 3j, 4 + 0j],
        "loop": [0j, 5 + 3j, -1 + 3j, 4 + 0j],
        "parabola": [0j, 1 + 2j, 2 + 2j, 3 + 0j],
    }
    points = [0j, 1 + 1j, 2 + 0.5j, 3 + 3j]
    write(
        "bezier.csv", header, ((bezier_row(c, p), f"{name}, point {p}") for name, c in curves.items() for p in points)
    )
    write(
        "lagrange.csv",
        header,
        ((row, f"{pair} {point}") for pair, share in BODY_PAIRS.items() for point, row in lagrange_rows(share).items()),
    )


if __name__ == "__main__":
    main()
