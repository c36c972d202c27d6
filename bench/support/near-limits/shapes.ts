// The limits on words, drawings, solids and bodies.
import { readFileSync } from "node:fs";
import { LIMITS } from "../../../src/base/limits.js";
import { MOST_DEPTH } from "../../../src/outlines/svg/xml.js";
import { MAX_PATTERN_COLORS } from "../../../src/scene/pattern.js";
import { type Cases, CHECK, type Files, node, script, times } from "./case.js";

const words = (count: number): string => "abcdefghi ".repeat(count / 10);

const coil = (count: number): string =>
  `tube: {radius: 0.01, through: [{each: {i: ${count}}, point: [= 3 * cos(i / 20), = 3 * i / ${count}, = 3 * sin(i / 20)]}]}`;

const drawing = (content: string): Files => ({
  ...node("extrude: {file: a.svg, depth: 0.1}"),
  "a.svg": `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">${content}</svg>`,
});
const SQUARE = '<path d="M0 0H9V9H0Z"/>';

/** The corners of a wavy ring, which is as rough at any count. */
function ring(count: number, corner: (x: string, y: string) => string): string {
  return times(count, (i) => {
    const [angle, radius] = [(2 * Math.PI * i) / count, 400 + (2000 / count) * Math.sin(i)];
    return corner((500 + radius * Math.cos(angle)).toFixed(5), (500 + radius * Math.sin(angle)).toFixed(5));
  });
}

/** Balls in rows above a floor. They fall, and then rest apart. */
const falling = (count: number, steps: number): Files =>
  script(`duration: ${steps / 240}
nodes:
  floor: {plane: {size: 1000}, body: fixed}
  a: {each: {i: ${count}}, sphere: {}, translate: [= 3 * (i % 100), 1.2, = 3 * floor(i / 100)], body: true}`);

export const SHAPES = {
  characters: [
    { name: "Characters of a text", files: (count) => node(`text: {string: "${words(count)}", width: 100}`) },
    { name: "Characters of a formula", files: (count) => node(`math: '${"\\frac{1}{7} \\quad ".repeat(count / 18)}'`) },
    { name: "Characters of a caption", files: (count) => script(`captions: [{text: "${words(count)}"}]`) },
  ],
  listing: [
    {
      name: "Characters of code",
      files: (count) => ({
        ...node("code: {file: a.py, lines: 30}"),
        "a.py": times(count / 32, (i) => `x${1e4 + i} = max(a, 12) # A comment\n`),
      }),
    },
  ],
  fontBytes: [
    {
      name: "A font's bytes",
      files(count): Files {
        const font = readFileSync(new URL("../../../dist/fonts/Inter.ttf", import.meta.url));
        return { ...node("text: {string: Hello, font: a.ttf}"), "a.ttf": Buffer.concat([font], count) };
      },
    },
  ],
  svgBytes: [
    {
      name: "An SVG file's bytes",
      files: (count) =>
        drawing(
          `<defs>${times(count / 131, (i) => `<path id="p${1e6 + i}" d="M0 0${"l1.25 3.75".repeat(10)}z"/>`)}</defs>${SQUARE}`,
        ),
    },
    {
      name: "An SVG file's nesting",
      limit: MOST_DEPTH,
      files: (count) => drawing(`${'<g transform="translate(0.1)">'.repeat(count)}${SQUARE}${"</g>".repeat(count)}`),
    },
    {
      name: "An SVG file's elements",
      limit: 524_288,
      files: (count) =>
        drawing(`<g id="a">${"<g/>".repeat(998)}</g>${'<use href="#a"/>'.repeat(count / 1000 - 1)}${SQUARE}`),
    },
  ],
  svgShapes: [
    {
      name: "Shapes of an SVG file",
      // Each lies partly over its neighbours.
      files: (count) =>
        drawing(
          times(count, (i) => {
            const [x, y, fill] = [12 * (i % 80), 12 * Math.floor(i / 80), ["red", "blue", "green"][i % 3]];
            return `<rect x="${x}" y="${y}" width="15" height="15" fill="${fill}"/>`;
          }),
        ),
    },
  ],
  outlinePoints: [
    { name: "Points of a drawing", files: (count) => drawing(`<path d="M${ring(count, (x, y) => `${x} ${y} `)}Z"/>`) },
    {
      name: "Points of an outline",
      files: (count) => node(`extrude: {depth: 50, outline: [${ring(count, (x, y) => `[${x},${y}],`)}]}`),
    },
  ],
  curvePoints: [
    {
      name: "Points of a lathe",
      files: (count) =>
        node(`lathe: {profile: [{each: {i: ${count}}, point: [= 2 + sin(9 * i / ${count}), = 5 * i / ${count}]}]}`),
    },
    { name: "Points of a tube", files: (count) => node(coil(count)) },
    {
      name: "Points of a tube that draws itself",
      files: (count) => node(`${coil(count)}, keys: [{at: -1, tube: {draw: 0}}, {at: 0.1, tube: {draw: 1}}]`),
    },
    {
      name: "Dashes of a plot",
      limit: 10_000,
      files: (count) => node(`plot: {y: = 0 * x, x: [0, 10], dash: ${5 / count}}`),
    },
  ],
  surfaceSteps: [
    {
      name: "Steps of a moving surface",
      files: (count) => node(`surface: {steps: [${count}, 1024], point: [= u, = 0.1 * sin(9 * u - tau * t), = v]}`),
    },
  ],
  particles: [
    {
      name: "Particles",
      files: (count) => node(`box: {size: 0.01}, particles: {count: ${count}, from: 10, speed: [1, 2], spread: 180}`),
    },
    {
      name: "Particles that glow",
      files: (count) =>
        node(`sphere: {radius: 0.01}, material: {emission: 1}, particles: {count: ${count}, from: 10, speed: [1, 2]}`),
    },
  ],
  particleColors: [
    {
      name: "Colours of particles",
      files: (count) =>
        node(`box: {}, particles: {count: 1000, from: 10, colors: [{each: {i: ${count}}, value: "= hsl(i, 1, 0.5)"}]}`),
    },
    {
      name: "Colours of a pattern",
      limit: MAX_PATTERN_COLORS,
      // A pattern has at least two.
      files: (count) =>
        node(`box: {}, material: {texture: {pattern: wood, colors: [${"tan, ".repeat(Math.max(2, count))}]}}`),
    },
  ],
  bodies: [
    {
      name: "Keys of bodies",
      limit: LIMITS.keys,
      // A body that turns this fast takes a key at every third step. Keys are counted as they are fitted, 2,048 steps at a time.
      files: (count) =>
        script(`duration: ${2049 / 256}
physics: {rate: 256, gravity: [0, 0, 0]}
nodes: {a: {each: {i: ${Math.floor(count / 683)}}, sphere: {}, translate: [= 3 * i, 0, 0], body: {spin: [0, 11000, 0]}}}`),
      command: CHECK,
    },
    { name: "Bodies", files: (count) => falling(count, 120), command: CHECK },
  ],
  simulationSteps: [{ name: "Steps of a simulation", files: (count) => falling(1, count), command: CHECK }],
  bodySteps: [
    { name: "Steps for each body", files: (count) => falling(Math.floor(count / 50_000), 50_000), command: CHECK },
  ],
  keyedSteps: [
    {
      name: "Steps for each keyed body",
      files: (count) =>
        script(`duration: 40
physics: {rate: 250}
nodes:
  ball: {sphere: {}, translate: [0, -9, 0], body: true}
  a: {each: {i: ${Math.floor(count / 10_000)}}, sphere: {}, translate: [= 3 * i, 0, = t], body: fixed}`),
      command: CHECK,
    },
  ],
} satisfies Cases;
