import { expect, test } from "vitest";
import { bytesAt } from "../faults.js";
import { bake, expectRendered, relight, stillLife } from "./support.js";

const SMALL = { size: [24, 16], samples: 32 };

test("exact colours stay exact, and change with no rays", async () => {
  const scene = stillLife({ ...SMALL, tonemap: "agx", lighting: "studio", background: { show: [0, 0, 0] } });
  scene.manager.setMaterial("block", { color: [0, 0, 1], unlit: true });
  scene.manager.removeNode("pane");
  const shot = await bake(scene);
  const edited = {
    ...scene,
    settings: { ...scene.settings, exposure: 1, bloom: 0, background: { show: [1, 0.2158605, 0] } },
  };
  const { picture, cameraRays, otherRays } = await relight(shot, edited);
  expect([bytesAt(picture, 0, 0), bytesAt(picture, 14, 7), cameraRays + otherRays]).toEqual([
    [255, 128, 0, 255],
    [0, 0, 255, 255],
    0,
  ]);
  await expectRendered(picture, edited, undefined, 1.6);
});

test.each([
  ["a clearcoat and a sheen", ({ manager }) => manager.setMaterial("floor", { clearcoat: 1, sheen: [1, 0, 0] })],
  ["glass", ({ manager }) => manager.setMaterial("block", { transmission: 1, roughness: 0, color: [1, 1, 1] })],
  ["a node's opacity", ({ manager }) => manager.set("block", { opacity: 0.2 })],
  ["a shadow catcher", ({ manager }) => manager.set("floor", { shadow: "catch" })],
  ["a rig", ({ settings }) => Object.assign(settings, { lighting: "sunset", background: {} })],
])("%s can be bound late", async (_, edit) => {
  const scene = stillLife(SMALL);
  const shot = await bake(scene);
  const before = (await relight(shot, scene)).picture;
  edit(scene);
  const { picture } = await relight(shot, scene, { exact: true });
  expect(picture.linear).not.toEqual(before.linear);
  await expectRendered(picture, scene);
});

test("a caught shadow follows the strength of the lights", async () => {
  const scene = stillLife(SMALL);
  scene.manager.set("floor", { shadow: "catch" });
  const shot = await bake(scene);
  scene.manager.set("sun", { light: { intensity: 0 } });
  await expectRendered((await relight(shot, scene)).picture, scene);
});

test("a new near plane is refused", async () => {
  const scene = stillLife({ size: [4, 4], samples: 1 });
  const shot = await bake(scene);
  scene.manager.set("eye", { camera: { near: 5 } });
  await expect(relight(shot, scene)).rejects.toThrow("the camera has changed");
});
