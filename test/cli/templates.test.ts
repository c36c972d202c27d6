import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { exampleFiles } from "../../scripts/gallery/examples.js";
import { initCommand } from "../../src/cli/init.js";
import { keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const NAMES = exampleFiles().flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []);

async function init(folder, template) {
  const spy = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  await initCommand(folder, { template });
}

it("with no name, --template lists them all and writes nothing", async () => {
  const cwd = scratchFolder();
  const { status, stdout } = await keyray("init --template", { cwd });
  expect([status, stdout.match(/(?<=^ {2})\S+(?= +[A-Z].+\.$)/gm), readdirSync(cwd)]).toEqual([
    0,
    NAMES.toSorted(),
    [],
  ]);
});

it("a misspelt name is refused with the list, and so is a path", async () => {
  await expect(init(scratchFolder(), "fsh")).rejects.toThrow(/no template "fsh".*"fish"[\s\S]*\n {2}fish /);
  await expect(init(scratchFolder(), "../examples/fish")).rejects.toThrow(/no template/);
});

it("writes nothing if another file has the name of one that the template needs", async () => {
  const folder = scratchFolder({ "models/fish.glb": "mine" });
  await expect(init(folder, "fish")).rejects.toThrow(/fish\.glb: is there already/);
  expect([readdirSync(folder), readFileSync(join(folder, "models/fish.glb"), "utf8")]).toEqual([["models"], "mine"]);
});
