import { once } from "node:events";
import { formatProblem } from "../base/errors.js";
import { counted } from "../base/wording.js";
import { openStudio } from "../studio/index.js";
import type { Status } from "../studio/protocol.js";
import { cacheFolderOf } from "./cache-folder.js";
import type { CacheFlags, SceneFlags } from "./flags.js";
import { interruptibly } from "./interrupt.js";
import { flagSettings, scriptChanges } from "./load-scene.js";

export interface PreviewFlags extends SceneFlags, CacheFlags {
  port?: number;
  threads?: number;
}

const KEPT_IN_PAGE = "The page brings them back at the next preview of this script on this port.";

export function previewCommand(file: string, flags: PreviewFlags): Promise<void> {
  const { clip, scene, port, threads } = flags;
  const set = scriptChanges(flags);
  return interruptibly(async (signal) => {
    const studio = await openStudio(file, {
      set,
      clip,
      scene,
      port,
      threads,
      signal,
      cache: cacheFolderOf(flags),
      settings: flagSettings(flags),
      onStatus,
    });
    console.log(studio.url);
    console.error("Open this address in a browser. The page follows each save. Ctrl-C stops.");
    if (!signal.aborted) await once(signal, "abort");
    const unsaved = studio.status.unsaved.steps.length;
    if (unsaved > 0) console.error(`warning: ${counted(unsaved, "change")} not saved. ${KEPT_IN_PAGE}`);
    await studio.close();
    signal.throwIfAborted();
  });
}

function onStatus({ problems }: Status): void {
  for (const { message, location, isWarning } of problems) {
    console.error(formatProblem({ message: isWarning ? `warning: ${message}` : message, location }));
  }
}
