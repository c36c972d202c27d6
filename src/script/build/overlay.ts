// The script's `overlay`: a second tree of nodes, built as the first is, in a manager of its own.
import { AnimationManager } from "../../anim/manager.js";
import { OverlayView, type ViewedScene } from "../../anim/overlay-view.js";
import type { MaterialSpec } from "../../anim/types.js";
import { IDENTITY } from "../../math/affine.js";
import { DEFAULT_CAMERA } from "../../scene/camera.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import type { Script } from "../read-script.js";
import type { ScriptNode } from "../script-node.js";
import type { BuildContext } from "./context.js";
import { addNodes, type BuiltTree } from "./nodes.js";
import type { Poses } from "./poses-and-cuts.js";
import { reportProblems } from "./scene-problems.js";

/** `materials` are those that the script names. */
export async function addOverlay(
  scriptNodes: readonly ScriptNode[],
  materials: ReadonlyMap<string, MaterialSpec>,
  sceneContext: BuildContext,
): Promise<BuiltTree> {
  const manager = new AnimationManager();
  for (const [name, spec] of materials) manager.addMaterial(name, spec);
  const context = { ...sceneContext, manager, isOverlay: true };
  const nodes = await addNodes(scriptNodes, context);
  for (const [id, node] of nodes.byId) {
    const material = node.layerOf("material") && manager.materialOf(id);
    const { texture } = material ? manager.materialMaps(material) : {};
    if (!texture || ("image" in texture && !texture.transform)) continue;
    const message =
      "The overlay draws an image once, and no other pattern, so this texture will not look as it does in the scene.";
    context.report.warn(node.placeOf("material"), message);
  }
  return { nodes, context };
}

/** As `reportSceneProblems`. The names of the scene's nodes in it are checked too. */
export function reportOverlayProblems(
  main: Script,
  poses: Poses,
  overlay: BuiltTree,
  scene: AnimationManager,
): boolean {
  // Only names are looked up, so any picture and any camera will do.
  const defaultCamera = (): ReturnType<ViewedScene["defaultCamera"]> => ({
    worldFromCamera: IDENTITY,
    values: DEFAULT_CAMERA,
  });
  const view = new OverlayView(overlay.context.manager, { manager: scene, settings: DEFAULT_SETTINGS, defaultCamera });
  const problems = view.problems();
  reportProblems(problems, "fault", main, poses, overlay);
  reportProblems(view.doubtfulNames(), "warn", main, poses, overlay);
  return problems.length === 0;
}
