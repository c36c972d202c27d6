import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/job/provenance.js";
import { scratchFolder } from "../support/scratch.js";

const refusal = (script) => loadScript("film", { script }).catch(({ message }) => message);

describe("a script that is given as data", () => {
  it("has its paths start at its name, takes `set`, and is left as it was", async () => {
    const folder = scratchFolder({ "kit.yaml": "parts: {ball: {sphere: {radius: 2}}}" });
    const place = { translate: [1, 0, 0] };
    const script = {
      "x-note": 1,
      include: "kit.yaml",
      parts: { dot: place },
      nodes: { a: { use: "ball" }, b: { use: "dot" }, c: place },
    };
    const before = structuredClone(script);
    const set = ["parts.ball.sphere.radius=3", "parts.dot.translate.0=7"];
    const { manager } = await loadScript(join(folder, "film"), { script, set });
    expect(manager.bounds(0).max).toEqual([3, 3, 3]);
    expect(["b", "c"].map((name) => manager.worldMatrix(name, 0)[0][3])).toEqual([7, 1]);
    expect(script).toEqual(before);
  });

  it("has each fault named by the path of its field", async () => {
    const nodes = { a: { sphere: { raduis: 1 } }, b: { keys: [{ at: "soon" }] }, c: { scale: "= nothing" } };
    expect((await refusal({ nodes })).split("\n")).toEqual([
      expect.stringMatching(/^film: nodes\.a\.sphere\.raduis: .*Did you mean "radius"/),
      expect.stringMatching(/^film: nodes\.b\.keys\[0\]\.at: .*"soon"/),
      expect.stringMatching(/^film: nodes\.c\.scale: .*nothing/),
    ]);
  });

  const cycle = { children: {} };
  cycle.children.again = cycle;
  const nested = (depth, wrap) => (depth === 0 ? 0 : wrap(nested(depth - 1, wrap)));

  it.each([
    [{ scale: Number.NaN }, "nodes.a.scale: This is NaN"],
    [{ scale: -1 / 0 }, "nodes.a.scale: This is -Infinity"],
    [{ scale: 1n }, "nodes.a.scale: This is a bigint"],
    [{ scale: [1, undefined, 1] }, "nodes.a.scale[1]: This item of the list is undefined"],
    [{ scale: new Array(3) }, "nodes.a.scale[0]: This item of the list is undefined"],
    [{ scale: new Float32Array(3) }, "nodes.a.scale: This is an instance of Float32Array"],
    [{ children: new Map() }, "nodes.a.children: This is an instance of Map"],
    [{ children: Object.create({ b: {} }) }, "nodes.a.children: This is an instance of"],
    [{ children: Promise.resolve({}) }, "nodes.a.children: This is a promise"],
    [{ children: JSON.parse('{"__proto__": {}}') }, "nodes.a.children.__proto__: This cannot be a name"],
    [cycle, "nodes.a.children.again: This is inside itself"],
    [nested(1000, (inner) => [inner]), "This is nested too deeply"],
  ])("is refused unless it is plain: case %#", async (a, expected) => {
    expect(await refusal({ nodes: { a } })).toContain(`film: ${expected}`);
  });
});

it("the library never runs a module", async () => {
  const code = 'import { writeFileSync } from "node:fs"; writeFileSync(new URL("ran", import.meta.url), "");';
  const folder = scratchFolder({ "film.mjs": code });
  await expect(loadScript(join(folder, "film.mjs"))).rejects.toThrow(/run only when it is named on the command line/);
  expect(readdirSync(folder)).toEqual(["film.mjs"]);
});
