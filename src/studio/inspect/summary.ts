import { placeScenes } from "../../anim/film-scenes.js";
import { exactRate, frameCount, frameTime } from "../../scene/timing.js";
import { usesTime } from "../../script/origins.js";
import type { SceneControls } from "../controls/scene-controls.js";
import type { NodeKind, NodeSummary, SceneSummary } from "../protocol.js";
import { hasGuides } from "./guides.js";

export function summarize(version: string, controls: SceneControls): SceneSummary {
  const { manager, settings, scenes } = controls.scene;
  const optics = new Map<number, NodeKind>([
    ...manager.lights().map((id) => [id, "light"] as const),
    ...manager.cameras().map((id) => [id, "camera"] as const),
  ]);
  const ids = manager.nodes();
  const indexOf = new Map<number | undefined, number>(ids.map((id, index) => [id, index]));
  const nodes = ids.map((id): NodeSummary => {
    const type = manager.geometry(id)?.type;
    return {
      name: manager.path(id).split("/").at(-1) ?? "",
      parent: indexOf.get(manager.parent(id)) ?? -1,
      kind: optics.get(id) ?? (type === undefined ? "group" : type === "mesh" ? "mesh" : "shape"),
      moves: manager.keyTimes(id).length > 0 || usesTime(controls.scene, id),
    };
  });
  const starts = scenes && placeScenes(scenes, settings.fps).map(({ scene, first }) => ({ name: scene.name, first }));
  const [numerator, denominator] = exactRate(settings.fps);
  return {
    version,
    size: settings.size,
    rate: numerator / denominator,
    frames: frameCount(settings),
    keyTimes: starts?.map(({ first }) => frameTime(first, settings.fps)) ?? manager.keyTimes(),
    scenes: starts,
    nodes,
    subjects: controls.subjects,
    hasGuides: hasGuides(manager),
  };
}
