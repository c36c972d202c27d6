import { isUtf8 } from "node:buffer";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import * as keyray from "../../dist/index.js";
import { WEIGHTS } from "../../scripts/weights.js";
import { decodeVideo } from "../support/ffmpeg.js";
import { startProcess } from "../support/keyray.js";
import { installPacked, projectPath } from "./install.js";

const manual = readFileSync(projectPath("docs/library.md"), "utf8");
const samples = manual
  .split(/^## /m)
  .flatMap((section) =>
    [...section.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => [section.split("\n")[0], code]),
  );

let installed = null;
beforeAll(() => {
  installed = installPacked();
  cpSync(projectPath("examples/models"), join(installed.folder, "models"), { recursive: true });
  cpSync(projectPath("test/fixtures/script-v1/sky.hdr"), join(installed.folder, "sky.hdr"));
});
afterAll(() => installed && rmSync(installed.folder, { recursive: true, force: true }));

// With no PATH, there is no system ffmpeg.
const node = (...args) =>
  startProcess([process.execPath, ...args], {
    cwd: installed.folder,
    env: { FORCE_COLOR: "0", PATH: "", FFMPEG_BIN: undefined, NODE_PATH: undefined },
  }).ended;

function runProgram(code) {
  writeFileSync(join(installed.folder, "program.mjs"), code);
  return node("program.mjs");
}

describe("the packed package, in another folder", () => {
  it("writes a starter and renders it", async () => {
    expect(await node(installed.command, "init")).toMatchObject({ status: 0 });
    const render = "render scene.yaml --draft --size 32x18 --frames 0-2".split(" ");
    expect(await node(installed.command, ...render)).toMatchObject({ status: 0 });
    expect(decodeVideo(join(installed.folder, "scene.mp4")).pixels.length).toBe(3 * 32 * 18 * 4);
  });

  it("says what to do when there is no ffmpeg at all, and still writes images", async () => {
    for (const name of ["@ffmpeg-installer", "ffmpeg-static"]) {
      const path = join(installed.folder, "node_modules", name);
      renameSync(path, `${path}-away`);
      onTestFinished(() => renameSync(`${path}-away`, path));
    }
    const render = (output) => node(installed.command, "render", "models/fish.glb", "--size", "8x8", "-o", output);
    expect(await render("fish.mp4")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^keyray: .*--ffmpeg/) });
    expect(await render("fish.png")).toMatchObject({ status: 0 });
  });

  it("takes a script in TypeScript, with no compiler installed", async () => {
    const code = 'import type { Script } from "keyray"; export default { nodes: { a: { box: {} } } } satisfies Script;';
    writeFileSync(join(installed.folder, "film.ts"), code);
    expect(await node(installed.command, "check", "film.ts")).toMatchObject({ status: 0, stderr: "" });
  });

  it("holds the schema and the licence", () => {
    const require = createRequire(join(installed.folder, "program.js"));
    expect(require("keyray/schema.json").properties).toHaveProperty("nodes");
    expect(existsSync(join(installed.folder, "node_modules/keyray/LICENSE"))).toBe(true);
  });

  it("holds nothing that depends on the processor or the folder that built it", () => {
    const home = join(installed.folder, "node_modules/keyray");
    const names = readdirSync(join(home, "dist"), { recursive: true }).map((name) => join(home, "dist", name));
    const tables = [...WEIGHTS.map((path) => basename(path)), "albedos.bin"];
    const isPortable = (path) => {
      const bytes = readFileSync(path);
      if (path.endsWith(".wasm")) return WebAssembly.validate(bytes);
      // The weights are committed, and WebAssembly works out the albedos, to the same bits on any processor.
      if (/\.(ttf|json\.br)$/.test(path) || tables.includes(basename(path))) return true;
      return isUtf8(bytes) && !bytes.includes(0) && !bytes.includes(projectPath());
    };
    const files = names.filter((path) => statSync(path).isFile());
    expect(files.length).toBeGreaterThan(100);
    expect(files.filter((path) => !isPortable(path))).toEqual([]);
  });

  it("holds the pages that its README links to, none of their pictures, and examples that load", async () => {
    const home = join(installed.folder, "node_modules/keyray");
    const links = readFileSync(join(home, "README.md"), "utf8").match(/(?<=\]\()docs\/[^)#]+\.md/g);
    expect(links.filter((link) => !existsSync(join(home, link)))).toEqual([]);
    expect(existsSync(join(home, "docs/pictures"))).toBe(false);
    expect(await node(installed.command, "check", join(home, "examples/fish.yaml"))).toMatchObject({ status: 0 });
  });

  it("lets a program end by itself after an abort, and with a renderer left open", async () => {
    const before = readdirSync(installed.folder).filter((name) => name !== "program.mjs");
    const ended = await runProgram(`
      import { AnimationManager, Renderer, renderClip } from "keyray";
      const manager = new AnimationManager();
      manager.addNode("ball", { geometry: { type: "sphere", radius: 1 } });
      const scene = { manager, settings: { size: [16, 16], samples: 1, duration: 120 } };
      console.log((await (await Renderer.create(scene)).frame(0)).pixels.length);
      const controller = new AbortController();
      const onProgress = ({ done }) => done === 2 && controller.abort("enough");
      await renderClip(scene, "long.mp4", { signal: controller.signal, onProgress }).catch(console.log);`);
    expect(ended).toMatchObject({ status: 0, stdout: "1024\nenough\n", stderr: "" });
    // The checkpoint stays, so that the render can resume.
    const after = readdirSync(installed.folder).filter((name) => name !== "program.mjs");
    expect(after).toEqual([".long.mp4.keyray", ...before]);
  });
});

describe("the library's manual", () => {
  it.each(samples)("has a sample that prints what it says: %s", async (_, code) => {
    const printed = [...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join("");
    const { status, stdout, stderr } = await runProgram(code);
    expect(printed).not.toBe("");
    expect([status, stdout], stderr).toEqual([0, printed]);
  });

  it("has samples that pass the shipped types", async () => {
    const files = samples.map((_, index) => `sample-${index}.mjs`);
    for (const [index, file] of files.entries()) writeFileSync(join(installed.folder, file), samples[index][1]);
    const flags = "--noEmit --strict --allowJs --checkJs --module nodenext --target es2022 --types node".split(" ");
    const tsc = projectPath("node_modules/typescript/bin/tsc");
    expect(await node(tsc, ...flags, ...files)).toMatchObject({ status: 0, stdout: "" });
  });

  it("names every export, and every message of the manager", () => {
    const messages = Object.getOwnPropertyNames(keyray.AnimationManager.prototype);
    const names = [...Object.keys(keyray), ...messages.filter((name) => name !== "constructor")];
    expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
  });
});
