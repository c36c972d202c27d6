// The limits on settings, on a script's size, and on its expressions.

import { type Cases, CHECK, type Files, MP4, node, script, side, times } from "./case.js";

const BALL = "nodes: {a: {sphere: {}}}";
/** The camera is inside a white ball, so that no path ends early. */
const CLOSED_ROOM =
  "nodes: {eye: {camera: {}}, lamp: {light: {}, translate: [0, 1, 0]}, a: {sphere: {radius: 3}, material: {color: white}}}";

const computing = (expression: string, vars = ""): Files =>
  script(`vars: {${vars}}\nnodes: {a: {sphere: {}, translate: ["= ${expression}", 0, 0]}}`);

const writtenKey = (i: number): string =>
  `    - {at: ${String(i + 1e6)}, translate: [${[0, 1, 2].map((axis) => (2 + Math.sin(i + axis)).toFixed(6))}]}\n`;

export const SCRIPTS = {
  pictureSide: [{ name: "A picture's side", files: (count) => script(BALL, `${count}x2`) }],
  picturePixels: [{ name: "A picture's pixels", files: (count) => script("", `${side(count)}x${side(count)}`) }],
  frames: [{ name: "Frames", files: (count) => script(`duration: ${count}f`, "2x2"), command: MP4 }],
  scenes: [
    {
      name: "Scenes",
      files: (count) => script(`scenes:\n${times(count, (i) => `  s${i}: {duration: 1f, ${BALL}}\n`)}`, "16x16"),
      command: MP4,
    },
  ],
  versions: [
    {
      name: "Versions",
      files: (count) => ({
        ...script("vars: {x: 0}\nnodes: {a: {sphere: {}, translate: [= x, 0, 0]}}", "2x2"),
        "rows.csv": `x\n${times(count, (i) => `${i}\n`)}`,
      }),
      command: ["render", "--each", "rows.csv", "--frame", "0", "-o", "out/{x}.png"],
    },
  ],
  samples: [
    {
      name: "Samples",
      files: (count) => ({ "scene.yaml": `size: 4x4\nrender: {samples: ${count}, noise: 0, denoise: false}\n${BALL}` }),
    },
  ],
  bounces: [
    {
      name: "Bounces",
      files: (count) => ({
        "scene.yaml": `size: 16x16\nrender: {bounces: ${count}, samples: 16, denoise: false}\n${CLOSED_ROOM}`,
      }),
    },
  ],
  scriptBytes: [
    {
      name: "A script's bytes",
      files: (count) =>
        script(
          `duration: 1\nnodes:\n  a:\n    sphere: {}\n    keys:\n${times(count / writtenKey(0).length, writtenKey)}`,
        ),
    },
  ],
  scriptValues: [{ name: "Values", files: (count) => script(`x-a: [${"0,".repeat(count)}]`), command: CHECK }],
  nodes: [
    {
      name: "Nodes",
      files: (count) => node(`each: {i: ${count}}, sphere: {}, translate: [= i % 500, = floor(i / 500), 0]`),
    },
  ],
  keys: [
    { name: "Keys", files: (count) => node(`sphere: {}, keys: [{each: {i: ${count}}, at: = i, scale: = 1 + i % 2}]`) },
  ],
  nesting: [
    {
      name: "Nesting of nodes",
      files: (count) =>
        script(`nodes: ${"{a: {sphere: {}, translate: [1, 0, 0], children: ".repeat(count)}{}${"}}".repeat(count)}`),
    },
    {
      name: "Nesting of parts",
      files: (count) =>
        script(`parts:\n${times(count, (i) => `  p${i}: {use: p${i + 1}}\n`)}  p${count}: {}\nnodes: {a: {use: p0}}`),
      command: CHECK,
    },
    {
      name: "Nesting of includes",
      files: (count) => ({
        ...script("include: s1.yaml"),
        ...Object.fromEntries(Array.from({ length: count }, (_, i) => [`s${i}.yaml`, `include: s${i + 1}.yaml`])),
        [`s${count}.yaml`]: BALL,
      }),
      command: CHECK,
    },
    {
      name: "Joints of an ik",
      limit: 64,
      files: (count) =>
        script(
          `nodes: ${"{a: {sphere: {}, translate: [1, 0.1, 0], children: ".repeat(count)}{end: {translate: [1, 0, 0], ik: {target: [3, 2, 1], joints: ${count}}}}${"}}".repeat(count)}`,
        ),
    },
  ],
  number: [{ name: "A number", files: (count) => node(`sphere: {radius: ${count}}, translate: [${count}, 0, 0]`) }],
  motionPieces: [
    {
      name: "Motion pieces",
      // Each key turns a corner, and all of them are in the first frame's shutter.
      files: (count) =>
        node(`box: {}, keys: [{each: {i: ${count}}, at: = i / ${200 * count}, translate: [= i % 2, 0, 0]}]`),
    },
  ],
  expressionLength: [
    { name: "An expression's characters", files: (count) => computing(`0${"+sin(1.2345678)".repeat(count / 15)}`) },
  ],
  expressionNesting: [
    { name: "An expression's nesting", files: (count) => computing(`${"sin(".repeat(count)}1${")".repeat(count)}`) },
  ],
  expressionDepth: [
    {
      name: "Nesting through names",
      // A name and a sum are a level each.
      files: (count) => computing("v0", `${times(count >> 1, (i) => `v${i}: = v${i + 1} + 1, `)}v${count >> 1}: 0`),
    },
  ],
  expressionItems: [{ name: "Items of a result", files: (count) => computing(`sum(sort(sin(range(${count}))))`) }],
  expressionText: [
    { name: "Joined text", files: (count) => computing("len(half + half)", `half: ${"a".repeat(count / 2)}`) },
  ],
  expressionSteps: [
    {
      name: "Steps of computing",
      // A copy of this sum takes 813 steps.
      files: (count) =>
        computing("len(a)", `a: [{each: {i: ${Math.floor(count / 813)}}, value: = i${"+i".repeat(399)}}]`),
      command: CHECK,
    },
    {
      name: "Steps that use t",
      // And a copy of this one takes 2,895.
      files: (count) =>
        node(
          `each: {i: ${Math.floor(count / 2895)}}, sphere: {}, translate: [= sin(t+i)${"+sin(t+i)".repeat(99)}, 0, 0]`,
        ),
    },
  ],
} satisfies Cases;
