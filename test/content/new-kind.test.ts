// Follows "How to add a kind of content" in a copy of the built library: one new file, and one line in a list.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { projectPath } from "../package/install.js";
import { startProcess } from "../support/keyray.js";
import { pages } from "../support/manual.js";
import { scratchFolder } from "../support/scratch.js";

const FILES = {
  "package.json": '{ "type": "module" }',
  "points.txt": "1 2 3\n4 5 6\n",
  "faulty.txt": "1 2\n",
  "good.yaml": `
nodes:
  star: { star: { points: 4, inner: 0.1 }, keys: [{ at: 0, star: { radius: 1 } }, { at: 1, star: { radius: 3 } }] }
  dots: { dots: points.txt }`,
  "faulty.yaml":
    "nodes:\n  a: { dots: faulty.txt }\n  b: { star: { points: 2 } }\n  c: { keys: [{ at: 0, star: { inner: 1 } }] }",
  "try.js": `
import { exportScene, loadScript } from "./dist/index.js";
import { scriptJsonSchema } from "./dist/script/schema/json-schema.js";
const scene = await loadScript("good.yaml");
await exportScene(scene, "out.gltf");
console.log(JSON.stringify({
  lowest: scene.manager.bounds(0.5).min[1],
  dot: scene.manager.worldMatrix("dots/1", 0).slice(0, 3).map((row) => row[3]),
  schema: scriptJsonSchema(),
  faults: await loadScript("faulty.yaml").catch(({ message }) => message.split("\\n")),
}));`,
};

function addKind(dist, { name, file, list, after }) {
  const constant = name.toUpperCase();
  const { blocks } = pages.find((page) => page.name === "docs/extending.md");
  const { code } = blocks.find((block) => block.code.includes(`export const ${constant}`));
  writeFileSync(join(dist, file), transformSync(code, { loader: "ts" }).code);
  const old = readFileSync(join(dist, list), "utf8");
  const added = old.replace(after, `${after} ${name}: ${constant},`);
  writeFileSync(join(dist, list), `import { ${constant} } from "../${file}";\n${added}`);
}

test("the manual's new kinds are checked, keyed, built and exported", async () => {
  const folder = scratchFolder(FILES);
  const dist = join(folder, "dist");
  cpSync(projectPath("dist"), dist, { recursive: true });
  symlinkSync(projectPath("node_modules"), join(folder, "node_modules"), "junction");
  addKind(dist, { name: "star", file: "shapes/star.js", list: "shapes/list.js", after: "arrow: ARROW," });
  addKind(dist, { name: "dots", file: "content/kinds/dots.js", list: "content/list.js", after: "model: MODEL," });

  const { stdout, stderr } = await startProcess([process.execPath, "try.js"], { cwd: folder }).ended;
  expect(stderr).toBe("");
  const { lowest, dot, schema, faults } = JSON.parse(stdout);
  expect(lowest).toBeCloseTo(-2, 5);
  expect(dot).toEqual([4, 5, 6]);
  expect(schema).toContain("From the middle to a notch.");
  expect(schema).toContain("The radius of a dot.");
  expect(faults).toEqual([
    "faulty.yaml:2:14: Line 1 must have three numbers.",
    expect.stringMatching(/^faulty.yaml:3:24: "points" must be a whole number from 3/),
    expect.stringMatching(/^faulty.yaml:4:\d+: This key sets "star", but "c" has none/),
  ]);
  const { meshes } = JSON.parse(readFileSync(join(folder, "out.gltf"), "utf8"));
  expect(meshes.filter(({ primitives }) => primitives[0].targets)).toHaveLength(1);
});
