// Keeps the view in the address, so that a reload or a link shows it again.

/** @import { View } from "./scene.js" */

/** Milliseconds. Browsers limit how often an address may change. */
const ADDRESS_DELAY = 150;
let addressTimer = 0;

/** @type {(view: View) => void} */
export function remember({ isGlobe, zoom, centre, axes }) {
  const fragment = `#${isGlobe ? "globe" : "plane"}=${[zoom, ...centre, ...axes.flat()]}`;
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => {
    try {
      history.replaceState(null, "", fragment);
    } catch {
      // A page in a sandboxed frame has no address of its own.
    }
  }, ADDRESS_DELAY);
}

/** @type {() => View | undefined} */
export function remembered() {
  const [kind, list = ""] = location.hash.split("=");
  const numbers = list.split(",").map(Number);
  const [zoom, x, y] = numbers;
  if (numbers.length !== 12 || !numbers.every(Number.isFinite) || zoom <= 0) return undefined;
  /** @type {(first: number) => View["axes"][0]} */
  const axis = (first) => [numbers[first], numbers[first + 1], numbers[first + 2]];
  return { isGlobe: kind === "#globe", zoom, centre: [x, y], axes: [axis(3), axis(6), axis(9)] };
}
