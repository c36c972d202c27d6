// What the overlay costs to draw, and a whole lesson beside Manim. MANIM is the folder of conda-forge's `manim`.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadScript, type Script } from "../dist/index.js";
import { findFfmpeg } from "../dist/media/find-ffmpeg.js";
import { Engine } from "../dist/render/engine.js";
import { Overlay } from "../dist/render/overlay.js";
import { openEncoder } from "../dist/video/encoder.js";
import { crowd, lesson } from "./support/lesson.js";
import { keyrayCommand, withFiles } from "./support/peak-memory.js";
import { printTable } from "./support/report.js";

const PICTURE = { format: "mp4", size: [1920, 1080], fps: 30, alpha: false } as const;
const FRAMES = 30;
const PEER_LESSON = fileURLToPath(new URL("peers/lesson.py", import.meta.url));

export async function run(): Promise<void> {
  const engine = new Engine("kernel");
  try {
    await draw(engine, crowd(20)); // The first frames are drawn by code that is not yet optimized.
    const [few, some] = [await draw(engine, crowd(20)), await draw(engine, crowd(200))];
    const [small, heaped] = [await draw(engine, crowd(2000, Math.sqrt(0.1)), 4), await draw(engine, crowd(2000), 6)];
    const encoding = await encode(some.frames);
    printTable(
      ["Drawing a frame of", "ms", "Against", "ms", "Ratio"],
      [
        ["200 words and shapes", some.ms, "Encoding it", encoding, some.ms / encoding],
        ["200", some.ms, "20", few.ms, some.ms / few.ms],
        ["2,000 smaller ones, with the same area in all", small.ms, "200", some.ms, small.ms / some.ms],
        ["2,000 of the same size, in a heap", heaped.ms, "200", some.ms, heaped.ms / some.ms],
      ],
    );
  } finally {
    await engine.close();
  }
  raceManim();
}

/** The time includes all that a render does for a frame's overlay: posing, its fingerprint and its pixels. */
async function draw(engine: Engine, script: object, length = FRAMES): Promise<{ ms: number; frames: Uint8Array[] }> {
  const overlay = Overlay.of(await loadScript("crowd.json", { script: script as Script }));
  if (!overlay) throw new Error("The crowd has no overlay.");
  const [width, height] = PICTURE.size;
  const pixels = new Uint8Array(new Uint32Array(width * height).fill(0xff201810).buffer);
  const beneath = { frame: 0, width, height, pixels };
  await overlay.draw(engine, beneath, length); // Outlines are made once for a whole film.
  const frames: Uint8Array[] = [];
  const started = performance.now();
  for (let frame = 0; frame < length; frame++) overlay.fingerprint(frame);
  for (let frame = 0; frame < length; frame++) {
    overlay.fingerprint(frame);
    frames.push((await overlay.draw(engine, beneath, frame)).pixels);
  }
  return { ms: (performance.now() - started) / length, frames };
}

async function encode(frames: readonly Uint8Array[]): Promise<number> {
  const encoder = openEncoder(await findFfmpeg(undefined, console.warn), PICTURE);
  const started = performance.now();
  const segment = encoder.startSegment(frames.length, tmpdir());
  for (const pixels of frames) await segment.write(pixels);
  await segment.finish();
  return (performance.now() - started) / frames.length;
}

/** Each is timed as a whole process: with an empty cache, and again after one word has changed. */
function raceManim(): void {
  const program = process.env.MANIM ? join(process.env.MANIM, "bin", "manim") : "manim";
  if (spawnSync(program, ["--version"]).status !== 0) {
    console.log("Not measured: Manim is not installed (conda-forge: manim). Put it on PATH, or its folder in MANIM.\n");
    return;
  }
  const rows = withFiles({}, (cwd) => {
    function seconds([command, ...args]: readonly string[], env: NodeJS.ProcessEnv): number {
      const started = performance.now();
      execFileSync(command, args, { cwd, env: { ...process.env, ...env }, stdio: "pipe" });
      return (performance.now() - started) / 1000;
    }
    function manim(closing: string, ...flags: string[]): number {
      const command = [program, "-r", "1920,1080", "--fps", "30", ...flags, PEER_LESSON, "Lesson"];
      return seconds(command, { CLOSING: closing, PYTHONPYCACHEPREFIX: join(cwd, "python") });
    }
    function keyray(closing: string): number {
      writeFileSync(join(cwd, "lesson.json"), JSON.stringify(lesson(closing)));
      const cache = { KEYRAY_CACHE: join(cwd, "cache"), KEYRAY_CACHE_SIZE: "1GB" };
      return seconds(keyrayCommand("render", "lesson.json", "-o", "lesson.mp4"), cache);
    }
    // Manim first draws a still elsewhere, so that it is not timed with cold libraries.
    manim("Warm", "-s", "--media_dir", "warm");
    const turns = { "From nothing": "Its height is the sine", "After an edit": "Its height is a sine" };
    return Object.entries(turns).map(([name, closing]) => {
      const [theirs, ours] = [manim(closing), keyray(closing)];
      return [name, ours, theirs, theirs / ours];
    });
  });
  printTable(["A lesson of 16 s", "Seconds", "Manim's", "Speed-up"], rows);
}
