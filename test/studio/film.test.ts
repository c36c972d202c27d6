import { expect, it } from "vitest";
import { loadScript, renderFrame } from "../../dist/index.js";
import { studioOn } from "./support.js";

const FILES = {
  "scene.yaml": `size: [24, 16]
fps: 10
render: {samples: 2}
vars: {radius: 0.5}
overlay: {dot: {circle: {radius: 1}, translate: [= 4 * t - 3, 3, 0]}}
scenes:
  one: {duration: 6f, script: ball.yaml}
  two:
    duration: 6f
    transition: {wipe: 2f}
    script: ball.yaml
    render: {samples: 3}
    vars: {radius: 1}
    nodes: {lamp: {light: {intensity: 20}, translate: [0, 2, 2]}}
`,
  "ball.yaml": `nodes:
  eye: {camera: {fov: 40}, translate: [0, 0, 5]}
  ball: {sphere: {radius: = radius}, translate: [= 3 * t - 1, 0, 0]}
`,
};

const rendered = async (file, frame, options) =>
  new Uint8Array((await renderFrame(await loadScript(file, options), { frame, threads: 1 })).pixels);

it("shows a film as a render does, plays it, and follows its vars and its scenes' files", async () => {
  const { ask, edit, file, post, refine, status, write } = await studioOn(FILES);
  expect(await ask("scene")).toMatchObject({ frames: 10, keyTimes: [0, 0.4], subjects: [{ kind: "vars" }] });
  const before = (await refine(5)).at(-1);
  expect(before).toMatchObject({ frame: 5, isFinal: true, samples: 3, pixels: await rendered(file, 5) });
  const drafts = await (await post("drafts", { frames: [3, 4, 9], width: 12, edits: [] })).text();
  expect(drafts.match(/"frame":\d+,"width":12/g)).toHaveLength(3);
  const larger = await refine(1, [await edit("vars", "", "radius", 0.8)]);
  expect(larger.at(-1).pixels).toEqual(await rendered(file, 1, { set: ["vars.radius=0.8"] }));

  const { version } = status();
  write(FILES["ball.yaml"].replace("sphere: {radius:", "box: {size:"), "ball.yaml");
  await expect.poll(() => status().version, { timeout: 20_000 }).not.toBe(version);
  const after = (await refine(5)).at(-1);
  expect(after.pixels).toEqual(await rendered(file, 5));
  expect(after.pixels).not.toEqual(before.pixels);
});

it("opens one of its scenes, and keeps a change to that when it shows the whole film again", async () => {
  const { ask, read } = await studioOn(FILES);
  expect((await ask("open", { scene: "three" })).problems[0].message).toMatch(/No scene/);
  await ask("open", { scene: "two" });
  await ask("change", { change: { type: "pose", node: "lamp", field: "translate", frame: 0, value: [1, 2, 2] } });
  await ask("change", { change: { type: "addCue", time: 0.2 } });
  await ask("open", {});
  expect((await ask("scene")).scenes).toEqual([
    { name: "one", first: 0, frames: 6 },
    { name: "two", first: 4, frames: 6 },
  ]);
  await ask("save");
  expect(read()).toBe(FILES["scene.yaml"].replace("[0, 2, 2]", "[1, 2, 2]"));
  expect(read("ball.yaml")).toBe(`${FILES["ball.yaml"]}cues: {cue1: 2f}\n`);
});

it("tunes one scene, under the film's overlay, and saves each value where that scene has it from", async () => {
  const { ask, edit, file, read, refine } = await studioOn(FILES, { scene: "two" });
  const edits = [await edit("vars", "", "radius", 0.75)];
  const wanted = await rendered(file, 3, { scene: "two", set: ["scenes.two.vars.radius=0.75"] });
  expect((await refine(3, edits)).at(-1).pixels).toEqual(wanted);
  edits.push(await edit("light", "lamp", "intensity", 30), await edit("world", "", "exposure", 1));
  expect((await ask("save", { edits })).files).toEqual(["scene.yaml"]);
  expect(read()).toMatch(/radius: 0.5}.*samples: 3, exposure: 1}.*radius: 0.75}.*intensity: 30/s);
  const view = { target: [0, 0, 0], distance: 8, azimuth: 0, elevation: 0, fov: 40, ortho: 0 };
  expect((await ask("saveView", { frame: 0, view })).file).toBe("ball.yaml");
  expect(read("ball.yaml")).toContain("translate: [0, 0, 8]");
});
