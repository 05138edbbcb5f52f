"""The page of `icosolve basins -o basins.html`, opened from a file in real Chromium."""

import base64
import io
import itertools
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
    problems = []
    path = tmp_path / "basins.html"
    context = browser.new_context(has_touch=True)

    def open_page(*flags, script=SPY, state="ready", size=(340, 420), address=None):
        """An `address` is answered from the file, and never reaches a network."""
        address = address or path.as_uri()
        icosolve_command("basins", "-o", path, "--size", "200x150", *flags)
        page = context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", problems.append)
        page.on("request", lambda request: request.url.partition("#")[0] != address and problems.append(request.url))
        page.add_init_script(script)
        page.route("http://**", lambda route: route.fulfill(path=path))
        page.goto(address)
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


def touch(page, *steps):
    """One finger goes down at the first point, moves through the others and lifts."""
    session = page.context.new_cdp_session(page)
    for index, (x, y) in enumerate(steps):
        kind = "touchMove" if index else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def wait_until(page, condition):
    """Playwright's own polling evaluates text, which the page's security policy forbids."""
    for _ in range(1500):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(20)
    pytest.fail(f"never true: {condition}")


def has_orbit(page):
    return page.evaluate("orbit.getContext('2d').getImageData(0, 0, orbit.width, orbit.height).data.some(Boolean)")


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
    assert has_orbit(page)

    drag(page, (100, 100), (140, 130))
    assert (check_view(page)[0][30:, 40:] == first[:-30, :-40]).mean() > 0.95
    page.mouse.wheel(0, -400)
    wait_until(page, "!command.textContent.includes('--zoom 1 ')")
    page.keyboard.press("+")
    page.keyboard.press("ArrowLeft")
    assert flag(page, "zoom") == pytest.approx([1.5 * np.e])
    check_view(page)

    page.keyboard.press("0")
    page.click("button:text('Globe')")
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
    wait_until(page, "/--zoom (3|2.9)/.test(command.textContent)")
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


def test_the_page_says_what_it_shows_with_a_key_to_the_exact_roots(visit, icosolve_command, tmp_path):
    cluster = "(x-100.1)(x-100.2)(x-100.3)(x-100.4)(x-100.5)"
    roots = {"100.1", "100.2", "100.3", "100.4", "100.5"}
    live = visit("--poly", cluster, "--supersample", "1")
    still = visit("--poly", cluster, script="delete Navigator.prototype.gpu", state="still")
    colours = re.findall(
        r"#(\w{6})", icosolve_command("basins", "--poly", cluster, "--size", "9x9", "-o", tmp_path / "a.png")
    )
    for page in [live, still]:
        assert cluster in page.inner_text("h1") == page.title() and page.inner_text("#about").count(". ") == 1
        assert "as a PNG" in page.inner_text("h2:has(+ #command)")
        pairs = [tuple(text.split()) for text in page.locator("#key td:last-child").all_inner_texts()]
        assert sorted(pairs) == sorted(itertools.permutations(roots, 2))
        swatches = page.evaluate("[...document.querySelectorAll('.swatch')].map(cell => cell.style.backgroundColor)")
        assert swatches == [f"rgb{tuple(bytes.fromhex(colour))}" for colour in colours]
    live.mouse.move(100, 150)
    live.wait_for_selector("text=gives the roots")
    assert set(live.inner_text("#readout").split()[-3::2]) < roots


@pytest.mark.parametrize("size", [(360, 640), (640, 360)])
def test_on_a_phone_a_shaky_tap_pins_an_orbit_whose_roots_can_be_read(visit, size):
    page = visit("--poly", QUINTIC, "--supersample", "1", size=size)
    view = page.inner_text("#command")
    picture = page.locator("#picture").bounding_box()
    assert min(picture["width"], picture["height"]) >= 340

    touch(page, (150.2, 200), (150.5, 200), (153, 204))
    page.wait_for_selector("text=gives the roots")
    assert has_orbit(page) and page.inner_text("#command") == view
    readout = page.locator("#readout").bounding_box()
    assert readout["x"] + readout["width"] <= size[0] and readout["y"] + readout["height"] <= size[1] + 1
    is_whole = "box => box.scrollWidth <= box.clientWidth"
    assert all(page.locator(name).evaluate(is_whole) for name in ["html", "aside", "#readout"])

    pinned = page.inner_text("#readout")
    touch(page, (150, 200), (170, 220), (200, 250))
    assert page.inner_text("#command") != view and page.inner_text("#readout") == pinned and has_orbit(page)
    page.tap("text=Unpin")
    assert not has_orbit(page)


def test_an_orbit_ends_on_the_attractor_that_colours_its_pixel(visit):
    rings = """
        const {arc} = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.arc = function (x, y, ...rest) {
            (window.rings ??= []).push([x, y]);
            arc.call(this, x, y, ...rest);
        };"""
    page = visit("--view", "sphere", "--supersample", "1", script=SPY + rings)
    parities = set()
    for x, y in np.random.default_rng(0).integers([110, 60], [230, 175], (16, 2)).tolist():
        page.evaluate("window.rings = undefined")
        page.mouse.move(x, y)
        wait_until(page, "window.rings")
        last_point, attractor = np.array(page.evaluate("rings.slice(-2)"))
        assert np.hypot(*(last_point - attractor)) < 6
        parities.add(page.evaluate("Math.ceil(seen.at(-1)[1]) % 2"))
    assert parities == {0, 1}


def test_the_keyboard_pins_an_orbit_which_stays_until_escape(visit):
    page = visit("--poly", QUINTIC, "--supersample", "1")
    page.keyboard.press("Tab")
    assert page.is_visible("#middle")
    page.keyboard.press("Enter")
    page.wait_for_selector("text=gives the roots")
    pinned = page.inner_text("#readout")
    assert pinned.startswith(f"Basin {page.inner_text('[aria-current=true]').split()[0]},")
    page.mouse.move(30, 200)
    page.keyboard.press("g")
    page.wait_for_selector("body[data-state=ready]")
    assert page.inner_text("#readout") == pinned and has_orbit(page)
    page.keyboard.press("Escape")
    assert not has_orbit(page)


def test_the_wheel_on_the_globe_keeps_the_point_under_the_pointer_and_a_reload_keeps_the_view(visit):
    page = visit("--view", "sphere", "--rotate", "25,20,10", "--supersample", "1")

    def point_on_sphere():
        page.wait_for_selector("body[data-state=ready]")
        page.mouse.click(230, 170)
        page.wait_for_selector("text=Unpin")
        page.keyboard.press("Escape")
        return page.evaluate("[...seen.at(-1).slice(2, 5)]")

    before = point_on_sphere()
    page.mouse.wheel(0, -400)
    wait_until(page, "!command.textContent.includes('--zoom 1 ')")
    assert point_on_sphere() == pytest.approx(before, abs=1e-5)

    view = page.inner_text("#command")
    wait_until(page, "location.hash.startsWith('#globe=2.7')")
    page.reload()
    page.wait_for_selector("body[data-state=ready]")
    assert page.inner_text("#command") == view


def test_a_zoom_that_is_cut_and_an_insecure_address_and_a_loss_while_drawing_are_explained(visit):
    deep = visit("--zoom", "1e9", "--supersample", "1")
    assert re.match(
        rf"The zoom was cut from 1,000,000,000 to {flag(deep, 'zoom')[0]:,.0f}\.", deep.inner_text("#notice")
    )

    insecure = visit(address="http://basins.test/", script="", state="still")
    assert "plain http" in insecure.inner_text("#readout")

    lose_while_mapping = """
        const {mapAsync} = GPUBuffer.prototype;
        GPUBuffer.prototype.mapAsync = function (...range) {
            const mapped = mapAsync.apply(this, range);
            this.destroy();
            device.destroy();
            return mapped;
        };"""
    lost = visit(script=SPY + lose_while_mapping, state="still")
    expected = "This is a still picture, since the GPU was lost; reload the page to try again."
    lost.wait_for_selector(f"#readout:text-is('{expected}')")
