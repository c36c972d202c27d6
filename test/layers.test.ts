import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const root = new URL("../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");

const layerTable = read("docs/architecture.md").split("## Layers")[1].split("\n## ")[0];
const mayImport = new Map(
  [...layerTable.matchAll(/^\| `(\w+)` +\|[^|]*\|([^|]*)\|$/gm)].map(([, folder, others]) => [
    folder,
    others.match(/\w+/g) ?? [],
  ]),
);

/** Each import of one of our own files, as [from, to, whether it is of types alone]. */
function importsOf(file, text) {
  return [...text.matchAll(/(?:^(?:import|export) (type )?[^;"]*from |^import |import\()"(\.[^"]*)"/gm)].map(
    ([, type, path]) => {
      const target = posix.join(posix.dirname(file), path).replace(/\.js$/, "");
      return [
        file,
        existsSync(new URL(`src/${target}/index.ts`, root)) && !path.endsWith(".js")
          ? `${target}/index.ts`
          : `${target}.ts`,
        !!type,
      ];
    },
  );
}

function againstLayers(imports) {
  const layer = (file) => file.split("/")[0];
  return imports
    .filter(
      ([from, to]) =>
        from !== "index.ts" && layer(from) !== layer(to) && !mayImport.get(layer(from))?.includes(layer(to)),
    )
    .map(([from, to]) => `${from} -> ${to}`);
}

/** The manager's insides are the folders of `anim`. */
const intoManager = (imports) =>
  imports
    .filter(([from, to]) => !from.startsWith("anim/") && /^anim\/.*\//.test(to))
    .map(([from, to]) => `${from} -> ${to}`);

/** Peels off the files that import nothing, or that nothing imports, until only cycles are left. */
function inCycles(imports) {
  const [sources, targets] = [0, 1].map((end) => new Set(imports.map((each) => each[end])));
  const left = imports.filter(([from, to]) => targets.has(from) && sources.has(to));
  return left.length === imports.length ? left.map(([from, to]) => `${from} -> ${to}`) : inCycles(left);
}

const files = readdirSync(new URL("src", root), { recursive: true }).map((file) => file.replaceAll("\\", "/"));
const imports = files.filter((file) => file.endsWith(".ts")).flatMap((file) => importsOf(file, read(`src/${file}`)));

test("every import runs with the layers", () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(againstLayers(imports)).toEqual([]);
});

test("no other layer imports the manager's insides", () => {
  expect(intoManager(imports)).toEqual([]);
  const text = 'import type { A } from "../anim/rig/rig.js";\nimport { B } from "../anim/manager.js";';
  expect(intoManager(importsOf("export/x.ts", text))).toEqual(["export/x.ts -> anim/rig/rig.ts"]);
});

test("no files import each other's code in a cycle", () => {
  expect(inCycles(imports.filter(([, , isType]) => !isType))).toEqual([]);
});

test("the check notices each spelling of a backward import, and a cycle", () => {
  const text =
    'import type {\n  A,\n} from "../render/a.js";\nexport * from "../cli/b.js";\nawait import("../job/c.js");\nimport "../math/d.js";';
  expect(againstLayers(importsOf("anim/x.ts", text))).toEqual([
    "anim/x.ts -> render/a.ts",
    "anim/x.ts -> cli/b.ts",
    "anim/x.ts -> job/c.ts",
  ]);
  expect(
    inCycles([
      ["a", "b"],
      ["b", "c"],
      ["c", "b"],
      ["c", "d"],
    ]),
  ).toEqual(["b -> c", "c -> b"]);
});
