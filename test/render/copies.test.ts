import { expect, it } from "vitest";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { PicturePlanner } from "../../src/render/picture-plan.js";
import { describeAndKeep, describeFrame, frameShutterOf } from "../../src/render/stage/frame-description.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { sceneOf } from "./support.js";

const box = (...size) => ({ geometry: { type: "box", size } });

/** Three like movers, of which the middle one has an edit. */
function row(edit = {}) {
  const copy = (x) => ({ ...box(1, 1, 1), keys: [0, 1].map((at) => ({ at, translate: [x, at, 0] })) });
  const eye = { camera: {}, translate: [0, 0, 9] };
  const scene = sceneOf(
    { eye, a: copy(-2), b: { ...copy(0), ...edit }, c: copy(2) },
    { duration: 1, lighting: "none" },
  );
  return new SceneDescription(scene.manager, resolveSettings(scene));
}

it("names a frame anew after any edit to one of several like movers", () => {
  const edits = [
    {},
    box(1, 1, 2),
    { geometry: { type: "sphere", radius: 1 } },
    { material: { roughness: 0.123 } },
    { shadow: "none" },
    { opacity: 0.5 },
    { rotate: [0, 1, 0] },
  ];
  const names = [...edits, {}].map((edit) => new PicturePlanner(row(edit)).fingerprint(3));
  expect([new Set(names).size, names.at(-1)]).toEqual([edits.length, names[0]]);
});

it("gives each of several like movers its own shape", () => {
  expect(row(box(1, 1, 2)).instances.map(({ box }) => box.max[2])).toEqual([0.5, 1, 0.5]);
});

it("gives a kept description only for its own frame", () => {
  const scene = row();
  const [third, fourth] = [3, 4].map((frame) => frameShutterOf(frame, scene.settings));
  const kept = describeAndKeep(scene, third);
  expect(describeFrame(scene, { ...third })).toBe(kept);
  describeAndKeep(scene, third);
  expect(describeFrame(scene, fourth)).toEqual(describeFrame(row(), fourth));
});

it("gives no kept description to another camera", () => {
  const scene = row();
  const shutter = frameShutterOf(3, scene.settings);
  const { placement, lens } = describeAndKeep(scene, shutter).camera;
  const camera = { worldFromCamera: placement[0].start.with(3, 5), values: lens[0].start };
  expect(describeFrame(scene, { ...shutter, camera }).camera.placement[0].start[3]).toBe(5);
});
