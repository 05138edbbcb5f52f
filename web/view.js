// How a view maps pixels to points, and how it moves. The twin of src/cli/basins/view.rs.

import { scene } from "./scene.js";

/** @import { Pair, Triple, View } from "./scene.js" */

/**
 * @typedef {object} Grid
 * @property {View} view
 * @property {number} width
 * @property {number} height
 * @property {number} spacing Between neighbouring samples.
 */

const LEAST_ZOOM = 0.05;
const FARTHEST_CENTRE = 1e4;

/** @type {(a: Triple, b: Triple) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(a: Triple, weightA: number, b: Triple, weightB: number) => Triple} */
const blend = (a, weightA, b, weightB) => [
  a[0] * weightA + b[0] * weightB,
  a[1] * weightA + b[1] * weightB,
  a[2] * weightA + b[2] * weightB,
];

/** @typedef {[0 | 1 | 2, 0 | 1 | 2, number]} Turn One axis, the one that it turns toward, and the radians. */

/** @type {View["axes"]} */
const UNTURNED = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** @type {(turns: Turn[], start?: View["axes"]) => View["axes"]} */
function turned(turns, start = UNTURNED) {
  const axes = structuredClone(start);
  for (const [from, to, radians] of turns) {
    const [sin, cos, a, b] = [Math.sin(radians), Math.cos(radians), axes[from], axes[to]];
    [axes[from], axes[to]] = [blend(a, cos, b, sin), blend(b, cos, a, -sin)];
  }
  return axes;
}

/** @type {(view: View, width: number, height: number) => Grid} One sample for each pixel. */
export function gridOf(view, width, height) {
  const plane = 2 * Math.max(scene.frame[0] / width, scene.frame[1] / height);
  const spacing = view.isGlobe ? 2 / (scene.globeShare * Math.min(width, height)) : plane;
  return { view, width, height, spacing: spacing / view.zoom };
}

/** @type {(grid: Grid, factor: number) => Grid} The same view with `factor` times as many samples each way. */
export function scaled({ view, width, height, spacing }, factor) {
  return { view, width: Math.ceil(width * factor), height: Math.ceil(height * factor), spacing: spacing / factor };
}

/** @type {(grid: Grid, column: number, row: number) => Pair} From the middle, to the right and upward. */
export const offsetOf = (grid, column, row) => [column - (grid.width - 1) / 2, (grid.height - 1) / 2 - row];

/** @type {(grid: Grid) => number} The zoom at which f32 ends. */
export function deepestZoom({ view, spacing }) {
  return (view.zoom * spacing) / (scene.leastSpacing * Math.max(view.isGlobe ? 0 : Math.hypot(...view.centre), 1));
}

/** @type {(grid: Grid, right: number, up: number) => View} As if dragged by so many pixels. */
export function moved({ view, spacing }, right, up) {
  if (view.isGlobe)
    return {
      ...view,
      axes: turned(
        [
          [0, 2, right * spacing],
          [2, 1, -up * spacing],
        ],
        view.axes,
      ),
    };
  /** @type {(part: number) => number} */
  const kept = (part) => Math.min(Math.max(part, -FARTHEST_CENTRE), FARTHEST_CENTRE);
  return { ...view, centre: [kept(view.centre[0] - right * spacing), kept(view.centre[1] - up * spacing)] };
}

/** @type {(grid: Grid, factor: number, about: Pair) => View} The point at that offset stays put. */
export function zoomed(grid, factor, [right, up]) {
  const { view, spacing } = grid;
  const zoom = Math.min(Math.max(view.zoom * factor, LEAST_ZOOM), deepestZoom(grid));
  const shrink = view.zoom / zoom;
  if (!view.isGlobe) return { ...moved(grid, right * (shrink - 1), up * (shrink - 1)), zoom };
  const before = onGlobe(right * spacing, up * spacing);
  const after = onGlobe(right * spacing * shrink, up * spacing * shrink);
  return { ...view, zoom, axes: before && after ? carried(view.axes, after, before) : view.axes };
}

/** @type {(right: number, up: number) => Triple | undefined} The point of the near side, along the view's axes. */
function onGlobe(right, up) {
  const depthSquared = 1 - right * right - up * up;
  return depthSquared > 0 ? [right, up, Math.sqrt(depthSquared)] : undefined;
}

/**
 * The axes after the least turn that takes one unit vector to another. Both are given along those axes.
 * @type {(axes: View["axes"], from: Triple, to: Triple) => View["axes"]}
 */
function carried(axes, from, to) {
  const sum = blend(from, 1, to, 1);
  /** @type {(k: 0 | 1 | 2) => Triple} */
  const carry = (k) => {
    const reflected = blend(UNTURNED[k], 1, sum, -sum[k] / (1 + dot(from, to)));
    const [x, y, z] = blend(reflected, 1, to, 2 * from[k]);
    return blend(blend(axes[0], x, axes[1], y), 1, axes[2], z);
  };
  return [carry(0), carry(1), carry(2)];
}

/** @type {(view: View) => View} The other of plane and globe, with the same point in the middle. */
export function switched(view) {
  if (view.isGlobe) {
    const [x, y, z] = view.axes[2];
    const shrink = 1 / Math.max(1 + z, 1 / FARTHEST_CENTRE);
    return { ...view, isGlobe: false, centre: [x * shrink, y * shrink] };
  }
  const [distance, angle] = [Math.hypot(...view.centre), Math.atan2(view.centre[1], view.centre[0])];
  return {
    ...view,
    isGlobe: true,
    axes: turned([
      [0, 1, angle],
      [2, 0, 2 * Math.atan(distance)],
      [1, 0, angle],
    ]),
  };
}

/** @type {(grid: Grid, place: Triple) => { column: number, row: number, isHidden: boolean }} */
export function pixelOf({ view, width, height, spacing }, place) {
  const [x, y, z] = place;
  // The stereographic projection, in whichever of its two forms does not cancel.
  const shrink = z > 0 ? 1 / (1 + z) : (1 - z) / (x * x + y * y + 1e-12);
  const right = view.isGlobe ? dot(place, view.axes[0]) : x * shrink - view.centre[0];
  const up = view.isGlobe ? dot(place, view.axes[1]) : y * shrink - view.centre[1];
  const isHidden = view.isGlobe && dot(place, view.axes[2]) < 0;
  return { column: width / 2 + right / spacing, row: height / 2 - up / spacing, isHidden };
}

/** @type {(axes: View["axes"]) => number[]} The angles of `--rotate`. */
function rotationOf([, up, [x, y, z]]) {
  const [right, down] = [Math.atan2(-x, z), Math.atan2(y, Math.hypot(x, z))];
  const unrolled = turned([
    [0, 2, right],
    [2, 1, down],
  ]);
  return [right, down, Math.atan2(dot(up, unrolled[0]), dot(up, unrolled[1]))].map((angle) => (angle * 180) / Math.PI);
}

/** @type {(grid: Grid) => string} The command that renders it as a PNG. */
export function commandOf({ view, width, height }) {
  /** @type {(numbers: number[]) => string} */
  const listed = (numbers) => numbers.map((number) => Number(number.toFixed(9))).join(",");
  // All the digits are needed where the map's own scale is tiny beside its origin.
  const centre = [scene.origin[0] + scene.radius * view.centre[0], scene.origin[1] + scene.radius * view.centre[1]];
  const place = view.isGlobe ? `--view sphere --rotate ${listed(rotationOf(view.axes))}` : `--center ${centre}`;
  return `${scene.command} ${place} --zoom ${listed([view.zoom])} --size ${width}x${height} -o basins.png`;
}
