import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { BUNDLE } from "../../src/cli/open-bundle.js";
import { startProcess } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const home = fileURLToPath(new URL("../..", import.meta.url));
const node = (...args) => startProcess([process.execPath, ...args]).ended;

test("the Node that built the command line takes its compiled code", async () => {
  const program = `const { openBundle } = await import(${JSON.stringify(new URL("open-bundle.js", BUNDLE))});
    console.log((await openBundle()).script.cachedDataRejected);`;
  expect(await node("--input-type=module", "-e", program)).toMatchObject({ status: 0, stdout: "false\n" });
});

test.each([
  ["is refused", (cache) => writeFileSync(cache, readFileSync(cache).fill(7, 4, 8))],
  ["is missing", (cache) => rmSync(cache)],
])("the command line runs if that code %s", async (_, spoil) => {
  const copy = scratchFolder();
  for (const name of ["dist/cli", "package.json"]) cpSync(join(home, name), join(copy, name), { recursive: true });
  symlinkSync(join(home, "node_modules"), join(copy, "node_modules"), "junction");
  spoil(join(copy, "dist/cli/bundle.cache"));
  const ended = await node(join(copy, "dist/cli/main.js"), "check", join(home, "examples/propeller.yaml"));
  expect(ended).toMatchObject({ status: 0, stderr: "" });
});

test("it holds the licence of each library that is in it", () => {
  const text = readFileSync(BUNDLE, "utf8");
  for (const name of ["commander", "fastest-levenshtein", "js-yaml", "ml-matrix", "zod"]) {
    expect(text).toMatch(new RegExp(`/\\*! ${name}\\n[^*]*Permission is hereby granted`));
  }
});
