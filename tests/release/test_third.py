"""What the release 73d18f1 added for C and Python. These tests are never edited to pass."""

import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose

import icosolve
from icosolve import lens

FROZEN = Path(__file__).parent / "third"
PROJECT = Path(__file__).parents[2]
NAN = np.nan


@pytest.mark.skipif(sys.platform != "linux", reason="uses GNU's linker")
def test_a_c_program_runs_with_the_released_header_and_with_todays(tmp_path):
    subprocess.run([PROJECT / "c/install", tmp_path], check=True)
    for headers in [FROZEN, tmp_path / "include"]:
        strict = ["-std=c99", "-Wall", "-Wextra", "-Werror"]
        command = ["cc", *strict, FROZEN / "program.c", "-I", headers, "-L", tmp_path / "lib", "-licosolve"]
        subprocess.run(command, cwd=tmp_path, check=True)
        subprocess.run([tmp_path / "a.out"], env=os.environ | {"LD_LIBRARY_PATH": str(tmp_path / "lib")}, check=True)
    assert (tmp_path / "lib/libicosolve.a").exists() and (tmp_path / "lib/pkgconfig/icosolve.pc").exists()


def test_the_added_names_remain():
    assert {"enclose", "lens", "roots", "shader"} <= {*icosolve.__all__}
    assert {"binary", "images", "magnification"} <= {*lens.__all__}
    assert "fn icosolve_roots(" in icosolve.shader(degree=3)
    assert "array<f32, 6>" in icosolve.shader()


def test_degrees_to_a_thousand_and_an_interval_for_each_row():
    roots = icosolve.solve([1] + [0] * 999 + [-1])
    assert_allclose(np.sort(np.angle(roots * np.exp(0.001j))), np.arange(-500, 500) * np.pi / 500 + 0.001, atol=1e-11)
    assert_allclose(icosolve.real_roots([1, 0, -4], between=([-5, 0], 5)), [[-2, 2], [2, NAN]], 1e-12)


def test_the_lens_keeps_its_keywords_shapes_and_frame():
    positions, masses = lens.binary(separation=1.0, mass_ratio=3.0)
    assert_allclose([positions, masses], [[-0.75, 0.25], [0.25, 0.75]])
    scene = {"sources": [0], "positions": [-0.5, 0.5], "masses": [0.5, 0.5], "tolerance": 1e-10, "threads": 2}
    assert_allclose(lens.magnification(**scene), [13 / 3], 1e-10)
    images, magnifications = lens.images(**scene)
    assert (images.shape, images.dtype, magnifications.dtype) == ((1, 5), np.complex128, np.float64)
    assert_allclose(images[0, [0, 4]], [-(1.25**0.5), 1.25**0.5], 1e-9)
    # A lone mass, whose magnification is (u^2 + 2) / (u sqrt(u^2 + 4)).
    assert_allclose(lens.magnification(1j, 0, 1), 3 / 5**0.5, 1e-8)
    assert_allclose(lens.magnification(1, [[0], [2]], [1]), [3 / 5**0.5] * 2, 1e-8)
    with pytest.warns(icosolve.InvalidRowWarning):
        assert np.isnan(lens.magnification(NAN, 0, 1))
    with pytest.raises(ValueError):
        lens.magnification(1, 0, -1)


def test_enclose_keeps_its_keywords_and_results():
    options = {"rtol": 0, "atol": [1e-6, 0, 0], "order": "ascending", "threads": 1}
    centres, radii = icosolve.enclose(coefficients=[[2, -3, 1]], **options)
    assert (centres.dtype, radii.dtype) == (np.complex128, np.float64)
    assert_allclose(centres, [[1, 2]], 1e-12)
    assert ((1e-6 < radii) & (radii < 2e-6)).all()
    centres, radii = icosolve.enclose([0, 1, -0.2, 0.01])
    assert centres[0] == centres[1] and abs(centres[0] - 0.1) <= radii[0] < 1e-7 and radii[2] == np.inf


def test_numba_keeps_both_functions_their_keywords_and_their_errors():
    @numba.njit
    def find(rows, high, out):
        icosolve.real_roots(rows, between=(0, high), order="ascending", tolerance=1e-14, threads=2, out=out)
        return icosolve.solve((1, 0, 4)), icosolve.real_roots([1.0, 0.0, -4.0])

    out = np.empty((2, 2))
    both, real = find(np.array([[2.0, -3, 1], [0, 0, 0]]), 1.5, out)
    assert_allclose([both, real], [[-2j, 2j], [-2, 2]], atol=4e-12)
    assert_allclose(out, [[1, NAN], [NAN, NAN]], 1e-14)
    with pytest.raises(ValueError):
        find(np.ones((2, 3)), -1.0, out)
