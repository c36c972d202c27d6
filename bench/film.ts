// The time to a clip as clean and as steady as Cycles' with Open Image Denoise. docs/performance.md has the method.
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { cyclesScene } from "./support/cycles-scene.js";
import { keyrayCommand, measureProcess } from "./support/peak-memory.js";
import { peerInstalled, printTable } from "./support/report.js";
import { type Pair, score } from "./support/score.js";
import { booth, chains, modelFiles, swarm } from "./support/speed-scenes.js";

const JUDGED = [11, 12] as const;
const TIMED_IN_CYCLES = [10, 13] as const;
const CLIP_FRAMES = 24;
const CYCLES_SAMPLES = 16;
const REFERENCE_SAMPLES = 64;
const TRIED_SAMPLES = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32];
const DENOISED = ["--set", "render.denoise=true"];
const OIDN = join(process.env.OIDN ?? "", "lib/libOpenImageDenoise.so");

/** The one that Debian's Blender uses, with numpy. */
const PYTHON = "/usr/bin/python3";

const peerScript = (name: string): string => fileURLToPath(new URL(`peers/${name}`, import.meta.url));
const numbered = (frame: number): string => String(frame).padStart(4, "0");

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time") || !peerInstalled("blender", "blender")) return;
  if (!existsSync(OIDN)) {
    return console.log(
      "Not measured: Open Image Denoise is missing. Set OIDN to where conda-forge's openimagedenoise is.\n",
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    for (const [name, text] of Object.entries(modelFiles())) writeFileSync(join(folder, name), text);
    const rows: (string | number)[][] = [];
    for (const [name, script] of Object.entries({ chains, swarm, booth })) {
      writeFileSync(join(folder, "scene.yaml"), script());
      rows.push([name, ...(await compare(folder))]);
    }
    printTable(
      ["Scene", "Samples", "Error", "Cycles'", "Flicker", "Cycles'", "Seconds a frame", "Cycles'", "Speed-up"],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function compare(folder: string): Promise<(string | number)[]> {
  const out = await cycles(folder, TIMED_IN_CYCLES, "0", { samples: CYCLES_SAMPLES, passes: true });
  const [first, last] = TIMED_IN_CYCLES.map(
    (frame) => statSync(join(out, `color${numbered(frame)}.exr`)).mtimeMs / 1000,
  );
  secondsOf([PYTHON, peerScript("oidn.py"), OIDN, out], folder);
  const theirSeconds =
    (last - first) / (TIMED_IN_CYCLES[1] - TIMED_IN_CYCLES[0]) + Number(readFileSync(join(out, "seconds")));
  const [ourTruth, theirTruth]: Pair[][] = [[], []];
  for (const seed of ["101", "102"]) {
    theirTruth.push(await judged(await cycles(folder, JUDGED, seed, { samples: REFERENCE_SAMPLES })));
    ourTruth.push(await judged(keyray(folder, JUDGED, REFERENCE_SAMPLES, "--seed", seed).out));
  }
  const target = score(
    JUDGED.map((frame) => readFileSync(join(out, `${numbered(frame)}.rgb`))),
    theirTruth,
  );

  for (const samples of TRIED_SAMPLES) {
    const { error, flicker } = score(await judged(keyray(folder, JUDGED, samples, ...DENOISED).out), ourTruth);
    if (error > target.error || flicker > target.flicker) continue;
    const seconds = keyray(folder, [0, CLIP_FRAMES - 1], samples, ...DENOISED).seconds / CLIP_FRAMES;
    return [samples, error, target.error, flicker, target.flicker, seconds, theirSeconds, theirSeconds / seconds];
  }
  return ["not matched", "", target.error, "", target.flicker, "", theirSeconds, ""];
}

function keyray(
  folder: string,
  frames: readonly number[],
  samples: number,
  ...flags: string[]
): { out: string; seconds: number } {
  const out = mkdtempSync(join(folder, "frames-"));
  const clip = ["--set", `duration=${CLIP_FRAMES}f`, "--frames", frames.join("-"), "--samples", String(samples)];
  return {
    out,
    seconds: secondsOf(keyrayCommand("render", "scene.yaml", "-o", join(out, "%04d.png"), ...clip, ...flags), folder),
  };
}

/** Gives the folder of its frames. */
async function cycles(folder: string, frames: readonly [number, number], seed: string, more: object): Promise<string> {
  const [out, json] = [mkdtempSync(join(folder, "frames-")), join(folder, "scene.json")];
  writeFileSync(
    json,
    JSON.stringify({ ...JSON.parse(await cyclesScene(join(folder, "scene.yaml"), frames)), ...more }),
  );
  const blender = ["blender", "-b", "--factory-startup", "--python-exit-code", "1", "-P", peerScript("cycles.py")];
  secondsOf([...blender, "--", json, out, seed], folder);
  return out;
}

function secondsOf(command: string[], folder: string): number {
  const { status, output, seconds } = measureProcess(command, folder);
  if (status !== 0) throw new Error(output);
  return seconds;
}

function judged(out: string): Promise<Pair> {
  return Promise.all(
    JUDGED.map((frame) =>
      sharp(join(out, `${numbered(frame)}.png`))
        .removeAlpha()
        .raw()
        .toBuffer(),
    ),
  );
}
