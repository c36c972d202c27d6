import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Project } from "../../src/studio/project/project.js";
import { Studio } from "../../src/studio/studio.js";
import { PATIENCE, startKeyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const FILES = {
  "film.ts": `import { appendFileSync } from "node:fs";
    import { name } from "./lib/name";
    appendFileSync(new URL("runs", import.meta.url), "x");
    export default { include: "kit.yaml", vars: { n: 1 }, nodes: { [name]: { box: {}, material: "tin", scale: "= n" } } };`,
  "lib/name.ts": 'export const name: string = "first";',
  "kit.yaml": "materials: {tin: {roughness: 0.5}}",
};

async function watched() {
  const folder = scratchFolder(FILES);
  const project = new Project(join(folder, "film.ts"));
  onTestFinished(() => project.close());
  await project.refresh();
  const write = (name, text) => writeFileSync(join(folder, name), text);
  return { project, write, read: (name) => readFileSync(join(folder, name), "utf8") };
}

describe("a module in the studio", () => {
  it("is run again when an import is changed, is made, or is mended while it loops", async () => {
    const { project, write, read } = await watched();
    const shows = (name) => expect.poll(() => project.version.scene.manager.has(name), PATIENCE).toBe(true);
    await shows("first");
    write("lib/name.ts", 'export { name } from "./later";');
    await expect.poll(() => project.errors[0]?.message, PATIENCE).toMatch(/no file "\.\/later"/);
    expect(project.errors[0].line).toBe(read("lib/name.ts"));
    write("lib/later.ts", 'export const name = "second";');
    await shows("second");
    const mark = '(await import("node:fs")).writeFileSync(new URL("../runs", import.meta.url), "looping");';
    write("lib/later.ts", `export const name = ""; ${mark} for (;;);`);
    await expect.poll(() => read("runs"), PATIENCE).toBe("looping");
    write("lib/later.ts", 'export const name = "third";');
    await shows("third");
  });

  it("is not run again for a var, and is never written, though a script that it includes is", async () => {
    const { project, read } = await watched();
    const { scene: moved } = await project.snapshotOf(project.version.scripts, ["vars.n=3"]);
    expect([moved.manager.worldMatrix("first", 0)[0][0], read("runs")]).toEqual([3, "x"]);
    const studio = new Studio(project, null, {});
    const save = (edit) => studio.save({ edits: [edit] });
    const refused = /film\.ts is a module, and the studio cannot write code/;
    await expect(save({ kind: "vars", name: "", field: "n", from: 1, value: 2 })).rejects.toThrow(refused);
    await expect(save({ kind: "world", name: "", field: "exposure", from: 0, value: 2 })).rejects.toThrow(refused);
    const view = { target: [0, 0, 0], distance: 5, azimuth: 0, elevation: 0, fov: 40, ortho: 0 };
    await expect(studio.saveView({ frame: 0, view })).rejects.toThrow(refused);
    const pose = { type: "pose", node: "first", field: "translate", frame: 0, value: [1, 0, 0] };
    await expect(studio.draft.change(pose)).rejects.toThrow(refused);
    await save({ kind: "material", name: "tin", field: "roughness", from: 0.5, value: 0.25 });
    await studio.draft.change({ type: "controls", edits: [{ kind: "vars", name: "", field: "n", from: 1, value: 4 }] });
    expect([studio.current.scene.manager.worldMatrix("first", 0)[0][0], studio.status.undo]).toEqual([4, "Set n"]);
    await expect(studio.save({})).rejects.toThrow(refused);
    expect([read("film.ts"), read("kit.yaml")]).toEqual([FILES["film.ts"], "materials: {tin: {roughness: 0.25}}"]);
  });

  it("that never ends does not outlast Ctrl-C", async () => {
    const cwd = scratchFolder({ "film.mjs": 'console.log("looping"); for (;;);' });
    const preview = startKeyray("preview film.mjs --port 0", { cwd });
    await preview.says(/looping/);
    expect(await preview.kill("SIGINT")).toMatchObject({ signal: "SIGINT", stdout: "", stderr: "looping\n" });
  });
});
