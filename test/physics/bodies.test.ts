import { readdirSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager } from "../../src/anim/manager.js";
import { fingerprintOf } from "../../src/base/fingerprint.js";
import { loadScript } from "../../src/job/provenance.js";
import { simulate } from "../../src/job/simulate.js";
import { run } from "../../src/physics/run.js";
import { expectClose, expectProblem, load, positionOf } from "../script/support.js";
import { scratchFolder } from "../support/scratch.js";
import { FLOOR, G, heightOf, play } from "./support.js";
// These run in this file's process, since each process takes seconds to compile Rapier.
import "./behavior.js";
import "./closed-forms.js";

vi.mock("../../src/physics/run.js", { spy: true });

const warningsOf = async (text) =>
  (await load(`duration: 0.5\n${text}`)).warnings.map(({ location, message }) => `${location.line}: ${message}`);

describe("a script's bodies", () => {
  it.each([
    ["nodes: {a: {▸body: true}}", /"a" has nothing to collide with/],
    ["nodes: {a: {box: {}, scale: 0, ▸body: true}}", /"a" has nothing to collide with/],
    ["nodes: {a: {box: {}, body: ▸fixd}}", /Did you mean "fixed"/],
    ["nodes: {a: {box: {}, body: {bounce: ▸2}}}", /from 0 to 1/],
    ["nodes: {a: {box: {}, ▸joint: {}}}", /Only a body has a joint/],
    ["nodes: {hook: {}, a: {box: {}, body: true, ▸joint: {to: hok}}}", /Did you mean "hook"/],
    ["nodes: {a: {box: {}, body: true, ▸joint: {to: a}}}", /tied to itself/],
    ["nodes: {a: {box: {}, body: true, ▸joint: {type: rope}}}", /has no length/],
    ["nodes: {a: {box: {}, body: true, ▸joint: {min: 9, max: 1}}}", /cannot be above/],
    ["nodes: {a: {box: {}, body: true, ▸joint: {axis: [0, 0, 0]}}}", /all zeros/],
    ["nodes: {a: {box: {}, body: true}, b: {box: {}, follow: a, ▸body: fixed}}", /depend on "a"/],
    ["overlay: {a: {box: {}, ▸body: true}}", /overlay cannot hold a body/],
    ["duration: 5000\nnodes: {a: {box: {}, ▸body: true}}", /limit of 1,000,000 steps/],
  ])("are refused in %s", (text, message) => expectProblem(text, message));

  it.each([
    [
      "nodes:\n  a: {box: {}, body: true}\n  b: {sphere: {}, translate: [0.5, 0, 0], body: true}",
      /^3: "a" and "b" start inside each other/,
    ],
    ["nodes:\n  a: {plane: {}, body: fixed}\n  b: {box: {}, body: {at: 0.2}}", /^4: "b" and "a" start inside/],
    ["nodes: {a: {box: {}, body: true, keys: [{at: 0, scale: 1}, {at: 1, scale: 2}]}}", /Its keys do not move it/],
    ["nodes: {a: {body: true, children: {b: {box: {}, rotate: '= [t, 0, 0]'}}}}", /"a\/b" changes/],
    ["nodes: {a: {box: {}, body: {fixed: true, mass: 1}}}", /"mass" does nothing/],
    ["nodes: {a: {box: {}, body: true, joint: {length: 1}}}", /"length" does nothing/],
    ["nodes: {a: {box: {}, body: {spin: [0, 20000, 0]}}}", /slowed to 10,800 degrees/],
  ])("get a warning in %s", async (text, message) => {
    expect(await warningsOf(text)).toEqual([expect.stringMatching(message)]);
  });

  it("lengthen a clip that gives no duration, and take their times from cues", async () => {
    const { manager, settings } = await load("cues: {go: 1}\nnodes: {a: {box: {}, body: {at: go}}}");
    expect(settings.duration).toBe(6);
    expectClose(heightOf(manager, "a", 2), -G / 2, 0.001);
  });

  it("have a film's physics in each of its scenes", async () => {
    const text = "physics: {gravity: [0, 2, 0]}\nscenes: {one: {duration: 1, nodes: {a: {box: {}, body: true}}}}";
    expectClose(heightOf((await load(text, { scene: "one" })).manager, "a", 1), 1, 0.001);
  });
});

describe("simulate", () => {
  function scene() {
    const manager = new AnimationManager();
    manager.addNode("ball", { geometry: { type: "sphere", radius: 0.5 }, children: { spot: {} } });
    return manager;
  }

  it("gives a program's nodes their keys, and replaces them after an edit", async () => {
    const manager = scene();
    const { revision } = manager;
    expect(await simulate(manager, [{ node: "ball", velocity: [1, 0, 0] }], { duration: 1 })).toEqual([]);
    expectClose(positionOf(manager, "spot", 1), [1, -G / 2, 0], 0.001);
    expect([manager.changesSince(revision).nodes, manager.endTime()]).toEqual([[0, 1], 1]);
    manager.set("ball", { translate: [0, 0, 3] });
    await simulate(manager, [{ node: "ball" }], { duration: 1, gravity: [0, -2, 0] });
    expectClose(positionOf(manager, "ball", 1), [0, -1, 3], 0.001);
    await simulate(manager, [], { duration: 1 });
    expect(manager.isStill("ball")).toBe(true);
  });

  it.each([
    [[{ node: "bal" }], { duration: 1 }, /Did you mean "ball"/],
    [[{ node: "ball", bounse: 1 }], { duration: 1 }, /Did you mean "bounce"/],
    [[{ node: "ball" }, { node: 0 }], { duration: 1 }, /twice/],
    [[{ node: "ball" }], {}, /duration/],
    [[{ node: "ball" }, { node: "spot" }], { duration: 1 }, /nothing to collide with/],
  ])("refuses %j with %j, and changes nothing", async (bodies, options, message) => {
    const manager = scene();
    const { revision } = manager;
    await expect(simulate(manager, bodies, options)).rejects.toThrow(message);
    expect(manager.revision).toBe(revision);
  });
});

// This comes last, since it loads the modules afresh.
describe("a simulation", () => {
  const die = (i) => ({ box: {}, translate: [0.3 * i, 1 + 2 * i, 0], body: { bounce: 0.3, spin: [90, 40 * i, 200] } });
  const dice = { floor: FLOOR, a: die(0), b: die(1), c: die(2) };

  it("is the same bits on every machine", async () => {
    // This is recorded, since a farm's machines must agree with each other.
    expect(fingerprintOf((await play(dice, 2)).worldAffines(2))).toBe("e364ef40c9a1a3da850c682b4b24c747");
  });

  it("is run again only for an edit that can change it", async () => {
    await play(dice);
    run.mockClear();
    const { floor, a, b, c } = dice;
    const eye = { camera: {}, lookAt: "first", translate: [0, 1, 9] };
    await play({ eye, floor, first: { ...a, material: { color: "red" } }, b, c, more: { box: {} } }, 1, { fps: 30 });
    expect(run).toHaveBeenCalledTimes(0);
    await play({ ...dice, floor: { ...floor, translate: [0, 0.01, 0] } });
    expect(run).toHaveBeenCalledTimes(1);
  });

  it("is kept in the cache, with its warnings, and its code is loaded only as it is needed", async () => {
    const cache = scratchFolder({});
    const files = memoryFiles({ "s.yaml": JSON.stringify({ duration: 1, nodes: { ...dice, d: die(0.1) } }) });
    vi.stubEnv("KEYRAY_CACHE_SIZE", "1MB");
    const first = await loadScript("s.yaml", { files, cache });
    expect(readdirSync(cache, { recursive: true }).filter((name) => name.endsWith(".simulation"))).toHaveLength(1);
    vi.resetModules();
    const loaded = [];
    for (const name of ["simulate", "rapier"]) {
      vi.doMock(`../../src/physics/${name}.js`, (original) => loaded.push(name) && original());
    }
    const fresh = await import("../../src/job/provenance.js");
    await fresh.loadScript("s.yaml", { files: memoryFiles({ "s.yaml": "nodes: {a: {box: {}}}" }), cache });
    expect(loaded).toEqual([]);
    const second = await fresh.loadScript("s.yaml", { files, cache });
    vi.unstubAllEnvs();
    expect(loaded).toEqual(["simulate"]);
    expect(second.manager.worldAffines(0.9)).toEqual(first.manager.worldAffines(0.9));
    expect([second.warnings, first.warnings.length]).toEqual([first.warnings, 1]);
  });
});
