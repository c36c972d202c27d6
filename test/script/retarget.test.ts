import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AssetLibrary } from "../../src/assets/index.js";
import { expectClose, expectProblem, load, positionOf } from "./support.js";

/** Each joint is a name, an offset and its children. `turn` gives the way that the figure faces. */
function figure({ spine, arm, thigh, shin, hips }, turn = (offset) => offset) {
  const chain = (links, last = []) => links.reduceRight((below, [name, offset]) => [[name, turn(offset), below]], last);
  const sides = (links) =>
    [1, -1].flatMap((x) => chain(links.map(([name, [a, b, c]]) => [`${name}${x > 0 ? "A" : "B"}`, [a * x, b, c]])));
  const top = [
    ...sides([
      ["arm", [2, 0, 0]],
      ["elbow", arm],
      ["wrist", arm],
    ]),
    ...chain([
      ["neck", [0, 1, 0]],
      ["head", [0, 1, 0]],
    ]),
  ];
  const legs = sides([
    ["leg", [hips, 0, 0]],
    ["knee", [0, -thigh, 0]],
    ["ankle", [0, -shin, 0]],
    ["toe", [0, -0.5, 1]],
  ]);
  const back = Array.from({ length: spine }, (_, i) => [`spine${i}`, [0, 5 / spine, 0]]);
  return ["hips", [0, thigh + shin + 0.5, 0], [...legs, ...chain(back, top)]];
}

const flat = (joint) => [joint, ...joint[2].flatMap(flat)];

/** A T-posed figure squats on planted feet, and swings its arms. */
function capture() {
  const root = figure({ spine: 3, arm: [3, 0, 0], thigh: 4, shin: 4, hips: 1 });
  const written = (joint) =>
    `${joint === root ? "ROOT" : "JOINT"} their_${joint[0]}\n{\nOFFSET ${joint[1].join(" ")}\n` +
    `CHANNELS ${joint === root ? "4 Yposition" : "3"} Xrotation Yrotation Zrotation\n${joint[2].map(written).join("")}}\n`;
  const rows = Array.from({ length: 31 }, (_, frame) => {
    const bend = 10 + frame;
    const turns = {
      leg: [-bend, 0, 0],
      knee: [2 * bend, 0, 0],
      ankle: [-bend, 0, 0],
      arm: [0, frame, -bend],
      elbow: [0, -2 * frame, 0],
      spine: [frame / 3, 5, 0],
    };
    return [
      0.5 + 8 * Math.cos((bend * Math.PI) / 180),
      ...flat(root).flatMap(([name]) => turns[name.slice(0, -1)] ?? [0, 0, 0]),
    ].join(" ");
  });
  return `HIERARCHY\n${written(root)}MOTION\nFrames: 31\nFrame Time: 0.033333\n${rows.join("\n")}\n`;
}

/** An A-posed figure, a tenth the size, with other proportions. */
function rig(spine, turn) {
  const joints = flat(figure({ spine, arm: [2, -2, 0.5], thigh: 4.4, shin: 3.9, hips: 1.5 }, turn));
  const nodes = joints.map(([name, translation, below]) => ({
    name,
    translation,
    children: below.map((each) => joints.indexOf(each)),
  }));
  return JSON.stringify({ asset: { version: "2.0" }, nodes: [...nodes, { scale: [0.1, 0.1, 0.1], children: [0] }] });
}

const script = (more = "") =>
  `nodes: {m: {model: {file: rig.gltf, clips: [{file: squat.bvh, ${more}}]}}, s: {model: squat.bvh}}`;

function direction(manager, from, to, time) {
  const [a, b] = [from, to].map((name) => positionOf(manager, name, time));
  const bone = b.map((value, i) => value - a[i]);
  return bone.map((value) => value / Math.hypot(...bone));
}

describe("a clip from another humanoid", () => {
  it.each([
    ["+Z", 3, (offset) => offset],
    ["-Z", 1, ([x, y, z]) => [-x, y, -z]],
    ["+X", 5, ([x, y, z]) => [z, y, -x]],
  ])("moves one that faces %s, with a spine of %i", async (_, spine, turn) => {
    const { manager, warnings } = await load(script(), {
      files: { "rig.gltf": rig(spine, turn), "squat.bvh": capture() },
    });
    expect(warnings).toMatchObject([{ message: "the model's scene has no triangles" }]);
    for (const time of [0, 0.45, 1]) {
      for (const [side, x] of [
        ["A", 0.15],
        ["B", -0.15],
      ]) {
        for (const [from, to, tolerance] of [
          ["arm", "elbow", 1e-3],
          ["elbow", "wrist", 1e-3],
          ["leg", "knee", 0.08],
          ["knee", "ankle", 0.08],
        ]) {
          const [ours, theirs] = ["", "their_"].map((prefix) =>
            direction(manager, prefix + from + side, prefix + to + side, time),
          );
          expectClose(ours, theirs, tolerance);
        }
        expectClose(positionOf(manager, `toe${side}`, time), [x, 0, 0.1], 1e-3);
      }
    }
  });

  const files = { "rig.gltf": rig(2), "squat.bvh": capture() };

  it("says what it matched, and takes pairs from joints first", async () => {
    const assets = new AssetLibrary(memoryFiles(files));
    await load(script("joints: {their_head: neck}"), { files, assets });
    expect([...assets.matches]).toEqual([
      expect.stringMatching(
        /^squat.bvh moves rig.gltf by shape: {their_hips: hips, .*their_kneeB: kneeB.*their_head: neck}$/,
      ),
    ]);
    await expectProblem(script("joints: ▸{their_head: skull}"), /rig.gltf has no joint "skull"/, { files });
  });
});
