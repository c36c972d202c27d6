// Late binding against a full render of the same frame: 400 tumbling meshes at 640x360, and the default 4 samples.
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadScript, Renderer } from "../src/index.js";
import { BINDING_BUILD, Relighter } from "../src/render/binding/relighter.js";
import { Engine } from "../src/render/engine.js";
import { timeKeyray } from "./support/command-line.js";
import { median, printTable } from "./support/report.js";
import { modelFiles, swarm } from "./support/speed-scenes.js";

const SAMPLES = "render.samples=4";
const EDITS = {
  "a light's colour": "nodes.sun.light.color=orange",
  "a material's colour": "materials.coral.color=purple",
  "a material's opacity": "materials.coral.opacity=0.5",
  "a light's place": "nodes.sun.translate=[4,3,2]",
};

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    for (const [name, text] of Object.entries({ ...modelFiles(), "swarm.yaml": swarm() }))
      writeFileSync(join(folder, name), text);
    await wholeProcesses(folder);
    await inMemory(join(folder, "swarm.yaml"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function wholeProcesses(folder: string): Promise<void> {
  const render = await timeKeyray(["render", "swarm.yaml", "--set", SAMPLES, "-o", "render.png"], folder);
  const times: [string, number][] = [
    ["render", render],
    ["bake", await timeKeyray(["bake", "swarm.yaml", "--set", SAMPLES], folder)],
  ];
  for (const [name, edit] of Object.entries(EDITS)) {
    times.push([`relight: ${name}`, await timeKeyray(["relight", "swarm.shot", "swarm.yaml", "--set", edit], folder)]);
  }
  printTable(
    ["Whole process", "Seconds", "Times as fast as render"],
    times.map(([name, seconds]) => [name, seconds, render / seconds]),
  );
  console.log(`The shot takes ${(statSync(join(folder, "swarm.shot")).size / 1e6).toFixed(1)} MB.\n`);
}

/** As in the studio: the scene is loaded and the threads are running. */
async function inMemory(script: string): Promise<void> {
  const scene = await loadScript(script, { set: [SAMPLES] });
  const renderer = await Renderer.create(scene);
  const render = await secondsFor(() => renderer.frame(0));
  await renderer.close();
  const engine = new Engine(BINDING_BUILD);
  const relighter = await Relighter.bake(engine, scene);
  const times: number[] = [];
  for (let step = 0; step < 9; step++) {
    scene.manager.set("sun", { light: { color: [1, step / 9, 0.2] } });
    times.push(await secondsFor(() => relighter.relight(scene)));
  }
  await engine.close();
  printTable(
    ["In memory", "Seconds", "Times as fast as render"],
    [
      ["render", render, 1],
      ["relight: a light's colour (median of 9)", median(times), render / median(times)],
    ],
  );
}

async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
