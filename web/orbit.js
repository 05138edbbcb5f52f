// Shows the orbit of one pixel.

import { describeAttractor } from "./caption.js";
import { BACKGROUND } from "./paint.js";
import { scene } from "./scene.js";
import { pixelOf } from "./view.js";

/** @import { Grid } from "./view.js" */

export const HINT =
  "Drag to move, and scroll or pinch to zoom. Point at a pixel to see its orbit, and click or tap to pin it.";

/**
 * Draws what the shader's `follow_one` gave, and returns it in words.
 * @type {(context: CanvasRenderingContext2D, grid: Grid, traced: Float32Array) => string}
 */
export function showOrbit(context, grid, traced) {
  const label = traced[0];
  const steps = stepsToDraw(label, traced[1]);
  const unit = grid.width / context.canvas.clientWidth;
  if (label === BACKGROUND) return HINT;
  const pixels = Array.from({ length: steps + 1 }, (_, step) => {
    const at = 2 + 4 * step;
    return pixelOf(grid, [traced[at], traced[at + 1], traced[at + 2]]);
  });
  // A dark line under the light one shows on any colour.
  for (const [style, width] of /** @type {const} */ ([
    ["#000", 4],
    ["#fff", 1.5],
  ])) {
    context.strokeStyle = style;
    context.lineWidth = width * unit;
    pixels.forEach((pixel, step) => {
      const before = pixels[Math.max(step - 1, 0)];
      context.globalAlpha = pixel.isHidden || before.isHidden ? 0.35 : 1;
      context.beginPath();
      context.moveTo(before.column, before.row);
      context.lineTo(pixel.column, pixel.row);
      context.stroke();
      ring(context, pixel, 3 * unit);
    });
    if (label >= 0) ring(context, pixelOf(grid, scene.attractors[label].place), 11 * unit);
  }
  if (label < 0) return `This orbit reaches no attractor in ${scene.maxSteps} steps.`;
  return `Basin ${label}, after ${steps} ${steps === 1 ? "step" : "steps"}: ${describeAttractor(scene.attractors[label])}`;
}

/**
 * Each step swaps an attractor with its partner, and a basin is named for where an even number of steps leads.
 * @type {(label: number, stepsToTrap: number) => number}
 */
function stepsToDraw(label, stepsToTrap) {
  const stride = label >= 0 && scene.attractors[label].partner !== label ? 2 : 1;
  const most = Math.floor((scene.maxSteps - 1) / stride);
  return stride * Math.min(Math.max(Math.ceil(stepsToTrap / stride), 1), most);
}

/** @type {(context: CanvasRenderingContext2D, pixel: ReturnType<typeof pixelOf>, radius: number) => void} */
function ring(context, { column, row, isHidden }, radius) {
  context.globalAlpha = isHidden ? 0.35 : 1;
  context.beginPath();
  context.arc(column, row, radius, 0, 2 * Math.PI);
  context.stroke();
}
