// Says what the picture is: a title, two sentences, and a key from colours to attractors or roots.

import { element, scene } from "./scene.js";

/** @import { Attractor } from "./scene.js" */

/** @type {() => [string, string]} The title, and the sentence about the map. */
function describeMap() {
  const { map = "f11", poly, brioschi } = scene.flags;
  const equation = poly ?? (brioschi && `the Brioschi quintic with K = ${brioschi.replace(",", " + ")}i`);
  if (map === "newton") {
    return [
      `Newton's method for ${equation}`,
      "Each pixel is a first guess at a root, for Newton's method to improve.",
    ];
  }
  if (equation) {
    const sentence =
      "Each pixel is a start for Doyle and McMullen's iteration, whose 20 attractors each give two roots.";
    return [`Solving ${equation} through the icosahedron`, sentence];
  }
  const sentence = "Each pixel is a start for a map of the sphere that has the symmetry of the icosahedron.";
  return [`Basins of the icosahedral map of degree ${map.slice(1)}`, sentence];
}

/** @type {(attractor: Attractor) => string} A number is never broken across lines. */
export function describeAttractor({ where, roots }) {
  const [place, first, second] = [where, ...roots].map((number) => number.replaceAll(" ", "\u00a0"));
  if (roots.length === 1) return `the root ${first}`;
  return roots.length === 0
    ? `the attractor ${place}`
    : `the attractor ${place}, which gives the roots ${first} and ${second}`;
}

/** @type {(colour: string, label: string, cells: string[]) => HTMLTableRowElement} */
function addToKey(colour, label, cells) {
  const row = element("key", HTMLTableSectionElement).insertRow();
  const swatch = row.insertCell();
  swatch.className = "swatch";
  swatch.style.background = colour;
  row.insertCell().textContent = label;
  row.insertCell().textContent = cells.join("\n");
  return row;
}

export function writeCaption() {
  const [title, sentence] = describeMap();
  const rootCount = scene.attractors[0].roots.length;
  const goal = rootCount === 1 ? "root" : "attractor";
  document.title = title;
  element("title", HTMLElement).textContent = title;
  element("about", HTMLElement).textContent =
    `${sentence} Its colour shows which ${goal} it reaches, and its shade how quickly.`;

  element("leads", HTMLElement).textContent = ["Attractor", "Root", "The roots that it gives"][rootCount];
  scene.attractors.forEach(({ colour, where, roots }, label) => {
    addToKey(`rgb(${colour})`, String(label), rootCount === 0 ? [where] : roots);
  });
  if (rootCount === 1) addToKey(`color(srgb-linear ${scene.unsettled.join(" ")})`, "", ["never converges"]);
}

/** @type {(label: number) => void} Marks that basin's row alone, or none for a negative label. */
export function markInKey(label) {
  for (const row of element("key", HTMLTableSectionElement).rows) {
    row.ariaCurrent = String(row.sectionRowIndex === label);
  }
}
