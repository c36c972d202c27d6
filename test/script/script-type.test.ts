import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { projectPath } from "../package/install.js";
import { startProcess } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const SLIPS = [
  "{ duraton: 2 }",
  "{ nodes: { a: { sphere: { raduis: 1 } } } }",
  "{ nodes: { a: { children: { b: { translte: [0, 0, 0] } } } } }",
  "{ nodes: { a: { material: { rougness: 1 } } } }",
  "{ nodes: { a: { keys: [{ at: 0, light: { intensty: 1 } }] } } }",
  "{ nodes: { a: { translate: [0, 0] } } }",
  '{ nodes: { a: { repeat: "lop" } } }',
  '{ render: { samples: "8" } }',
  "{ cuts: [{ at: 0 }] }",
];

test("the type Script takes every example and released script, and refuses slips", async () => {
  const paths = ["examples", "test/fixtures/script-v1"].flatMap((folder) =>
    readdirSync(projectPath(folder), { recursive: true })
      .filter((name) => name.endsWith(".yaml"))
      .map((name) => join(projectPath(folder), name)),
  );
  expect(paths.length).toBeGreaterThan(10);
  const scripts = paths.map((path) => JSON.stringify(parse(readFileSync(path, "utf8"), { merge: true })));
  const lines = [
    'import type { Script } from "keyray";',
    ...scripts.map((script, index) => `export const good${index}: Script = ${script};`),
    ...SLIPS.map((slip, index) => `// @ts-expect-error\nexport const bad${index}: Script = ${slip};`),
  ];
  const [, sample] = /^```ts\n(.*?)^```/ms.exec(readFileSync(projectPath("docs/typescript.md"), "utf8"));
  const cwd = scratchFolder({ "film.mts": lines.join("\n"), "sample.mts": sample });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(projectPath(), join(cwd, "node_modules/keyray"), "junction");
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 film.mts sample.mts".split(" ");
  const tsc = startProcess([process.execPath, projectPath("node_modules/typescript/bin/tsc"), ...flags], { cwd });
  expect(await tsc.ended).toMatchObject({ status: 0, stdout: "" });
});
