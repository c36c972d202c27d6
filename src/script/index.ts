import { AnimationManager } from "../anim/manager.js";
import { hasOwnLight } from "../anim/own-light.js";
import type { MaterialSpec } from "../anim/types.js";
import { AssetLibrary, diskFiles, isModelPath } from "../assets/index.js";
import { ContentSources } from "../content/sources.js";
import { DEFAULT_SETTINGS } from "../scene/settings.js";
import { addCombinations } from "./build/combinations.js";
import type { BuildContext } from "./build/context.js";
import { materialSpec } from "./build/materials.js";
import { addNodes } from "./build/nodes.js";
import { addOverlay, reportOverlayProblems } from "./build/overlay.js";
import { addPosesAndCuts } from "./build/poses-and-cuts.js";
import { reportNonFinite, reportSceneProblems } from "./build/scene-problems.js";
import { warnOfSeams } from "./build/seams.js";
import { finalSettings, givenSettings, type SoundCheck } from "./build/settings.js";
import { checkUnusedParts } from "./build/unused-parts.js";
import { namesIn, startComputing } from "./compute/names.js";
import { asDataFile } from "./data-script.js";
import { expandNodes } from "./expand.js";
import type { LoadedScene, LoadOptions } from "./loaded-scene.js";
import { rememberOrigins } from "./origins.js";
import { Parts } from "./parts.js";
import { readAll } from "./read-all.js";
import { definitions } from "./read-script.js";
import { Report } from "./report.js";

export type { LoadedScene, LoadOptions };

/** Loads a script or a bare model. A faulty one throws one InputError that lists every problem with its place. */
export function loadScript(
  file: string,
  options: LoadOptions = {},
  assets = new AssetLibrary(options.files ?? diskFiles),
): Promise<LoadedScene> {
  return load(file, options, assets);
}

/** The same, but it also reads what unused parts name, and has the sound decoded. */
export function loadThoroughly(file: string, options: LoadOptions, checkSound: SoundCheck): Promise<LoadedScene> {
  return load(file, options, new AssetLibrary(options.files ?? diskFiles), { checkSound });
}

async function load(
  file: string,
  options: LoadOptions,
  assets: AssetLibrary,
  thorough?: { checkSound: SoundCheck },
): Promise<LoadedScene> {
  if (options.script !== undefined) return load(...asDataFile(file, options), assets, thorough);
  const { files = diskFiles, manager = new AnimationManager() } = options;
  const report = new Report();
  const scripts = await readAll(file, files, report, options.set);
  const main = scripts[scripts.length - 1];
  const computer = await startComputing(scripts, files, report);
  const parts = definitions(scripts, "parts");
  const scriptNodes = expandNodes(main, new Parts(parts, report), computer, report);

  const fps = main.value.fps ?? DEFAULT_SETTINGS.fps;
  const context: BuildContext = { manager, files, assets, sources: new ContentSources(files), report, fps };
  const materials = definitions(scripts, "materials");
  const materialSpecs = new Map<string, MaterialSpec>();
  for (const [name, material] of materials) {
    const spec = await materialSpec(material, context);
    try {
      manager.addMaterial(name, spec);
      materialSpecs.set(name, spec);
    } catch (error) {
      report.caught(material.place, error, "name");
    }
  }
  const nodes = await addNodes(scriptNodes.nodes, context, options.clip);
  const overlayTree = await addOverlay(scriptNodes.overlay, materialSpecs, context);
  const overlay = overlayTree?.context.manager;
  const trees = [{ nodes, context }, ...(overlayTree ? [overlayTree] : [])];
  if (thorough) await checkUnusedParts(parts.values(), [...scriptNodes.nodes, ...scriptNodes.overlay], context);
  const poses = definitions(scripts, "poses");
  addPosesAndCuts(main, poses, nodes, context, overlay);

  if (main.value.loop !== undefined) for (const tree of trees) tree.context.manager.setLoop(main.value.loop);

  const given = await givenSettings(main, context, thorough?.checkSound);
  const isOverlayValid = !overlayTree || reportOverlayProblems(main, poses, overlayTree, manager);
  const isValid = reportSceneProblems(main, poses, trees[0]) && isOverlayValid;
  if (isValid && isModelPath(file) && !hasOwnLight(manager)) given.lighting ??= "studio";
  const settings = isValid ? finalSettings(given, main, context, overlay) : DEFAULT_SETTINGS;
  for (const { nodes, context } of isValid ? trees : []) {
    for (const add of nodes.later) await add(settings);
    await addCombinations(nodes, context);
    if (computer.usesTime) reportNonFinite(settings, context);
  }
  report.throwIfFaulty();
  if (main.value.loop) for (const tree of trees) warnOfSeams(main, tree.nodes, materials, settings, tree.context);
  for (const { place } of scripts) place.script.shrink();

  const scene: LoadedScene = { manager, settings, warnings: [...report.warnings, ...assets.warnings] };
  const cues = computer.cues.all();
  if (cues.size > 0) scene.cues = cues;
  if (overlay) scene.overlay = overlay;
  rememberOrigins(scene, {
    root: main.place,
    vars: namesIn(scripts, "vars"),
    nodes,
    overlay: overlayTree?.nodes,
    materials,
    usesPicture: computer.usesPicture,
  });
  return scene;
}
