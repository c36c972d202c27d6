// What a render costs when nothing has changed, what fingerprints cost, and how both grow with a film's length.
// SCENES names a folder of scripts for the fingerprints' cost, which is otherwise measured on the examples.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadScript, Renderer } from "../dist/index.js";
import { findFfmpeg } from "../dist/media/find-ffmpeg.js";
import { PicturePlanner } from "../dist/render/picture-plan.js";
import { SceneDescription } from "../dist/render/stage/scene-description.js";
import { frameCount } from "../dist/scene/timing.js";
import { readBackArguments } from "../dist/video/ffmpeg-arguments.js";
import { type Cost, keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { median, printTable } from "./support/report.js";

/** An unlit ball crosses the picture for one second in every `period`, along a line that it never takes again. */
const film = (seconds: number, size: string, period: number): string => `
duration: ${seconds}s
fps: 30
size: ${size}
background: "#14161c"
lighting: none
vars: { turn: "= floor(t / ${period}) + smoothstep(0, 1, t - ${period} * floor(t / ${period}))" }
nodes:
  eye: { camera: { ortho: 8 }, translate: [0, 0, 10] }
  ball: { sphere: { radius: 0.4 }, material: { color: gold, unlit: true }, translate: [= 5 * sin(2.4 * turn), = 3 * sin(turn), 0] }
`;

function render(folder: string, script: string): Cost {
  const command = keyrayCommand("render", script, "--quiet", "--cache", join(folder, `${script}.cache`));
  const cost = measureProcess(["env", "KEYRAY_CACHE_SIZE=10GB", ...command], folder);
  if (cost.status !== 0) throw new Error(cost.output);
  return cost;
}

async function unchangedMinute(): Promise<void> {
  const ffmpeg = await findFfmpeg(undefined, console.error, ["libx264"]);
  withFiles({ "film.yaml": film(60, "1080p", 30) }, (folder) => {
    const first = render(folder, "film.yaml").seconds;
    const turns = Array.from({ length: 9 }, () => {
      const started = performance.now();
      spawnSync(ffmpeg, readBackArguments(join(folder, "film.mp4"), 30));
      return [(performance.now() - started) / 1000, render(folder, "film.yaml").seconds];
    });
    const [reading, again] = [0, 1].map((column) => median(turns.map((turn) => turn[column])));
    printTable(
      ["A minute at 1080p (s)", "Again, unchanged (s)", "Reading it back (s)", "Ratio (target: under 1.5)"],
      [[first, again, reading, again / reading]],
    );
  });
}

async function fingerprintShares(): Promise<void> {
  const folder = process.env.SCENES ?? fileURLToPath(new URL("../examples", import.meta.url));
  const rows: (string | number)[][] = [];
  for (const name of readdirSync(folder).filter((file) => file.endsWith(".yaml"))) {
    const scene = await loadScript(join(folder, name));
    const count = frameCount(scene.settings);
    const description = new SceneDescription(scene.manager, scene.settings);
    let started = performance.now();
    const planner = new PicturePlanner(description);
    const pictures = new Set(Array.from({ length: count }, (_, frame) => planner.fingerprint(frame))).size;
    const naming = (performance.now() - started) / 1000;
    const renderer = await Renderer.create({ ...scene, settings: { ...scene.settings, denoiseRadius: 0 } });
    // The first frame is traced by code that is not yet optimized, and is left out.
    await renderer.frame(0);
    started = performance.now();
    await renderer.frame(count >> 1);
    const tracing = (pictures * (performance.now() - started)) / 1000;
    await renderer.close();
    rows.push([name, count, naming, tracing, `${((100 * naming) / tracing).toFixed(2)}%`]);
  }
  printTable(
    ["Script", "Frames", "Fingerprints (s)", "Its render, judged by one frame (s)", "Share (target: under 3%)"],
    rows,
  );
}

function lengths(): void {
  withFiles({ "short.yaml": film(30, "640x360", 10), "long.yaml": film(300, "640x360", 10) }, (folder) => {
    const rows = ["From nothing", "Again"].map((name) => {
      const [short, long] = [render(folder, "short.yaml"), render(folder, "long.yaml")];
      return [name, short.seconds, long.seconds, long.seconds / short.seconds, short.megabytes, long.megabytes];
    });
    printTable(["At 640x360", "30 s (s)", "300 s (s)", "Ratio (target: at most 10)", "30 s (MB)", "300 s (MB)"], rows);
  });
}

export async function run(): Promise<void> {
  await unchangedMinute();
  await fingerprintShares();
  lengths();
}
