import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runModule } from "../../src/job/script-module/run-module.js";
import { keyray, startKeyray } from "../support/keyray.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { scratchFolder } from "../support/scratch.js";

const run = (files) => runModule(join(scratchFolder(files), Object.keys(files)[0]));

async function refusal(files) {
  const folder = scratchFolder(files);
  const error = await runModule(join(folder, Object.keys(files)[0])).catch((thrown) => thrown);
  expect(error.name).toBe("InputError");
  return error.message.replaceAll(join(folder, "/"), "").replaceAll("\\", "/");
}

describe("a module", () => {
  it("imports TypeScript, JavaScript and JSON, by any of the usual spellings", async () => {
    const script = await run({
      "my film #1.ts": `import type { Script } from "keyray";
        import { a } from "./lib/a.ts";
        import { b, Unused } from "./lib/b.js";
        import { c } from "./lib";
        import d from "./d.js";
        import e from "./e.cjs";
        import f from "./f.json";
        enum Rate { Film = 24 }
        setInterval(() => {}, 1000);
        export default async () => ({ fps: Rate.Film, vars: { a, b, c, d, e, f, g: undefined } }) satisfies Script;`,
      "lib/a.ts": Buffer.from('\ufeffexport const a: string = "é";\r\n', "utf16le"),
      "lib/b.ts": "export const b: number = 2; export interface Unused {}",
      "lib/b.js": 'export const b = "compiled long ago";',
      "lib/index.ts": "export const c = 3 as number;",
      "d.js": "export default 4;",
      "e.cjs": 'module.exports = require("./five.json").five;',
      "five.json": '{"five": 5}',
      "f.json": "[6]",
    });
    expect(script).toStrictEqual({ fps: 24, vars: { a: "é", b: 2, c: 3, d: 4, e: 5, f: [6] } });
  });

  it.each([
    ["film.mts", "export default { fps: 5 as number };"],
    ["film.mjs", "export default () => ({ fps: 5 });"],
    ["film.js", "module.exports = { fps: 5 };"],
  ])("may be %s", async (name, text) => expect(await run({ [name]: text })).toEqual({ fps: 5 }));

  it.each([
    [{ "a.ts": "type A = 1;\nexport default { fps: };" }, /^a\.ts:2:23: SyntaxError: Unexpected token$/],
    [{ "a.ts": 'import "./b.mjs";', "b.mjs": "let a;\n\nlet a;" }, /^b\.mjs:3: SyntaxError: .*already been declared/],
    [
      {
        "a.ts": 'import { f } from "./lib/b";\nexport default f;',
        "lib/b.ts": 'interface A {\n}\nexport function f(a: A): never { throw new Error("no"); }',
      },
      /^lib\/b\.ts:3:40: no$/,
    ],
    [{ "a.ts": '\nimport "./gone.ts";' }, /^a\.ts:2:9: There is no file "\.\/gone\.ts"/],
    [{ "a.ts": '\nimport { x } from "./b.ts";\nexport default x;', "b.ts": "" }, /^a\.ts:2.*export named 'x'/],
    [{ "a.ts": 'import "./b.json";', "b.json": "{\n,}" }, /^b\.json:2:1: SyntaxError: .*JSON/],
    [{ "a.js": "export default () => new Promise(() => setTimeout(() => a.b));" }, /^a\.js:1:\d+: ReferenceError/],
    [{ "a.ts": 'throw "up";' }, /^a\.ts: The module threw 'up'/],
    [{ "a.ts": "export const film = {};" }, /^a\.ts: The module has no default export/],
    [{ "a.ts": "export default () => {};" }, /^a\.ts: A script is an object .* not nothing/],
    [{ "a.ts": "export default { fps: () => 1 };" }, /^a\.ts: fps: This is a function/],
    [{ "a.ts": "process.exit(0);" }, /^a\.ts: The module exited before/],
    [{ "a.ts": "await new Promise(() => {});" }, /^a\.ts: The module awaits a promise that never settles/],
  ])("that is faulty is refused at its place: %j", async (files, expected) => {
    expect(await refusal(files)).toMatch(expected);
  });
});

const FILM = {
  "in/film.ts": `import { appendFileSync } from "node:fs";
    appendFileSync(new URL("../runs", import.meta.url), "x");
    console.log("made");
    const flag = { model: "flag.obj", translate: ["= t", 0, 0] };
    export default { duration: "2f", size: [16, 8], render: { samples: 1 }, nodes: { flag } } as object;`,
  "in/film.yaml":
    "{duration: 2f, size: [16, 8], render: {samples: 1}, nodes: {flag: {model: flag.obj, translate: [= t, 0, 0]}}}",
  "in/flag.obj": "v -1 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
};

describe("a command", () => {
  it("takes a module as it does the same script in YAML, and keeps its output apart", async () => {
    const cwd = scratchFolder(FILM);
    const pose = (file) => keyray(`pose in/${file} --json --at 1f --set nodes.flag.scale=2`, { cwd });
    expect(await pose("film.ts")).toEqual({ ...(await pose("film.yaml")), status: 0, stderr: "made\n" });
    expect(readFileSync(join(cwd, "runs"), "utf8")).toBe("x");
  });

  it("never runs a module that a script names", async () => {
    const cwd = scratchFolder({ ...FILM, "a.mjs": 'export default { include: "in/film.ts" };' });
    const refused = /^a\.mjs: include: in.film\.ts: A module is run only when it is named on the command line/;
    expect(await keyray("check a.mjs", { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(refused) });
    expect(readdirSync(cwd)).not.toContain("runs");
  });

  it.runIf(hasRedis())("sends a farm the module's data, and none of its code", async () => {
    const [redis, cwd, cache] = [await startRedis(), scratchFolder(FILM), scratchFolder()];
    startKeyray(["worker", "--farm", redis.url, "--threads", "1", "--cache", cache], { cwd: cache });
    expect(await keyray(`render in/film.ts -o farm/%d.png --farm ${redis.url}`, { cwd })).toMatchObject({ status: 0 });
    await keyray("render in/film.yaml -o local/%d.png", { cwd });
    const read = (...path) => readFileSync(join(...path), "latin1");
    expect(read(cwd, "farm/1.png")).toBe(read(cwd, "local/1.png"));
    expect(read(cwd, "runs")).toBe("x");
    const sent = readdirSync(join(cache, "files-v1")).map((name) => read(cache, "files-v1", name));
    expect(sent.sort()).toEqual([FILM["in/flag.obj"], expect.stringMatching(/^\{"duration":"2f",.*\}$/)]);
  });
});
