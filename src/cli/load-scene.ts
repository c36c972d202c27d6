import { formatProblem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { loadScript } from "../job/provenance.js";
import { DRAFT_SETTINGS, type Settings } from "../scene/settings.js";
import { isModulePath } from "../script/data-script.js";
import type { LoadedScene, LoadOptions } from "../script/index.js";
import type { Script } from "../script/script-type.js";
import { cacheFolderOf } from "./cache-folder.js";
import type { CacheFlags, SceneFlags } from "./flags.js";

const moduleScripts = new Map<string, Promise<Script>>();

/** Returns the script that FILE gives, if it is a module. A module runs once, however often a command loads it. */
export async function moduleScript(file: string): Promise<Script | undefined> {
  if (isModulePath(file) && !moduleScripts.has(file)) {
    moduleScripts.set(
      file,
      import("../job/script-module/run-module.js").then(({ runModule }) => runModule(file)),
    );
  }
  return moduleScripts.get(file);
}

type LoadFlags = SceneFlags & CacheFlags & { ffmpeg?: string };

export async function loadOptionsOf(file: string, flags: LoadFlags): Promise<LoadOptions> {
  const { clip, scene, ffmpeg } = flags;
  return {
    script: await moduleScript(file),
    set: scriptChanges(flags),
    clip,
    scene,
    ffmpeg,
    cache: cacheFolderOf(flags),
    settings: flagSettings(flags),
  };
}

/** Loads FILE, lays the flags over its settings, and prints its warnings. */
export async function loadScene(file: string, flags: LoadFlags, files?: FileSource): Promise<LoadedScene> {
  const scene = await loadScript(file, { ...(await loadOptionsOf(file, flags)), files });
  printWarnings(scene);
  return scene;
}

export function printWarnings({ warnings }: LoadedScene): void {
  for (const { message, location } of warnings) {
    console.error(formatProblem({ message: `warning: ${message}`, location }));
  }
}

/** `--no-denoise` changes the script, so that the default of `samples` follows it. */
export function scriptChanges({ set = [], denoise }: SceneFlags): string[] {
  return denoise === false ? [...set, "render.denoise=false"] : set;
}

/** `--draft` gives way to whatever else the command line says. */
export function flagSettings({ draft, set = [], size, samples, seed, denoise }: SceneFlags): Partial<Settings> {
  const isSet = (field: string): boolean => set.some((change) => change.split("=")[0].trim() === `render.${field}`);
  const drafted = Object.entries(draft ? DRAFT_SETTINGS : {}).filter(([field]) => !isSet(field));
  const given = { size, samples, seed, denoise: denoise === false ? false : undefined };
  const explicit = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...drafted, ...explicit]);
}
