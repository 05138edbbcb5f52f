"""Runs the exported module as a user's program would: through wgpu, and in Chromium."""

import base64
import multiprocessing
import runpy
import shutil
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np
import wgpu

import icosolve

CHROMIUM_FLAGS = [
    *["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan"],
    *["--use-vulkan=swiftshader", "--use-angle=swiftshader"],
]
IN_BROWSER = """async ([code, given, words, groups]) => {
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const pipeline = await device.createComputePipelineAsync({
        layout: "auto", compute: {module: device.createShaderModule({code})},
    });
    const bytes = Uint8Array.fromBase64(given), {STORAGE, COPY_SRC, COPY_DST, MAP_READ} = GPUBufferUsage;
    const input = device.createBuffer({size: bytes.length, usage: STORAGE | COPY_DST});
    const make = usage => device.createBuffer({size: 4 * words, usage});
    const output = make(STORAGE | COPY_SRC), seen = make(MAP_READ | COPY_DST);
    device.queue.writeBuffer(input, 0, bytes);
    const encoder = device.createCommandEncoder(), pass = encoder.beginComputePass();
    const entries = [input, output].map((buffer, binding) => ({binding, resource: {buffer}}));
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({layout: pipeline.getBindGroupLayout(0), entries}));
    pass.dispatchWorkgroups(groups);
    pass.end();
    encoder.copyBufferToBuffer(output, seen);
    device.queue.submit([encoder.finish()]);
    await seen.mapAsync(GPUMapMode.READ);
    return new Uint8Array(seen.getMappedRange()).toBase64();
}"""


@cache
def wgpu_process():
    """wgpu can abort as it loads the drivers into a process where other tests have loaded theirs."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def compute(code, given, words, groups):
    from wgpu.utils.compute import compute_with_buffers

    assert adapter_summary()
    return bytes(compute_with_buffers({0: given}, {1: (words, "f")}, code, n=groups)[1])


@cache
def adapter_summary():
    assert wgpu.gpu.enumerate_adapters_sync(), "no adapter; install one or set ICOSOLVE_SKIP_GPU_TESTS"
    return wgpu.utils.get_default_device().adapter.summary


def through_wgpu(code, given, words, groups):
    return wgpu_process().submit(compute, code, given, words, groups).result()


def render_example(size):
    example = runpy.run_path(str(Path(__file__).parents[2] / "examples/distance_field.py"))
    return example["CURVES"], *example["render"](size)


def wgpus_adapter():
    return wgpu_process().submit(adapter_summary).result()


@contextmanager
def chromium(flags=CHROMIUM_FLAGS):
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert path, "no Chromium; install it or set ICOSOLVE_SKIP_GPU_TESTS"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=flags)


def through(page):
    def run(code, given, words, groups):
        return base64.b64decode(page.evaluate(IN_BROWSER, [code, base64.b64encode(given).decode(), words, groups]))

    return run


def call(run, rows, ends=None):
    """The module's roots, count, verdict and `direct` for each row. With ends, of the real roots."""
    terms = rows.shape[1]
    parts = 2 if ends is None else 1
    if ends is None:
        given = rows.astype(np.complex64).view(np.float32)
        row = "array<vec2f, TERMS>"
        solve = "icosolve_roots(given[id.x])"
    else:
        given = np.column_stack([rows, np.broadcast_to(ends, (len(rows), 2))]).astype(np.float32)
        row = "Row"
        solve = "icosolve_real_roots(given[id.x].terms, given[id.x].low, given[id.x].high)"
    # These names are the module's own without their prefix.
    code = f"""
        const TERMS = {terms};
        struct Row {{ terms: array<f32, TERMS>, low: f32, high: f32 }}
        struct Point {{ roots: array<{"vec2f" if ends is None else "f32"}, TERMS - 1>, found: array<f32, 4> }}
        @group(0) @binding(0) var<storage, read> given: array<{row}>;
        @group(0) @binding(1) var<storage, read_write> points: array<Point>;
        @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {{
            if id.x < arrayLength(&given) {{
                let mul = {solve};
                let direct = {"mul.direct" if ends is None else "true"};
                points[id.x] = Point(mul.roots, array(f32(mul.count), f32(mul.proved), f32(direct), 0));
            }}
        }}"""
    words = len(rows) * (parts * (terms - 1) + 4)
    output = run(icosolve.shader(terms - 1) + code, np.ascontiguousarray(given), words, -(-len(rows) // 64))
    table = np.frombuffer(output, np.float32).reshape(len(rows), -1)
    roots = table[:, :-4].astype(float, order="C")
    return roots.view(complex) if ends is None else roots, table[:, -4].astype(int), *(table[:, -3:-1].T == 1)
