// Blender turns glTF models into FBX, and each must then pose as its glTF does.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { AnimationManager } from "../src/anim/manager.js";
import { AssetLibrary, diskFiles, type Model, placeModel } from "../src/assets/index.js";
import { runBlender } from "./support/blender.js";
import { farthestApart, posedPoints, sizeOf } from "./support/posed-points.js";
import { peerInstalled, printTable } from "./support/report.js";

const local = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const FOLDERS = ["../examples/models", "../../shared/models", "../../shared/samples/rigs"].map(local);
const [FPS, POSES, MOST_CLIPS] = [24, 5, 3];
/** As a share of a model's size. */
const TOLERANCE = 0.001;
/** The files take turns at these units and axes. The first are Blender's defaults. */
const OPTIONS = [
  {},
  { apply_scale_options: "FBX_SCALE_ALL", axis_up: "Z", axis_forward: "Y" },
  { apply_scale_options: "FBX_SCALE_UNITS", axis_up: "-X", axis_forward: "Z", add_leaf_bones: false },
];

interface Job {
  source: string;
  index: number;
  /** Blender plays a file's first clip unless it is given a name. */
  clip: string;
  frames: number[];
  output: string;
  options: object;
}

function placed(model: Model, clip?: number): AnimationManager {
  const manager = new AnimationManager();
  placeModel(manager, manager.addNode("model"), model, { clip: model.clips.length > 0 ? clip : undefined });
  return manager;
}

export async function run(): Promise<void> {
  if (!peerInstalled("blender", "blender")) return;
  const assets = new AssetLibrary(diskFiles);
  const folder = mkdtempSync(join(tmpdir(), "keyray-fbx-"));
  try {
    const jobs = await listJobs(assets, folder);
    writeFileSync(join(folder, "jobs.json"), JSON.stringify(jobs));
    runBlender("to-fbx.py", folder);
    const rows = [];
    for (const job of jobs) rows.push(await compare(assets, job));
    printTable(["Model", "Clip", "From its glTF (% of size)", "From Blender's own pose (%)"], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function listJobs(assets: AssetLibrary, folder: string): Promise<Job[]> {
  const sources = FOLDERS.filter(existsSync).flatMap((each) =>
    readdirSync(each, { recursive: true, encoding: "utf8" }).map((name) => join(each, name)),
  );
  const jobs: Job[] = [];
  // Debian's Blender cannot read compressed meshes.
  for (const source of sources.filter((path) => /(?<!Draco|Meshopt)\.gl(b|tf)$/.test(path)).sort()) {
    const model = await assets.model(source);
    if (!model.nodes.some(({ content }) => content)) continue;
    for (let index = 0; index < Math.max(1, Math.min(model.clips.length, MOST_CLIPS)); index++) {
      const last = Math.floor((placed(model, index).endTime() ?? 0) * FPS + 1e-3);
      const frames = [...new Set(Array.from({ length: POSES }, (_, i) => Math.round((last * i) / (POSES - 1))))];
      const [output, options] = [join(folder, `${jobs.length}.fbx`), OPTIONS[jobs.length % OPTIONS.length]];
      jobs.push({ source, index, clip: index > 0 ? model.clips[index].name : "", frames, output, options });
    }
  }
  return jobs;
}

async function compare(assets: AssetLibrary, { source, index, frames, output }: Job): Promise<(string | number)[]> {
  const [gltf, fbx] = [placed(await assets.model(source), index), placed(await assets.model(output))];
  const blender: number[][] = JSON.parse(readFileSync(`${output}.json`, "utf8"));
  const size = sizeOf(posedPoints(gltf, 0));
  const worst = (pointsAt: (pose: number) => number[]): number =>
    Math.max(...frames.map((frame, pose) => farthestApart(posedPoints(fbx, frame / FPS), pointsAt(pose)))) / size;
  const errors = [worst((pose) => posedPoints(gltf, frames[pose] / FPS)), worst((pose) => blender[pose])];
  // Where only the first is large, Blender changed the motion as it read the glTF.
  if (!(Math.min(...errors) <= TOLERANCE)) process.exitCode = 1;
  return [basename(source), `${index}`, ...errors.map((error) => 100 * error)];
}
