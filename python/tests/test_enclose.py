"""Discs for rounded coefficients, against FLINT's roots of rows at the edge of the uncertainty."""

import io
import runpy
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from flint import acb, acb_poly, ctx

import icosolve

PROJECT = Path(__file__).parents[2]
POSE = [0.6000000000000001, 0.15999999999999998, -1.52, 0.15999999999999998, 0.6000000000000001]
POLE = [1.0, 0.07539822368615504, 0.0021318345506353012, 2.6789423051779044e-05, 1.2624218198006714e-07]


def family(name, degree, count):
    command = [PROJECT / "target/release/icosolve", "generate", name, "-n", str(count), "--degree", str(degree)]
    table = np.loadtxt(io.BytesIO(subprocess.check_output(command)), delimiter=",", skiprows=1, ndmin=2)
    return table if table.shape[1] == degree + 1 else table.view(complex)


def perturbed_roots(row, errors, directions):
    """Each direction has a modulus of at most 1."""
    terms = [acb(c) + acb(e) * acb(d) for c, e, d in zip(map(complex, row), errors.tolist(), directions.tolist())]  # noqa: B905
    terms = [term.mid() for term in terms]
    zeros = next(k for k, term in enumerate(reversed(terms)) if term != 0)
    rest = acb_poly(terms[: len(terms) - zeros][::-1])
    return [acb(0)] * zeros + [root.mid() for root in rest.roots(tol=1e-40, maxprec=8000)]


def widest_share(random, row, rtol, atol=0.0):
    """Checks the counts at corners and inside. Returns the largest ratio of a radius to the movement in its disc."""
    centres, radii = icosolve.enclose(row, rtol=rtol, atol=atol)
    errors = atol + rtol * abs(row)
    powers = np.arange(len(row))[::-1]
    discs = {
        (complex(centre), float(radius)): 0.0 for centre, radius in zip(centres, radii, strict=True) if radius < np.inf
    }
    for (centre, radius), (other, other_radius) in ((a, b) for a in discs for b in discs if a != b):
        assert abs(centre - other) > radius + other_radius
    assert np.iscomplexobj(row) or all(centre.imag == 0 or abs(centre.imag) > radius for centre, radius in discs)
    # The errors all pull the same way at a centre, or have random signs, or lie anywhere.
    aimed = [np.exp(1j * (random.uniform(0, 6.3) - powers * np.angle(centre))) for centre, _ in list(discs)[:5]]
    scattered = [
        random.choice([-1, 1], len(row)) + 0j,
        random.random(len(row)) * np.exp(6.3j * random.random(len(row))),
    ]
    with ctx.workprec(400):
        for directions in aimed + scattered:
            roots = perturbed_roots(row, errors, directions * (1 - 1e-14 * random.uniform(1, 2, len(row))))
            for centre, radius in discs:
                inside = [far for root in roots if (far := float(abs(root - acb(centre)))) <= radius]
                assert len(inside) == (centres == centre).sum(), (row, rtol, atol, centre)
                discs[centre, radius] = max(discs[centre, radius], *inside)
    return max((radius / seen for (_, radius), seen in discs.items() if radius), default=0)


@pytest.mark.parametrize("degree", [2, 3, 5, 8, 20, 40])
@pytest.mark.parametrize("name", ["real", "complex", "multiple", "integer", "sparse", "clustered", "spread"])
def test_no_perturbed_row_breaks_a_count_and_radii_are_near_the_movement(name, degree):
    random = np.random.default_rng(degree)
    rows = family(name, degree, 8 if degree < 20 else 2)
    for row, rtol in zip(rows, [2.3e-16, 1e-9, 1e-14, 1e-3] * 2, strict=False):
        share = widest_share(random, row, rtol)
        assert share <= 20 or name not in ("real", "complex", "multiple"), (row, rtol)
    if degree < 20:
        for row, atol in zip(rows, [1e-12, 1e-4, 0.3, 2], strict=False):
            widest_share(random, row, 0, atol * random.random(degree + 1))


@pytest.mark.parametrize("name", ["lens", "planet", "bezier", "lagrange", "off-centre", "font"])
def test_users_rows_at_both_ends_of_the_range(name):
    random = np.random.default_rng(0)
    for row, (size, stretch) in zip(family(name, 5, 4), [(0, 0), (-1000, 0), (960, -30), (-100, 40)], strict=True):
        assert widest_share(random, row * 2.0 ** (size + stretch * np.arange(6)), 1e-13) > 1


@pytest.mark.parametrize(("row", "meant", "multiplicity"), [(POSE, 1, 2), (POLE, -0.01884955592153876, 4)])
def test_the_root_that_was_meant_lies_in_a_real_disc(row, meant, multiplicity):
    centres, radii = icosolve.enclose(row, rtol=1e-14)
    holds = abs(centres - meant) <= radii
    assert (
        holds.sum() == multiplicity
        and (centres[holds].imag == 0).all()
        and abs(centres[holds] / meant - 1).max() < 1e-12
    )


def test_only_the_roots_that_could_escape_get_an_infinite_radius():
    for row in [[0, 0, 1, -3, 2], [1e-20, 0, 1, -3, 2], [1e-9, 1e-9, 1, -3, 2]]:
        centres, radii = icosolve.enclose(row, atol=1e-8)
        assert np.isinf(radii).tolist() == [False, False, True, True] and abs(centres[:2] - [1, 2]).max() < 1e-7
    np.testing.assert_array_equal(icosolve.enclose([0, 1, 0, 0]), [[0, 0, np.inf], [0, 0, np.inf]])


def test_the_default_follows_the_type_and_errors_broadcast_in_either_order():
    single, double = (icosolve.enclose(np.array([1, -1], kind))[1][0] for kind in (np.float32, np.float64))
    assert 2 * 2**-23 < single < 3 * 2**-23 and 2 * 2**-52 < double < 3 * 2**-52
    atol = np.array([0, 1.0]) * np.arange(5000)[:, None]
    for order, step in [("descending", 1), ("ascending", -1)]:
        radii = icosolve.enclose(np.tile([1, -1e6], (5000, 1))[:, ::step], atol=atol[:, ::step], order=order)[1][1:, 0]
        assert ((atol[1:, 1] < radii) & (radii < 1.2 * atol[1:, 1])).all()
    with pytest.warns(icosolve.InvalidRowWarning) as caught:
        assert np.isnan(icosolve.enclose([[0, 0], [1, np.inf]])).all()
    assert caught[0].filename == __file__
    for wrong, words in [({"rtol": 1}, "below 1"), ({"atol": -1}, "at least 0"), ({"atol": [1, 2, 3]}, "broadcast")]:
        with pytest.raises(ValueError, match=words):
            icosolve.enclose([1, 1], **wrong)


SQUARE = [1, -2000000002, 1000000002000000001]


@pytest.mark.parametrize(
    ("row", "root"),
    [
        (SQUARE, 10**9 + 1),
        (np.array(SQUARE), 10**9 + 1),
        ([1.0, *SQUARE[1:]], 10**9 + 1),
        ([1 + 0j, *map(np.int64, SQUARE[1:])], 10**9 + 1),
        ([np.ones(3), np.array(SQUARE)], 10**9 + 1),
        (pd.DataFrame([[1.0, *SQUARE[1:]]]), 10**9 + 1),
        (np.array(SQUARE, np.longdouble), 10**9 + 1),
        ([1, -2 * (10**20 + 1), (10**20 + 1) ** 2], 10**20 + 1),
        ([1, Fraction(-2, 10), Fraction(1, 100)], 0.1),
        ([1, Decimal("-0.2"), Decimal("0.01")], 0.1),
        ([1, Fraction(-2, 10**170), Fraction(1, 10**340)], 1e-170),
    ],
)
def test_the_discs_allow_for_the_rounding_of_what_was_passed(row, root):
    if getattr(row, "dtype", None) == np.longdouble and int(row[2]) != SQUARE[2]:
        pytest.skip("this platform's long double is a double")
    centres, radii = (np.atleast_2d(part)[-1] for part in icosolve.enclose(row, rtol=0))
    assert (abs(centres - root) <= radii).all() and radii.max() < max(1e-6 * root, 1e-160)


def test_numbers_that_need_no_rounding_get_no_wider_discs():
    exact = icosolve.enclose(np.array([1, -0.5, -(2.0**60)]), rtol=0)
    np.testing.assert_array_equal(icosolve.enclose([1, Fraction(-1, 2), -(2**60)], rtol=0), exact)


def test_the_example_draws_a_picture(tmp_path):
    runpy.run_path(str(PROJECT / "examples/rounded.py"))["plot"](tmp_path / "discs.png")
    assert (tmp_path / "discs.png").stat().st_size > 10_000
