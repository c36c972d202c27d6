// The `loadScript` that commands and programs call. It wraps the one in `script`, to record the files that a scene came from.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { AnimationManager } from "../anim/manager.js";
import { diskFiles } from "../assets/disk-files.js";
import type { FileSource } from "../base/files.js";
import { fingerprintOf } from "../base/fingerprint.js";
import type { Settings } from "../scene/settings.js";
import { soundsOf } from "../scene/soundtrack.js";
import { asDataFile } from "../script/data-script.js";
import { loadScript as loadUntracked } from "../script/index.js";
import type { LoadedScene, LoadOptions } from "../script/loaded-scene.js";
import { outputError } from "../video/output.js";
import { FileRecord, type ReadFiles } from "./file-record.js";
import { simulationStore } from "./simulation-store.js";

/** All that went into a loaded scene: enough to load it again elsewhere. */
export interface Provenance {
  script: string;
  set: string[];
  clip?: string;
  /** Its name, if it is one of a film's scenes. */
  scene?: string;
  /** The size that it was loaded for, if that is not the script's. */
  size?: Settings["size"];
  /** Each file that was read, by absolute path: the path that it was asked for by, and its digest. */
  files: ReadFiles;
  /** The same for the whole of a film, with all its scenes. */
  allFiles: ReadFiles;
  source: FileSource;
  /** The digest of the panorama that the script gave the background. */
  panorama: string;
}

const provenances = new WeakMap<AnimationManager, { provenance: Provenance; revision: number }>();

/**
 * Reads a script, or a bare model, into a scene. Throws one InputError with every problem.
 * Until its manager is edited, the scene can be sent to a farm.
 */
export async function loadScript(file: string, options: LoadOptions = {}): Promise<LoadedScene> {
  if (options.script !== undefined) return loadScript(...asDataFile(file, options));
  const { files: source = diskFiles, set = [], clip, settings } = options;
  const record = new FileRecord(source);
  function remember(scene: LoadedScene, files: ReadFiles, name?: string): LoadedScene {
    // A manager that the caller made may hold anything.
    if (scene.manager === options.manager || record.changed !== undefined) return scene;
    const loading = { script: resolve(file), set: [...set], clip, scene: name, size: settings?.size };
    const provenance = { ...loading, files, allFiles: record.all, source, panorama: panoramaDigest(scene.settings) };
    provenances.set(scene.manager, { provenance, revision: scene.manager.revision });
    return scene;
  }
  const own: ReadFiles = new Map();
  const loaded = await loadUntracked(file, {
    ...options,
    simulations: simulationStore(options.cache),
    files: record.into(own),
    otherFiles: record.into(new Map()),
    async loadScene(name, load): Promise<LoadedScene> {
      const files = new Map(own);
      return remember(await record.unlessChanged(files, load), files, name);
    },
  });
  return options.scene === undefined ? remember(loaded, own) : loaded;
}

/** Nothing for a manager that a program built or has edited: no file says what is in it. */
export function provenanceOf(manager: AnimationManager): Provenance | undefined {
  const loaded = provenances.get(manager);
  return loaded && loaded.revision === manager.revision ? loaded.provenance : undefined;
}

/** Throws if one of the outputs is a file that the scene reads. */
export function refuseToOverwrite(
  manager: AnimationManager,
  settings: Pick<Settings, "audio" | "sounds">,
  outputs: readonly string[],
): void {
  const inputs = new Set(
    [...(provenanceOf(manager)?.allFiles.keys() ?? []), ...soundsOf(settings).map(({ file }) => file)].map(trueName),
  );
  const overwritten = outputs.find((file) => inputs.has(trueName(file)));
  if (overwritten) throw outputError(overwritten, "the scene reads this file. Choose another name for the output.");
}

export function panoramaDigest({ background }: Settings): string {
  return fingerprintOf(background?.image);
}

/** One name for a file, through links, and whatever the case it is typed in on Windows and macOS. */
function trueName(path: string): string {
  try {
    return existsSync(path) ? realpathSync.native(path) : resolve(path);
  } catch {
    return resolve(path);
  }
}
