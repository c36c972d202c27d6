import { parse } from "node:path";
import { counted } from "../base/wording.js";
import { exportScene } from "../job/export-scene.js";
import type { SceneFlags } from "./flags.js";
import { loadScene } from "./load-scene.js";
import { formatDuration, formatSize, printWarning } from "./progress.js";

export interface ExportFlags extends SceneFlags {
  output?: string;
  quiet?: boolean;
}

export async function exportCommand(file: string, flags: ExportFlags): Promise<void> {
  const { output = `${parse(file).name}.glb`, quiet } = flags;
  const scene = await loadScene(file, flags);
  const { bytes, keys, warnings } = await exportScene(scene, output);
  for (const warning of warnings) printWarning(warning);
  const summary = [counted(scene.manager.nodes().length, "node"), counted(keys, "key"), formatSize(bytes)];
  if (!quiet) console.log(`${output}: ${summary.join(", ")}, ${formatDuration(process.uptime())}`);
}
