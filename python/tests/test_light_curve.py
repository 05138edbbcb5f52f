import runpy
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread
from VBMicrolensing import VBMicrolensing

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples/light_curve.py"))
magnification = EXAMPLE["magnification"]


def test_a_vanishing_companion_leaves_the_single_lens_curve():
    sources = np.linspace(-2, 2, 801) + 0.2j
    u = abs(sources)
    single = (u**2 + 2) / (u * np.sqrt(u**2 + 4))
    for mass_ratio in [1e-4, 1e-6, 1e-8, 1e-10]:
        difference = abs(magnification(sources, 1.3, mass_ratio) / single - 1).max()
        assert mass_ratio < difference < 100 * mass_ratio


@pytest.mark.parametrize(("separation", "mass_ratio"), [(1.0, 0.2), (0.6, 1.0), (2.2, 0.5), (1.1, 1e-3)])
def test_it_agrees_with_vbmicrolensing_inside_and_outside_the_caustics(separation, mass_ratio):
    scattered = np.random.default_rng(8).normal(0, 0.4, (3000, 2)) @ [1, 1j]
    peer = VBMicrolensing()
    expected = [peer.BinaryMag0(separation, mass_ratio, y.real, y.imag) for y in scattered]
    np.testing.assert_allclose(magnification(scattered, separation, mass_ratio), expected, rtol=1e-8)


def test_the_curve_is_continuous_right_behind_each_lens():
    behind = np.array([-0.5, 0.5], complex)
    np.testing.assert_allclose(magnification(behind, 1.0, 1.0), magnification(behind + 1e-6j, 1.0, 1.0), rtol=1e-4)


def test_it_draws_a_picture(tmp_path):
    EXAMPLE["plot"](tmp_path / "curve.png")
    assert imread(tmp_path / "curve.png").std() > 0.1
