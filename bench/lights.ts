// A floor under one light: in keyray, in Cycles after an export, and in keyray again after Blender's own export.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportScene, loadScript, Renderer } from "../dist/index.js";
import { runBlender } from "./support/blender.js";
import { peerInstalled, printTable } from "./support/report.js";

const TOLERANCE = 0.02;
const SETTINGS = {
  size: [8, 8],
  duration: 0,
  lighting: "none",
  background: "black",
  render: { denoise: false, samples: 16 },
};
const MATTE = { color: "white", specular: 0 };
/** Each light, and its height. */
const LIGHTS: [{ type: string; intensity: number }, number][] = [
  [{ type: "sun", intensity: 3 }, 5],
  [{ type: "sun", intensity: 40 }, 5],
  [{ type: "point", intensity: 250 }, 10],
  [{ type: "point", intensity: 0.2 }, 3],
  [{ type: "spot", intensity: 30 }, 4],
];

export async function run(): Promise<void> {
  if (!peerInstalled("blender", "blender")) return;
  const folder = mkdtempSync(join(tmpdir(), "keyray-lights-"));
  const load = (nodes: object): ReturnType<typeof loadScript> => {
    writeFileSync(join(folder, "scene.json"), JSON.stringify({ ...SETTINGS, nodes }));
    return loadScript(join(folder, "scene.json"));
  };
  try {
    const own: number[] = [];
    for (const [i, [light, height]] of LIGHTS.entries()) {
      const scene = await load({
        eye: { camera: { fov: 1 }, translate: [0, 3, 3], lookAt: "floor" },
        floor: { plane: { size: 20 }, material: MATTE },
        lamp: { light, translate: [0, height, 0], rotate: [-90, 0, 0] },
      });
      await exportScene(scene, join(folder, `${i}.glb`));
      own.push(await brightness(scene));
    }
    runBlender("round-trip.py", folder);
    const rows = [];
    for (const [i, [{ type, intensity }]] of LIGHTS.entries()) {
      const cycles = Number(readFileSync(join(folder, `${i}.glb.json`), "utf8"));
      const back = await brightness(await load({ all: { model: `${i}.glb.back.glb`, material: MATTE } }));
      const ratios = [cycles / own[i], back / own[i]];
      if (!ratios.every((ratio) => Math.abs(ratio - 1) <= TOLERANCE)) process.exitCode = 1;
      rows.push([`${type} of ${intensity}`, own[i], ...ratios]);
    }
    printTable(["Light", "The floor in keyray", "In Cycles ÷ that", "Back in keyray ÷ that"], rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function brightness(scene: Awaited<ReturnType<typeof loadScript>>): Promise<number> {
  const renderer = await Renderer.create(scene, { threads: 1 });
  const { linear = [] } = await renderer.frame(0, { linear: true }).finally(() => renderer.close());
  const reds = [...linear].filter((_, i) => i % 4 === 0);
  return reds.reduce((sum, red) => sum + red, 0) / reds.length;
}
