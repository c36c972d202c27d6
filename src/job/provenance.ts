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
import { digest } from "./digest.js";

/** All that went into a loaded scene: enough to load it again elsewhere. */
export interface Provenance {
  script: string;
  set: string[];
  clip?: string;
  /** Each file that was read, by absolute path: the path that it was asked for by, and its digest. */
  files: Map<string, { named: string; content: string }>;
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
  const source = options.files ?? diskFiles;
  const files: Provenance["files"] = new Map();
  // A manager that the caller made may hold anything.
  let isReproducible = options.manager === undefined;
  async function read(path: string): Promise<Uint8Array> {
    const bytes = await source.read(path);
    const [absolute, content] = [resolve(path), digest(bytes)];
    if ((files.get(absolute)?.content ?? content) !== content) isReproducible = false;
    files.set(absolute, { named: path, content });
    return bytes;
  }
  const scene = await loadUntracked(file, { ...options, files: { read } });
  if (isReproducible) {
    const { set = [], clip } = options;
    const provenance = {
      script: resolve(file),
      set: [...set],
      clip,
      files,
      source,
      panorama: panoramaDigest(scene.settings),
    };
    provenances.set(scene.manager, { provenance, revision: scene.manager.revision });
  }
  return scene;
}

/** Nothing for a manager that a program built or has edited: no file says what is in it. */
export function provenanceOf(manager: AnimationManager): Provenance | undefined {
  const loaded = provenances.get(manager);
  return loaded && loaded.revision === manager.revision ? loaded.provenance : undefined;
}

/** Throws if one of the outputs is a file that the scene reads. */
export function refuseToOverwrite(manager: AnimationManager, settings: Settings, outputs: readonly string[]): void {
  const inputs = new Set(
    [...(provenanceOf(manager)?.files.keys() ?? []), ...soundsOf(settings).map(({ file }) => file)].map(trueName),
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
