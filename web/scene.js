// What the command line has chosen. src/cli/basins/page.rs writes it.

/** @typedef {[number, number]} Pair */
/** @typedef {[number, number, number]} Triple */

/**
 * @typedef {object} Attractor
 * @property {Triple} place On the unit sphere.
 * @property {number} partner The index of the attractor that one step takes it to.
 * @property {string} where In the user's variable.
 * @property {string[]} roots Those that it gives: none, Newton's one, or two.
 * @property {Triple} colour In sRGB, for the key.
 * @property {number[]} ramp Red, green and blue in linear light, from the quickest orbits to the slowest.
 */

/**
 * @typedef {object} View
 * @property {boolean} isGlobe
 * @property {Pair} centre The plane's point in the middle, in the map's own chart.
 * @property {[Triple, Triple, Triple]} axes The globe's directions to the right, upward and toward the viewer.
 * @property {number} zoom
 */

/**
 * @typedef {object} Scene
 * @property {string} shader
 * @property {number} workgroup
 * @property {number} maxSteps
 * @property {number[]} job The words of the shader's input.
 * @property {Record<"corner" | "width" | "samples" | "centre" | "spacing" | "isGlobe" | "axes", number>} fields
 *   Where the view lies among those words.
 * @property {View} view
 * @property {Pair} origin With `radius`, it takes the chart to the user's variable.
 * @property {number} radius
 * @property {Pair} frame The half width and half height that the plane covers at a zoom of 1.
 * @property {number} globeShare
 * @property {number} leastSpacing Of pixels, relative to their distance from 0, for f32 to tell them apart.
 * @property {number} supersample
 * @property {Attractor[]} attractors
 * @property {Triple} unsettled
 * @property {number} slowest The slowness at the end of a ramp.
 * @property {Record<string, string | undefined>} flags The value of each that decides the picture.
 * @property {string} command The part of it that does not depend on the view.
 * @property {string} stillCommand
 * @property {string | null} obstacle Why only the still picture can be shown.
 */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${id}`);
}

/** @type {Scene} */
export const scene = JSON.parse(element("scene", HTMLScriptElement).text);
