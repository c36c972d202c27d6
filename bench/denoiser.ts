// What the denoiser costs, in time and in memory.

import { LIMITS } from "../src/base/limits.js";
import { type DevelopOptions, develop } from "../src/film/develop.js";
import { loadScript } from "../src/index.js";
import { Engine } from "../src/render/engine.js";
import { frameShutterOf } from "../src/render/stage/frame-description.js";
import { SceneDescription } from "../src/render/stage/scene-description.js";
import { StagedScene } from "../src/render/stage/staged-scene.js";
import { Window } from "../src/render/stage/window.js";
import { traceFilm } from "../src/render/trace-film.js";
import { keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { median, peerInstalled, printTable } from "./support/report.js";
import { chains } from "./support/speed-scenes.js";

const FRAMES = [9, 10, 11, 12, 13];
const RAW_SAMPLES = 4;
/** Little to trace, but with motion, and a plain background, which adds a plane to each film. */
const PLAIN =
  "render: {samples: 1, bounces: 0}\nbackground: grey\nnodes: {ball: {sphere: {}, keys: [{at: 0, scale: 1}, {at: 1s, scale: 2}]}}";

/** $SCRIPT names another scene to time it on. */
export async function run(): Promise<void> {
  const text = new TextEncoder().encode(chains());
  const { SCRIPT } = process.env;
  const { manager, settings: own } = await (SCRIPT
    ? loadScript(SCRIPT)
    : loadScript("scene.yaml", { files: { read: async () => text } }));
  const settings = { ...own, denoise: true };
  const engine = new Engine("kernel");
  const window = Window.create(
    StagedScene.create(engine.arena, new SceneDescription(manager, settings)),
    FRAMES.map((frame) => frameShutterOf(frame, settings)),
  );
  const films = FRAMES.map((frame, index) =>
    traceFilm(engine, window, { frame, index, settings: { ...settings, samples: 2 } }),
  );
  const film = films[2];
  const neighbors = new Map(films.filter((each) => each !== film).map((each) => [each.frame - film.frame, each]));
  await engine.idle();

  async function secondsOf(work: () => Promise<unknown>): Promise<number> {
    const start = performance.now();
    await work();
    return (performance.now() - start) / 1000;
  }
  const raw = { ...settings, denoise: false, samples: RAW_SAMPLES, noise: 0 };
  const developing = (options: DevelopOptions): Promise<number> => secondsOf(() => develop(engine, film, options));
  const turns: number[][] = [];
  for (let turn = 0; turn < 7; turn++) {
    const tracing = await secondsOf(() => {
      traceFilm(engine, window, { frame: FRAMES[2], index: 2, settings: raw }).arena.release();
      return engine.idle();
    });
    turns.push([tracing / RAW_SAMPLES, await developing({ settings, neighbors }), await developing({ settings })]);
  }
  await engine.close();
  const [sample, whole, alone] = [0, 1, 2].map((column) => median(turns.map((turn) => turn[column])));
  printTable(
    ["Developing a frame", "Seconds", "In samples a pixel"],
    [
      ["With four neighbours", whole, whole / sample],
      ["Alone", alone, alone / sample],
    ],
  );

  if (!peerInstalled("time", "time")) return;
  const side = Math.sqrt(LIMITS.picturePixels);
  const clips = [
    ["1080p", 7],
    ["1080p", 14],
    ["4k", 8],
    [`${side}x${side}`, 1],
  ] as const;
  const rows = withFiles({ "scene.yaml": PLAIN }, (folder) =>
    clips.map(([size, frames]) => {
      const flags = ["--size", size, "--set", `duration=${frames}f`, "-o", "frames/%04d.png"];
      const { status, output, megabytes } = measureProcess(keyrayCommand("render", "scene.yaml", ...flags), folder);
      if (status !== 0) throw new Error(output);
      return [size, frames, megabytes];
    }),
  );
  printTable(["Size", "Frames", "Peak MB"], rows);
}
