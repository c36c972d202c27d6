import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Project } from "../../src/studio/project/project.js";
import { PATIENCE } from "../support/keyray.js";
import { project } from "./support.js";

const triangle = (width) => `mtllib t.mtl\nusemtl m\nv 0 0 0\nv ${width} 0 0\nv 0 1 0\nf 1 2 3\n`;
const FILES = {
  "scene.yaml": "nodes:\n  t: {model: parts/t.obj}\n",
  "parts/t.obj": triangle(1),
  "parts/t.mtl": "newmtl m\nKd 1 0 0\n",
};

async function watched(files) {
  const made = project(files);
  const opened = new Project(made.file);
  onTestFinished(() => opened.close());
  await opened.refresh();
  return { ...made, opened, manager: () => opened.version.scene.manager };
}

describe("a watched script", () => {
  it("follows the files that it names, and reads again only those that changed", async () => {
    const { write, manager, folder } = await watched(FILES);
    const mesh = () =>
      manager()
        .nodes()
        .map((node) => manager().geometry(node)?.mesh)
        .find(Boolean);
    const first = mesh();
    write(`${FILES["scene.yaml"]}  other: {}\n`);
    await expect.poll(() => manager().has("other"), PATIENCE).toBe(true);
    expect(mesh()).toBe(first);

    write(triangle(3), "parts/t.obj");
    await expect.poll(() => manager().bounds(0).max[0], PATIENCE).toBe(3);
    writeFileSync(join(folder, "parts/t.mtl"), "newmtl m\nKd 0 1 0\n");
    await expect.poll(() => manager().materialAt("t.obj:m", 0).color, PATIENCE).toEqual([0, 1, 0]);
  });

  it("keeps the last good scene while a folder is gone, and recovers when it is back", async () => {
    const { write, opened, manager, folder } = await watched(FILES);
    rmSync(join(folder, "parts"), { recursive: true });
    await expect.poll(() => opened.errors, PATIENCE).toHaveLength(1);
    expect(opened.errors[0]).toMatchObject({ location: { line: 2 }, line: "  t: {model: parts/t.obj}" });
    expect(manager().bounds(0).max[0]).toBe(1);

    mkdirSync(join(folder, "parts"));
    write(triangle(2), "parts/t.obj");
    await expect.poll(() => manager().bounds(0).max[0], PATIENCE).toBe(2);
    expect(opened.version.warnings).toMatchObject([{ isWarning: true, message: expect.stringContaining("t.mtl") }]);

    write("nodes:\n  t: {}\n");
    await expect.poll(() => [...opened.errors, ...opened.version.warnings], PATIENCE).toEqual([]);
  });
});
