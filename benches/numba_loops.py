"""Whole loops in Numba, one row an iteration: `icosolve.real_roots` against the usual closed forms."""

import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.extending import register_jitable

import icosolve
from loops import PEER_TOLERANCE
from timing import Array, columns, in_workers, print_heading, print_row, settings, take_turns, timed

Loop = Callable[[Array, Array], None]
# The torus lies around the z axis, with a major radius of 1.
MINOR_RADIUS = 0.3


@register_jitable
def largest_cubic_root(a: float, b: float, c: float) -> float:
    """Of x³ + ax² + bx + c, by Viète's formula or Cardano's."""
    q = (a * a - 3 * b) / 9
    r = (2 * a**3 - 9 * a * b + 27 * c) / 54
    if r * r < q**3:
        angle = math.acos(max(-1.0, min(1.0, -r / math.sqrt(q**3))))
        return 2 * math.sqrt(q) * math.cos(angle / 3) - a / 3
    first = -math.copysign(np.cbrt(abs(r) + math.sqrt(r * r - q**3)), r)
    return first + (q / first if first else 0.0) - a / 3


@register_jitable
def first_quartic_root(a: float, b: float, c: float, d: float) -> float:
    """The least root of x⁴ + ax³ + bx² + cx + d that is not negative, or NaN, by Ferrari's formula."""
    shift = a / 4
    p = b - 6 * shift**2
    q = c - 2 * shift * (p + 2 * shift**2)
    r = d - shift * q - shift**2 * (p + shift**2)
    resolvent = max(largest_cubic_root(p, p * p / 4 - r, -q * q / 8), 0.0)
    slope = math.sqrt(2 * resolvent)
    offset = q / (2 * slope) if slope else math.sqrt(max(p * p / 4 - r, 0.0))
    first = math.inf
    for sign in (-1.0, 1.0):
        discriminant = slope**2 - 4 * (p / 2 + resolvent + sign * offset)
        if discriminant >= 0:
            for side in (-1.0, 1.0):
                root = (sign * slope + side * math.sqrt(discriminant)) / 2 - shift
                if 0 <= root < first:
                    first = root
    return first if first < math.inf else math.nan


@register_jitable
def peng_robinson_row(a: float, b: float) -> tuple[float, float, float, float]:
    return 1.0, b - 1, a - 3 * b * b - 2 * b, b**3 + b * b - a * b


@register_jitable
def torus_row(ray: Array) -> tuple[float, float, float, float, float]:
    x, y, z, dx, dy, dz = ray[0], ray[1], ray[2], ray[3], ray[4], ray[5]
    along = x * dx + y * dy + z * dz
    level = x * x + y * y + z * z - 1 - MINOR_RADIUS**2
    square_term = 2 * level + 4 * (along**2 + dz * dz)
    return 1.0, 4 * along, square_term, 4 * along * level + 8 * z * dz, level**2 + 4 * (z * z - MINOR_RADIUS**2)


def gas_by_formula(states: Array, answers: Array) -> None:
    for index in range(len(states)):
        _, a, b, c = peng_robinson_row(states[index, 0], states[index, 1])
        answers[index] = largest_cubic_root(a, b, c)


def gas_by_icosolve(states: Array, answers: Array) -> None:
    out = np.empty(3)
    for index in range(len(states)):
        row = peng_robinson_row(states[index, 0], states[index, 1])
        icosolve.real_roots(row, between=(states[index, 1], math.inf), out=out)
        answers[index] = out[0] if math.isnan(out[2]) else out[2]


def torus_by_formula(rays: Array, answers: Array) -> None:
    for index in range(len(rays)):
        _, a, b, c, d = torus_row(rays[index])
        answers[index] = first_quartic_root(a, b, c, d)


def torus_by_icosolve(rays: Array, answers: Array) -> None:
    out = np.empty(4)
    for index in range(len(rays)):
        icosolve.real_roots(torus_row(rays[index]), between=(0.0, math.inf), out=out)
        answers[index] = out[0]


def gas_states(count: int) -> Array:
    """Peng and Robinson's A and B for carbon dioxide, along isotherms on both sides of the critical point."""
    side = math.isqrt(count)
    temperature, pressure = np.meshgrid(np.linspace(0.7, 1.5, side), np.linspace(0.05, 3, side), indexing="ij")
    alpha = (1 + 0.7065 * (1 - np.sqrt(temperature))) ** 2
    a = 0.45724 * alpha * pressure / temperature**2
    b = 0.07780 * pressure / temperature
    return np.column_stack([a.ravel(), b.ravel()])


def camera_rays(count: int) -> Array:
    """Origins and unit directions, in the order of a picture's pixels."""
    eye = np.array([0, -4.0, 3.0])
    across, up = np.meshgrid(*[np.linspace(-1.5, 1.5, math.isqrt(count))] * 2)
    directions = np.column_stack([across.ravel(), 0.6 * up.ravel(), 0.8 * up.ravel()]) - eye
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return np.column_stack([np.broadcast_to(eye, directions.shape), directions])


@cache
def compiled(loop: Loop) -> Any:
    return numba.njit(loop)


def answers_of(loop: Loop, inputs: Array) -> Array:
    answers = np.empty(len(inputs))
    compiled(loop)(inputs, answers)
    return answers


def seconds_of(loop: Loop, inputs: Array) -> float:
    # The first call compiles.
    answers_of(loop, inputs[:1])
    return timed(partial(compiled(loop), inputs, np.full(len(inputs), math.nan)))


def compare(_: Path) -> None:
    caption = (
        "Nanoseconds for an iteration of a Numba loop that makes one row and solves it. An answer is wrong if only one "
        f"side has it, or if it is off our proved root by over a relative {PEER_TOLERANCE:g}."
    )
    print_heading(caption, "Loop", "Closed form", *columns("icosolve"), "Closed form wrong", "Its worst error")
    jobs = [
        ("Peng–Robinson, the largest root", gas_states(5 * settings.rows), gas_by_formula, gas_by_icosolve),
        ("A ray's first hit on a torus", camera_rays(5 * settings.rows), torus_by_formula, torus_by_icosolve),
    ]
    for name, inputs, formula, ours in jobs:
        seconds = take_turns([partial(seconds_of, formula, inputs)], in_workers(partial(seconds_of, ours, inputs)))
        found = answers_of(formula, inputs)
        proved = answers_of(ours, inputs)
        wrong = (~np.isclose(found, proved, rtol=PEER_TOLERANCE, atol=0, equal_nan=True)).sum()
        worst = np.nanmax(abs(found / proved - 1))
        print_row(name, *np.concatenate(seconds) / len(inputs) * 1e9, f"{wrong} of {len(inputs):,}", f"{worst:.0e}")
