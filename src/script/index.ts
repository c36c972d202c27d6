import { AnimationManager } from "../anim/manager.js";
import { hasOwnLight } from "../anim/own-light.js";
import { resolveSettings } from "../anim/scene-settings.js";
import type { MaterialSpec } from "../anim/types.js";
import { AssetLibrary, diskFiles, isModelPath } from "../assets/index.js";
import { fileError } from "../assets/reading.js";
import { show } from "../base/wording.js";
import { ContentSources } from "../content/sources.js";
import { DEFAULT_SETTINGS } from "../scene/settings.js";
import { addBodies, bodiesOf, durationFor } from "./build/bodies.js";
import { addCombinations } from "./build/combinations.js";
import type { BuildContext } from "./build/context.js";
import { materialSpec } from "./build/materials.js";
import { addNodes } from "./build/nodes.js";
import { finishParticles } from "./build/particles.js";
import { addPosesAndCuts } from "./build/poses-and-cuts.js";
import { reportNonFinite, reportSceneProblems } from "./build/scene-problems.js";
import { warnOfSeams } from "./build/seams.js";
import { warnOfSections } from "./build/sections.js";
import { finalSettings, givenSettings } from "./build/settings.js";
import { checkUnusedParts } from "./build/unused-parts.js";
import { checkVideos } from "./build/videos.js";
import { computedFields } from "./compute/lift.js";
import { namesIn, startComputing } from "./compute/names.js";
import { asDataFile } from "./data-script.js";
import { expandNodes } from "./expand.js";
import type { LoadedScene, LoadOptions } from "./loaded-scene.js";
import type { Loading, OpenScript } from "./loading.js";
import { rememberOrigins } from "./origins.js";
import { Parts } from "./parts.js";
import { readAll } from "./read-all.js";
import { definitions } from "./read-script.js";
import { Report } from "./report.js";

export type { LoadedScene, LoadOptions };

/** Loads a script or a bare model. A faulty one throws one InputError that lists every problem with its place. */
export async function loadScript(file: string, options: Loading = {}): Promise<LoadedScene> {
  if (options.script !== undefined) return loadScript(...asDataFile(file, options));
  const { files = diskFiles, scene, settings } = options;
  const report = new Report();
  const scripts = await readAll(file, files, report, options.set);
  const main = scripts[scripts.length - 1];
  if (settings?.size) {
    // Captions and expressions must see the size that is drawn.
    main.value.size = [...settings.size];
    delete computedFields.get(main.value)?.size;
  }
  const computer = await startComputing(scripts, files, report);
  const script = { scripts, computer, report, isModel: isModelPath(file) };
  if (main.written.scenes !== undefined) return (await import("./film/load-film.js")).loadFilm(script, options, build);
  if (scene === undefined) return build(script, options);
  throw fileError(main.place.script.file, `It has no "scenes", so none is named ${show(scene)}.`);
}

async function build({ scripts, computer, report, isModel }: OpenScript, options: Loading): Promise<LoadedScene> {
  const { files = diskFiles, manager = new AnimationManager(), checkSound, ffmpeg } = options;
  const { assets = new AssetLibrary(files, ffmpeg) } = options;
  const main = scripts[scripts.length - 1];
  const parts = definitions(scripts, "parts");
  const scriptNodes = expandNodes(main, new Parts(parts, report), computer, report);

  const fps = main.value.fps ?? DEFAULT_SETTINGS.fps;
  const size = main.value.size ?? DEFAULT_SETTINGS.size;
  const context: BuildContext = {
    manager,
    files,
    assets,
    sources: new ContentSources(files),
    report,
    fps,
    size,
    ffmpeg,
  };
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
  const overlays = scriptNodes.overlay.length > 0 ? await import("./build/overlay.js") : undefined;
  const overlayTree = await overlays?.addOverlay(scriptNodes.overlay, materialSpecs, context);
  const overlay = overlayTree?.context.manager;
  const trees = [{ nodes, context }, ...(overlayTree ? [overlayTree] : [])];
  if (checkSound) await checkUnusedParts(parts.values(), [...scriptNodes.nodes, ...scriptNodes.overlay], context);
  const poses = definitions(scripts, "poses");
  addPosesAndCuts(main, poses, nodes, context, overlay);

  if (main.value.loop !== undefined) for (const tree of trees) tree.context.manager.setLoop(main.value.loop);

  const given = await givenSettings(main, context, checkSound);
  const isOverlayValid = !overlayTree || overlays?.reportOverlayProblems(main, poses, overlayTree, manager);
  const isValid = reportSceneProblems(main, poses, trees[0]) && isOverlayValid;
  if (isValid && isModel && !hasOwnLight(manager)) given.lighting ??= "studio";
  const bodies = bodiesOf(trees[0]);
  let settings = isValid ? finalSettings(given, main, context, overlay) : DEFAULT_SETTINGS;
  if (isValid && bodies.size > 0 && given.duration === undefined) {
    given.duration = Math.max(settings.duration, durationFor(bodies, trees[0]));
    settings = finalSettings(given, main, context, overlay);
  }
  for (const { nodes, context } of isValid ? trees : []) {
    for (const add of nodes.later) await add(settings);
    await addCombinations(nodes, context);
    if (checkSound || options.decodesVideos) checkVideos(context.manager, settings, main.place, report);
    if (computer.usesTime) reportNonFinite(settings, context);
  }
  report.throwIfFaulty();
  await addBodies(bodies, main, settings, trees[0], options.simulations);
  report.throwIfFaulty();
  finishParticles(main, settings, trees[0]);
  report.throwIfFaulty();
  warnOfSections(trees[0].nodes, trees[0].context);
  if (main.value.loop) for (const tree of trees) warnOfSeams(main, tree.nodes, materials, settings, tree.context);
  for (const { place } of scripts) place.script.shrink();

  const scene: LoadedScene = { manager, settings, warnings: [...report.warnings, ...assets.warnings] };
  const cues = computer.cues.all();
  if (cues.size > 0) scene.cues = cues;
  if (overlay) scene.overlay = overlay;
  if (options.settings) scene.settings = resolveSettings({ ...scene, settings: { ...given, ...options.settings } });
  const { duration, keys, repeat, delay, loop } = main.value;
  rememberOrigins(scene, {
    root: main.place,
    top: { duration, keys, repeat, delay, loop },
    cues: computer.cues.sources,
    poses,
    vars: namesIn(scripts, "vars"),
    nodes,
    overlay: overlayTree?.nodes,
    materials,
  });
  return scene;
}
