import { extname, parse } from "node:path";
import { bake } from "../job/late-binding.js";
import { shotToBytes } from "../render/binding/shot.js";
import { outputError } from "../video/output.js";
import { prepareOutput, writeAtomically } from "../video/output-files.js";
import type { SceneFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { loadScene } from "./load-scene.js";
import { formatDuration, formatSize, printWarning } from "./progress.js";

export interface BakeFlags extends SceneFlags {
  output?: string;
  frame?: number;
  threads?: number;
  quiet?: boolean;
}

/** A shot under such a name is a mistake, and might take the place of a script, a model or a picture. */
const OTHER_EXTENSIONS = /^\.(ya?ml|json|obj|mtl|gltf|glb|fbx|stl|ply|bin|png|jpe?g|hdr|exr|mp4|webm|mov|gif)$/i;

export async function bakeCommand(file: string, flags: BakeFlags): Promise<void> {
  const { output = `${parse(file).name}.shot`, frame, threads, quiet } = flags;
  if (OTHER_EXTENSIONS.test(extname(output))) {
    throw outputError(
      output,
      "bake writes a shot, so end the name in .shot. `keyray relight` makes a picture from it.",
    );
  }
  const scene = await loadScene(file, flags);
  await prepareOutput(output);
  const summary = await interruptibly(async (signal) => {
    const shot = await bake(scene, { frame, threads, signal });
    const bytes = await shotToBytes(shot);
    await writeAtomically(output, bytes, { warn: printWarning });
    return `frame ${shot.frame}, ${shot.width}x${shot.height}, ${formatSize(bytes.length)}`;
  });
  if (!quiet) console.log(`${output}: ${summary}, ${formatDuration(process.uptime())}`);
}
