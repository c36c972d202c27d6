import { describe, expect, test } from "vitest";
import { FbxScene, ticks } from "../../../bench/support/fbx-files.js";
import { load, positionOf } from "../../script/support.js";
import { near } from "../support.js";
import { place, TRIANGLE, triangleScene } from "./support.js";

const line = (from, to, seconds = 1) => ({
  keys: [
    [0, from],
    [seconds, to],
  ],
});

async function animated(property, parts, properties = {}, range = {}) {
  const { scene, node } = triangleScene(properties);
  scene.take("Take 001");
  scene.animate(scene.take("Rig|move", range), node, property, parts);
  return place(scene.text(), { clip: "move" });
}

describe("curves", () => {
  const keys = [
    [0, 0],
    [1, 1],
    [2, 4],
  ];
  const hermite = (s, a, b, m, n) => a + s * m + s * s * (3 * (b - a) - 2 * m - n) + s * s * s * (2 * (a - b) + m + n);

  test.each([
    ["linear", { flags: 0x4 }, 0.25],
    ["held", { flags: 0x2 }, 0],
    ["held at the next key", { flags: 0x102 }, 1],
    ["given tangents", { flags: 0x408, slopes: [3, -2] }, hermite(0.25, 0, 1, 3, -2)],
    ["automatic tangents", { flags: 0x2108 }, hermite(0.25, 0, 1, 1, 2)],
    ["automatic tangents that start flat", { flags: 0x6108 }, hermite(0.25, 0, 1, 0, 2)],
    // With weights of 0 and 1, time is the cube of the parameter.
    ["weighted tangents", { flags: 0x300_0408, weights: 9999 << 16 }, hermite(Math.cbrt(0.25), 0, 1, 0, 0)],
  ])("%s", async (_, curve, value) => {
    const { at } = await animated("Lcl Translation", { Y: { keys, ...curve } }, { "Lcl Translation": [7, 7, 7] });
    expect([at("a", 0.25), at("a", 2)]).toEqual(
      near([
        [7, value, 7],
        [7, 4, 7],
      ]),
    );
  });

  test("each axis has keys of its own, and may jump while another goes on", async () => {
    const { at } = await animated("Lcl Translation", { X: line(0, 2, 2), Y: { keys, flags: 2 } });
    expect([at("a", 0.999), at("a", 1)]).toEqual(
      near([
        [0.999, 0, 0],
        [1, 1, 0],
      ]),
    );
  });

  test("two keys can make several turns, about a pivot", async () => {
    const { at } = await animated("Lcl Rotation", { Z: line(0, 720, 4) }, { RotationPivot: [1, 0, 0] });
    for (const time of [0.3333, 1.51, 3.2])
      expect(at("a", time)).toEqual(near([1 - Math.cos(Math.PI * time), -Math.sin(Math.PI * time), 0], 3));
  });

  test("angles that wrap between two frames turn the short way", async () => {
    const { points } = await animated("Lcl Rotation", { Z: line(170, -170, 1 / 30) });
    expect(points(1 / 60).slice(0, 3)).toEqual(near([-1, 0, 0]));
  });

  test("a clip is its take's range, and an empty take is no clip", async () => {
    const range = { LocalStart: ticks(0.5), LocalStop: ticks(1.5) };
    const { at, manager, model } = await animated("Lcl Translation", { X: { keys } }, {}, range);
    expect([at("a", 0)[0], at("a", 9)[0], manager.endTime(), model.clips.length]).toEqual([0.5, 2.5, 1, 1]);
  });

  test("visibility", async () => {
    const { manager } = await animated("Visibility", { Visibility: { ...line(1, 0), flags: 2 } });
    expect([0.9, 1].map((time) => manager.isVisible("a", time))).toEqual([true, false]);
  });
});

describe("a clip from a file with only a skeleton", () => {
  const limbs = (side, x) => [
    [`${side}UpLeg`, "Hips", [10 * x, 0, 0]],
    [`${side}Leg`, `${side}UpLeg`, [0, -45, 0]],
    [`${side}Foot`, `${side}Leg`, [0, -45, 0]],
    [`${side}Toe`, `${side}Foot`, [0, -5, 12]],
    [`${side}Arm`, "Chest", [20 * x, 0, 0]],
    [`${side}ForeArm`, `${side}Arm`, [30 * x, 0, 0]],
    [`${side}Hand`, `${side}ForeArm`, [28 * x, 0, 0]],
  ];
  const JOINTS = [
    ["Hips", "", [0, 95, 0]],
    ["Chest", "Hips", [0, 45, 0]],
    ["Neck", "Chest", [0, 10, 0]],
    ["Head", "Neck", [0, 10, 0]],
    ...limbs("Left", 1),
    ...limbs("Right", -1),
  ];

  /** It is saved part of the way through its clip, in which it bows and bends an elbow. */
  function figure({ size = 1, hasSkin = false, bow = 30, prefix = "mixamorig:", stride = {} }) {
    const scene = new FbxScene({});
    const take = scene.take("mixamo.com");
    const skin =
      hasSkin && scene.add("Deformer:Skin", "", scene.mesh(scene.add("Model:Mesh", "body", 0n), TRIANGLE, [[0, 1, 2]]));
    const made = { "": { id: 0n, at: [0, 0, 0] } };
    for (const [name, parent, bone] of JOINTS) {
      const [x, y] = { Chest: [bow, 0], LeftForeArm: [0, -2 * bow] }[name] ?? [0, 0];
      const offset = bone.map((value) => value * size);
      const id = scene.add("Model:LimbNode", prefix + name, made[parent].id, {
        "Lcl Translation": offset,
        RotationActive: 1,
        PreRotation: [stride[name] ?? 0, 0, 0],
        "Lcl Rotation": [x / 2, y / 2, 0],
      });
      made[name] = { id, at: offset.map((value, i) => value + made[parent].at[i]) };
      scene.animate(take, id, "Lcl Rotation", { X: line(0, x), Y: line(0, y) });
      if (skin) scene.cluster(skin, id, made[name].at, name === "Hips" ? { 0: 1, 1: 1, 2: 1 } : {});
    }
    return scene.binary();
  }

  test.each([
    [1, "mixamorig:"],
    [0.5, "mixamorig1:"],
    [1.5, "other"],
  ])("moves a character %f times its size, with names from %s", async (size, prefix) => {
    const files = { "hero.fbx": figure({ size, prefix, hasSkin: true, bow: -40 }), "bow.fbx": figure({}) };
    const script = "nodes: {hero: {model: {file: hero.fbx, clips: [{file: bow.fbx}]}}, stick: {model: bow.fbx}}";
    const { manager, warnings } = await load(script, { files });
    const find = (top, name) => manager.nodes().find((id) => new RegExp(`^${top}/.*${name}$`).test(manager.path(id)));
    for (const name of ["Head", "LeftHand", "RightToe"]) {
      for (const time of [0, 0.5, 1]) {
        const wanted = positionOf(manager, find("stick", name), time).map((value) => value * size);
        expect(positionOf(manager, find("hero", name), time)).toEqual(near(wanted, 2));
      }
    }
    expect(positionOf(manager, find("stick", "Head"), 1)).toEqual(near([0, 1.4 + 0.2 * Math.cos(Math.PI / 6), 0.1]));
    expect([warnings, manager.geometry(find("stick", "Head_bone")).type]).toEqual([[], "capsule"]);
  });

  test("that rests in mid-stride keeps its left and right, and needs a warning only on another skeleton", async () => {
    const stride = { LeftUpLeg: -30, LeftLeg: 60, LeftFoot: 70, RightUpLeg: 10, RightLeg: 20, RightFoot: 70 };
    for (const size of [1, 2]) {
      const files = { "hero.fbx": figure({ size, hasSkin: true }), "walk.fbx": figure({ stride }) };
      const script = "nodes: {hero: {model: {file: hero.fbx, clips: [{file: walk.fbx}]}}}";
      const { manager, warnings } = await load(script, { files });
      const [x, , z] = positionOf(manager, "mixamorig:LeftHand", 1);
      expect([x, z]).toEqual(near([0.64 * size, 0.21 * size], 1));
      expect(warnings.filter(({ message }) => message.includes("middle of a move"))).toHaveLength(size - 1);
    }
  });

  test("gets a warning if it is no humanoid, and its joints have other axes", async () => {
    const tail = (bone) => {
      const scene = new FbxScene();
      const tip = scene.add("Model:LimbNode", "tip", scene.add("Model:LimbNode", "root", 0n), {
        "Lcl Translation": bone,
      });
      scene.animate(scene.take("wag"), tip, "Lcl Rotation", { Z: line(0, 30) });
      return scene.binary();
    };
    const files = { "a.fbx": tail([1, 0, 0]), "b.fbx": tail([0, 1, 0]), "c.fbx": tail([2, 0, 0]) };
    const { warnings } = await load(
      "nodes: {a: {model: {file: a.fbx, clips: [{file: b.fbx}, {at: 1, file: c.fbx}]}}}",
      { files },
    );
    expect(warnings).toMatchObject([{ message: expect.stringContaining("b.fbx have other axes") }]);
  });
});
