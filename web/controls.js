// Turns pointers, the wheel, keys and buttons into changes of the view, and into orbits to show.

import { element, scene } from "./scene.js";
import { moved, offsetOf, switched, zoomed } from "./view.js";

/** @import { Pair, View } from "./scene.js" */
/** @import { Grid } from "./view.js" */

/**
 * @typedef {object} Viewer
 * @property {() => Grid} grid The present one.
 * @property {(view: View) => void} show
 * @property {(pixel: Pair) => void} point Shows its orbit, unless one is pinned.
 * @property {(pixel: Pair) => void} pin
 * @property {() => boolean} unpin Gives whether an orbit was pinned.
 */

const KEY_ZOOM = 1.5;
/** An arrow key moves by this share of the shorter side. */
const KEY_STEP = 0.1;
/** A press that strays by fewer CSS pixels is a tap or a click, and no drag. */
const TAP_REACH = { finger: 10, mouse: 4 };

/** @type {(canvas: HTMLCanvasElement, viewer: Viewer) => void} */
export function listenToPointers(canvas, { grid, show, point, pin }) {
  /** @type {Map<number, Pair>} The pixel of each pointer that is down. */
  const held = new Map();
  let isDragging = false;
  /** @type {(event: MouseEvent) => Pair} */
  const pixelAt = ({ offsetX, offsetY }) => [
    Math.floor((offsetX * grid().width) / canvas.clientWidth),
    Math.floor((offsetY * grid().height) / canvas.clientHeight),
  ];
  /** @type {(a: Pair, b: Pair) => number} */
  const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, pixelAt(event));
    isDragging = held.size > 1;
  });
  canvas.addEventListener("pointerup", (event) => {
    const pressed = held.get(event.pointerId);
    held.delete(event.pointerId);
    if (pressed && !isDragging) pin(pressed);
  });
  canvas.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
  canvas.addEventListener("pointermove", (event) => {
    const before = held.get(event.pointerId);
    const now = pixelAt(event);
    if (!before) return point(now);
    const reach = event.pointerType === "mouse" ? TAP_REACH.mouse : TAP_REACH.finger;
    isDragging ||= distance(before, now) > (reach * grid().width) / canvas.clientWidth;
    if (!isDragging) return;
    held.set(event.pointerId, now);
    const other = [...held.values()].find((pixel) => pixel !== now);
    if (!other) return show(moved(grid(), now[0] - before[0], before[1] - now[1]));
    const [from, to] = [before, now].map((pixel) => Math.max(distance(pixel, other), 1));
    show(zoomed(grid(), to / from, offsetOf(grid(), ...other)));
  });
  /** @type {(event: WheelEvent) => void} A touchpad's pinch comes as a wheel with the control key. */
  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    show(zoomed(grid(), Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), offsetOf(grid(), ...pixelAt(event))));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

/** @type {(viewer: Viewer) => void} */
export function listenToKeys({ grid, show, pin, unpin }) {
  const step = () => KEY_STEP * Math.min(grid().width, grid().height);
  const pinMiddle = () => pin([Math.floor(grid().width / 2), Math.floor(grid().height / 2)]);
  /** @type {Record<string, () => unknown>} */
  const keys = {
    arrowleft: () => show(moved(grid(), step(), 0)),
    arrowright: () => show(moved(grid(), -step(), 0)),
    arrowup: () => show(moved(grid(), 0, -step())),
    arrowdown: () => show(moved(grid(), 0, step())),
    "+": () => show(zoomed(grid(), KEY_ZOOM, [0, 0])),
    "=": () => show(zoomed(grid(), KEY_ZOOM, [0, 0])),
    "-": () => show(zoomed(grid(), 1 / KEY_ZOOM, [0, 0])),
    g: () => show(switched(grid().view)),
    0: () => show(scene.view),
    enter: pinMiddle,
    escape: unpin,
  };
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!keys[key] || event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.body.dataset.state === "still") return;
    // Enter presses a button that has the focus, and the arrows scroll the text.
    if (key === "enter" && event.target instanceof HTMLButtonElement) return;
    if (key.startsWith("arrow") && event.target === element("text", HTMLElement)) return;
    event.preventDefault();
    keys[key]();
  });
  for (const [id, key] of Object.entries({ switch: "g", in: "+", out: "-", reset: "0" })) {
    element(id, HTMLButtonElement).addEventListener("click", keys[key]);
  }
  element("pin", HTMLButtonElement).addEventListener("click", () => unpin() || pinMiddle());
}
