"""The module in GLSL, HLSL and Metal's language, against FLINT's roots."""

import os
import re

import numpy as np
import pytest
from language_hosts import call, module, through_cpp, through_opengl, through_slang, through_webgl
from shader_hosts import chromium
from shader_roots import checked_verdicts, hard_rows

HOSTS = {
    "330 core": through_opengl("330 core"),
    "450": through_opengl("450"),
    "msl": through_cpp,
    "hlsl": through_slang,
}


@pytest.fixture
def run(request):
    if "ICOSOLVE_SKIP_GPU_TESTS" in os.environ and request.param != "msl":
        pytest.skip("GPU tests are turned off")
    if request.param != "webgl":
        yield HOSTS[request.param]
        return
    # On Mesa's OpenGL, since SwiftShader takes minutes over it.
    with chromium(["--enable-gpu", "--use-angle=gl-egl", "--ignore-gpu-blocklist"]) as browser:
        yield through_webgl(browser.new_page())


@pytest.mark.parametrize(
    ("run", "degree"),
    [("330 core", 5), ("450", 2), ("webgl", 5), ("msl", 5), ("hlsl", 5)],
    indirect=["run"],
)
def test_gaussian_rows_are_proved_and_no_hard_row_is_proved_wrongly(run, degree):
    random = np.random.default_rng(degree)
    hard, ends = hard_rows(random, degree, 300)
    gaussian = random.normal(size=(200, degree + 1))
    # One call for both kinds of rows, since compiling takes most of the time.
    rows = np.vstack([gaussian, hard])
    for interval, least_of_hard in [(np.vstack([[[0, 1]] * 200, ends]), 0.5), (None, 0.4)]:
        proved = checked_verdicts(call, run, rows, interval)
        assert proved[:200].mean() > 0.98 and proved[200:].mean() > least_of_hard


@pytest.mark.parametrize("degree", [1, 5, 20])
@pytest.mark.parametrize("language", ["glsl", "hlsl"])
def test_every_global_name_is_ours_and_no_function_is_defined_twice(language, degree):
    code = module(language, degree)
    heads = [line for line in code.splitlines() if re.match(r"(?!precision)\w", line)]
    names = [re.search(r"(\w+)(\[\d+\])?( =|\(| \{|;)", head)[1] for head in heads]
    assert len(names) > 50 and all(name.lower().startswith("icosolve") for name in names)
    functions = [head for head in heads if "(" in head and " = " not in head]
    assert len(set(functions)) == len(functions)
