import { resolve } from "node:path";
import { fileError } from "../../assets/reading.js";
import { runModule } from "../../job/script-module/run-module.js";
import type { Script } from "../../script/script-type.js";
import type { StampedFiles } from "./stamps.js";

const POLL_MS = 250;

/** Runs a module, and stamps its imports in `files`. An edit ends the run, so that an endless loop can be mended. */
export async function runWatched(file: string, files: StampedFiles, signal: AbortSignal): Promise<Script> {
  const edit = new AbortController();
  const polling = setInterval(() => {
    if (files.hasChanged()) edit.abort(fileError(file, "The module was changed while it ran."));
  }, POLL_MS);
  try {
    return await runModule(file, {
      signal: AbortSignal.any([signal, edit.signal]),
      onFile(path, stamp): void {
        if (!files.stamps.has(resolve(path))) files.stamps.set(resolve(path), stamp);
      },
    });
  } finally {
    clearInterval(polling);
  }
}
