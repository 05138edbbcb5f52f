"""The module for users' shaders, against FLINT's roots of the same f32 coefficients."""

import os

import numpy as np
import pytest
from shader_hosts import call, chromium, render_example, through, through_wgpu, wgpu_process
from shader_roots import UNUSED, hard_rows, share_proved

import icosolve

pytestmark = pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="GPU tests are turned off")


@pytest.fixture(scope="module", params=["wgpu", "chromium"])
def run(request, tmp_path_factory):
    if request.param == "wgpu":
        yield through_wgpu
        return
    (blank := tmp_path_factory.mktemp("page") / "blank.html").write_text("")
    with chromium() as browser:
        page = browser.new_page()
        page.goto(blank.as_uri())
        yield through(page)


def test_the_iteration_finds_gaussian_quintics_roots(run):
    rows = np.random.default_rng(0).normal(size=(1000, 6, 2)) @ [1, 1j]
    assert share_proved(run, rows) > 0.98 and call(run, rows)[3].mean() > 0.98


@pytest.mark.parametrize("degree", [1, 4, 5, 10])
def test_gaussian_rows_are_proved_and_no_hard_row_is_proved_wrongly(run, degree):
    if degree > 8 and run is not through_wgpu:
        pytest.skip("Chromium's software adapter takes over a minute to compile it")
    random = np.random.default_rng(degree)
    gaussian = random.normal(size=(300, degree + 1))
    (hard, ends) = hard_rows(random, degree, 450)
    assert share_proved(run, gaussian, [0, 1]) > 0.98 and share_proved(run, gaussian) > 0.98
    assert share_proved(run, hard, ends) > 0.5 and share_proved(run, hard) > 0.4


def test_leading_zeros_and_roots_on_an_end_are_ordinary(run):
    end = float(np.float32(0.3))
    rows = [[0, 0, 2, -3, 1], [1, -3, 2, 0, 0], [0, 1, -end, 1, -end], [0, 0, 0, 0, 7], [4, -8, 5, -1, 0]]
    roots, counts, proved, _ = call(run, np.array(rows), [[0.5, 1], [0, 1], [0, end], [-9, 9], [0.75, 1]])
    assert proved.all() and [list(row[:count]) for row, count in zip(roots, counts, strict=True)] == [
        *([0.5, 1], [0, 0, 1], [end], [], [1])
    ]
    assert share_proved(run, np.array(rows[:4])) == 1


def test_roots_far_apart_or_next_to_where_pieces_meet_are_found(run):
    rows = np.array([[0, 1, -1e8, 3, -2e-8], [0, 1, -0.7, 2.1e-18, -1.4e-36], [0, 0, 1, -1, 1e-30]])
    assert share_proved(run, rows, [-UNUSED, UNUSED]) == 1
    assert share_proved(run, np.array([[0, 0, 0, 1e-30, 1e30]]), [-UNUSED, UNUSED]) == 0


def test_what_cannot_be_proved_gets_a_best_guess_or_no_roots(run):
    rows = np.array([np.poly([0.375, 0.375, 2, -1]), np.poly([0.5, 0.5, 2, -1]), [0] * 5, [1, 0, 0, np.inf, 1]])
    for ends, expected in [([0, 1], [2, 2, 0, 0]), (None, [4, 4, 0, 0])]:
        roots, counts, proved, _ = call(run, rows, ends)
        assert not proved.any() and counts.tolist() == expected
        assert (abs(roots[:2] - [[0.375], [0.5]]) < 1e-3).sum(axis=1).tolist() == [2, 2]


def test_the_examples_distance_field_is_that_of_densely_sampled_curves():
    curves, distances, proved = wgpu_process().submit(render_example, 96).result()
    t = np.linspace(0, 1, 4000)[:, None]
    samples = (np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3]) @ curves.T).ravel()
    axis = (np.arange(96) + 0.5) / 48 - 1
    expected = np.array([abs((axis - 1j * y)[:, None] - samples).min(axis=1) for y in axis[::5]])
    assert proved.mean() > 0.999 and abs(abs(distances[::5]) - expected).max() < 3e-4
    assert distances[48, 48] < 0 < distances[0, 0]


def test_a_wrong_degree_is_refused():
    for degree in [-1, 0, 21]:
        with pytest.raises(ValueError, match=f"the degree is {degree}"):
            icosolve.shader(degree)
