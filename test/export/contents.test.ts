// What an export holds beside the motion of its nodes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { exportScene } from "../../src/job/export-scene.js";
import { loadScript } from "../../src/job/provenance.js";
import { channelOf, misplaced, renderScene, sceneOf } from "../render/support.js";
import { keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";
import { exported, inThree, largestError, timesOf } from "./support.js";

const BOX = { type: "box", size: [1, 1, 1] };
const SHAPES = [
  { type: "box", size: [1.4, 1, 0.7] },
  { type: "plane", size: [2, 1.4] },
  { type: "sphere", radius: 0.9 },
  { type: "cylinder", radius: 0.6, height: 1.2 },
  { type: "cone", radius: 0.8, height: 1.4 },
  { type: "capsule", radius: 0.5, height: 1.8 },
  { type: "torus", radius: 0.7, tube: 0.3 },
];
/** Red rises with u and green with v. */
const RAMP = {
  width: 8,
  height: 8,
  data: Uint8Array.from({ length: 256 }, (_, i) => [32 * ((i >> 2) % 8), 32 * (i >> 5), 128, 255][i % 4]),
};

/** Renders a scene and its export, and compares their light. */
async function expectSamePicture(nodes, share = 0.02) {
  const scene = sceneOf(nodes, { size: [24, 24], samples: 8, shutter: { angle: 0, offset: 0 } });
  const { manager } = await loadScript((await exported(scene)).file);
  const [own, read] = [await renderScene(scene), await renderScene({ ...scene, manager })];
  for (const channel of [0, 1, 2]) {
    expect(misplaced(channelOf(read, channel), channelOf(own, channel))).toBeLessThan(share);
  }
}

describe("read back, it gives the same picture of", () => {
  it.each(SHAPES)("a textured $type, from above and from below", async (geometry) => {
    const material = { texture: { image: RAMP, transform: [1, 0.2, 0.1, 0, 1, 0] }, specular: 0 };
    const turned = (x, rotate) => ({ geometry, material, scale: 0.5, translate: [x, 0, 0], rotate });
    await expectSamePicture({
      eye: { camera: { ortho: 2.2 }, translate: [0, 0, 5] },
      sun: { light: { type: "sun", angle: 0 }, rotate: [-20, 30, 0] },
      above: turned(-0.55, [40, 25, 0]),
      below: turned(0.55, [-50, 200, 10]),
    });
  });

  it.each([
    { clearcoat: 1, clearcoatRoughness: 0.4, roughness: 1, clearcoatTexture: { image: RAMP } },
    { sheen: [1, 0.5, 0], sheenRoughness: 0.7, color: [0.1, 0.1, 0.1], specularColor: [0, 1, 0] },
    { iridescence: 1, iridescenceIor: 1.8, iridescenceThickness: 300, metallic: 1 },
    {
      metallic: 1,
      roughness: 1,
      roughnessTexture: { image: { ...RAMP, data: RAMP.data.map((byte) => Math.max(byte, 100)) } },
    },
    { unlit: true, texture: { image: RAMP }, color: [1, 0.5, 1] },
  ])("material %#, which needs an extension or a packed texture", async (material) => {
    await expectSamePicture({
      eye: { camera: { ortho: 1.8 }, translate: [0, 0, 5] },
      sun: { light: { type: "sun", angle: 0 }, rotate: [-20, 30, 0] },
      ball: { geometry: SHAPES[2], material },
    });
  });

  it("a checker, a glow and a metal, under a bulb and a spot", async () => {
    const checker = {
      checker: [
        [0.8, 0.1, 0.1],
        [0.1, 0.3, 0.8],
      ],
      filter: "nearest",
      transform: [1.5, 0, 0, 0, 1, 0],
    };
    await expectSamePicture({
      eye: { camera: { fov: 50 }, translate: [0, 4, 3], lookAt: [0, 0, 0] },
      bulb: { light: { type: "point", color: [2, 1, 0.5], intensity: 3 }, translate: [-2, 2, 0] },
      spot: { light: { type: "spot", angle: 50, blend: 0.5, intensity: 30 }, translate: [1, 3, 1], lookAt: [1, 0, 1] },
      floor: { geometry: { type: "plane", size: [6, 6] }, material: { texture: checker, specular: 0.5, ior: 1.8 } },
      tin: { geometry: BOX, material: { metallic: 1, roughness: 0.6, color: [0.9, 0.6, 0.2] } },
      ember: { geometry: SHAPES[1], scale: 0.3, translate: [1.5, 0.001, -1], material: { emission: [3, 1, 0] } },
    });
  });
});

it("keyed materials, lights and lenses are animated by pointer", async () => {
  const going = (from, to) => [
    { at: 0, ...from },
    { at: 1, ...to },
  ];
  const { json, bytes, warnings } = await exported(
    sceneOf(
      {
        eye: { camera: {}, keys: going({ camera: { fov: 30 } }, { camera: { fov: 60 } }) },
        sun: { light: { type: "sun" } },
        bulb: {
          light: { type: "point", intensity: 7 },
          keys: [
            { at: 0, visible: true },
            { at: 0.5, visible: false },
          ],
        },
        box: {
          geometry: BOX,
          material: { keys: going({ opacity: 1, emission: [0, 0, 0] }, { opacity: 0.5, emission: [4, 2, 0] }) },
        },
      },
      { background: undefined },
    ),
  );
  const binary = new DataView(bytes.buffer).getUint32(12, true) + 28;
  const floatsOf = (accessor) => {
    const { bufferView, byteOffset = 0, count, type } = json.accessors[accessor];
    const start = binary + json.bufferViews[bufferView].byteOffset + byteOffset;
    return [...new Float32Array(bytes.buffer, start, count * (Number(type.at(-1)) || 1))].map((x) =>
      Number(x.toFixed(4)),
    );
  };
  const [{ channels, samplers }] = json.animations;
  const played = channels.map(({ target, sampler }) => [
    target.extensions.KHR_animation_pointer.pointer,
    [samplers[sampler].interpolation, floatsOf(samplers[sampler].input), floatsOf(samplers[sampler].output)],
  ]);
  expect(Object.fromEntries(played)).toEqual({
    "/cameras/0/perspective/yfov": ["LINEAR", [0, 1], [0.5236, 1.0472]],
    "/extensions/KHR_lights_punctual/lights/1/intensity": ["STEP", [0, 0.5, 1], [7 * 683, 0, 0]],
    "/materials/0/pbrMetallicRoughness/baseColorFactor": ["LINEAR", [0, 1], [0.8, 0.8, 0.8, 1, 0.8, 0.8, 0.8, 0.5]],
    "/materials/0/emissiveFactor": ["LINEAR", [0, 1], [0, 0, 0, 1, 0.5, 0]],
  });
  expect(json.materials[0]).toMatchObject({
    alphaMode: "BLEND",
    extensions: { KHR_materials_emissive_strength: { emissiveStrength: 4 } },
  });
  expect(warnings).toEqual([]);
});

it("glass is solid unless it is thin", async () => {
  const glass = (more) => ({ geometry: BOX, material: { transmission: 1, ...more } });
  const attenuation = { color: [0.2, 0.4, 0.6], distance: 3 };
  const { json } = await exported(sceneOf({ pane: glass({ thin: true }), block: glass({ attenuation }) }));
  expect(json.materials.map(({ extensions }) => extensions.KHR_materials_volume)).toEqual([
    undefined,
    { thicknessFactor: expect.closeTo(0.87, 1), attenuationColor: attenuation.color, attenuationDistance: 3 },
  ]);
});

it("a node's opacity goes into a copy of its material, and hides it at 0", async () => {
  const keys = [0, 1].map((opacity) => ({ at: 0.25 + opacity / 2, opacity }));
  const box = { geometry: BOX, material: "paint" };
  const scene = sceneOf({ solid: box, group: { opacity: 0.5, children: { ghost: { ...box, keys } } } });
  scene.manager.addMaterial("paint", {});
  const file = await exported(scene);
  const { manager } = await loadScript(file.file);
  const opacityOf = (path, time) => manager.materialAt(manager.geometry(path).materials[0], time).opacity;
  expect([opacityOf("solid", 0.5), opacityOf("ghost (shown)", 0.5)]).toEqual([1, expect.closeTo(0.25, 5)]);
  expect([0.2, 0.3].map((time) => manager.worldMatrix("ghost (shown)", time)[0][0])).toEqual([0, 1]);
  expect(file.warnings[0]).toMatch(/insides.*"group\/ghost"/);
});

it("a mesh that breaks glTF's rules is mended: zero normals, a joint named twice, joints with no common root", async () => {
  const scene = sceneOf(
    {
      a: {
        keys: [
          { at: 0, rotate: [0, 0, 0] },
          { at: 1, rotate: [0, 0, 90] },
        ],
      },
      b: {},
    },
    { fps: 24 },
  );
  const { manager } = scene;
  const mesh = {
    positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0),
    normals: Float32Array.of(0, 0, 2, 0, 0, 2, 0, 0, 2, 0, 0, 0),
    indices: Uint32Array.of(0, 1, 2, 2, 1, 3),
    influences: {
      perVertex: 2,
      joints: Uint16Array.of(0, 0, 0, 1, 2, 1, 1, 2),
      weights: new Float32Array(8).fill(0.5),
    },
    morphTargets: [{ positions: new Float32Array(12).fill(1) }],
  };
  const still = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);
  const skin = { joints: ["a", "b", "a"].map((name) => manager.find(name)), jointFromMesh: [still, still, still] };
  const keys = [
    { at: 0, weights: [0], ease: "sine-in" },
    { at: 1, weights: [1] },
  ];
  manager.addNode("cloth", { geometry: { type: "mesh", mesh, skin }, keys, translate: [5, 0, 0] });
  const played = await inThree(await exported(scene));
  expect(largestError(manager, played, timesOf(scene.settings), 2)).toBeLessThan(0.001);
});

it("warns once of each kind of thing that glTF cannot hold", async () => {
  const panel = { light: { type: "area" } };
  const scene = sceneOf(
    { wide: { camera: { aperture: 0.1 } }, near: { camera: {} }, a: panel, b: panel, c: panel, d: panel },
    { fps: 4, audio: "song.wav" },
  );
  scene.manager.setCuts([
    { at: 0, camera: "near" },
    { at: 0.5, camera: "wide" },
  ]);
  const { warnings, json } = await exported(scene);
  const expected = [
    /depth of field.*"wide"/,
    /area lights.*"a", "b", "c" and 1 more\.$/,
    /background/,
    /sound/,
    /cuts/,
  ];
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(json.cameras.map(({ name }) => name)).toEqual(["near", "wide"]);
});

it("a .gltf is one file too, and a scene may be empty", async () => {
  const { json } = await exported(
    sceneOf({ box: { geometry: BOX, material: { texture: { image: RAMP } } } }),
    "a.gltf",
  );
  expect([...json.buffers, ...json.images].map(({ uri }) => uri.slice(0, 5))).toEqual(["data:", "data:"]);
  expect((await exported(sceneOf({}))).json.nodes).toBeUndefined();
});

it("the command names the file after the script, and never writes over a model that the scene reads", async () => {
  const cwd = scratchFolder({ "my film.yaml": "background: red\nnodes: {ball: {sphere: {}}}" });
  const { status, stdout, stderr } = await keyray(["export", "my film.yaml"], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^my film\.glb: 1 node, 0 keys, \d+ kB/)]);
  expect(stderr).toMatch(/^warning: glTF has no background/);

  const model = join(cwd, "my film.glb");
  const [before, scene] = [readFileSync(model), await loadScript(model)];
  await expect(exportScene(scene, model)).rejects.toThrow(/the scene reads this file/);
  await expect(exportScene(scene, join(cwd, "a.obj"))).rejects.toThrow(/end the name in \.glb or \.gltf/);
  expect(readFileSync(model).equals(before)).toBe(true);
});
