import { LIMITS } from "../../src/base/limits.js";

/** Input that can be made at any size up to one limit. The first file is the one to load. */
export interface NearLimit {
  name: string;
  limit: number;
  files(count: number): Record<string, string | Uint8Array>;
}

const script = (text: string): Record<string, string> => ({ "scene.yaml": `size: 64x36\nduration: 1s\n${text}` });
const node = (fields: string): Record<string, string> => script(`nodes: {a: {${fields}}}`);
const side = (count: number): number => Math.floor(Math.sqrt(count));

const coil = (count: number): string =>
  `tube: {radius: 0.01, through: [{each: {i: ${count}}, point: [= 3 * cos(i / 20), = 3 * i / ${count}, = 3 * sin(i / 20)]}]}`;

function gridObj(triangles: number): string {
  const cells = side(triangles / 2);
  const lines: string[] = [];
  for (let y = 0; y <= cells; y++) for (let x = 0; x <= cells; x++) lines.push(`v ${x} ${y} ${(x * y) % 3}`);
  for (let y = 0; y < cells; y++) {
    for (let at = y * (cells + 1) + 1; at < (y + 1) * (cells + 1); at++) {
      lines.push(`f ${at} ${at + 1} ${at + cells + 2} ${at + cells + 1}`);
    }
  }
  return lines.join("\n");
}

export const NEAR_LIMITS: readonly NearLimit[] = [
  {
    name: "A picture's side",
    limit: LIMITS.pictureSide,
    files: (count) => ({ "scene.yaml": `size: [${count}, 2]\nnodes: {a: {sphere: {}}}` }),
  },
  { name: "A script's bytes", limit: LIMITS.scriptBytes, files: (count) => script("#".repeat(count)) },
  {
    name: "Nodes",
    limit: LIMITS.nodes,
    files: (count) => node(`each: {i: ${count}}, sphere: {}, translate: [= i % 500, = floor(i / 500), 0]`),
  },
  {
    name: "Keys",
    limit: LIMITS.keys,
    files: (count) => node(`sphere: {}, keys: [{each: {i: ${count}}, at: = i, scale: = 1 + i % 2}]`),
  },
  {
    name: "Nesting",
    limit: LIMITS.nesting,
    files: (count) =>
      script(`nodes: ${"{a: {sphere: {}, translate: [1, 0, 0], children: ".repeat(count)}{}${"}}".repeat(count)}`),
  },
  {
    name: "Triangles",
    limit: LIMITS.triangles,
    files: (count) => ({ ...node("model: m.obj"), "m.obj": gridObj(count) }),
  },
  {
    name: "Characters",
    limit: LIMITS.characters,
    files: (count) => node(`text: "${"abcdefghi ".repeat(count / 10)}"`),
  },
  {
    name: "Points of a lathe",
    limit: LIMITS.curvePoints,
    files: (count) =>
      node(`lathe: {profile: [{each: {i: ${count}}, point: [= 2 + sin(9 * i / ${count}), = 5 * i / ${count}]}]}`),
  },
  { name: "Points of a tube", limit: LIMITS.curvePoints, files: (count) => node(coil(count)) },
  {
    name: "Points of a tube that draws itself",
    limit: LIMITS.curvePoints,
    files: (count) => node(`${coil(count)}, keys: [{at: 0, tube: {draw: 0}}, {at: 1, tube: {draw: 1}}]`),
  },
  {
    name: "Cells of a moving surface",
    limit: LIMITS.surfaceSteps * LIMITS.surfaceSteps,
    files: (count) => node(`surface: {steps: ${side(count)}, point: [= u, = 0.1 * sin(9 * u - tau * t), = v]}`),
  },
  {
    name: "Rows of a table",
    limit: LIMITS.dataRows,
    files: (count) => ({
      ...script("data: {rows: rows.csv}\nnodes: {a: {sphere: {radius: = max(rows.x)}}}"),
      "rows.csv": `x\n${"1\n".repeat(count)}`,
    }),
  },
];
