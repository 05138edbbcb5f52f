// Draws coarsely while the view moves and refines at rest, or else shows the still picture.

import { remember, remembered } from "./address.js";
import { markInKey, writeCaption } from "./caption.js";
import { listenToKeys, listenToPointers } from "./controls.js";
import { HINT, showOrbit } from "./orbit.js";
import { BACKGROUND, meter, paint } from "./paint.js";
import { element, scene } from "./scene.js";
import { MOST_SAMPLES, openTracer } from "./tracer.js";
import { commandOf, deepestZoom, gridOf, scaled } from "./view.js";

/** @import { Viewer } from "./controls.js" */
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
const readout = element("readout", HTMLElement);
const notice = element("notice", HTMLElement);
const status = element("status", HTMLElement);
const command = element("command", HTMLElement);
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
  notice.textContent = "";
  status.textContent = "";
  markInKey(-1);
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
    if (!hasFailed) status.textContent = `${elapsed.toFixed(0)} ms a frame · ${adapter}`;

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

/** @type {(wanted: number, grid: Grid) => string} What to say of the zoom that was wanted. */
function zoomNotice(wanted, grid) {
  const { zoom } = grid.view;
  if (zoom < 0.999 * deepestZoom(grid)) return "";
  const [from, to] = [wanted, zoom].map((number) => Math.round(number).toLocaleString("en"));
  const cut = wanted > 1.01 * zoom ? `The zoom was cut from ${from} to ${to}. ` : "";
  return `${cut}A browser's f32 ends at this zoom. To go deeper, raise --zoom in the command below.`;
}

/** @type {(trace: Trace, grid: () => Grid) => Pick<Viewer, "point" | "pin" | "unpin"> & { redraw: () => void }} */
function orbitShower(trace, grid) {
  /** @type {Float32Array | undefined} Its points are on the sphere, so it suits every view. */
  let pinned;
  // It is set before the orbit comes back, so that no later movement takes that request's place.
  let isPinning = false;

  /** @type {(traced: Float32Array | undefined) => void} */
  function tell(traced) {
    if (hasFailed) return;
    const context = contextOf(overlay);
    context.reset();
    readout.textContent = traced ? showOrbit(context, grid(), traced) : HINT;
    markInKey(traced?.[0] ?? -1);
    element("pin", HTMLElement).textContent = pinned ? "Unpin" : "Orbit";
  }

  /** @type {(request: { pixel: Pair, shouldPin: boolean }) => Promise<void>} */
  const follow = latestOnly(async ({ pixel, shouldPin }) => {
    const pointed = grid();
    const traced = await trace(pointed, ...pixel, 1);
    if (shouldPin) {
      isPinning = false;
      pinned = traced[0] === BACKGROUND ? undefined : traced;
      tell(pinned);
      readout.scrollIntoView({ block: "nearest" });
    } else if (pointed === grid()) {
      tell(traced);
    }
  });

  return {
    redraw: () => tell(pinned),
    point(pixel) {
      if (!pinned && !isPinning) follow({ pixel, shouldPin: false });
    },
    pin(pixel) {
      isPinning = true;
      follow({ pixel, shouldPin: true });
    },
    unpin() {
      const wasPinned = pinned !== undefined;
      pinned = undefined;
      tell(pinned);
      return wasPinned;
    },
  };
}

async function start() {
  if (scene.obstacle) throw new Error(scene.obstacle);
  const tracer = await openTracer(fail);
  const draw = latestOnly(drawer(tracer.samples, tracer.name));
  let grid = gridOf(remembered() ?? scene.view, 1, 1);
  const orbits = orbitShower(tracer.orbit, () => grid);

  /** @type {(view: View) => void} */
  function show(view) {
    if (hasFailed) return;
    const ratio = Math.min(devicePixelRatio, MOST_PIXEL_RATIO);
    const [width, height] = [picture.clientWidth, picture.clientHeight].map((side) => Math.ceil(side * ratio) || 1);
    grid = gridOf({ ...view, zoom: Math.min(view.zoom, deepestZoom(gridOf(view, width, height))) }, width, height);
    overlay.width = width;
    overlay.height = height;
    element("switch", HTMLElement).textContent = view.isGlobe ? "Plane" : "Globe";
    command.textContent = commandOf(grid);
    notice.textContent = zoomNotice(view.zoom, grid);
    orbits.redraw();
    remember(grid.view);
    setState("moving");
    draw(grid);
  }

  const viewer = { grid: () => grid, show, ...orbits };
  listenToPointers(picture, viewer);
  listenToKeys(viewer);
  addEventListener("hashchange", () => show(remembered() ?? scene.view));
  new ResizeObserver(() => show(grid.view)).observe(picture);
}

writeCaption();
start().catch(fail);
