// From traced samples to pixels. The twin of src/cli/basins/shade.rs.

import { scene } from "./scene.js";

/** @import { Pair } from "./scene.js" */
/** @import { Grid } from "./view.js" */

export const BACKGROUND = -2;
const LEVELS = 16384;
const SRGB = Uint8Array.from({ length: LEVELS }, (_, level) => {
  const light = level / (LEVELS - 1);
  return Math.round(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055));
});
const [SKY, HALO, RIM] = [
  [0.0022, 0.0026, 0.0048],
  [0.006, 0.01, 0.021],
  [0.03, 0.045, 0.08],
];

/** @type {(samples: Float32Array) => Pair} The steps at the start of a ramp, and the share of it that a step takes. */
export function meter(samples) {
  const stride = 2 * Math.ceil(samples.length / 60000);
  const steps = samples.filter((_, at) => at % stride === 1 && samples[at - 1] >= 0).sort();
  const [least, most] = [0.003, 0.9].map((share) => steps[Math.floor(steps.length * share)] ?? 0);
  return [least, 1 / scene.slowest / Math.max(most - least, 4)];
}

/**
 * The pixels of whole rows of samples, from `firstRow` on, with `fineness` samples each way in a pixel.
 * @type {(grid: Grid, firstRow: number, fineness: number, samples: Float32Array, exposure: Pair) => ImageData}
 */
export function paint(grid, firstRow, fineness, samples, exposure) {
  const rows = samples.length / 2 / grid.width;
  const image = new ImageData(grid.width / fineness, rows / fineness);
  const [sums, light] = [new Float32Array(4 * image.width * image.height), new Float32Array(3)];
  for (let row = 0, at = 0; row < rows; row++) {
    const y = ((grid.height - 1) / 2 - firstRow - row) * grid.spacing;
    for (let column = 0; column < grid.width; column++, at += 2) {
      colour(samples[at], (samples[at + 1] - exposure[0]) * exposure[1], light);
      if (grid.view.isGlobe)
        shine(samples[at] === BACKGROUND, (column - (grid.width - 1) / 2) * grid.spacing, y, light);
      const pixel = 4 * (Math.floor(row / fineness) * image.width + Math.floor(column / fineness));
      for (let k = 0; k < 3; k++) sums[pixel + k] += light[k];
    }
  }
  const scale = (LEVELS - 1) / fineness ** 2;
  for (let at = 0; at < sums.length; at++) {
    image.data[at] = at % 4 === 3 ? 255 : SRGB[Math.min(Math.round(sums[at] * scale), LEVELS - 1)];
  }
  return image;
}

/** @type {(label: number, share: number, light: Float32Array) => void} */
function colour(label, share, light) {
  if (label < 0) {
    light.set(scene.unsettled);
    return;
  }
  const { ramp } = scene.attractors[label];
  const place = Math.min(Math.max(share, 0), 0.9999) * (ramp.length / 3 - 1);
  const entry = Math.floor(place);
  for (let k = 0; k < 3; k++) {
    light[k] = ramp[3 * entry + k] + (place - entry) * (ramp[3 * entry + 3 + k] - ramp[3 * entry + k]);
  }
}

/** @type {(isSky: boolean, x: number, y: number, light: Float32Array) => void} Lights the globe, or the sky. */
function shine(isSky, x, y, light) {
  if (isSky) {
    const halo = Math.max(x * x + y * y, 1) ** -4;
    for (let k = 0; k < 3; k++) light[k] = SKY[k] + HALO[k] * halo;
    return;
  }
  const z = Math.sqrt(Math.max(1 - x * x - y * y, 0));
  const facing = 0.06 + 1.25 * (0.5 + 0.5 * (-0.48 * x + 0.56 * y + 0.675 * z)) ** 3;
  const mirror = Math.max(-0.262 * x + 0.306 * y + 0.915 * z, 0);
  const gloss = 0.22 * mirror ** 160 + 0.03 * mirror ** 14;
  const rim = (1 - z) ** 4;
  for (let k = 0; k < 3; k++) light[k] = Math.min(light[k] * facing + gloss + rim * RIM[k], 1);
}
