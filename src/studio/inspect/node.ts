// What the page shows of the picked node.
import { basename } from "node:path";
import type { AnimationManager } from "../../anim/manager.js";
import { decompose } from "../../anim/template.js";
import type { NodeId } from "../../anim/types.js";
import { IDENTITY, transformPoint } from "../../math/affine.js";
import { boxCenter } from "../../math/box.js";
import type { Affine, Box, Vec3 } from "../../math/types.js";
import { geometryBox } from "../../scene/shape-bounds.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import { nodeLocation } from "../../script/origins.js";
import type { SceneControls } from "../controls/scene-controls.js";
import type { Curve, NodePose, NodeTrack, Value } from "../protocol.js";
import type { CameraProjection } from "./camera-projection.js";
import { eulerAngles } from "./euler.js";

const STEPS = 480;
/** Each of a deforming mesh's samples skins it whole. */
const DEFORMING_STEPS = 48;

export function trackOf(controls: SceneControls, node: NodeId): NodeTrack {
  const { manager, settings } = controls.scene;
  const end = frameTime(frameCount(settings), settings.fps);
  const keyTimes = manager.keyTimes(node);
  const steps = manager.isDeforming(node) ? DEFORMING_STEPS : STEPS;
  const even = Array.from({ length: steps + 1 }, (_, step) => (end * step) / steps);
  const corners = keyTimes.length <= steps ? keyTimes.filter((time) => time > 0 && time < end) : [];
  const times = [...new Set([...even, ...corners])].sort((a, b) => a - b);
  const path = times.map((time) => centreOf(manager, node, time));
  const location = nodeLocation(controls.scene, node);
  return {
    place: location && [basename(location.file), location.line].filter(Boolean).join(":"),
    materials: [
      ...new Set(
        [...materialsOf(manager, node), ...capsOf(manager, node)].flatMap((name) => controls.subjectOf(name) ?? []),
      ),
    ],
    keyTimes,
    times,
    curves: curvesOf(manager, node, times, path),
    path,
  };
}

export function poseOf(manager: AnimationManager, node: NodeId, time: number, projection: CameraProjection): NodePose {
  const template = decompose(manager.localMatrix(node, time));
  const { box, worldFromBox } = extentOf(manager, node, time);
  const corner = ({ min, max }: Box, i: number): Vec3 =>
    transformPoint(worldFromBox, [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]);
  return {
    template: { ...template, rotation: eulerAngles(template.rotation), scaleAxes: eulerAngles(template.scaleAxes) },
    centre: centreOf(manager, node, time),
    isVisible: manager.isVisible(node, time),
    corners: box ? Array.from({ length: 8 }, (_, i) => corner(box, i)) : [],
    pictureFromWorld: projection.pictureFromWorld,
  };
}

function extentOf(manager: AnimationManager, node: NodeId, time: number): { box?: Box; worldFromBox: Affine } {
  const posed = manager.isDeforming(node) ? manager.bounds(time, [node]) : null;
  if (posed) return { box: posed, worldFromBox: IDENTITY };
  const geometry = manager.geometry(node);
  return { box: geometry && geometryBox(geometry), worldFromBox: manager.worldAffine(node, time) };
}

function centreOf(manager: AnimationManager, node: NodeId, time: number): Vec3 {
  const { box, worldFromBox } = extentOf(manager, node, time);
  return transformPoint(worldFromBox, box ? boxCenter(box) : [0, 0, 0]);
}

const capsOf = (manager: AnimationManager, node: NodeId): string[] =>
  manager.sectionsOf(node).flatMap(({ cap }) => cap ?? []);

function materialsOf(manager: AnimationManager, node: NodeId): readonly string[] {
  const [given, geometry] = [manager.materialOf(node), manager.geometry(node)];
  if (given !== undefined) return [given];
  return geometry?.type === "mesh" ? (geometry.materials ?? []) : [];
}

/** Returns the curves of the node's values that change. */
function curvesOf(manager: AnimationManager, node: NodeId, times: number[], path: Vec3[]): Curve[] {
  const templates = times.map((time) => decompose(manager.localMatrix(node, time)));
  const rotations: Vec3[] = [];
  for (const { rotation } of templates) rotations.push(eulerAngles(rotation, rotations.at(-1)));
  const optics = [
    ...(manager.lights().includes(node) ? [times.map((time) => manager.lightAt(node, time))] : []),
    ...(manager.cameras().includes(node) ? [times.map((time) => manager.cameraAt(node, time))] : []),
  ];
  const fieldCurves = (samples: object[], fields: string[]): Curve[] =>
    fields.map((field) =>
      curve(
        field,
        samples.map((sample) => Reflect.get(sample, field)),
      ),
    );
  const curves = [
    ...fieldCurves(templates, ["translation"]),
    curve("rotation", rotations, "°"),
    ...fieldCurves(templates, ["scale"]),
    ...optics.flatMap((samples) =>
      fieldCurves(
        samples,
        Object.keys(samples[0]).filter((field) => field !== "type"),
      ),
    ),
    curve(
      "visible",
      times.map((time) => Number(manager.isVisible(node, time))),
    ),
    ...(manager.parent(node) === undefined ? [] : [curve("world position", path)]),
  ];
  const varies = (values: number[]): boolean => values.some((x) => Math.abs(x - values[0]) > 1e-5 * (1 + Math.abs(x)));
  return curves.filter(({ components }) => components.some(varies));
}

function curve(name: string, samples: Value[], unit = ""): Curve {
  const lists = samples.map((sample) => [sample].flat());
  return { name, unit, components: lists[0].map((_, index) => lists.map((list) => list[index])) };
}
