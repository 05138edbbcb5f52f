// Runs the orbit shader on the viewer's GPU.

import { scene } from "./scene.js";
import { offsetOf } from "./view.js";

/** @import { Grid } from "./view.js" */

/** @typedef {(grid: Grid, column: number, row: number, count: number) => Promise<Float32Array>} Trace */

/** The most samples in one dispatch. */
export const MOST_SAMPLES = 1 << 20;
const LOST = "the GPU was lost; reload the page to try again";

/**
 * `samples` gives a label and a number of steps for each sample from some place on, and `orbit` gives those of one
 * sample, and then its points. Each takes one call at a time.
 * @param {(reason: string) => void} onLoss
 * @returns {Promise<{ name: string, samples: Trace, orbit: Trace }>}
 */
export async function openTracer(onLoss) {
  if (!navigator.gpu && !isSecureContext) {
    throw new Error("browsers keep WebGPU from a plain http address; open the file itself, or use https or localhost");
  }
  if (!navigator.gpu) throw new Error("this browser has no WebGPU");
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error("WebGPU found no adapter");
  const device = await adapter.requestDevice();
  device.lost.then(() => onLoss(LOST));
  device.addEventListener("uncapturederror", (event) => {
    event.preventDefault();
    console.warn(event.error.message);
    onLoss("the GPU reported an error, which the browser's console has; reload the page to try again");
  });
  const module = device.createShaderModule({ code: scene.shader });
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "an unnamed adapter";
  return {
    name: isFallbackAdapter ? `${name}, a software adapter` : name,
    samples: await entry(device, module, "main", MOST_SAMPLES),
    orbit: await entry(device, module, "follow_one", 1 + 2 * scene.maxSteps),
  };
}

/** @type {(device: GPUDevice, module: GPUShaderModule, entryPoint: string, mostPairs: number) => Promise<Trace>} */
async function entry(device, module, entryPoint, mostPairs) {
  const pipeline = await device.createComputePipelineAsync({ layout: "auto", compute: { module, entryPoint } });
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const input = device.createBuffer({ size: 4 * scene.job.length, usage: STORAGE | COPY_DST });
  const output = device.createBuffer({ size: 8 * mostPairs, usage: STORAGE | COPY_SRC });
  const download = device.createBuffer({ size: 8 * mostPairs, usage: MAP_READ | COPY_DST });
  const entries = [input, output].map((buffer, binding) => ({ binding, resource: { buffer } }));
  const bindings = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });

  return async (grid, column, row, count) => {
    const bytes = 8 * (entryPoint === "main" ? count : mostPairs);
    device.queue.writeBuffer(input, 0, jobFor(grid, column, row, count));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, bindings);
    pass.dispatchWorkgroups(Math.ceil(count / scene.workgroup));
    pass.end();
    encoder.copyBufferToBuffer(output, 0, download, 0, bytes);
    device.queue.submit([encoder.finish()]);
    // A loss can show here first, in words that are meant for programmers.
    await download.mapAsync(GPUMapMode.READ, 0, bytes).catch((cause) => {
      throw new Error(LOST, { cause });
    });
    const pairs = new Float32Array(download.getMappedRange(0, bytes).slice(0));
    download.unmap();
    return pairs;
  };
}

/** @type {(grid: Grid, column: number, row: number, count: number) => ArrayBuffer} */
function jobFor(grid, column, row, count) {
  const words = new Uint32Array(scene.job);
  const [floats, { fields }, { view }] = [new Float32Array(words.buffer), scene, grid];
  words[fields.width] = grid.width;
  words[fields.samples] = count;
  words[fields.isGlobe] = Number(view.isGlobe);
  floats[fields.spacing] = grid.spacing;
  floats.set(offsetOf(grid, column, row), fields.corner);
  floats.set(view.centre, fields.centre);
  floats.set(
    view.axes.flatMap((axis) => [...axis, 0]),
    fields.axes,
  );
  return words.buffer;
}
