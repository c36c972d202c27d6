import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";
import { combine, placeExtrusion, placeMath, placeText } from "../../src/content/place.js";
import { loadScript, provenanceOf } from "../../src/job/provenance.js";
import { areaOf, expectNear, expectSolid, volumeOf } from "../meshes/support.js";
import { expectClose, expectProblem, load, positionOf } from "./support.js";

const { PI } = Math;
const fixture = (name) => fileURLToPath(new URL(`../fixtures/script-v1/${name}`, import.meta.url));
const files = { "blocks.ttf": readFileSync(fixture("blocks.ttf")), "badge.svg": readFileSync(fixture("badge.svg")) };
const sceneOf = async (nodes, top = "") => (await load(`${top}\nnodes: ${nodes}`, { files })).manager;

const below = (manager, node) => [manager.find(node), ...manager.children(node).flatMap((id) => below(manager, id))];
const boxOf = (manager, node, time = 0) => Object.values(manager.bounds(time, below(manager, node)));
const meshOf = (manager, node) => manager.geometry(node).mesh;

describe("a version 1 script's shapes", async () => {
  const { manager, warnings } = await loadScript(fixture("shapes.yaml"));

  it.each([
    ["title", 0, "0 -3 -.25 3.5 1 .25"],
    ["title/3", 1.25, "2.5 -3 1.75 3.5 -2 2.25"],
    ["law", 0, "-6 -1.5 -.5 0 1.5 .5"],
    ["badge", 0, "-2 -1 0 2 1 0"],
    ["frame", 0, "-2 -1 -.5 2 1 .5"],
    ["top", 0, "-2 0 -2 2 3 2"],
    ["line", 0.5, "0 -.5 -.5 1 .5 .5"],
    ["cord", 0, "0 -.5 -.5 1 .5 .5"],
    ["pointer", 1, "-.25 -1 -.25 .25 1 .25"],
    ["sign", 0, "-.25 1 -.25 .25 3 .25"],
    ["stage", 0, "-3 0 -2 3 3 2"],
    ["half", 0, "-1 -1 -1 1 0 1"],
  ])("keeps %s at %f s", (node, time, box) =>
    expectClose(boxOf(manager, node, time), box.split(" ").map(Number), 2e-3),
  );

  it("counts its fonts and drawings among the files that a render is tied to", () => {
    expect(warnings).toEqual([]);
    expect([...provenanceOf(manager).files.keys()]).toEqual(["shapes.yaml", "blocks.ttf", "badge.svg"].map(fixture));
  });
});

describe("letters", () => {
  it("are centred as a whole and each on itself, and share meshes", async () => {
    const manager = await sceneOf(
      "{a: {text: {string: AV A, font: blocks.ttf}}, b: {text: {string: A, font: blocks.ttf}}}",
    );
    expectClose(boxOf(manager, "a"), [-1.6, -0.35, 0, 1.6, 0.35, 0], 1e-3);
    expectClose(positionOf(manager, "a/2"), [1.35, -0.1, 0], 1e-3);
    expect(["a/1", "a/2", "b/0"].map((node) => meshOf(manager, node) === meshOf(manager, "a/0"))).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("take a child's fields over the letters', and a part's text under the node's", async () => {
    const letters = "letters: {scale: 2, translate: [0, 1, 0], stagger: 1s, keys: [{at: 1, visible: true}]}";
    const part = `parts: {p: {text: {font: blocks.ttf}, ${letters}}}`;
    const manager = await sceneOf("{a: {use: p, text: AA, children: {1: {scale: 1, children: {dot: }}}}}", part);
    expectClose(
      [boxOf(manager, "a/0"), boxOf(manager, "a/1")],
      [-1, 0.5, 0, 0, 1.5, 0, 0.25, 0.75, 0, 0.75, 1.25, 0],
      1e-3,
    );
    expect([manager.keyTimes("a/1"), manager.has("a/1/dot")]).toEqual([[2], true]);
  });

  it("spell a number as it is written", async () => {
    const manager = await sceneOf("{a: {text: 007}, b: {text: {string: 3.10}}, c: {text: ''}, d: {math: 2.50}}");
    expect(["a", "b", "c", "d"].map((node) => manager.children(node).length)).toEqual([3, 4, 0, 4]);
  });

  it.each([0, -0.5])("of a string that changes are the same through each shutter (offset %f)", async (offset) => {
    const manager = new AnimationManager();
    const strings = ["1", "2", "2", "12", ""];
    const clip = { duration: 0.5, fps: 10, shutter: { angle: 360, offset } };
    const string = (time) => strings[Math.round(10 * time)];
    await placeText(manager, manager.addNode("a"), { string, clip, font: fixture("blocks.ttf"), stagger: 0.03 });
    const shown = (time) =>
      manager.nodes().flatMap((id) => {
        const box = manager.bounds(time, [id]);
        return box ? Math.round(100 * (box.max[0] - box.min[0])) - 10 : [];
      });
    for (const share of [0, 0.999]) {
      expect(strings.map((_, frame) => shown((frame + offset + share) / 10).join(""))).toEqual(strings);
    }
  });
});

it("a counter and a surface in a script follow t, and --set widens a short form", async () => {
  const text = `duration: 3
nodes:
  a: {text: {string: '= t < 1 ? 1 : 2', font: blocks.ttf}, delay: 0.5}
  b: {surface: {point: [= u, = u * t, = v], steps: 2}}
  c: {text: A}`;
  const { manager } = await load(text, { files, set: ["nodes.c.text.font=blocks.ttf"] });
  const widthOf = (node, time) => boxOf(manager, node, time).reduce((min, max) => max[0] - min[0]);
  expectClose([widthOf("a", 1.49), widthOf("a", 1.5), widthOf("c", 0)], [0.11, 0.12, 0.5], 1e-3);
  expectClose(boxOf(manager, "b", 2), [0, 0, 0, 1, 2, 1]);
});

describe("an extrusion", () => {
  const square = "[[0, 0], [0, 4], [4, 4], [4, 0]]";

  it("has its outline's area, less its holes", async () => {
    const holes = "[[[1, 1], [2, 1], [2, 2], [1, 2]], [[1.5, 1], [1.5, 2], [3, 2], [3, 1]]]";
    const manager = await sceneOf(`{a: {extrude: {outline: ${square}, holes: ${holes}}}}`);
    expectNear(areaOf(meshOf(manager, "a")), 14, 1e-6);
  });

  // Each slice is a square, whose inset follows a quarter circle. Four chords for that circle cost 3% of the corner.
  it.each([0.2, 1.5])("loses a quarter circle's corner to a bevel of %f", async (r) => {
    const manager = await sceneOf(`{a: {extrude: {outline: ${square}, depth: 3, bevel: ${r}}}}`);
    const lost = 2 * (16 * (1 - PI / 4) * r * r - 4 * (5 / 3 - PI / 2) * r ** 3);
    expectSolid(meshOf(manager, "a"));
    expectNear(48 - volumeOf(meshOf(manager, "a")), lost, 0.11);
  });

  it("keeps its depth where a bevel would eat through it", async () => {
    const manager = await sceneOf(
      "{a: {extrude: {outline: [[0, 0], [4, 0], [4, 0.1], [0, 0.1]], depth: 2, bevel: 1}}}",
    );
    expectSolid(meshOf(manager, "a"), 0.8, 0.02);
    expectClose(boxOf(manager, "a"), [-2, -0.05, -1, 2, 0.05, 1]);
  });

  it("has a file's colours, which a material replaces unless they are kept", async () => {
    const manager = await sceneOf(
      "{a: {extrude: badge.svg}, b: {material: {metallic: 1}, children: {c: {extrude: {file: badge.svg, keepColors: true}}}}}",
    );
    const { mesh, materials } = manager.geometry("a/0");
    expect([...mesh.colors.subarray(0, 4), ...manager.materialAt(materials[0], 0).color]).toEqual([
      1, 0, 0, 1, 1, 1, 1,
    ]);
    expect(manager.geometry("c/0")).toEqual({ type: "mesh", mesh });
  });
});

describe("combine", () => {
  const pair = "a: {box: {size: 2}}, b: {sphere: {radius: 1}, translate: [1, 0, 0], scale: [-0.5, 0.5, 0.5]}";

  it.each([
    ["subtract", 8 - PI / 12],
    ["union", 8 + PI / 12],
    ["intersect", PI / 12],
  ])("can %s", async (operation, volume) => {
    const keys = "[{at: 0, scale: 0, visible: false}, {at: 1, scale: 3, visible: true}]";
    const manager = await sceneOf(
      `{n: {combine: ${operation}, keys: ${keys}, children: {${pair}, c: {cone: , visible: false}}}}`,
    );
    expectSolid(meshOf(manager, "n"), volume);
    expect(manager.nodes().filter((id) => manager.geometry(id))).toEqual([manager.find("n")]);
  });

  it("nests, and takes text, lathes and tubes", async () => {
    const cutters = `
      t: {text: {string: AA, font: blocks.ttf, depth: 9}},
      u: {tube: {through: [[-9, 1, 0], [9, 1, 0]], radius: 0.5}},
      v: {combine: intersect, translate: [0, -2, 0], children: {a: {box: }, b: {lathe: {profile: [[0.5, -9], [0.5, 9]]}}}}`;
    const manager = await sceneOf(`{n: {combine: subtract, children: {a: {box: {size: 6}}, ${cutters}}}}`);
    expectSolid(meshOf(manager, "n"), 216 - 3 - 1.5 * PI - PI / 4, 3e-4);
  });

  it("keeps each face's material", async () => {
    const drill = "b: {cylinder: {height: 9}, material: red}";
    const manager = await sceneOf(
      `{n: {combine: subtract, material: blue, children: {a: {box: {size: 2}}, ${drill}}}}`,
      "materials: {red: , blue: }",
    );
    const { mesh, materials } = manager.geometry("n");
    const areaIn = (slot) =>
      areaOf({ ...mesh, indices: mesh.indices.filter((_, i) => mesh.materialSlots[Math.floor(i / 3)] === slot) });
    expect([manager.materialOf("n"), ...materials]).toEqual([undefined, "blue", "red"]);
    expectClose([areaIn(0), areaIn(1)], [24 - PI / 2, 2 * PI], 2e-3);
  });
});

describe("a shape that changes", () => {
  /** How far the vertices of the linear pieces stray from the true ones. */
  function worstError(manager, node, from, to, tolerance, vertices = Infinity) {
    let worst = 0;
    const pieces = manager.deformation(node, from, to, tolerance);
    for (const piece of pieces) {
      for (const share of [0.25, 0.5, 0.75]) {
        const { positions } = manager.vertices(node, piece.from + share * (piece.to - piece.from));
        for (let i = Math.max(0, positions.length - 3 * vertices); i < positions.length; i++) {
          const blend = piece.start.positions[i] + share * (piece.end.positions[i] - piece.start.positions[i]);
          worst = Math.max(worst, Math.abs(blend - positions[i]));
        }
      }
    }
    expect(pieces.length).toBeLessThan(300);
    return worst;
  }

  it("an arrow follows a node through whole turns, in its own space", async () => {
    const spin = "keys: [{at: 0, rotate: [0, 0, 0]}, {at: 1, rotate: [0, 0, 720]}]";
    const manager = await sceneOf(
      `{hub: {${spin}, children: {tip: {translate: [2, 0, 0]}}}, a: {arrow: {to: tip}, translate: [0, 0, 1], scale: 2}}`,
    );
    expectClose([...manager.vertices("a", 0.125).positions.subarray(-3)], [0, 2, 0]);
    expect(worstError(manager, "a", 0, 1, 0.01)).toBeLessThan(0.01);
    const seen = manager.revision;
    manager.set("tip", { translate: [3, 0, 0] });
    expect(manager.changesSince(seen).nodes).toContain(manager.find("a"));
  });

  it("a tube's tip keeps to a path through the same points", async () => {
    const through = "through: [[0, 0, 0], [1, 2, 0], [4, 0, 1]]";
    const manager = await sceneOf(`{
      a: {tube: {${through}}, keys: [{at: 0, tube: {draw: 0}}, {at: 1, tube: {draw: 1}}]},
      b: {path: {${through}}, keys: [{at: 0, along: 0}, {at: 1, along: 1}]}}`);
    expectClose([...manager.vertices("a", 0.4).positions.subarray(-3)], positionOf(manager, "b", 0.4), 1e-3);
    expect(worstError(manager, "a", 0.3, 0.6, 0.005, 60)).toBeLessThan(0.005);
  });

  it("a surface ripples on its node's clock", () => {
    const manager = new AnimationManager();
    const point = (u, v, t) => [u, Math.sin(6 * u + 2 * PI * t), v];
    manager.addNode("a", { geometry: { type: "surface", point, steps: 24 }, delay: 1.25 });
    expect(manager.vertices("a", 1.5).positions[1]).toBeCloseTo(1);
    expect(worstError(manager, "a", 0, 2, 0.01)).toBeLessThan(0.01);
  });

  it("is a plain mesh while nothing changes it", async () => {
    const manager = await sceneOf("{a: {arrow: {to: b}}, b: {translate: [3, 0, 0]}}");
    expect([manager.isDeforming("a"), manager.isStill("a"), manager.bounds(0).max[0]]).toEqual([false, true, 3]);
    manager.set("a", { arrow: { radius: 0.2 } });
    expect(manager.bounds(0).max[1]).toBeCloseTo(0.5, 2);
  });
});

it.each([
  ["a: {text: ▸日本}", /has no "日"/],
  ["a: {text: {string: A, font: ▸badge.svg}}", /badge.svg: this is not a TTF/],
  ["a: {text: {string: A, font: ▸lost.ttf}}", /no such file/],
  ["a: {▸text: {size: 2}}", /needs its "string"/],
  ["a: {text: A, letters: {▸sphere: }}", /cannot have "sphere"/],
  [String.raw`a: {math: {tex: ▸'\frax12'}}`, /Undefined control sequence \\frax/],
  ["a: {extrude: ▸blocks.ttf}", /blocks.ttf: this is not an SVG/],
  ["a: {extrude: {outline: ▸[[0, 0], [1, 1], [2, 2]]}}", /no area/],
  ["a: {extrude: ▸{depth: 1}}", /either a "file", or an "outline"/],
  ["▸a: {lathe: {profile: [[0, 0], [-1, 1]]}}", /cannot be negative/],
  ["▸a: {tube: {through: [[1, 1, 1]]}}", /two different points/],
  ["a: {arrow: {to: ▸nowhere}}", /No node/],
  ["a: {box: , keys: [{at: 0, ▸tube: {draw: 1}}]}", /has none/],
  ["a: {combine: union, children: {b: {box: }, ▸c: {plane: }}}", /"a\/c" is an open mesh/],
  ["a: {combine: union, children: {▸b: {box: , keys: [{at: 0, scale: 1}, {at: 1, scale: 2}]}}}", /"a\/b" moves/],
  ["a: {combine: union, children: {▸b: {box: , scale: '= t > 99 ? 2 : 1'}}}", /"a\/b" moves/],
  ["a: {▸combine: union}", /nothing to combine/],
  ["a: {combine: union, children: {▸b: {box: , particles: 5}}}", /"a\/b" has particles, which cannot/],
])("locates the fault in %s", (node, message) => expectProblem(`nodes:\n  ${node}`, message, { files }));

it.each([
  ["{text: {string: A, bevel: 0.1}}", /bevel stays inside/],
  ["{text: {string: A, font: blocks.ttf, weight: 700}}", /has one weight/],
  ["{box: , stagger: 1}", /acts on the glyphs/],
  ["{combine: subtract, children: {b: {box: }, c: {box: {size: 2}}}}", /Nothing is left/],
])("warns of %s", async (node, message) => {
  const { warnings } = await load(`nodes: {a: ${node}}`, { files });
  expect(warnings.map((warning) => warning.message)).toEqual([expect.stringMatching(message)]);
});

it("the library builds what a script does, and checks its options", async () => {
  const scripted = await sceneOf(`{a: {text: {string: Hi, depth: 1}}, b: {math: x},
    c: {combine: union, children: {d: {extrude: {file: badge.svg, depth: 1}}}}}`);
  const manager = new AnimationManager();
  await placeText(manager, manager.addNode("a"), { string: "Hi", depth: 1 });
  await placeMath(manager, manager.addNode("b"), { tex: "x" });
  manager.addNode("c", { children: { d: {} } });
  await placeExtrusion(manager, "d", { file: fixture("badge.svg"), depth: 1 });
  await combine(manager, "c", "union");
  for (const node of ["a/1", "b/0", "c"]) expect(manager.geometry(node)).toEqual(scripted.geometry(node));
  await expect(placeText(manager, "c", { string: "A", dept: 1 })).rejects.toThrow('Did you mean "depth"?');
  await expect(placeText(manager, "c", {})).rejects.toThrow("string must be a string");
});
