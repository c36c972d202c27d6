import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { shapeMesh } from "../../src/meshes/tessellate.js";
import { loadScript } from "../../src/script/index.js";
import { exported } from "../export/support.js";
import { expectClose, expectProblem, load } from "./support.js";

const scene = await loadScript(fileURLToPath(new URL("../fixtures/script-v1/surfaces.yaml", import.meta.url)));

test("a script's sections and patterns reach the manager", () => {
  const { manager, warnings } = scene;
  expect(warnings).toEqual([]);
  expect(manager.sectionAt("log", 1)).toEqual({ normal: [0.5, 0, 0.5], offset: 0 });
  expect(manager.sectionAt("wipe", 1.5)).toEqual({ normal: [0, 0, 1], offset: 0.5 });
  expect(manager.materialAt(manager.sectionsOf("ball")[0].cap, 0).color).toEqual([1, 0, 0]);
  expect(manager.materialMaps("oak").texture.pattern).toMatchObject({
    pattern: "wood",
    scale: [2, 1, 1],
    seed: 3,
    bump: 0.5,
  });
});

test("export says that glTF has neither", async () => {
  expect((await exported(scene)).warnings.sort()).toEqual([
    'glTF has no sections, so nothing is cut away: "log", "ball", "wipe".',
    'glTF has no solid patterns, so each is one flat colour: "oak".',
  ]);
});

test.each([
  ["section: {normal: ▸[0, 0, 0]}", /cannot be all zeros/],
  ["section: {cap: ▸steel}", /No material/],
  ["keys: [{at: 0, section: {▸cap: steel}}]", /"cap" cannot be keyed/],
  ["material: {texture: {pattern: ▸wod}}", /wood/],
  ["material: {texture: {pattern: wood, colors: ▸[red]}}", /from 2 to 16/],
  ["material: {texture: {pattern: wood, scale: ▸0}}", /0/],
  ["material: {normalTexture: ▸{pattern: wood}}", /"bump"/],
])("locates the fault in %s", (field, message) => expectProblem(`nodes:\n  a: {box: , ${field}}`, message));

/** A unit cube as an OBJ file of separate triangles, each changed by `edit`. */
function cube(edit) {
  const { positions, indices } = shapeMesh({ type: "box", size: [1, 1, 1] });
  const corners = Array.from(indices, (i) => [...positions.subarray(3 * i, 3 * i + 3)]);
  const faces = Array.from({ length: 12 }, (_, i) => edit(corners.slice(3 * i, 3 * i + 3), i)).filter(Boolean);
  return {
    "cube.obj": faces.map((face) => `${face.map((point) => `v ${point.join(" ")}\n`).join("")}f -3 -2 -1\n`).join(""),
  };
}
const lidless = cube((face) => !face.every(([, y]) => y > 0) && face);
const COMBINED =
  "nodes:\n  a: {combine: subtract, children: {▸b: {model: cube.obj}, c: {box: , translate: [0.5, 0, 0], scale: [1, 2, 2]}}}";

test.each([
  ["{section: {}}", /cuts nothing/],
  ["{section: {}, model: cube.obj}", /is an open mesh, so the cut shows no face/],
])("warns of %s", async (node, message) => {
  const { warnings } = await load(`nodes: {a: ${node}}`, { files: lidless });
  expect(warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
});

test("`combine` welds cracks", async () => {
  const jitter = (i) => 2e-4 * Math.sin(12.9 * i);
  const files = cube((face, i) => face.map((point, j) => point.map((value, k) => value + jitter(9 * i + 3 * j + k))));
  const { min, max } = (await load(COMBINED.replace("▸", ""), { files })).manager.bounds(0);
  expectClose([min, max], [-0.5, -0.5, -0.5, 0, 0.5, 0.5], 1e-3);
});

test("`combine` says where a gap or a turned face is", async () => {
  await expectProblem(COMBINED, /4 edges are still open, and the longest is at \[[-.\d]+, 0.5, /, { files: lidless });
  await expectProblem(COMBINED, /face opposite ways/, { files: cube((face, i) => (i ? face : face.reverse())) });
});
