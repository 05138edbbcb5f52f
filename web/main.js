// Draws coarsely while the view moves and refines at rest, or else shows the still picture.

import { listen } from "./controls.js";
import { HINT, showOrbit } from "./orbit.js";
import { meter, paint } from "./paint.js";
import { element, scene } from "./scene.js";
import { MOST_SAMPLES, openTracer } from "./tracer.js";
import { commandOf, deepestZoom, gridOf, scaled } from "./view.js";

/** @import { Pair, View } from "./scene.js" */
/** @import { Trace } from "./tracer.js" */
/** @import { Grid } from "./view.js" */

/** Milliseconds that a dispatch should take, painting included, and that a view must rest before it is refined. */
const FRAME_TIME = 25;
const REST_TIME = 120;
const LEAST_SAMPLES = 16000;
const MOST_PIXEL_RATIO = 2;

const picture = element("picture", HTMLCanvasElement);
const overlay = element("orbit", HTMLCanvasElement);
const [readout, status, command] = ["readout", "status", "command"].map((id) => element(id, HTMLElement));
let hasFailed = false;

/** @type {(state: "moving" | "refining" | "ready") => void} */
function setState(state) {
  if (!hasFailed) document.body.dataset.state = state;
}

/** @type {(reason: unknown) => void} */
function fail(reason) {
  if (hasFailed) return;
  hasFailed = true;
  document.body.dataset.state = "still";
  readout.textContent = `This is a still picture, since ${reason instanceof Error ? reason.message : reason}.`;
  status.textContent = "";
  command.textContent = scene.stillCommand;
}

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (context) return context;
  throw new Error("this browser cannot draw on a canvas");
}

/**
 * Runs `work` on the latest value that it is given, one at a time, and skips those that came meanwhile.
 * @template T
 * @param {(value: T, isStale: () => boolean) => Promise<void>} work
 * @returns {(value: T) => Promise<void>}
 */
function latestOnly(work) {
  /** @type {T[]} */
  let waiting = [];
  let isBusy = false;
  return async (value) => {
    waiting = [value];
    if (isBusy) return;
    isBusy = true;
    for (let next = waiting.pop(); next && !hasFailed; next = waiting.pop()) {
      await work(next, () => waiting.length > 0 || hasFailed).catch(fail);
    }
    isBusy = false;
  };
}

/** @type {(trace: Trace, adapter: string) => (grid: Grid, isStale: () => boolean) => Promise<void>} */
function drawer(trace, adapter) {
  const context = contextOf(picture);
  let budget = LEAST_SAMPLES;
  return async (grid, isStale) => {
    const coarse = scaled(grid, Math.min(Math.sqrt(budget / (grid.width * grid.height)), 1));
    const started = performance.now();
    const samples = await trace(coarse, 0, 0, coarse.width * coarse.height);
    const exposure = meter(samples);
    const bitmap = await createImageBitmap(paint(coarse, 0, 1, samples, exposure));
    const [width, height] = [coarse.width, coarse.height].map((count) => (count * coarse.spacing) / grid.spacing);
    [picture.width, picture.height] = [grid.width, grid.height];
    context.drawImage(bitmap, (grid.width - width) / 2, (grid.height - height) / 2, width, height);
    const elapsed = Math.max(performance.now() - started, 1);
    budget = Math.min(
      Math.max((samples.length / 2) * Math.sqrt(FRAME_TIME / elapsed), LEAST_SAMPLES),
      MOST_SAMPLES / 2,
    );
    const limit = grid.view.zoom > 0.999 * deepestZoom(grid) ? "f32 ends at this zoom · " : "";
    if (!hasFailed) status.textContent = `${limit}${elapsed.toFixed(0)} ms a frame · ${adapter}`;

    while (!isStale() && performance.now() < started + elapsed + REST_TIME) await new Promise(requestAnimationFrame);
    for (const fineness of new Set([1, scene.supersample])) {
      const fine = scaled(grid, fineness);
      const rows = Math.max(Math.floor(budget / (fine.width * fineness)), 1);
      for (let row = 0; row < grid.height && !isStale(); row += rows) {
        setState("refining");
        const strip = await trace(fine, 0, row * fineness, Math.min(rows, grid.height - row) * fineness * fine.width);
        context.putImageData(paint(fine, row * fineness, fineness, strip, exposure), 0, row);
      }
    }
    if (!isStale()) setState("ready");
  };
}

async function start() {
  if (scene.obstacle) throw new Error(scene.obstacle);
  const tracer = await openTracer(fail);
  const draw = latestOnly(drawer(tracer.samples, tracer.name));
  let grid = gridOf(scene.view, 1, 1);

  /** @type {(view: View) => void} */
  function show(view) {
    if (hasFailed) return;
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const [width, height] = [picture.clientWidth, picture.clientHeight].map((side) => Math.ceil(side * ratio) || 1);
    grid = gridOf({ ...view, zoom: Math.min(view.zoom, deepestZoom(gridOf(view, width, height))) }, width, height);
    [overlay.width, overlay.height] = [width, height];
    element("switch", HTMLElement).textContent = view.isGlobe ? "Plane" : "Globe";
    command.textContent = commandOf(grid);
    readout.textContent = HINT;
    setState("moving");
    draw(grid);
  }

  /** @type {(pixel: Pair) => Promise<void>} */
  const point = latestOnly(async ([column, row]) => {
    const pointed = grid;
    const traced = await tracer.orbit(pointed, column, row, 1);
    if (pointed === grid && !hasFailed) readout.textContent = showOrbit(contextOf(overlay), grid, traced);
  });
  listen(picture, () => grid, show, point);
  new ResizeObserver(() => show(grid.width > 1 ? grid.view : scene.view)).observe(picture);
}

start().catch(fail);
