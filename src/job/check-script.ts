import { findFfmpeg } from "../media/find-ffmpeg.js";
import { type LoadedScene, loadScript } from "../script/index.js";
import type { Loading } from "../script/loading.js";
import { checkSound } from "../sound/measure.js";
import { simulationStore } from "./simulation-store.js";

/** Loads a script, and also finds the faults that loading leaves for later: in unused parts, and in the sound. */
export function checkScript(file: string, options: Loading): Promise<LoadedScene> {
  return loadScript(file, {
    ...options,
    simulations: simulationStore(options.cache),
    checkSound: (path, warn) => decodeSound(path, warn, options.ffmpeg),
  });
}

async function decodeSound(path: string, warn: (message: string) => void, named?: string): Promise<void> {
  const ffmpeg = await findFfmpeg(named, warn).catch(() => undefined);
  if (ffmpeg) await checkSound(ffmpeg, path);
  else warn("This sound was not checked, since no ffmpeg runs.");
}
