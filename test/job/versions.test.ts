import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import sharp from "sharp";
import { expect, it } from "vitest";
import { InputError, loadScript, renderFrame, renderVersions } from "../../dist/index.js";
import { Engine } from "../../dist/render/engine.js";
import { reusingWorkers } from "../../dist/render/workers.js";
import { ownCache } from "../cache/support.js";
import { keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const SCRIPT = `size: 24x12
vars: { title: Hi, radius: 0.5, paint: red, place: [0, 0, 0] }
nodes: { ball: { sphere: { radius: = radius }, translate: = place, material: { color: = paint } } }
overlay: { words: { text: { string: = title, size: 3 } } }
`;

function project(rows, script = SCRIPT) {
  const folder = scratchFolder({ "s.yaml": script, "rows.csv": rows });
  const at = (name) => join(folder, name);
  const render = (output, given = at("rows.csv"), options = {}) =>
    renderVersions(at("s.yaml"), given, at(output), { threads: 1, ...options });
  return { folder, at, render };
}

it("renders each row as the same changes would, and traces a picture once", async () => {
  ownCache();
  const { at, render } = project(
    'name;title;radius;size;place\na;3.10;0,25;;\nb;=1: [x];0,25;;\nc;;0,75;12x24;"[0, 1, 0]"\n',
  );
  const versions = await render("out/{name}/{radius}.png");
  expect(versions.map(({ output, result }) => [output, result.traced])).toEqual([
    [at("out/a/0,25.png"), 1],
    [at("out/b/0,25.png"), 0],
    [at("out/c/0,75.png"), 1],
  ]);
  const changes = [
    ['vars.title="3.10"', "vars.radius=0.25"],
    ['vars.title="==1: [x]"', "vars.radius=0.25"],
    ["vars.radius=0.75", "size=12x24", "vars.place=[0, 1, 0]"],
  ];
  for (const [index, set] of changes.entries()) {
    const { pixels } = await renderFrame(await loadScript(at("s.yaml"), { set }), { threads: 1 });
    expect(Buffer.compare(await sharp(versions[index].output).ensureAlpha().raw().toBuffer(), pixels)).toBe(0);
  }
});

it("starts its threads once, and ends them", async () => {
  const [started, ended] = [new Set(), new Set()];
  const note = (worker) => started.add(worker.once("exit", () => ended.add(worker)));
  process.on("worker", note);
  const versions = await project("radius\n0.2\n0.4\n0.6").render("{radius}.png");
  process.off("worker", note);
  expect([versions.map(({ result }) => result.traced), started.size, ended.size]).toEqual([[1, 1, 1], 1, 1]);
});

/** Gives the threads that `work` starts, and the number of kernel memories that they are given. It keeps none alive. */
async function threadsAndMemories(work) {
  const [threads, seen, post] = [new Set(), new WeakSet(), Worker.prototype.postMessage];
  let memories = 0;
  Worker.prototype.postMessage = function (message) {
    threads.add(this);
    if (message.memory && !seen.has(message.memory) && seen.add(message.memory)) memories++;
    post.call(this, message);
  };
  try {
    await work();
  } finally {
    Worker.prototype.postMessage = post;
  }
  return [threads.size, memories];
}

it("keeps one kernel memory for its threads, even through a collection", async () => {
  setFlagsFromString("--expose-gc");
  const onVersion = () => runInNewContext("gc")();
  const { render } = project("radius\n0.21\n0.41\n0.61");
  expect(await threadsAndMemories(() => render("{radius}.png", undefined, { onVersion }))).toEqual([1, 1]);
});

it("keeps no thread whose memory is not used again, as after a failure", async () => {
  async function twoEngines() {
    await new Engine("kernel", 1).close();
    await new Engine("kernel", 1).close();
  }
  expect(await threadsAndMemories(() => reusingWorkers(twoEngines))).toEqual([2, 2]);
});

it.each([
  ["name,fps\na,24\nb,fast", "{name}.png", /rows\.csv:3: fps="fast": "fps" must be/],
  ["name,paint\na,red\nb,rde", "{name}.png", /s\.yaml:3:\d+: .*This is in the version of .*rows\.csv:3/],
  ["name,titel\na,x\nb,y", "{name}.png", /rows\.csv: The column "titel" .*Did you mean "title"/],
  ["name,title\na,x\nA,y", "{name}.png", /rows\.csv:3: .*A\.png: this is the file of .*rows\.csv:2 too/],
  ["name,title\na,x\n../b,y", "out/{name}.png", /rows\.csv:3: .*cannot be in a file's name/],
  ["name,title\na,x\n..,y", "out/{name}/a.png", /rows\.csv:3: ".." cannot be the name/],
  ["name,title\na,x\n.,y", "out/{name}{name}/a.png", /rows\.csv:3: ".." cannot be the name/],
  ["name,title\na,x\n%d,y", "{name}.png", /rows\.csv:3: .*cannot be in a file's name/],
  ["name,title\na,x\n,y", "{name}.png", /rows\.csv:3: "name" is empty/],
  ["name,title\na,png\nb,avi", "{name}.{title}", /rows\.csv:3: .*end the name in/],
  ["name,title\na,x\nb,y", "{nam}.png", /no column is named "nam"/],
  ["title\nx\ny", "a.png", /needs a name of its own/],
  ["name,title\n", "{name}.png", /from 1 to 10,000 rows/],
])("renders none of %j to %s", async (rows, output, message) => {
  const { folder, render } = project(rows);
  const error = await render(output).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(readdirSync(folder).sort()).toEqual(["rows.csv", "s.yaml"]);
});

it("takes rows from a program, and stops when it is told to", async () => {
  const { at, render } = project("");
  const stop = new AbortController();
  const onVersion = ({ index }) => index === 1 && stop.abort(new Error("Enough."));
  const rows = [1, 2, 3].map((id) => ({ id, place: [id, 0, 0] }));
  await expect(render("{id}.png", rows, { signal: stop.signal, onVersion })).rejects.toThrow("Enough.");
  expect([1, 2, 3].map((id) => existsSync(at(`${id}.png`)))).toEqual([true, false, false]);
});

it("carries on past a version that fails, and ends by listing it", async () => {
  const { folder, at } = project("lang\nen\nde\nfr", "size: 8x8\nvars: {lang: en}\nbackground: red");
  mkdirSync(at("out/de.png"), { recursive: true });
  const { status, stdout, stderr } = await keyray(
    "render s.yaml --each rows.csv -o out/{lang}.png --json --threads 1",
    { cwd: folder },
  );
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).output),
  ).toEqual(["out/en.png", "out/fr.png"]);
  expect(stderr).toMatch(/1 of 3 versions failed:\n {2}out\/de\.png: /);
  expect(status).not.toBe(0);
});
