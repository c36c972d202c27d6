import { describe, expect, it } from "vitest";
import { FLAT_NODE_FIELDS } from "../../src/anim/database/fields.js";
import { renderFrame } from "../../src/job/render-frame.js";
import { canUseTime } from "../../src/scene/field.js";
import { MATERIAL_VALUES } from "../../src/scene/material.js";
import { expectClose, expectProblem, load, positionOf, problemsOf } from "./support.js";

const SALES = { "sales.csv": "Region,Net sales\nNorth,10\nSouth,30\nEast,\n" };
const paths = ({ manager }) => manager.nodes().map((id) => manager.path(id));
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

describe("vars", () => {
  it("use each other in any order, in any field", async () => {
    const { manager, settings } = await load(`
vars: { b: = 2 * a, a: 3, paint: { color: red, roughness: = 1 / b }, spin: = 10 * t }
fps: = 10 * a
duration: = 60 / fps
render: { samples: = b }
materials: { m: = paint }
poses: { x-up: { n: { scale: = a } } }
keys: [{ at: = a + "f", pose: x-up }]
nodes:
  n: { box: { size: = b }, material: = "m", translate: [= spin, 0, 0], delay: 1, x-note: = not this ( }`);
    expect([settings.fps, settings.duration, settings.samples]).toEqual([30, 2, 6]);
    expect(manager.materialAt("m", 0)).toMatchObject({ color: [1, 0, 0], roughness: 1 / 6 });
    expect([manager.geometry("n").size, manager.keyTimes()]).toEqual([
      [6, 6, 6],
      [0.1, 1.1],
    ]);
    expect(manager.worldMatrix("n", 1.5)[0]).toEqual([3, 0, 0, 5]);
  });

  it("are shared with included scripts, and changed by --set", async () => {
    const files = {
      "kit/k.yaml": "vars: { r: 1, s: 2 }\ndata: { d: d.json }\nparts: { p: { sphere: { radius: = r * s * d.k } } }",
      "kit/d.json": '{"k": 10}',
      "e.json": '{"k": 100,}',
    };
    const radius = async (...set) => {
      const { manager, warnings } = await load("include: kit/k.yaml\nvars: { r: 3 }\nnodes: { n: { use: p } }", {
        files,
        set,
      });
      return [manager.geometry("n").radius, ...warnings.map(({ message }) => message)];
    };
    expect(await radius()).toEqual([60]);
    expect(await radius("vars.s=5", "data.d=e.json")).toEqual([1500]);
    expect(await radius("vars.r== max(s, 1)")).toEqual([40]);
    expect(await radius("vars.R=5")).toEqual([60, expect.stringContaining('Did you mean "r"')]);
  });

  it("leave what does not use t still", async () => {
    const { manager } = await load("vars: { on: false }\nnodes: { n: { rotate: [0, 0, '= on ? t : 5'] } }");
    expect(manager.isStill("n")).toBe(true);
  });
});

describe("each", () => {
  it("gives every combination, the last name changing fastest", async () => {
    const scene = await load(
      "nodes: { g: { each: { x: 2, y: [5, 6, 7] }, translate: [= x, = y, = index], children: { c: { scale: = y } } } }",
    );
    expect(paths(scene).slice(0, 4)).toEqual(["g", "g/0", "g/0/c", "g/1"]);
    expect([positionOf(scene.manager, "g"), positionOf(scene.manager, "g/4")]).toEqual([
      [0, 0, 0],
      [1, 6, 4],
    ]);
    expect(scene.manager.worldMatrix("g/5/c", 0)[0][0]).toBe(7);
  });

  it("nests, and may make no copies", async () => {
    const scene = await load(
      "nodes: { a: { each: { i: 3 }, children: { b: { each: { j: = i }, translate: [= i, = j, = index] } } } }",
    );
    expect(paths(scene).filter((path) => /b\/\d/.test(path))).toEqual(["a/1/b/0", "a/2/b/0", "a/2/b/1"]);
    expect(positionOf(scene.manager, "a/2/b/1")).toEqual([2, 1, 1]);
  });

  it("takes rows, and columns", async () => {
    const files = { "sales.csv": Buffer.from("\ufeffRegion;Net sales\r\nNorth;1,5\r\nSouth;3\r\n", "utf16le") };
    const { manager } = await load(
      `data: { sales: sales.csv }\nnodes:\n  bar:\n    each: { row: = sales }\n    scale: = row["Net sales"] / max(sales["Net sales"])`,
      { files },
    );
    expect(["0", "1"].map((copy) => manager.worldMatrix(copy, 0)[0][0])).toEqual([0.5, 1]);
  });

  it("gives each glyph its index", async () => {
    const { manager } = await load("nodes: { w: { text: HHH, letters: { translate: [0, 0, = index * t] } } }");
    expectClose(positionOf(manager, "w/2", 2), [positionOf(manager, "w/2")[0], 0, 4]);
    expect(positionOf(manager, "w/2")[0]).toBeGreaterThan(0.5);
  });
});

describe("params", () => {
  const PARTS = `
parts:
  rod: { params: { length: 1, half: = length / 2 }, cylinder: { height: = length }, translate: [0, = half, 0] }
  long: { params: { length: 5 }, use: rod, with: { length: = 2 * length } }
  row: { params: { n: 2 }, each: { i: = n }, use: rod, with: { length: = i + 1 } }
`;

  it("have defaults, which may use each other, and are passed on", async () => {
    const { manager } = await load(
      `${PARTS}nodes: { a: { use: rod }, b: { use: rod, with: { length: 4 } }, c: { use: long, with: { length: 3 } } }`,
    );
    expect(["a", "b", "c"].map((node) => positionOf(manager, node)[1])).toEqual([0.5, 2, 3]);
  });

  it("may count a part's copies, whose group its user then places", async () => {
    const { manager } = await load(
      `${PARTS}nodes: { r: { each: { i: [3] }, use: = "r" + "ow", with: { n: = i }, translate: [9, 0, 0] } }`,
    );
    expect(manager.children("r/0").map((id) => positionOf(manager, id))).toEqual([0.5, 1, 1.5].map((y) => [9, y, 0]));
  });
});

describe("t", () => {
  it.each(Object.keys(MATERIAL_VALUES))("drives a material's %s", async (field) => {
    const { type, min = 0 } = MATERIAL_VALUES[field];
    const value = type === "number" ? `= ${min} + t` : "[= t, 0, 0]";
    const { manager } = await load(`nodes: { n: { delay: 0.1, material: { ${field}: ${value}, delay: 0.1 } } }`);
    expectClose([manager.materialAt(manager.materialOf("n"), 0.7)[field]].flat()[0], min + 0.5);
  });

  const FORMS = {
    rotate: ["[0, @, 9]", "{axis: [1, 2, 3], angle: @}", "{axis: [1, @, 3], angle: 70}", "{quaternion: [1, 0, @, 1]}"],
    scale: ["@", "[1, @, 2]"],
    transform: [
      "[{shear: {xy: @}}, {mirror: x}, {mirror: [1, @, 0]}, {matrix: [[1, @, 0, @], [0, 1, 0, 0], [0, 0, 2, 0]]}]",
    ],
    weights: ["[@]"],
    "camera.focus": ["@"],
    "axes.x": ["[@, 9]"],
    "axes.y": ["[@, 9]"],
    "axes.z": ["[@, 9]"],
    visible: [],
    color: [], // Only the overlay has it.
  };
  const BESIDE = {
    pivot: "scale: 2",
    up: "lookAt: [1, 2, 3]",
    along: "path: {through: [[0, 0, 0], [1, 2, 3]]}",
    weights: "box: {}",
    axes: "children: {dot: {translate: [2, 2, 2]}}",
  };
  const INSIDE = {
    tube: "through: [[0, 0, 0], [1, 2, 3]]",
    ik: "target: [1, 1, 0]",
    axes: "ticks: false",
    plot: "point: [= u, = u * u]",
  };
  const cases = Object.entries(FLAT_NODE_FIELDS).flatMap(([field, row]) => {
    const items = row.type === "number" ? 0 : (row.names?.length ?? 3);
    const usual = items ? `[@${", 1".repeat(items - 1)}]` : "@";
    return canUseTime(row) ? (FORMS[field] ?? [usual]).map((form) => [field, form]) : [];
  });

  it.each(cases)("drives a node's %s, as %s, to where that number would put it", async (field, form) => {
    async function stateAt(number, time) {
      const [outer, inner] = field.split(".");
      const beside = INSIDE[outer] && !INSIDE[outer].startsWith(inner) ? `, ${INSIDE[outer]}` : "";
      const value = form.replaceAll("@", number);
      const own = `${outer}: ${inner ? `{${inner}: ${value}${beside}}` : value}, ${BESIDE[outer] ?? ""}`;
      const placed =
        outer === "ik"
          ? `children: {m: {translate: [0, 1, 0], children: {n: {translate: [0, 1, 0], ${own}}}}}`
          : `children: {n: {${own}}}`;
      const { manager } = await load(`nodes: {top: {${placed}}}`);
      const content = {
        section: "sectionAt",
        light: "lightAt",
        camera: "cameraAt",
        tube: "bounds",
        arrow: "bounds",
        plot: "bounds",
      }[outer];
      const more = content === "bounds" ? manager.bounds(time) : content && manager[content]("n", time);
      const opacity = manager.opacityAt?.("n", time) ?? 1;
      return [
        ...manager.worldAffine(outer === "axes" ? "dot" : "n", time),
        opacity,
        ...(inner && !content && outer !== "ik" ? manager.vertices("n", time).positions : []),
        ...Object.values(more ?? {})
          .flat()
          .filter(Number.isFinite),
      ];
    }
    const driven = await stateAt("= 0.2 + t", 0.4);
    // Which way a chain bends is settled at the start, so its pole is the same only if it was the same then.
    // An arc that may grow has the vertices of a whole circle, so it is held to one that jumps there.
    // A plot that changes has fewer sides than a still one.
    const jumps = field === "ik.pole" || field === "circle.to" || field.startsWith("plot.");
    expectClose(driven, await stateAt(jumps ? "= 0.2 + floor(4 * t) * 0.4" : "0.6", jumps ? 0.4 : 0), 1e-6);
    if (field !== "weights") expect(driven).not.toEqual(await stateAt("= 0.2 + t", 0));
  });

  it("drives an overlay node's color", async () => {
    const script = (red) =>
      `size: [4, 4]\nshutter: 0\nduration: 1\noverlay: {n: {rectangle: {size: 20}, color: [${red}, 0, 0]}}`;
    const redAt = async (red) => (await renderFrame(await load(script(red)), { frame: 12, threads: 1 })).pixels[0];
    expect([await redAt("= t"), await redAt("0.5")]).toEqual([188, 188]);
  });

  it("makes sharp jumps, hides, and chooses colours", async () => {
    const { manager } = await load(`
nodes:
  n:
    box: {}
    translate: [= t % 0.5, 0, 0]
    visible: = t < 0.75
    material: { color: "= ['red', '#00f'][floor(2 * t)]", emission: = 4 * t - 1 }`);
    const box = { min: [0, 0, 0], max: [1, 1, 1] };
    const pieces = manager.motion("n", 0.25, 1, { box, tolerance: 1e-3 });
    expect(pieces.map(({ from, to, start, end }) => [from, to, start[3], end[3]])).toEqual([
      [0.25, 0.5, 0.25, 0.5],
      [0.5, 0.75, 0, 0.25],
    ]);
    expect(manager.jumps("n", 0.1, 0.9)).toEqual([0.5, 0.75]);
    const material = manager.materialOf("n");
    expect(manager.materialAt(material, 0)).toMatchObject({ color: [1, 0, 0], emission: [0, 0, 0] });
    expect(manager.materialAt(material, 0.5)).toMatchObject({ color: [0, 0, 1], emission: [1, 1, 1] });
    expect(manager.peakEmission(material)[0]).toBeGreaterThanOrEqual(3);
  });

  it("moves a surface, whose u and v hide vars, and changes a text", async () => {
    const { manager } = await load(`
vars: { v: 99, lift: = u * t }
nodes:
  s: { surface: { u: [0, 2], v: [0, 1], point: [= u, = lift, = v], steps: 2 } }
  flat: { surface: { point: "= [u, 0, v]", steps: 1 } }
  clock: { text: "= t < 0.5 ? 'I' : 'WWW'", delay: 0.25 }`);
    expectClose(manager.bounds(0.5, ["s"]).max, [2, 1, 1]);
    expect(manager.isStill("flat")).toBe(true);
    const glyphs = manager.nodes().filter((id) => manager.path(id).startsWith("clock") && manager.geometry(id));
    expect([0.7, 0.8].map((time) => glyphs.filter((id) => manager.isVisible(id, time)).length)).toEqual([1, 3]);
  });

  it("replaces the keys of a part, and gives way to those of its user", async () => {
    const { manager } = await load(`
parts:
  keyed: { keys: [{ at: 0, translate: [7, 0, 0], scale: 2 }] }
  driven: { translate: [= t, 0, 0] }
nodes:
  a: { use: keyed, translate: [= t, 0, 0] }
  b: { use: driven, keys: [{ at: 0, translate: [7, 0, 0] }] }`);
    expect(["a", "b"].map((node) => manager.worldMatrix(node, 3)[0])).toEqual([
      [2, 0, 0, 3],
      [1, 0, 0, 7],
    ]);
  });
});

describe("a released script", () => {
  it("keeps the files and names that start with =", async () => {
    const { manager } = await load(
      `include: =kit.yaml
materials: { =t: { color: red } }
nodes:
  =pi: { model: =a.obj, translate: [1, 0, 0] }
  b: { model: ==b.obj, material: =t, lookAt: =pi, use: =p }`,
      { files: { "=a.obj": TRIANGLE, "==b.obj": TRIANGLE, "=kit.yaml": "parts: { =p: { scale: 2 } }" } },
    );
    expect(manager.materialOf("b")).toBe("=t");
    expectClose(manager.worldMatrix("b", 0)[0], [0, 0, -2, 0]);
  });

  it("may double the = too", async () => {
    const { manager } = await load("nodes: { a: { model: ==a.obj } }", { files: { "=a.obj": TRIANGLE } });
    expect(manager.bounds(0).max).toEqual([1, 1, 0]);
  });
});

describe("errors", () => {
  it.each([
    ["vars: { swing: 1 }\nnodes: { a: { scale: = 2 * ▸swng } }", /Did you mean "swing"/],
    ["nodes:\n  a:\n    scale: >\n      = 1 +\n      2 * ▸x\n", /Nothing is named "x"/],
    [String.raw`nodes: { a: { scale: "= len(\"ab\") + ▸y" } }`, /Nothing is named "y"/],
    ["vars: { a: = b, b: = c, c: = 1 + ▸a }\nnodes: { n: { scale: = b } }", /a -> b -> c -> a/],
    ["vars: { ▸t: 1 }", /"t" is taken/],
    ["vars: { ▸my-size: 1 }", /cannot use the name/],
    [
      "vars: { l: [1, 2] }\nnodes: { a: { sphere: { radius: ▸= l } } }",
      /"radius" must be a number above 0, not a list of 2/,
    ],
    [
      "nodes: { a: { each: { i: 9000 }, sphere: { radius: ▸= 3 - i } } }",
      /not 0\. This is in copy 3 of "a", where i is 3\.$/,
    ],
    ["nodes: { a: { each: { i: 3 }, material: ▸= 'm' + i } }", /No material is named "m0".*copy 0/],
    [
      "data: { s: sales.csv }\nnodes: { a: { each: { r: = s }, scale: = r.▸region } }",
      /Did you mean "Region".*r is \{Region: "North", Net sales: 10\}/,
    ],
    [
      "data: { s: sales.csv }\nnodes:\n  a:\n    each: { r: = s }\n    scale: = r['Net sales'] ▸/ 2",
      /line 4 of sales.csv, "Net sales" is empty.*copy 2/,
    ],
    ["data: { s: ▸sale.csv }\nnodes: { a: { scale: = len(s) } }", /no such file/],
    ["duration: 3\nnodes: { a: { each: { i: 4 }, scale: = ▸sqrt(5 - i - t) } }", /sqrt\(-.*at t = 2.*copy 3/],
    ["nodes: { a: { sphere: { radius: = ▸1 + t } } }", /"radius" cannot change with time/],
    ["nodes: { a: { keys: [{ at: 0, scale: = ▸t }] } }", /cannot use t/],
    ["nodes: { a: { scale: ▸= t, keys: [{ at: 0, scale: 1 }] } }", /both an expression of t and keys/],
    ["nodes: { a: { material: { color: = ▸t } } }", /a colour has three/],
    ["nodes: { a: { translate: [= max▸(1, 2), 0, 0] } }", /ends an expression at a comma/],
    ["nodes: { a: { translate: [▸= t > 1 ? 1 : 2, 0, 0] } }", /in quotes/],
    ["nodes:\n  a:\n    scale: = t > 1 ? 1 ▸: 2", /in quotes/],
    ["nodes: { a: { translate: [= l▸[0], 0, 0] } }", /in quotes/],
    ["vars: { n: 2 }\nnodes: { a: { each: { i: ▸n } } }", /write "= n"/],
    ["nodes: { a: { ▸each: { i: 1e6, j: 1e6 } } }", /limit of 250,000 nodes/],
    ["parts: { p: { params: { size: 1 } } }\nnodes: { a: { use: p, with: { ▸sise: 2 } } }", /Did you mean "size"/],
    [
      "parts: { p: { params: { r: 1 }, sphere: { radius: ▸= r } } }\nnodes: { a: { use: p, with: { r: -1 } } }",
      /in "a", where r is -1/,
    ],
    ["parts: { unused: { scale: = 1 + ▸* } }", /should be a value/],
    ["nodes: { b: { material: { color: ▸1030e0 } } }", /not 1030e0\. For a hex colour, write "#1030e0"/],
    ["background: ▸001122", /"#001122"/],
  ])("%j", (text, message) => expectProblem(text, message, { files: SALES }));

  it.each([
    ["text", "'ab'", (name) => `${name} + ${name}`, /100,000 characters/],
    ["lists", "[1]", (name) => `[${name}, ${name}]`, /1,000,000 items/],
  ])("stop %s that double", async (_, first, next, message) => {
    const vars = Array.from({ length: 60 }, (_, i) => `  v${i + 1}: = ${next(`v${i}`)}`).join("\n");
    expect(await problemsOf(`vars:\n  v0: = ${first}\n${vars}\nnodes: { a: { weights: = v60 } }`)).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it("stop a chain of names before the stack does", async () => {
    const vars = Array.from({ length: 900 }, (_, i) => `  v${i}: = v${i + 1}`).join("\n");
    expect((await problemsOf(`vars:\n${vars}\n  v900: 1`))[0]).toMatch(/limit on nesting/);
  });
});

it("warns where keys that are spelt differently drop whole turns", async () => {
  const turning = (from, to, field = "rotate") =>
    `{ keys: [{ at: 0, ${field}: ${from} }, { at: 1, ${field}: ${to} }] }`;
  const { warnings } = await load(`nodes:
  a: ${turning("[0, 0, 0]", "{ axis: [0, 0, 1], angle: 360 }")}
  b: ${turning("[]", "[{ rotate: [0, 0, 360] }]", "transform")}
  c: ${turning("[0, 0, 0]", "[0, 0, 720]")}
  d: ${turning("[0, 0, 0]", "{ axis: [0, 0, 1], angle: 90 }")}
  e:
poses: { p: { e: { rotate: [0, 0, 0] } },
  q: { e: { rotate: { axis: [0, 1, 0], angle: 400 } } } }
keys: [{ at: 0, pose: p }, { at: 1, pose: q }]`);
  expect(warnings.map(({ location }) => location.line)).toEqual([2, 3, 8]);
  expect(warnings[0].message).toMatch(/Whole turns are dropped.*Spell both alike/);
});
