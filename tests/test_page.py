"""The page of `icosolve basins -o basins.html`, opened from a file in real Chromium."""

import base64
import io
import os
import re
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

sys.path.append(str(Path(__file__).parent.parent / "python/tests"))
from shader_hosts import chromium  # noqa: E402

pytestmark = pytest.mark.skipif("ICOSOLVE_SKIP_GPU_TESTS" in os.environ, reason="GPU tests are turned off")
QUINTIC = "x^5 - x - 1"
# Keeps what comes back from the GPU, and the device.
SPY = """
    window.seen = [];
    const {getMappedRange} = GPUBuffer.prototype, {requestDevice} = GPUAdapter.prototype;
    GPUBuffer.prototype.getMappedRange = function (...range) {
        const bytes = getMappedRange.apply(this, range);
        seen.push(new Float32Array(bytes.slice(0)));
        return bytes;
    };
    GPUAdapter.prototype.requestDevice = async function () { return window.device = await requestDevice.call(this); };
"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, icosolve_command, tmp_path):
    """Every page must end with no error in its console, and with no request but for itself."""
    problems, path, context = [], tmp_path / "basins.html", browser.new_context(has_touch=True)

    def open_page(*flags, script=SPY, state="ready"):
        icosolve_command("basins", "-o", path, "--size", "200x150", *flags)
        page = context.new_page()
        page.set_viewport_size({"width": 340, "height": 420})
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", problems.append)
        page.on("request", lambda request: request.url != path.as_uri() and problems.append(request.url))
        page.add_init_script(script)
        page.goto(path.as_uri())
        page.wait_for_selector(f"body[data-state={state}]")
        return page

    yield open_page
    context.close()
    assert problems == []


@pytest.fixture
def check_view(icosolve_command, tmp_path):
    def check(page):
        """Renders the command that the page shows, compares it with the page, and returns its labels and legend."""
        page.wait_for_selector("body[data-state=ready]")
        words = shlex.split(page.inner_text("#command"))
        assert words[:2] + words[-2:] == ["icosolve", "basins", "-o", "basins.png"]
        legend = icosolve_command(*words[1:-1], tmp_path / "view.png", "--labels", tmp_path / "labels.npy")
        labels = np.load(tmp_path / "labels.npy")
        if words[words.index("--supersample") + 1] == "1":
            last = "count => seen.flatMap(pairs => [...pairs].filter((_, at) => at % 2 == 0)).slice(-count)"
            traced = np.maximum(page.evaluate(last, labels.size), -1).reshape(labels.shape)
            assert (traced == labels).mean() > 0.97
        drawn = imread(io.BytesIO(base64.b64decode(page.evaluate("picture.toDataURL()").split(",")[1])))
        assert (abs(drawn[..., :3] - imread(tmp_path / "view.png")).max(axis=-1) < 0.12).mean() > 0.95
        return labels, legend.splitlines()[1:]

    return check


def flag(page, name):
    return [float(part) for part in re.search(rf"--{name} (\S+)", page.inner_text("#command"))[1].split(",")]


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()


def test_the_page_shows_what_its_command_renders_while_it_moves_zooms_and_turns(visit, check_view):
    page = visit("--poly", QUINTIC, "--supersample", "1")
    first, legend = check_view(page)
    assert re.search(r"\d+ ms a frame · .*software adapter", page.inner_text("#status"))

    # Well inside a basin, pointing gives the label and the roots that the legend has for it.
    window = np.lib.stride_tricks.sliding_window_view(first, (7, 7))
    row, column = np.argwhere(np.ptp(window[70:], axis=(2, 3)) == 0)[0] + [73, 3]
    page.mouse.move(column + 0.5, row + 0.5)
    page.wait_for_selector(f"text=Basin {first[row, column]}, after")
    numbers = [re.findall(r"\d\.\d{4,}", text) for text in (page.inner_text("#readout"), legend[first[row, column]])]
    assert numbers[0] == numbers[1] and "gives the roots" in page.inner_text("#readout")
    assert page.evaluate("orbit.getContext('2d').getImageData(0, 0, orbit.width, orbit.height).data.some(Boolean)")

    drag(page, (100, 100), (140, 130))
    assert (check_view(page)[0][30:, 40:] == first[:-30, :-40]).mean() > 0.95
    page.mouse.wheel(0, -400)
    page.wait_for_function("!command.textContent.includes('--zoom 1 ')")
    page.keyboard.press("+")
    page.keyboard.press("ArrowLeft")
    assert flag(page, "zoom") == pytest.approx([1.5 * np.e])
    check_view(page)

    page.keyboard.press("0")
    page.click("text=Globe")
    facing = check_view(page)[0]
    drag(page, (150, 120), (230, 170))
    page.keyboard.press("ArrowUp")
    assert abs(np.array(flag(page, "rotate"))).min() > 1 and (check_view(page)[0] != facing).mean() > 0.3


def test_a_pinch_zooms_until_f32_ends_and_the_picture_is_refined(visit, check_view):
    page = visit("--map", "f19", "--view", "sphere", "--rotate", "25,20,10", "--supersample", "2", "--palette", "ink")
    assert flag(page, "rotate") == pytest.approx([25, 20, 10])
    check_view(page)
    touch = page.context.new_cdp_session(page)
    for kind, reach in [("touchStart", 20), ("touchMove", 40), ("touchMove", 60), ("touchEnd", None)]:
        points = [{"x": 170 + side * reach, "y": 150} for side in (-1, 1) if reach]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_function("/--zoom (3|2.9)/.test(command.textContent)")
    for _ in range(25):
        page.keyboard.press("+")
    page.wait_for_selector("text=f32 ends at this zoom")
    assert 1000 < flag(page, "zoom")[0] < 2000


def test_without_webgpu_or_after_a_loss_there_is_a_still_picture_and_the_reason(visit):
    missing = visit(script="delete Navigator.prototype.gpu", state="still")
    lost = visit()
    lost.evaluate("device.destroy()")
    crowded = visit("--map", "newton", "--poly", "(x-1)(x-1.001)(x+1)", state="still")
    for page, reason in [(missing, "has no WebGPU"), (lost, "was lost"), (crowded, "too close together")]:
        page.wait_for_selector(f"#readout:has-text('{reason}')")
        assert page.is_visible("img") and not page.is_visible("#picture")
        assert page.evaluate("document.images[0].naturalWidth") == 200


def test_typed_text_stays_text(visit):
    typed = "Polynomial([-1, 0, 0, 1], symbol='</script><img src=x><!-- scripts -->')"
    page = visit("--map", "newton", "--poly", typed, "--supersample", "1")
    assert typed in shlex.split(page.inner_text("#command")) and page.evaluate("document.images.length") == 1
