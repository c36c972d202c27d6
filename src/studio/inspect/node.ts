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
import type { Value } from "../changes.js";
import type { SceneControls } from "../controls/scene-controls.js";
import type { Curve, NodePose, NodeTrack } from "../protocol.js";
import { fieldsOf } from "../written/fields.js";
import { type FoundNode, isWritten, ownerOf } from "../written/nodes.js";
import { sharingNotes } from "../written/sharing.js";
import { eulerAngles } from "./euler.js";
import { handlesOf } from "./handles.js";

const STEPS = 480;
/** Each of a deforming mesh's samples skins it whole. */
const DEFORMING_STEPS = 48;
/** A group with more nodes than this gets no box. */
const MAX_IN_BOX = 2000;

/** `manager` answers for the node's tree, and for the overlay knows of `place` and `pin`. */
export function trackOf(controls: SceneControls, found: FoundNode, manager: AnimationManager): NodeTrack {
  const [{ settings }, node] = [controls.scene, found.id];
  const end = frameTime(frameCount(settings), settings.fps);
  const keyTimes = manager.keyTimes(node);
  const steps = manager.isDeforming(node) ? DEFORMING_STEPS : STEPS;
  const even = Array.from({ length: steps + 1 }, (_, step) => (end * step) / steps);
  const corners = keyTimes.length <= steps ? keyTimes.filter((time) => time > 0 && time < end) : [];
  const times = [...new Set([...even, ...corners])].sort((a, b) => a - b);
  const path = times.map((time) => centreOf(manager, node, time));
  const owner = ownerOf(found);
  const location = owner?.script.place.locate("name");
  const names = found.tree === "nodes" ? [...materialsOf(manager, node), ...capsOf(manager, node)] : [];
  const materials = new Map(names.map((name) => [controls.subjectOf(name) ?? "", controls.materialValues(name)]));
  return {
    place: location && [basename(location.file), location.line].filter(Boolean).join(":"),
    materials: [...materials.keys()],
    materialValues: [...materials.values()],
    notes: isWritten(found) ? sharingNotes(found) : [],
    owner: isWritten(found) ? undefined : owner?.path,
    keyTimes,
    times,
    curves: curvesOf(manager, node, times, path),
    path,
  };
}

export function poseOf(
  found: FoundNode,
  manager: AnimationManager,
  time: number,
  pictureFromWorld: number[],
): NodePose {
  const node = found.id;
  const template = decompose(manager.localMatrix(node, time));
  const own = extentOf(manager, node, time);
  const { box, worldFromBox } = own.box ? own : { box: boxBelow(manager, node, time), worldFromBox: IDENTITY };
  const corner = ({ min, max }: Box, i: number): Vec3 =>
    transformPoint(worldFromBox, [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]]);
  return {
    template: { ...template, rotation: eulerAngles(template.rotation), scaleAxes: eulerAngles(template.scaleAxes) },
    fields: isWritten(found) ? fieldsOf(found).map((field) => field.at(time)) : [],
    handles: handlesOf(found, manager, time),
    centre: centreOf(manager, node, time),
    isVisible: manager.isVisible(node, time),
    isFlat: found.tree === "overlay",
    corners: box ? Array.from({ length: 8 }, (_, i) => corner(box, i)) : [],
    pictureFromWorld,
  };
}

function boxBelow(manager: AnimationManager, node: NodeId, time: number): Box | null {
  const below = [node];
  for (let index = 0; index < below.length && below.length <= MAX_IN_BOX; index++) {
    for (const child of manager.children(below[index])) below.push(child);
  }
  return below.length <= MAX_IN_BOX ? manager.bounds(time, below) : null;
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
      "opacity",
      times.map((time) => manager.opacityAt(node, time)),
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
