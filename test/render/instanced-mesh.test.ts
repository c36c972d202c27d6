// An instanced mesh must look, measure and export as the plain mesh that has all its triangles.
import { describe, expect, it } from "vitest";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { shapeMesh } from "../../src/meshes/tessellate.js";
import { Overlay } from "../../src/render/overlay.js";
import { FrameFingerprints } from "../../src/render/stage/frame-fingerprints.js";
import { SceneDescription } from "../../src/render/stage/scene-description.js";
import { instancedMesh } from "../../src/scene/instanced-mesh.js";
import { exported, inThree } from "../export/support.js";
import { blank, engine } from "../overlay/support.js";
import { flatView, glowing, renderScene, sceneOf } from "./support.js";

const BOX = shapeMesh({ type: "box", size: [0.8, 0.5, 0.3] });
const PLATE = shapeMesh({ type: "box", size: [0.3, 1, 0.1] });
const instancesOf = (last = [0.2, -1, 0.3], mesh = BOX) => [
  { mesh: BOX, translate: [-1, 0.6, 0] },
  { mesh: PLATE, translate: [1, 0.5, -0.2] },
  { mesh, translate: last },
];
const plain = () => ({ ...instancedMesh(instancesOf()) });

/** It throws if its arrays are made. */
function sealed(instances = instancesOf()) {
  const mesh = instancedMesh(instances);
  for (const name of Object.keys(mesh)) Object.defineProperty(mesh, name, { get: () => expect.unreachable(name) });
  return mesh;
}

const TURNED = { rotate: [20, 30, 40], scale: [1, 0.8, 1.2], material: { color: [1, 0.5, 0.2] } };
const MOVING = {
  ...TURNED,
  keys: [
    { at: -1, translate: [-0.8, 0, 0], rotate: [0, 0, 0] },
    { at: 2, translate: [0.8, 0, 0], rotate: [0, 30, 50] },
  ],
};
const holding = (mesh, fields) => ({ ...fields, geometry: { type: "mesh", mesh } });

function expectSame(actual, wanted, share) {
  const sumOf = (measure) => wanted.reduce((sum, value, i) => sum + Math.abs(measure(value, i)), 0);
  expect(sumOf((value, i) => value - actual[i]) / sumOf((value, i) => (i % 4 === 3 ? 0 : value))).toBeLessThan(share);
}

describe("an instanced mesh", () => {
  it.each([
    ["stands still", TURNED, sealed],
    ["is faded", { ...TURNED, opacity: 0.5 }, sealed],
    ["moves", MOVING, sealed],
    ["glows", { ...MOVING, material: glowing() }, () => instancedMesh(instancesOf())],
  ])("is traced as the plain mesh when it %s", async (_, fields, make) => {
    const settings = { size: [32, 32], samples: 64, background: undefined, lighting: "daylight", passes: ["motion"] };
    const [actual, wanted] = await Promise.all(
      [make(), plain()].map((mesh) => renderScene(sceneOf({ eye: flatView(4), a: holding(mesh, fields) }, settings))),
    );
    expectSame(actual.linear, wanted.linear, 0.005);
    if (fields.keys) expectSame(actual.passes.motion, wanted.passes.motion, 0.005);
  });

  it("is drawn over a picture as the plain mesh", async () => {
    const [actual, wanted] = await Promise.all(
      [sealed(), plain()].map(async (mesh) => {
        const { manager: overlay, settings } = sceneOf({ a: holding(mesh, MOVING) }, { size: [122, 80] });
        return (await Overlay.of({ ...sceneOf({}), overlay, settings }).draw(engine, blank(), 0)).pixels;
      }),
    );
    expectSame(actual, wanted, 0.005);
  });

  it("has the plain mesh's bounds, here and in an export", async () => {
    const [scene, wanted] = [sealed(), plain()].map((mesh) => sceneOf({ a: holding(mesh, TURNED) }));
    const numbersOf = ({ min, max }) => [...min, ...max];
    const bounds = numbersOf(wanted.manager.bounds(0)).map((value) => expect.closeTo(value, 5));
    expect(numbersOf(scene.manager.bounds(0))).toEqual(bounds);
    const file = await exported(scene);
    expect(file.json.meshes).toHaveLength(2);
    const { Box3 } = await import("three");
    expect(numbersOf(new Box3().setFromObject((await inThree(file)).scene, true))).toEqual(bounds);
  });

  it.each([[TURNED], [MOVING]])("has a fingerprint that tells each instance's place and mesh", (fields) => {
    const names = [instancesOf(), instancesOf(), instancesOf([0.2, -1, 0.4]), instancesOf(undefined, PLATE)].map(
      (each) => {
        const { manager, settings } = sceneOf({ eye: flatView(4), a: holding(sealed(each), fields) });
        return new FrameFingerprints(new SceneDescription(manager, resolveSettings({ manager, settings }))).of(0)
          .shutter;
      },
    );
    expect(names.map((name) => names.indexOf(name))).toEqual([0, 0, 2, 3]);
  });
});
