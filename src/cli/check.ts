import { AssetLibrary, diskFiles } from "../assets/index.js";
import { counted } from "../base/wording.js";
import { checkScript } from "../job/check-script.js";
import { legibilityWarnings } from "../job/legibility/warnings.js";
import { frameCount } from "../scene/timing.js";
import { cacheFolderOf } from "./cache-folder.js";
import type { SceneFlags } from "./flags.js";
import { moduleScript, printWarnings } from "./load-scene.js";

/** Loading is the check: it reads every file that the script names, and throws all that is wrong at once. */
export async function checkCommand(file: string, flags: SceneFlags): Promise<void> {
  const assets = new AssetLibrary(diskFiles);
  const scene = await checkScript(file, {
    script: await moduleScript(file),
    set: flags.set,
    cache: cacheFolderOf({}),
    assets,
  });
  scene.warnings.push(...(await legibilityWarnings(scene)));
  printWarnings(scene);
  for (const match of assets.matches) console.log(match);
  const { manager, overlay, scenes, settings, warnings } = scene;
  const facts = [
    scenes ? counted(scenes.length, "scene") : counted(manager.nodes().length + (overlay?.nodes().length ?? 0), "node"),
    `${counted(frameCount(settings), "frame")} of ${settings.size.join("x")}`,
  ];
  if (warnings.length > 0) facts.unshift(counted(warnings.length, "warning"));
  console.log(`${file}: no errors; ${facts.join(", ")}`);
}
