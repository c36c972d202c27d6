import { expect, it } from "vitest";
import { studioOn } from "./support.js";

/** Seen flat on, with 10 pixels to a unit. */
const SCRIPT = `size: [60, 20]
shutter: 0
background: [0, 0, = dim]
render: {samples: 1, bounces: 0, denoise: false}
data: {d: d.csv}
vars:
  x: -2   # where it starts
  dim: = 0
  count: 2
nodes:
  eye: {camera: {ortho: 2}, translate: [0, 0, 5]}
  sun: {light: {type: sun, intensity: = 3 + t}}
  ball:
    each: {i: = count}
    sphere: {radius: "= d[0].r"}
    translate: [= x + i, 0, 0]
    material: {color: [1, = i / 9, 0], roughness: 0.5}
`;
const open = () => studioOn({ "scene.yaml": SCRIPT, "d.csv": "r\n0.4\n" });
const redAt = ({ pixels, width }, x) => pixels[4 * (10 * width + x)];

it("has a control for each plain number in vars, which it draws and saves", async () => {
  const { ask, edit, read, refine } = await open();
  const { subjects } = await ask("scene");
  expect(subjects[0]).toMatchObject({ kind: "vars", values: { x: -2, count: 2 } });
  expect(subjects[0].values.dim).toBeUndefined();

  const edits = [await edit("vars", "", "x", 1), await edit("material", "ball", "roughness", 0.25)];
  const picture = (await refine(0, edits)).at(-1);
  expect([redAt(picture, 10) > 100, redAt(picture, 40) > 100]).toEqual([false, true]);
  expect(await ask("pick", { frame: 0, x: 50 / 60, y: 0.5 })).toBe("ball/1");
  await expect(refine(0, [await edit("vars", "", "count", 2.5)])).rejects.toThrow(/whole number/);

  expect(await ask("save", { edits })).toEqual({ files: ["scene.yaml"], alsoChanged: [] });
  expect(read()).toBe(SCRIPT.replace("x: -2", "x: 1").replace("0.5}", "0.25}"));
});

it("never writes over an expression", async () => {
  const { ask, edit, read } = await open();
  const { subjects } = await ask("scene");
  expect(subjects.map(({ keyed }) => keyed)).toEqual([[], ["color"], ["intensity"], ["color"]]);
  for (const target of [
    ["world", "", "color", [1, 1, 1]],
    ["light", "sun", "intensity", 1],
    ["material", "ball", "color", [1, 1, 1]],
  ]) {
    expect((await ask("save", { edits: [await edit(...target)] })).problems[0].message).toMatch(/Nothing was saved/);
  }
  expect(read()).toBe(SCRIPT);
});

it("watches a data file", async () => {
  const { status, write } = await open();
  write("r\n-1\n", "d.csv");
  await expect
    .poll(() => status().problems[0]?.message, { timeout: 10_000 })
    .toMatch(/"radius" must be a number above 0/);
});
