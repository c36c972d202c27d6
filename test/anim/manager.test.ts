import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { AnimationManager, InputError } from "../../src/anim/index.js";
import { resolveSettings } from "../../src/anim/scene-settings.js";
import { diagonal, expectNear, position } from "./support.js";

const x = (value) => ({ translate: [value, 0, 0] });
const xAt = (manager, node, time) => manager.worldMatrix(node, time)[0][3];

function scene(nodes) {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(nodes)) manager.addNode(name, spec);
  return manager;
}

describe("names", () => {
  const manager = scene({
    left: { children: { arm: { children: { hand: {} } } } },
    right: { children: { arm: {}, left: {} } },
    café: {},
  });

  it("are paths or their tails, and a whole path wins", () => {
    const paths = ["hand", "arm/hand", "right/arm", "left", "café".normalize("NFD")].map((name) => manager.path(name));
    expect(paths).toEqual(["left/arm/hand", "left/arm/hand", "right/arm", "left", "café"]);
    expect(manager.children("right").map((id) => manager.parent(id))).toEqual([
      manager.find("right"),
      manager.find("right"),
    ]);
    expect(["arm", "hand", "constructor", 99].map((name) => manager.has(name))).toEqual([false, true, false, false]);
  });

  it.each([
    ["arm", /ambiguous: 2 nodes have it \("left\/arm", "right\/arm"\)/],
    ["hnad", /No node is named "hnad". Did you mean "hand"\?/],
    ["right/hand", /Did you mean "left\/arm\/hand"\?/],
  ])("say why %s finds no node", (name, message) => expect(() => manager.find(name)).toThrow(message));
});

describe("edits", () => {
  it("set and unset values, and keep no hold on the caller's arrays", () => {
    const translate = [1, 0, 0];
    const manager = scene({ a: { translate, light: { type: "sun", intensity: 2 } } });
    translate[0] = 5;
    expect(xAt(manager, "a", 0)).toBe(1);
    manager.set("a", { translate: undefined, scale: 2, light: { angle: 9 } });
    expect(manager.worldMatrix("a", 0)).toEqual(diagonal(2, 2, 2));
    expect(manager.lightAt("a", 0)).toMatchObject({ intensity: 2, angle: 9 });
  });

  it("replace, add and remove keys", () => {
    const manager = scene({
      a: {
        ...x(9),
        keys: [
          { at: 0, ...x(0) },
          { at: 2, ...x(2), scale: 3 },
        ],
      },
    });
    manager.setKey("a", { at: 2, ...x(4) });
    expect([xAt(manager, "a", 1), manager.jumps("a", 0, 3)]).toEqual([2, []]);
    manager.addKey("a", { at: 2, ...x(7) });
    expect([xAt(manager, "a", 1), xAt(manager, "a", 2), manager.jumps("a", 0, 3)]).toEqual([2, 7, [2]]);
    manager.setTiming("a", { delay: 1 });
    expect(xAt(manager, "a", 2)).toBe(2);
    expect([manager.removeKey("a", 2, "translate"), manager.removeKey("a", 1), manager.isStill("a")]).toEqual([
      true,
      false,
      true,
    ]);
    manager.removeKey("a", 0);
    expect(manager.worldMatrix("a", 0)[0]).toEqual([3, 0, 0, 9]);
  });

  it("reparent and remove whole subtrees", () => {
    const manager = scene({
      a: { ...x(1), children: { b: { ...x(2), material: { metallic: 1 } } } },
      c: {
        keys: [
          { at: 0, ...x(0) },
          { at: 1, ...x(8) },
        ],
      },
    });
    manager.reparent("a", "c");
    expect([manager.path("b"), xAt(manager, "b", 0.5), manager.worldAffines(0.5)[12 + 3]]).toEqual(["c/a/b", 7, 7]);
    expect(() => manager.reparent("c", "b")).toThrow(/cycle of parents/);
    manager.removeNode("a");
    expect([manager.nodes(), manager.materials(), manager.addNode("a")]).toEqual([[2], [], 3]);
  });

  it("key materials, and keep an overshoot within their range", () => {
    const manager = new AnimationManager();
    manager.addMaterial("m", { roughness: 0.2 });
    manager.setMaterialKey("m", { at: 0, ease: "back-out", opacity: 1, emission: [0, 0, 0] });
    manager.setMaterialKey("m", { at: 1, opacity: 0, emission: [10, 0, 0] });
    manager.setMaterial("m", { unlit: true, delay: 1 });
    expect(manager.materialAt("m", 1.6)).toMatchObject({
      roughness: 0.2,
      opacity: 0,
      emission: [expect.closeTo(11, 1), 0, 0],
    });
    expect(manager.peakEmission("m")).toEqual([expect.closeTo(11, 2), 0, 0]);
    expect([manager.removeMaterialKey("m", 1), manager.isMaterialStill("m"), manager.materialMaps("m")]).toEqual([
      true,
      true,
      { unlit: true },
    ]);
  });

  const looped = { children: {} };
  looped.children.again = looped;
  it.each([
    [(m) => m.addNode("a"), /already a node named "a"/],
    [(m) => m.addNode("p/q"), /cannot hold "\/"/],
    [(m) => m.addNode("p", looped), /cycle of parents/],
    [
      (m) => m.addNode("p", { children: { q: { scale: Number.NaN } } }),
      /Node "p\/q": scale must be a finite number, not NaN/,
    ],
    [(m) => m.addNode("p", { camera: {}, light: { type: "sun" } }), /only one of/],
    [(m) => m.addNode("p", { geometry: { type: "sphere" } }), /radius must be/],
    [
      (m) =>
        m.addNode("p", {
          geometry: { type: "mesh", mesh: { positions: new Float32Array(9), indices: Uint32Array.of(0, 1, 3) } },
        }),
      /an index of 3/,
    ],
    [(m) => m.set("a", { scale: 2, tranlsate: [0, 0, 0] }), /Did you mean "translate"/],
    [(m) => m.set("a", { rotate: { axis: [0, 0, 0], angle: 1 } }), /axis must be longer than zero/],
    [(m) => m.setKey("a", { at: 0, light: { intensity: 1 } }), /has no light/],
    [(m) => m.setKey("a", { at: "1s", scale: 1 }), /finite number/],
    [(m) => m.setKey("a", { at: 0, ease: "bounce-ou" }), /Did you mean "bounce-out"/],
    [
      (m) =>
        m.setClip("a", {
          channels: [{ node: "a", field: "rotate", interpolation: "linear", times: [0], values: [0, 0, 0] }],
        }),
      /3 values/,
    ],
    [(m) => m.addMaterial("m", { roughness: 2 }), /from 0 to 1/],
    [(m) => m.playPose("wave", { at: 0 }), /No pose is named/],
    [(m) => m.worldMatrix("a", Number.NaN), /The time must be/],
  ])("that are bad change nothing (%#)", (edit, message) => {
    const manager = scene({ a: {} });
    const state = () => [manager.revision, manager.nodes(), manager.materials(), manager.worldMatrix("a", 0)];
    const before = state();
    expect(() => edit(manager)).toThrow(InputError);
    expect(() => edit(manager)).toThrow(message);
    expect(state()).toEqual(before);
  });

  it("are reported with all that depends on them", () => {
    const manager = scene({ a: { children: { b: {} } }, eye: { lookAt: 1 }, other: {}, gone: {} });
    manager.addPose("p", { other: x(1) });
    const changesOf = (edit) => {
      const { revision } = manager;
      edit();
      return manager.changesSince(revision);
    };
    expect(changesOf(() => manager.worldAffines(1))).toEqual({
      nodes: [],
      removedNodes: [],
      materials: [],
      cuts: false,
    });
    expect(changesOf(() => manager.set("a", x(1))).nodes).toEqual([0, 1, 2]);
    expect(changesOf(() => manager.removeNode("gone"))).toMatchObject({ nodes: [], removedNodes: [4] });
    expect(changesOf(() => manager.playPose("p", { at: 0 })).nodes).toEqual([3]);
    expect(changesOf(() => manager.removePoseKey(0)).nodes).toEqual([3]);
    expect(changesOf(() => manager.addMaterial("m"))).toMatchObject({ nodes: [], materials: ["m"] });
    expect(changesOf(() => manager.setCuts([])).cuts).toBe(true);
  });
});

describe("problems", () => {
  it("name each cycle of lookAt, and questions that meet one throw", () => {
    const manager = scene({
      a: { lookAt: "b" },
      b: { lookAt: "a" },
      c: { lookAt: "d", children: { d: {} } },
      e: { lookAt: "e" },
      fine: {},
    });
    expect(manager.problems().map(({ node, field }) => [manager.path(node), field])).toEqual([
      ["a", "lookAt"],
      ["c", "lookAt"],
      ["e", "lookAt"],
    ]);
    expect(manager.problems()[1].message).toMatch(/"c" looks at "c\/d", which hangs from "c"/);
    for (const node of ["b", "d", "e"]) expect(() => manager.worldMatrix(node, 0)).toThrow(/cycle/);
    expect(manager.isStill("fine")).toBe(true);
  });

  it("say where each bad name or conflict lies", () => {
    const manager = scene({
      eye: { camera: { focus: "bal" } },
      ball: { material: "gold", keys: [{ at: 0, scale: 1 }] },
    });
    manager.addPose("big", { ball: { scale: 2, light: { intensity: 1 } }, ghost: {} });
    manager.playPose("big", { at: 0 });
    manager.setCuts([
      { at: 0, camera: "eye" },
      { at: 1, camera: "ball" },
    ]);
    const says = (pattern) => expect.stringMatching(pattern);
    expect(manager.problems()).toMatchObject([
      { node: 0, field: "camera.focus", message: says(/Did you mean "ball"/) },
      { node: 1, field: "material", message: says(/No material/) },
      { pose: "big", poseNode: "ball", field: "scale", message: says(/keyed both/) },
      { pose: "big", poseNode: "ball", message: says(/has no light/) },
      { pose: "big", poseNode: "ghost", message: says(/No node/) },
      { cut: 1, message: says(/not a camera/) },
    ]);
  });
});

describe("a chain 10,000 deep", () => {
  it("is built, posed, followed, checked and removed", () => {
    const count = 10_000;
    const keys = [
      { at: 0, rotate: [0, 0, 0] },
      { at: 1, rotate: [0, 0, 180 / count] },
    ];
    let spec = { ...x(1), keys, geometry: { type: "sphere", radius: 1 } };
    for (let i = 1; i < count; i++) spec = { ...x(1), keys, children: { link: spec } };
    const manager = scene({ link: spec, eye: { camera: {}, lookAt: count - 1 } });
    // The links make half of a regular polygon.
    const tip = [1, 1 / Math.tan(Math.PI / (2 * count)), 0];
    expectNear(position(manager.worldMatrix(count - 1, 1)), tip, 1e-6);
    expect(manager.worldAffines(1)[12 * (count - 1) + 7]).toBeCloseTo(tip[1], 6);
    expect(manager.bounds(1).max[1]).toBeCloseTo(tip[1] + 1, 6);
    const options = { box: { min: [-1, -1, -1], max: [1, 1, 1] }, tolerance: 0.1 };
    expect(manager.motion(count - 1, 0.5, 0.52, options).length).toBeGreaterThan(2);
    expect([manager.problems(), manager.endTime(), manager.changesSince(0).nodes.length]).toEqual([[], 1, count + 1]);
    manager.removeNode(0);
    expect(manager.nodes()).toEqual([count]);
  });
});

describe("resolveSettings", () => {
  it("ends the clip with the last key, else after a second", () => {
    const durationOf = (keys, settings) => resolveSettings({ manager: scene({ a: { keys } }), settings }).duration;
    expect([
      durationOf([]),
      durationOf([{ at: 0 }]),
      durationOf([{ at: 3 }]),
      durationOf([{ at: 3 }], { duration: 2 }),
    ]).toEqual([1, 1, 3, 2]);
  });

  it.each([
    [{ fps: 0 }],
    [{ size: [16_384, 16_384] }],
    [{ duration: 1e9 }],
    [{ samples: 1.5 }],
    [{ sample: 1 }],
    [{ shutter: { angle: 400 } }],
  ])("refuses %j", (settings) =>
    expect(() => resolveSettings({ manager: new AnimationManager(), settings })).toThrow(InputError),
  );
});

describe("keyray/anim", () => {
  it("bundles for a browser, and runs with no Node and no WebAssembly", async () => {
    const entryPoints = [fileURLToPath(new URL("../../src/anim/index.ts", import.meta.url))];
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      platform: "browser",
      globalName: "anim",
      write: false,
    });
    const program = `${outputFiles[0].text}
      const manager = new anim.AnimationManager();
      manager.addNode("n", { transform: [{ mirror: "x" }] });
      JSON.stringify(anim.interpolate(anim.compose({}), manager.worldMatrix("n", 0), 0.5));`;
    expect(JSON.parse(runInNewContext(program, { WebAssembly: undefined }))).toEqual(diagonal(0, 1, 1));
  });
});

it("of two cuts at one time, the one given later wins", () => {
  const manager = new AnimationManager();
  const [, , last] = ["wide", "near", "above"].map((name) => manager.addNode(name, { camera: {} }));
  manager.setCuts(["near", "above"].map((camera) => ({ at: 1, camera })));
  expect(manager.activeCamera(1)).toBe(last);
});
