import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { keyray } from "../support/keyray.js";

const FOLDER = new URL("../../dist/cli/", import.meta.url);

test("the command line turns on Node's compile cache, where there is one", async () => {
  const standIn = `import module from "node:module"; module.enableCompileCache = () => console.log("cached");`;
  const env = { NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(standIn)}` };
  expect(await keyray("--version", { env })).toMatchObject({ status: 0, stdout: expect.stringMatching(/^cached\n\d/) });
});

test("it holds the licence of each library that is in it", () => {
  const text = readdirSync(FOLDER)
    .map((name) => readFileSync(new URL(name, FOLDER), "utf8"))
    .join("");
  for (const name of ["commander", "fastest-levenshtein", "js-yaml", "ml-matrix", "zod"]) {
    expect(text).toMatch(new RegExp(`/\\*! ${name}\\n[^*]*Permission is hereby granted`));
  }
});
