import { placeScenes } from "../anim/film-scenes.js";
import type { AnimationManager } from "../anim/manager.js";
import { OVERLAY_PREFIX } from "../anim/overlay-fields.js";
import { particleSystemOf, particlesOf } from "../anim/particles.js";
import type { Scene } from "../anim/scene-settings.js";
import { decompose } from "../anim/template.js";
import type { NodeId } from "../anim/types.js";
import { show } from "../base/wording.js";
import { overlayViewOf } from "../render/overlay-view.js";
import { frameTime } from "../scene/timing.js";
import type { LoadedScene } from "../script/loaded-scene.js";
import { secondsAt } from "./at.js";
import type { SceneFlags } from "./flags.js";
import { loadScene } from "./load-scene.js";
import { type PosedOverlay, poseTree } from "./pose-tree.js";

export interface PoseFlags extends SceneFlags {
  at?: string;
  json?: boolean;
}

export async function poseCommand(file: string, flags: PoseFlags): Promise<void> {
  const loaded = await loadScene(file, flags);
  const time = secondsAt(flags.at ?? "0", loaded);
  const { scene, name, start } = await sceneAt(loaded, time);
  const overlays = overlayAt(scene, time - start, OVERLAY_PREFIX);
  if (scene !== loaded) {
    const own = scene.overlay;
    const clashes = loaded.overlay?.nodes().some((id) => own?.has(loaded.overlay?.path(id) ?? ""));
    overlays.push(...overlayAt(loaded, time, clashes ? `film/${OVERLAY_PREFIX}` : OVERLAY_PREFIX));
  }
  const { manager } = scene;
  if (flags.json) console.log(JSON.stringify({ time, scene: name, ...poseJson(manager, overlays, time - start) }));
  else
    console.log((name === undefined ? "" : `In the scene ${show(name)}. `) + poseTree(manager, overlays, time - start));
}

/** Of a film, the last scene that has begun by then, and the time at which it did. Any other script is its own scene. */
async function sceneAt(film: LoadedScene, time: number): Promise<{ scene: Scene; name?: string; start: number }> {
  if (!film.scenes) return { scene: film, start: 0 };
  const { fps } = film.settings;
  const placed = placeScenes(film.scenes, fps);
  const { scene, first } = placed.findLast((each) => frameTime(each.first, fps) <= time) ?? placed[0];
  return { scene: await scene.load(), name: scene.name, start: frameTime(first, fps) };
}

function overlayAt(scene: Scene, time: number, prefix: string): PosedOverlay[] {
  const view = overlayViewOf(scene);
  return view ? [{ view, time, prefix }] : [];
}

function poseJson(manager: AnimationManager, overlays: readonly PosedOverlay[], time: number): object {
  const placementOf = (tree: AnimationManager, id: NodeId, at: number): object => ({
    world: tree.worldMatrix(id, at),
    template: decompose(tree.localMatrix(id, at)),
    particles: particlesOf(tree, id) && { count: particleSystemOf(tree, id).countDuring(at, at) },
  });
  const nodes = manager.nodes().map((id) => [manager.path(id), placementOf(manager, id, time)]);
  const flat = overlays.flatMap(({ view, time, prefix }) =>
    view.manager
      .nodes()
      .map((id) => [
        prefix + view.manager.path(id),
        { ...placementOf(view.manager, id, time), bounds: view.bounds(id, time) ?? null },
      ]),
  );
  return { bounds: manager.bounds(time), nodes: Object.fromEntries([...nodes, ...flat]) };
}
