import { placeScenes } from "../../anim/film-scenes.js";
import { soundtrackOf } from "../../anim/film-soundtrack.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import { hasExpression } from "../../expression/expression.js";
import type { LightRig } from "../../render/stage/light-rigs.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import { originsOf } from "../../script/origins.js";
import type { Version } from "../edit/version.js";
import type { NodeKind, NodeSummary, SceneSummary, Subject } from "../protocol.js";
import { type FoundNode, writtenNodes } from "../written/nodes.js";
import { rateOf } from "../written/times.js";
import { hasGuides } from "./guides.js";

export const isOpenEnded = (scene: LoadedScene): boolean =>
  !scene.scenes && originsOf(scene)?.top.duration === undefined;

export function summarize({ id, scene, controls }: Version, rig: LightRig, sceneName?: string): SceneSummary {
  const { manager, overlay, settings, scenes, cues = [] } = scene;
  const nodes = nodesOf(scene, "nodes", 0, -1);
  if (overlay) {
    const top = nodes.push({ name: OVERLAY_PREFIX.slice(0, -1), parent: -1, kind: "group", moves: false }) - 1;
    for (const node of nodesOf(scene, "overlay", top + 1, top)) nodes.push(node);
  }
  const placed =
    scenes && placeScenes(scenes, settings.fps).map(({ scene: { name }, first, frames }) => ({ name, first, frames }));
  const keyTimes = [...new Set([...manager.keyTimes(), ...(overlay?.keyTimes() ?? [])])].sort((a, b) => a - b);
  const { sounds, first } = soundtrackOf(scene, settings);
  return {
    version: id,
    size: settings.size,
    rate: rateOf(settings.fps),
    frames: frameCount(settings),
    isOpenEnded: isOpenEnded(scene),
    keyTimes: placed?.map(({ first }) => frameTime(first, settings.fps)) ?? keyTimes,
    scenes: placed,
    scene: sceneName,
    first,
    cues: Array.from(cues, ([name, time]) => ({ name, time })),
    hasSound: sounds.length > 0,
    hasCamera: manager.cameras().length > 0,
    nodes,
    subjects: [...controls.subjects, ...(manager.nodes().length > 0 ? rigSubjects(rig, settings.lighting) : [])],
    hasGuides: hasGuides(manager),
  };
}

/** `first` is the index that the tree's first node will have, and `top` that of what its roots hang from. */
function nodesOf(scene: LoadedScene, tree: FoundNode["tree"], first: number, top: number): NodeSummary[] {
  const manager = (tree === "overlay" && scene.overlay) || scene.manager;
  const optics = new Map<number, NodeKind>([
    ...manager.lights().map((id) => [id, "light"] as const),
    ...manager.cameras().map((id) => [id, "camera"] as const),
  ]);
  const written = new Map(writtenNodes(scene).flatMap((node) => (node.tree === tree ? [[node.id, node.script]] : [])));
  const ids = manager.nodes();
  const indexOf = new Map<number | undefined, number>(ids.map((id, index) => [id, first + index]));
  return ids.map((id) => {
    const [type, script] = [manager.geometry(id)?.type, written.get(id)];
    const usesTime = script?.layers.some(
      (layer) => layer.written && hasExpression({ ...layer.value, children: undefined }),
    );
    return {
      name: manager.path(id).split("/").at(-1) ?? "",
      parent: indexOf.get(manager.parent(id)) ?? top,
      kind: optics.get(id) ?? (type === undefined ? "group" : type === "mesh" ? "mesh" : "shape"),
      moves: manager.keyTimes(id).length > 0 || usesTime === true,
      isMade: script ? undefined : true,
    };
  });
}

/** No field of a script changes these, so they are listed and have no controls. */
function rigSubjects({ lights }: LightRig, lighting: string | undefined): Subject[] {
  const locked = lighting
    ? `It comes with “lighting: ${lighting}”, so the script has no line for it. To tune lights, give it some of its own.`
    : "The script has no lights, so it gets this one. To tune lights, give it some of its own.";
  return lights.map(({ values: { type, color, intensity } }, index) => {
    const label = `${lighting ?? "default"} rig ${index + 1}`;
    return { kind: "light", name: `/${label}`, label, detail: type, values: { color, intensity }, keyed: [], locked };
  });
}
