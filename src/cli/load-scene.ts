import { resolveSettings } from "../anim/scene-settings.js";
import { formatProblem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { loadScript } from "../job/provenance.js";
import { DRAFT_SETTINGS, type Settings } from "../scene/settings.js";
import { isModulePath } from "../script/data-script.js";
import type { LoadedScene } from "../script/index.js";
import { usesPicture } from "../script/origins.js";
import type { Script } from "../script/script-type.js";
import type { SceneFlags } from "./flags.js";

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

/** Loads FILE, lays the flags over its settings, and prints its warnings. */
export async function loadScene(file: string, flags: SceneFlags, files?: FileSource): Promise<LoadedScene> {
  const script = await moduleScript(file);
  const load = (set: string[]): Promise<LoadedScene> => loadScript(file, { script, set, clip: flags.clip, files });
  let scene = await load(scriptChanges(flags));
  // Only such a script is changed by `--size`, so that an unfinished render of any other is still known by its flags.
  if (flags.size && usesPicture(scene)) scene = await load([...scriptChanges(flags), ...sizeChanges(flags)]);
  printWarnings(scene);
  scene.settings = resolveSettings({ manager: scene.manager, settings: { ...scene.settings, ...flagSettings(flags) } });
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

/** `--size` as a change to the script, which its expressions then see. */
export const sizeChanges = ({ size }: SceneFlags): string[] => (size ? [`size=[${size}]`] : []);

/** `--draft` gives way to whatever else the command line says. */
export function flagSettings({ draft, set = [], size, samples, seed }: SceneFlags): Partial<Settings> {
  const isSet = (field: string): boolean => set.some((change) => change.split("=")[0].trim() === `render.${field}`);
  const drafted = Object.entries(draft ? DRAFT_SETTINGS : {}).filter(([field]) => !isSet(field));
  const explicit = Object.entries({ size, samples, seed }).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...drafted, ...explicit]);
}
