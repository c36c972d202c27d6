import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { memoryFiles } from "../../../bench/support/memory-files.js";
import { loadScript } from "../../../src/script/index.js";
import { hasShared, sharedPath } from "../../support/shared.js";
import { load, near, refusal } from "../support.js";
import { gltf } from "./builder.js";

const ONE = "nodes: {a: {model: m.gltf}}";
const scene = (model, script = ONE) =>
  loadScript("s.yaml", { files: memoryFiles({ "s.yaml": script, "m.gltf": model }) });

/** A triangle with a material, a spot light and a camera, and one clip that drives `pointer` from 0 s to 2 s. */
const pointing = (pointer, type, values, interpolation = "LINEAR") =>
  gltf((json, { add, primitive }) => {
    primitive.material = 0;
    const extensions = { KHR_materials_emissive_strength: { emissiveStrength: 4 } };
    json.materials = [{ name: "paint", alphaMode: "BLEND", emissiveFactor: [0.5, 0.25, 0], extensions }];
    json.cameras = [{ type: "perspective", perspective: { yfov: 1 } }];
    json.extensions = { KHR_lights_punctual: { lights: [{ type: "spot", spot: { outerConeAngle: 0.5 } }] } };
    json.extensionsRequired = ["KHR_animation_pointer", "KHR_node_visibility"];
    json.nodes = [
      { name: "body", mesh: 0, children: [1] },
      { name: "lamp", camera: 0, extensions: { KHR_lights_punctual: { light: 0 } } },
    ];
    const samplers = [{ input: add("SCALAR", [0, 2]), output: add(type, values), interpolation }];
    const target = { path: "pointer", extensions: { KHR_animation_pointer: { pointer } } };
    json.animations = [{ samplers, channels: [{ sampler: 0, target }] }];
  });

describe("KHR_animation_pointer", () => {
  const LIGHT = "/extensions/KHR_lights_punctual/lights/0";
  const COLOR = "/materials/0/pbrMetallicRoughness/baseColorFactor";
  const paint = (manager) => manager.materialAt("m.gltf:paint", 1);
  const light = (manager) => manager.lightAt(manager.lights()[0], 1);

  test.each([
    [COLOR, "VEC4", [1, 0, 0, 1, 0, 0, 1, 0.5], (m) => [...paint(m).color, paint(m).opacity], [0.5, 0, 0.5, 0.75]],
    ["/materials/0/pbrMetallicRoughness/roughnessFactor", "SCALAR", [0, 0.5], (m) => [paint(m).roughness], [0.25]],
    ["/materials/0/emissiveFactor", "VEC3", [0, 0, 0, 1, 0, 0.5], (m) => paint(m).emission, [2, 0, 1]],
    [
      "/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength",
      "SCALAR",
      [0, 40],
      (m) => m.peakEmission("m.gltf:paint"),
      [20, 10, 0],
    ],
    [`${LIGHT}/intensity`, "SCALAR", [2, 6], (m) => [light(m).intensity], [4]],
    [`${LIGHT}/color`, "VEC3", [1, 1, 1, 1, 0, 0], (m) => light(m).color, [1, 0.5, 0.5]],
    [`${LIGHT}/spot/outerConeAngle`, "SCALAR", [0.1, Math.PI / 3 - 0.1], (m) => [light(m).angle], [60]],
    [
      "/cameras/0/perspective/yfov",
      "SCALAR",
      [0.5, Math.PI / 2 - 0.5],
      (m) => [m.cameraAt(m.cameras()[0], 1).fov],
      [45],
    ],
    ["/nodes/0/translation", "VEC3", [0, 0, 0, 4, 0, 0], (m) => [m.worldAffine(m.find("body"), 1)[3]], [2]],
  ])("drives %s", async (pointer, type, values, read, expected) => {
    const { manager, settings, warnings } = await scene(pointing(pointer, type, values));
    expect([[...read(manager)], settings.duration, warnings]).toEqual([near(expected, 3), 2, []]);
  });

  test("converts a cubic key's tangents without its offset", async () => {
    // From 0 to 0.2 of a cone of 0.5, leaving at 0.4 a second: 0.2 at the middle.
    const { manager } = await scene(
      pointing(`${LIGHT}/spot/innerConeAngle`, "SCALAR", [0, 0, 0.4, 0, 0.2, 0], "CUBICSPLINE"),
    );
    expect(light(manager).blend).toBeCloseTo(0.6, 5);
  });

  test("hides a node with all below it", async () => {
    const model = pointing("/nodes/0/extensions/KHR_node_visibility/visible", "SCALAR", Uint8Array.of(0, 1), "STEP");
    const { manager } = await scene(model, "nodes: {a: {model: m.gltf, delay: 1}}");
    expect([0, 2.9, 3, 4].map((time) => manager.isVisible("lamp", time))).toEqual([false, false, true, true]);
  });

  test("plays a material on each placement's own clock", async () => {
    const script =
      "nodes: {a: {model: m.gltf}, b: {model: m.gltf, delay: 0.5}, c: {model: {file: m.gltf, clip: none}}}";
    const { manager } = await scene(pointing(COLOR, "VEC4", [0, 0, 0, 1, 1, 0, 0, 1]), script);
    const red = (node) => manager.materialAt(manager.geometry(`${node}/body`).materials[0], 1).color[0];
    expect([..."abc"].map(red)).toEqual([0.5, 0.25, 1]);
    const { revision } = manager;
    manager.setClip("a", undefined);
    expect([red("a"), manager.changesSince(revision).materials]).toEqual([1, ["m.gltf:paint"]]);
  });

  test("names what it cannot drive, and refuses what is not there", async () => {
    const offset = "/materials/0/normalTexture/extensions/KHR_texture_transform/offset";
    const { warnings } = await load({ "m.gltf": pointing(offset, "VEC2", [0, 0, 1, 1]) });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/animation of .*offset" is left out/),
    ]);
    const stray = pointing("/materials/7/emissiveFactor", "VEC3", [0, 0, 0, 1, 1, 1]);
    expect(await refusal(load({ "m.gltf": stray }))).toMatch(/refers to materials\[7\]/);
  });
});

describe("EXT_mesh_gpu_instancing", () => {
  const instanced = (attributes) =>
    gltf((json, tools) => {
      const extensions = { EXT_mesh_gpu_instancing: { attributes: attributes(tools.add, json) } };
      json.nodes = [{ name: "tree", mesh: 0, translation: [0, 0, 7], extensions }];
    });

  test("draws the mesh at each copy, inside its node, and not at the node itself", async () => {
    const { manager } = await scene(
      instanced((add) => ({
        TRANSLATION: add("VEC3", [5, 0, 0, 9, 0, 0]),
        ROTATION: add("VEC4", Int16Array.of(0, 0, 0, 32_767, 0, 0, 32_767, 0), { normalized: true }),
        SCALE: add("VEC3", [1, 1, 1, 2, 3, 1]),
      })),
    );
    const { min, max } = manager.bounds(0);
    expect([min, max]).toEqual(
      near([
        [5, -3, 7],
        [9, 1, 7],
      ]),
    );
    expect(manager.geometry("tree_0").mesh).toBe(manager.geometry("tree_1").mesh);
  });

  test("has its count checked against the limit", async () => {
    const many = instanced((_, json) => ({
      SCALE: json.accessors.push({ type: "VEC3", componentType: 5126, count: 1e6 }) - 1,
    }));
    expect(await refusal(load({ "m.gltf": many }))).toMatch(/past the limit of 250,000/);
  });
});

test.runIf(hasShared())("CubeVisibility.glb hides what it says, and blinks", async () => {
  const { manager, warnings } = await scene(readFileSync(sharedPath("samples/CubeVisibility.glb")));
  const shown = (name) => new Set(manager.keyTimes().map((time) => manager.isVisible(name, time)));
  const names = ["DescendantOfInvisibleShouldBeInvisible", "VisibleCube", "AnimatedVisibility"];
  expect([names.map(shown), warnings]).toEqual([[new Set([false]), new Set([true]), new Set([true, false])], []]);
});
