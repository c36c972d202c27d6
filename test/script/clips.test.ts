import { readFileSync } from "node:fs";
import { AnimationMixer, Group, LoopOnce } from "three";
import { BVHLoader } from "three/addons/loaders/BVHLoader.js";
import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager } from "../../src/anim/index.js";
import { loadModel } from "../../src/assets/load.js";
import { BOX, placed, worstError } from "../anim/straying.js";
import { dice, steps, toRows } from "../anim/support.js";
import { expectClose, expectProblem, load, positionOf, problemsOf } from "./support.js";

const ORDERS = ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"];

/** A chain with a joint for each order of channels, and one second of random motion. */
function capture(seed, { prefix = "", size = 1 } = {}) {
  const random = dice(seed);
  const joints = ORDERS.map((order, i) => {
    const channels = [
      ...(i === 0 ? ["Z", "X", "Y"].map((axis) => `${axis}position`) : []),
      ...[...order].map((axis) => `${axis}rotation`),
    ];
    return `${i ? "JOINT" : "ROOT"} ${prefix}${order}\n{\nOFFSET ${(i % 2) * size} ${i ? size : 0} 0\nCHANNELS ${channels.length} ${channels.join(" ")}\n`;
  });
  const rows = random.list(5, () =>
    random.list(21, (i) => (i < 3 ? size * random.number() : random.number(-50, 50))).join(" "),
  );
  return `HIERARCHY\n${joints.join("")}End Site\n{\nOFFSET 0 ${size} 0\n}\n${"}\n".repeat(6)}MOTION\nFrames: 5\nFrame Time: 0.25\n${rows.join("\n")}\n`;
}

function inThree(text) {
  const { skeleton, clip } = new BVHLoader().parse(text);
  const root = new Group().add(skeleton.bones[0]);
  const mixer = new AnimationMixer(root);
  const expectSame = (manager, time, tolerance = 1e-5) => {
    root.updateMatrixWorld();
    for (const bone of skeleton.bones.filter(({ name }) => name !== "ENDSITE")) {
      expectClose(manager.worldMatrix(bone.name, time), toRows(bone.matrixWorld), tolerance);
    }
  };
  return { mixer, clip, expectSame };
}

const files = { "a.bvh": capture(1), "b.bvh": capture(2) };
const play = async (model, more = {}) =>
  (await load(`nodes: {m: {model: ${model}}}`, { files: { ...files, ...more } })).manager;
const tip = (manager, time) => manager.worldMatrix("ZYX", time);

describe("motion capture", () => {
  it("poses as three.js does, in every order of channels", async () => {
    const manager = await play("a.bvh");
    const { mixer, clip, expectSame } = inThree(files["a.bvh"]);
    mixer.clipAction(clip).play();
    for (const time of steps(7, 0, 0.99)) {
      mixer.setTime(time);
      expectSame(manager, time);
    }
    expect(manager.endTime()).toBe(1);
  });

  it("is drawn with a capsule from each joint to the next", async () => {
    const manager = await play("a.bvh");
    const { height, radius } = manager.geometry("XZY_bone");
    const rows = manager.worldMatrix("XZY_bone", 0.3).slice(0, 3);
    const ends = [-1, 1].map((sign) => rows.map((row) => row[3] + sign * row[1] * (height / 2 - radius)));
    expectClose(ends, [positionOf(manager, "XYZ", 0.3), positionOf(manager, "XZY", 0.3)]);
  });

  it.each([
    ["Windows line ends and a byte-order mark", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    [
      "tabs, lower case and braces on the joint's line",
      (text) => text.replaceAll(" ", "\t").replaceAll("\n{", " {").replace("MOTION", "motion"),
    ],
    ["decimal commas", (text) => text.replaceAll(".", ",")],
    ["wrapped rows", (text) => text.replace(/(\d{5}) /g, "$1\n")],
  ])("is the same with %s", async (_, save) => {
    expect(tip(await play("c.bvh", { "c.bvh": save(files["a.bvh"]) }), 0.6)).toEqual(tip(await play("a.bvh"), 0.6));
  });

  it.each([
    [(text) => text.slice(0, -500), /c\.bvh:\d+.* whole frames of the 5/],
    [(text) => text.replace("Zposition", "Wposition"), /c\.bvh:5.*"Wposition" is no channel/],
    [(text) => text.replace("}\n", ""), /no closing/],
    [(text) => text.replace("0.25\n", "0.25\n1 "), /c\.bvh:39.*21 numbers, one for each channel, not 22/],
    [(text) => text.replace("OFFSET 0", "OFFSET nan"), /c\.bvh:4.*"nan" is not a number/],
    [(text) => text.replace("Frames: 5", "Frames: 999999999"), /limit/],
  ])("that is damaged is refused at its line (%#)", async (damage, message) => {
    const problems = await problemsOf("nodes: {m: {model: c.bvh}}", { files: { "c.bvh": damage(files["a.bvh"]) } });
    expect(problems).toEqual([expect.stringMatching(message)]);
  });

  it("fits a model that has other units, prefixed names and joint axes of its own", async () => {
    // The capture's skeleton, a hundredth the size, with each joint turned a quarter about Z from the last.
    const offsets = [
      [0, 0, 0],
      [1, -1, 0],
      [0, -1, 0],
      [-1, 1, 0],
      [0, 1, 0],
      [1, -1, 0],
    ];
    const nodes = ORDERS.map((name, i) => ({
      name,
      translation: offsets[i],
      rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2],
      children: i < 5 ? [i + 1] : [],
    }));
    const more = {
      "rig.gltf": JSON.stringify({ asset: { version: "2.0" }, nodes }),
      "big.bvh": capture(1, { prefix: "rig:", size: 100 }),
    };
    const [fitted, plain] = [await play("{file: rig.gltf, clips: [{file: big.bvh}]}", more), await play("a.bvh")];
    for (const name of ORDERS) expectClose(positionOf(fitted, name, 0.4), positionOf(plain, name, 0.4));
  });

  it("lists the names that match nothing", async () => {
    const more = {
      ...files,
      "odd.bvh": files["b.bvh"].replace("YXZ", "tail"),
      "alien.bvh": capture(1, { prefix: "x" }),
    };
    const { warnings } = await load("nodes: {m: {model: {file: a.bvh, clips: [{file: odd.bvh}]}}}", { files: more });
    expect(warnings).toMatchObject([
      { message: expect.stringMatching(/match nothing in a\.bvh.*: "tail"\.$/), location: { line: 1 } },
    ]);
    await expectProblem("nodes: {m: {model: {file: a.bvh, clips: [{file: ▸alien.bvh}]}}}", /match nothing.*"xXYZ"/, {
      files: more,
    });
  });
});

describe("clips", () => {
  const FADING =
    "{file: a.bvh, repeat: loop, clips: [{}, {at: 0.5, blend: 0.8, file: b.bvh, speed: 0.5, repeat: hold}]}";

  it("cross-fade as three.js does", async () => {
    // Travel is blended in another way, so these clips only rise and fall.
    const [a, b] = Object.values(files).map((text) => text.replace(/^[-\d]\S* \S+ /gm, "0 0 "));
    const manager = await play(FADING, { "a.bvh": a, "b.bvh": b });
    const { mixer, clip, expectSame } = inThree(a);
    const first = mixer.clipAction(clip).play();
    mixer.update(0.5);
    const second = mixer.clipAction(new BVHLoader().parse(b).clip).setLoop(LoopOnce).setEffectiveTimeScale(0.5);
    first.crossFadeTo(second.play(), 0.8, false);
    for (let step = 1; step < 12; step++) {
      mixer.update(0.11);
      expectSame(manager, 0.5 + 0.11 * step, 1e-4);
    }
    expect(manager.endTime()).toBe(2.5);
  });

  it("blur exactly through a fade", async () => {
    const manager = await play(FADING);
    const pieces = manager.motion("ZYX", 0.4, 1.4, { box: BOX, tolerance: 0.01 });
    expect(worstError(pieces, (time) => placed(manager.worldAffine("ZYX", time)), placed)).toBeLessThan(0.01);
  });

  it("fade morph weights too, from the library", async () => {
    const fish = await loadModel("fish.glb", {
      files: memoryFiles({ "fish.glb": readFileSync(new URL("../../examples/models/fish.glb", import.meta.url)) }),
    });
    const swell = (options) => {
      const manager = new AnimationManager();
      fish.place(manager, manager.addNode("fish"), options);
      return manager.morphWeights("body", 1.5)[0];
    };
    expect(swell({ clip: "puff" })).toBeCloseTo(1);
    expect(swell({ clip: "swim", clips: [{ at: 1, blend: 2, clip: "puff", from: 1, file: fish }] })).toBeCloseTo(0.25);
  });

  it.each([
    ["from: 0.25, to: 0.75", [-1, 0.1, 9], [0.25, 0.35, 0.75]],
    ["from: 0.25, to: 0.75, repeat: loop", [0.1, 0.6, 1], [0.35, 0.35, 0.25]],
    ["from: 0.25, to: 0.75, repeat: pingpong, speed: 2", [0.1, 0.3], [0.45, 0.65]],
    ["from: 6f, speed: -1", [0.1, 5], [0.9, 0.25]],
    ["from: 0.3, speed: 0", [0, 5], [0.3, 0.3]],
  ])("play a part, with %s", async (options, times, clipTimes) => {
    const [part, whole] = [await play(`{file: a.bvh, ${options}}`), await play("a.bvh")];
    expectClose(
      times.map((time) => tip(part, time)),
      clipTimes.map((time) => tip(whole, time)),
    );
    const pieces = part.motion("ZYX", -0.2, 1.2, { box: BOX, tolerance: 0.05 });
    expect(worstError(pieces, (time) => placed(part.worldAffine("ZYX", time)), placed)).toBeLessThan(0.05);
  });

  it("carry a trimmed clip's travel on, with extend", async () => {
    const [part, whole] = [await play("{file: a.bvh, from: 0.1, to: 0.6, repeat: extend}"), await play("a.bvh")];
    const [start, end] = [0.1, 0.6].map((time) => positionOf(whole, "XYZ", time));
    expectClose(
      positionOf(part, "XYZ", 1.5),
      start.map((value, i) => value + 3 * (end[i] - value)),
    );
  });

  it("say where they are wrong", async () => {
    await expectProblem("nodes: {m: {model: {file: a.bvh, from: ▸2}}}", /from 2 s, since it ends at 1 s/, { files });
    await expectProblem("nodes: {m: {model: {file: a.bvh, clips: [{}, {clip: ▸run}]}}}", /no clip "run"/, { files });
  });
});

describe("a film that loops", () => {
  const hop =
    "repeat: loop, delay: 0.25, keys: [{at: 0, translate: [0, 0, 0]}, {at: 0.5, translate: [0, 1, 0]}, {at: 1, translate: [0, 0, 0]}]";

  it("runs its repeats before their start", async () => {
    const { manager, warnings } = await load(`loop: true\nduration: 1\nnodes: {ball: {${hop}}}`);
    expectClose(
      [-0.1, 0, 0.9, 1].map((time) => positionOf(manager, "ball", time)[1]),
      [0.7, 0.5, 0.7, 0.5],
    );
    expect(warnings).toEqual([]);
    const [before, later] = [0, 3].map((time) =>
      manager.motion("ball", time - 0.3, time + 0.3, { box: BOX, tolerance: 1e-3 }),
    );
    expectClose(
      before.map((piece) => piece.from + 3),
      later.map((piece) => piece.from),
    );
  });

  it("warns of the topmost things that do not join up, at their lines", async () => {
    const { warnings } = await load(`loop: true\nduration: 1.4\nnodes:
      ball: {${hop}, children: {hat: {box: {}}}}
      lamp: {light: {}, keys: [{at: 0, light: {intensity: 1}}, {at: 1, light: {intensity: 2}}]}
      wall: {box: {}, material: {keys: [{at: 0, color: red}, {at: 1, color: blue}]}}`);
    expect(warnings.map(({ message, location }) => `${location.line} ${/: (.*) is not/.exec(message)[1]}`)).toEqual([
      '4 the placement of "ball"',
      '5 the light of "lamp"',
      '6 the material of "wall"',
    ]);
  });
});
