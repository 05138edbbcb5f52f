import logging
import re
import runpy
import tracemalloc
from pathlib import Path

import MulensModel
import numpy as np
import pytest
from exact_lens import exact_images, random_lens, random_source
from matplotlib.image import imread
from VBMicrolensing import VBMicrolensing

from icosolve import InvalidRowWarning, lens

SCATTERED = np.random.default_rng(8).normal(0, 0.4, (3000, 2)) @ [1, 1j]


def assert_right(sources, positions, masses, tolerance=1e-8):
    images, signed = lens.images(sources, positions, masses, tolerance=tolerance)
    totals = lens.magnification(sources, positions, masses, tolerance=tolerance)
    for k, scene in enumerate(zip(sources, positions, masses, strict=True)):
        expected = exact_images(*scene)
        assert np.isfinite(images[k]).sum() == np.isfinite(signed[k]).sum() == len(expected), scene
        assert abs(totals[k] / sum(abs(size) for _, size in expected) - 1) <= tolerance, scene
        for z, size in expected:
            reach = tolerance * abs(z - scene[1]).min() + 5e-16 * abs(z)
            assert ((abs(images[k] - z) <= reach) & (abs(signed[k] / size - 1) <= tolerance)).any(), scene


@pytest.mark.parametrize("kind", ["field", "fold", "cusp", "peak", "axis", "far"])
@pytest.mark.parametrize("count", [1, 2, 3])
def test_images_and_magnifications_are_flints(count, kind):
    random = np.random.default_rng([count, *kind.encode()])
    lenses = [random_lens(random, count) for _ in range(60)]
    sources = [random_source(random, *one, kind) for one in lenses]
    assert_right(sources, *zip(*lenses, strict=True))
    assert_right(sources[:10], *zip(*lenses[:10], strict=True), tolerance=1e-14)


def test_each_step_is_counted(caplog):
    with caplog.at_level(logging.DEBUG, "icosolve"), pytest.warns(InvalidRowWarning, match=r"1 of 4 .* index \[2\]"):
        totals = lens.magnification([0.3j, 0.5 + 1e-9, np.inf, 2], [-1, 2], [0.5, 2])
    assert np.isnan(totals).tolist() == [False, False, True, False]
    assert "1 direct, 1 compensated, 1 exact, 1 invalid" in caplog.messages[0]


@pytest.mark.parametrize(("separation", "mass_ratio"), [(1.0, 0.2), (0.6, 1.0), (2.2, 3.0), (1.1, 1e-3)])
def test_a_binary_is_in_vbmicrolensings_frame(separation, mass_ratio):
    peer = VBMicrolensing()
    expected = [peer.BinaryMag0(separation, mass_ratio, y.real, y.imag) for y in SCATTERED]
    np.testing.assert_allclose(lens.magnification(SCATTERED, *lens.binary(separation, mass_ratio)), expected, rtol=1e-7)


@pytest.mark.parametrize("motion", [{}, {"ds_dt": 0.5, "dalpha_dt": 10.0}])
def test_the_manuals_lines_leave_mulensmodels_light_curve_as_it_is(motion, monkeypatch, caplog):
    model = MulensModel.Model({"t_0": 0, "u_0": 0.1, "t_E": 20, "s": 1.1, "q": 0.01, "alpha": 40, **motion})
    times = np.linspace(-60, 60, 300)
    expected = model.get_magnification(times)
    # This puts MulensModel's own class back afterwards.
    monkeypatch.delattr(MulensModel.binarylens, "BinaryLensPointSourceMagnification")
    manual = (Path(__file__).parents[2] / "docs/lens.md").read_text()
    exec(re.search(r"```python\n(.*?)```", manual, re.S)[1], {})
    with caplog.at_level(logging.DEBUG, "icosolve"):
        np.testing.assert_allclose(model.get_magnification(times), expected, rtol=1e-7)
    assert caplog.messages[0].startswith("lens:")


def test_zero_and_coincident_masses_give_the_smaller_lens():
    u = abs(SCATTERED - 0.25)
    single = (u**2 + 2) / (u * np.sqrt(u**2 + 4))
    for smaller in [
        (0.25, 1),
        ([7, 0.25], [0, 1]),
        ([0.25] * 3, [0.5, 0.125, 0.375]),
        ([0.25, 1, 0.25], [0.5, 0, 0.5]),
    ]:
        np.testing.assert_allclose(lens.magnification(SCATTERED, *smaller), single, rtol=1e-8)
    merged = lens.magnification(SCATTERED, [1j, 0, 1j], [0.125, 0.25, 0.625])
    np.testing.assert_allclose(merged, lens.magnification(SCATTERED, [0, 1j], [0.25, 0.75]), rtol=2e-8)
    np.testing.assert_array_equal(lens.images(2j, 2j, 0), [[2j, np.nan], [1, np.nan]])


def test_a_source_behind_a_mass_or_on_a_caustic_gives_the_limit():
    for positions, masses in [([-0.5, 0.5], [0.5, 0.5]), ([0.1, 1.2, 1j], [1, 1e-3, 0.3])]:
        limits = [sum(abs(size) for _, size in exact_images(a + 1e-14j, positions, masses)) for a in positions]
        np.testing.assert_allclose(lens.magnification(positions, positions, masses), limits, rtol=1e-8)
    np.testing.assert_array_equal(lens.images(1j, [1j, 1j], [1, 3])[1][:3], [-np.inf, np.inf, np.nan])
    # The shear at 0 is 1/2 + 2/4, so three images meet there, and the source is at the cusp -1/2 + 2/2.
    images, signed = lens.images(0.5, [-1, 2], [0.5, 2])
    assert np.isfinite(images).sum() == 3 and images[np.isinf(signed)].tolist() == [0]
    assert lens.magnification(0.5, [-1, 2], [0.5, 2]) == np.inf


def test_lenses_broadcast_and_no_source_depends_on_another(monkeypatch):
    sources = SCATTERED[:2100]
    (positions, masses) = lens.binary([[0.7], [1.0], [1.3]], np.logspace(-7, 0, 2100))
    whole = lens.magnification(sources, positions, masses, threads=3)
    for row, column in [(0, 0), (1, 777), (2, 2099)]:
        assert whole[row, column] == lens.magnification(sources[column], positions[row, column], masses[row, column])
    for slab in [100, 5000]:
        monkeypatch.setattr(lens, "_SLAB", slab)
        assert (lens.magnification(sources, positions, masses) == whole).all()
    assert positions.shape == masses.shape == (3, 2100, 2)
    assert lens.images(np.empty((0, 4)), [0, 1, 2], [1, 1, 1])[0].shape == (0, 4, 10)


def test_a_small_plain_call_is_like_any_other():
    positions, masses = lens.binary(1.3, 1e-3)
    np.testing.assert_array_equal([positions, masses], np.array(lens.binary([1.3], [1e-3]))[:, 0])
    sources = SCATTERED[:60].reshape(6, 10)
    expected = lens.magnification(sources.tolist(), positions.tolist(), masses.tolist())
    for part in [np.s_[...], np.s_[::2, ::3], np.s_[2, 3], np.s_[:0]]:
        found = lens.magnification(sources[part], positions, masses)
        assert type(found) is type(expected[part]) and np.array_equal(found, expected[part])
    np.testing.assert_array_equal(lens.magnification(sources.T, positions, masses), expected.T)
    with pytest.warns(InvalidRowWarning):
        assert np.isnan(lens.magnification(np.nan, positions, masses))
    with pytest.raises(ValueError, match=r"masses\[0\] is -"):
        lens.magnification(1j, positions, -masses)
    with pytest.raises(TypeError, match="threads is 1.5"):
        lens.magnification(1j, positions, masses, threads=1.5)


def test_broadcasting_takes_no_memory_that_grows():
    lenses = lens.binary(np.linspace(1, 2, 1500)[:, None], 0.5)
    sources = SCATTERED[:2000]
    tracemalloc.start()
    totals = lens.magnification(sources, *lenses)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < totals.nbytes + 30e6


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ((0, [0, 1], [[1, 1], [1, -2]]), {}, ValueError, r"masses\[1, 1\] is -2"),
        ((0, [0, 1, 2, 3], 1), {}, ValueError, "has 4 masses"),
        (([0, 1, 2], [[0, 1]] * 2, 1), {}, ValueError, "must broadcast"),
        ((0, [0, 1], [1j, 1]), {}, TypeError, "give real numbers"),
        ((0, 1, 1), {"tolerance": 1e-15}, ValueError, "from 1e-14"),
        ((0, 1, 1), {"threads": 0}, ValueError, "threads is 0"),
    ],
)
def test_a_wrong_call_says_why(arguments, options, error, words):
    with pytest.raises(error, match=words):
        lens.magnification(*arguments, **options)


def test_the_example_draws_a_picture(tmp_path):
    runpy.run_path(str(Path(__file__).parents[2] / "examples/light_curve.py"))["plot"](tmp_path / "curve.png")
    assert imread(tmp_path / "curve.png").std() > 0.1


@pytest.mark.parametrize("function", [lens.magnification, lens.images])
@pytest.mark.parametrize(("positions", "masses"), [([0.5], [0.7, 0.3]), ([0.5, -0.5], 1.0), ([0, 1, 2], [[1], [2]])])
def test_the_axis_of_masses_does_not_broadcast(function, positions, masses):
    with pytest.raises(ValueError, match="one position for each mass"):
        function(0.3, positions, masses)
