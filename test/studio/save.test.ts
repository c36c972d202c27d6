import { chmodSync, lstatSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { replaceFiles } from "../../src/studio/edit/replace-files.js";
import { project, SCRIPT, studioOn } from "./support.js";

const refusalOf = (answer) => answer.problems?.[0].message;

describe("saving controls", () => {
  it("changes the values and nothing else, each in the form that it had", async () => {
    const { ask, edit, read, folder } = await studioOn();
    const edits = [
      await edit("light", "sun", "intensity", 2.5),
      await edit("light", "sun", "color", [1, 0, 1]),
      await edit("material", "paint", "color", [0, 0, 1]),
      await edit("material", "chalk", "color", [0, 1, 0]),
      await edit("material", "chalk", "roughness", 0.25),
      await edit("world", "", "exposure", -1),
      await edit("world", "", "intensity", 2),
    ];
    expect(await ask("save", { edits })).toEqual({ files: ["scene.yaml"], alsoChanged: [] });
    expect(read()).toBe(
      SCRIPT.replace("3.14159}", '2.5, color: "#ff00ff"}')
        .replace("#ff0000", "#0000ff")
        .replace("[0.5, 0.5, 0.5]\n    specular: 0", "[0, 1, 0]\n    specular: 0\n    roughness: 0.25")
        .replace("tonemap: none", "tonemap: none, exposure: -1")
        .replace("background: black", "background: {color: black, intensity: 2}"),
    );
    expect(readdirSync(folder)).toEqual(["scene.yaml"]);
  });

  it("keeps an edit made meanwhile, and refuses to overwrite one", async () => {
    const { ask, edit, read, write } = await studioOn();
    const edits = [await edit("light", "sun", "intensity", 2), await edit("material", "paint", "specular", 1)];
    const rival = SCRIPT.replace("3.14159", "7");
    write(rival);
    expect(refusalOf(await ask("save", { edits }))).toMatch(/Nothing was saved.*intensity of sun has changed/);
    expect(read()).toBe(rival);

    write(`${SCRIPT}  oops: [`);
    expect(refusalOf(await ask("save", { edits }))).toMatch(/has an error/);

    write(`# A new first line.\n${SCRIPT}`);
    await ask("save", { edits: edits.slice(0, 1) });
    expect(read()).toBe(`# A new first line.\n${SCRIPT.replace("3.14159", "2")}`);
  });

  it("notices an edit that lands while it is saving", () => {
    const { file, read, write, folder } = project();
    const [before, after] = [SCRIPT, "nodes: {}"].map((text) => new Map([[file, Buffer.from(text)]]));
    write(`${SCRIPT}# late\n`);
    expect(() => replaceFiles(before, after)).toThrow(/has just been edited/);
    expect(read()).toBe(`${SCRIPT}# late\n`);
    expect(readdirSync(folder)).toEqual(["scene.yaml"]);
  });

  it("writes a part's light on its user, and a part's material where the part is", async () => {
    const kit =
      "parts:\n  lamp:\n    children:\n      bulb: {light: {type: spot}}\n      foot: {box: {}, material: {color: red}}\n";
    const script = "include: kit.yaml\nnodes:\n  a: {use: lamp}\n  b: {use: lamp}\n";
    const { ask, edit, read } = await studioOn({ "scene.yaml": script, "kit.yaml": kit });
    const edits = [await edit("light", "b/bulb", "intensity", 4), await edit("material", "foot", "metallic", 1)];
    expect(await ask("save", { edits })).toEqual({ files: ["scene.yaml", "kit.yaml"], alsoChanged: [] });
    expect(read()).toBe(script.replace("b: {use: lamp", "b: {use: lamp, children: {bulb: {light: {intensity: 4}}}"));
    expect(read("kit.yaml")).toBe(kit.replace("red", "red, metallic: 1"));
  });

  it("says what follows through an anchor", async () => {
    const script = "materials:\n  a: &a {roughness: 0.1}\n  b: {<<: *a, metallic: 1}\n";
    const { ask, edit } = await studioOn({ "scene.yaml": script });
    expect((await ask("save", { edits: [await edit("material", "a", "roughness", 1)] })).alsoChanged).toEqual(["b"]);
  });

  it("leaves alone what keys or --set decide", async () => {
    const script = SCRIPT.replace("# white is 1", "\n    keys: [{at: 0, light: {angle: 9}}]");
    const { ask, edit, read } = await studioOn({ "scene.yaml": script }, { set: ["nodes.sun.light.intensity=1"] });
    expect((await ask("scene")).subjects.find(({ name }) => name === "sun").keyed).toEqual(["angle"]);
    expect(refusalOf(await ask("save", { edits: [await edit("light", "sun", "intensity", 2)] }))).toMatch(/--set/);
    expect(read()).toBe(script);
  });

  it.each([
    ["UTF-8 with a mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ])("keeps %s", async (_, encode) => {
    const script = SCRIPT.replace("  sun:", "  lumière:");
    const { ask, edit, file } = await studioOn({ "scene.yaml": encode(script) });
    await ask("save", { edits: [await edit("light", "lumière", "intensity", 2)] });
    expect(readFileSync(file)).toEqual(encode(script.replace("3.14159", "2")));
  });

  it("keeps a link a link, and a private file private", async () => {
    const { ask, edit, file, folder, read } = await studioOn();
    const real = join(folder, "real.yaml");
    renameSync(file, real);
    symlinkSync(real, file);
    chmodSync(real, 0o600);
    await ask("save", { edits: [await edit("light", "sun", "intensity", 2)] });
    expect(read("real.yaml")).toContain("intensity: 2}");
    expect([lstatSync(file).isSymbolicLink(), statSync(real).mode & 0o777]).toEqual([true, 0o600]);
  });
});
