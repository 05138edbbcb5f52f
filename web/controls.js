// Turns pointers, the wheel, keys and buttons into changes of the view.

import { element, scene } from "./scene.js";
import { moved, offsetOf, switched, zoomed } from "./view.js";

/** @import { Pair, View } from "./scene.js" */
/** @import { Grid } from "./view.js" */

const KEY_ZOOM = 1.5;
/** An arrow key moves by this share of the shorter side. */
const KEY_STEP = 0.1;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {() => Grid} grid The present one.
 * @param {(view: View) => void} show
 * @param {(pixel: Pair) => void} point
 */
export function listen(canvas, grid, show, point) {
  /** @type {Map<number, Pair>} The pixel of each pointer that is down. */
  const held = new Map();
  /** @type {(event: MouseEvent) => Pair} */
  const pixelAt = ({ offsetX, offsetY }) => [
    Math.floor((offsetX * grid().width) / canvas.clientWidth),
    Math.floor((offsetY * grid().height) / canvas.clientHeight),
  ];

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelAt(event));
    point(pixelAt(event));
  });
  for (const end of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(end, (event) => held.delete(event.pointerId));
  }
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [held.get(event.pointerId), pixelAt(event)];
    if (!before) return point(now);
    held.set(event.pointerId, now);
    const other = [...held.values()].find((pixel) => pixel !== now);
    if (!other) return show(moved(grid(), now[0] - before[0], before[1] - now[1]));
    const [from, to] = [before, now].map((pixel) => Math.hypot(pixel[0] - other[0], pixel[1] - other[1], 1));
    show(zoomed(grid(), to / from, offsetOf(grid(), ...other)));
  });
  /** @type {(event: WheelEvent) => void} A touchpad's pinch comes as a wheel with the control key. */
  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    show(zoomed(grid(), Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), offsetOf(grid(), ...pixelAt(event))));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });

  const step = () => KEY_STEP * Math.min(grid().width, grid().height);
  /** @type {Record<string, () => View>} */
  const keys = {
    arrowleft: () => moved(grid(), step(), 0),
    arrowright: () => moved(grid(), -step(), 0),
    arrowup: () => moved(grid(), 0, -step()),
    arrowdown: () => moved(grid(), 0, step()),
    "+": () => zoomed(grid(), KEY_ZOOM, [0, 0]),
    "=": () => zoomed(grid(), KEY_ZOOM, [0, 0]),
    "-": () => zoomed(grid(), 1 / KEY_ZOOM, [0, 0]),
    g: () => switched(grid().view),
    0: () => scene.view,
  };
  addEventListener("keydown", (event) => {
    const action = keys[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    show(action());
  });
  for (const [id, key] of Object.entries({ switch: "g", in: "+", out: "-", reset: "0" })) {
    element(id, HTMLButtonElement).addEventListener("click", () => show(keys[key]()));
  }
}
