import { readFile } from "node:fs/promises";
import { parse } from "node:path";
import { InputError } from "../base/errors.js";
import { systemReason } from "../base/file-errors.js";
import { relight } from "../job/late-binding.js";
import { type Shot, shotFromBytes } from "../render/binding/shot.js";
import { fitFormat } from "../video/fit-format.js";
import { parseOutput } from "../video/output.js";
import { hasAlpha, prepareStill } from "../video/still.js";
import type { SceneFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { loadScene } from "./load-scene.js";
import { formatDuration, printWarning } from "./progress.js";

export interface RelightFlags extends Pick<SceneFlags, "set" | "clip" | "scene" | "denoise"> {
  output?: string;
  exact?: boolean;
  threads?: number;
  quiet?: boolean;
}

export async function relightCommand(shotFile: string, file: string, flags: RelightFlags): Promise<void> {
  const { output = `${parse(shotFile).name}.png`, exact, threads, quiet } = flags;
  const shot = await readShot(shotFile);
  const scene = await loadScene(file, flags);
  const still = await prepareStill(output, printWarning);
  scene.settings = fitFormat(scene.settings, parseOutput(output), printWarning);
  await interruptibly(async (signal) => {
    const { picture, notes } = await relight(shot, scene, { threads, signal, exact, linear: still.linear }).catch(
      (error) => Promise.reject(error instanceof InputError ? locatedIn(file, error) : error),
    );
    await still.write(picture, hasAlpha(scene.settings));
    for (const note of notes) console.error(`note: ${note}`);
  });
  const summary = [`frame ${shot.frame}`, `${shot.width}x${shot.height}`, formatDuration(process.uptime())];
  if (!quiet) console.log(`${output}: ${summary.join(", ")}`);
}

async function readShot(file: string): Promise<Shot> {
  const bytes = await readFile(file).catch((error) => {
    throw new InputError({ message: `cannot read the shot: ${systemReason(error)}.`, location: { file } });
  });
  return shotFromBytes(bytes, { file });
}

function locatedIn(file: string, { problems }: InputError): InputError {
  return new InputError(problems.map((problem) => ({ ...problem, location: problem.location ?? { file } })));
}
