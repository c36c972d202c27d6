// Where the picked node's handles stand, and how its numbers move things in the world.
import { axesViewOf } from "../../anim/axes-view.js";
import { AnimationManager } from "../../anim/manager.js";
import { matrixOfRotation } from "../../anim/rotations.js";
import type { NodeSpec } from "../../anim/types.js";
import { column, IDENTITY, inverse, product, transformPoint, transformVector } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { cross, normalized, perpendicular, scaled } from "../../math/vector.js";
import { slopeOf } from "../../meshes/axis-scale.js";
import { isInline } from "../../script/build/inline.js";
import type { Handle, NodePose } from "../protocol.js";
import { fieldOf, posesOf, valueIn, type WrittenField } from "../written/fields.js";
import { type FoundNode, findNode, isWritten, lineage, nodeOf, parentOf, type WrittenNode } from "../written/nodes.js";

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const vectorOf = (field: WrittenField, time: number): Vec3 => field.valueAt(time) as unknown as Vec3;

const handleOf = (field: WrittenField, time: number, origin: Vec3, directions: Vec3[][]): Handle => ({
  ...field.at(time),
  ...{ node: field.node.path, origin, directions },
});

/** `seen` answers for the node's tree, and for the overlay knows of `place` and `pin`. */
export function handlesOf(node: FoundNode, seen: AnimationManager, time: number): NodePose["handles"] {
  const reach = targetHandle(node, seen, time);
  if (!isWritten(node)) return { move: reach };
  const [origin, space, world] = [
    originOf(node, seen, time),
    spaceOf(node, seen, time),
    seen.worldAffine(node.id, time),
  ];
  const rotate = fieldOf(node, "rotate");
  const inWorld = (plane: Vec3[]): Vec3[] => plane.map((way) => transformVector(space, way));
  return {
    move: reach ?? moveHandle(node, seen, time),
    turn: handleOf(rotate, time, origin, planesOf(rotate, time).map(inWorld)),
    scale: handleOf(
      fieldOf(node, "scale"),
      time,
      origin,
      AXES.map((_, axis) => [column(world, axis)]),
    ),
  };
}

function moveHandle(node: WrittenNode, seen: AnimationManager, time: number): Handle {
  const field = fieldOf(node, "translate");
  const [space, units] = [spaceOf(node, seen, time), unitsOf(node, seen, vectorOf(field, time), time)];
  const directions = AXES.map((_, axis) => [scaled(column(space, axis), units[axis])]);
  return handleOf(field, time, originOf(node, seen, time), directions);
}

/** The end of a chain is dragged by its `ik` target: a point, or a node, which a pose may name. */
function targetHandle(node: FoundNode, seen: AnimationManager, time: number): Handle | undefined {
  const point = seen.ikTarget(node.id, time);
  if (!point) return undefined;
  const field = isWritten(node) ? fieldOf(node, "ik.target") : undefined;
  const key = field?.keyAt(time);
  const posed = posesOf(node).flatMap((pose) => valueIn(pose, "ik.target") ?? []);
  const given = key !== undefined ? [field?.inKey(key)] : posed.length > 0 ? posed : (field?.given ?? []);
  if (typeof given[0] === "string" && given.every((each) => each === given[0]) && node.manager.has(given[0])) {
    const target = nodeOf(node.scene, node.tree, node.manager.find(given[0]));
    return isWritten(target) ? moveHandle(target, seen, time) : undefined;
  }
  const directions = AXES.map((axis) => [axis]);
  return field && handleOf(field, time, point, directions);
}

function originOf({ id, script }: WrittenNode, seen: AnimationManager, time: number): Vec3 {
  const pivot = script.layerOf("pivot")?.value.pivot;
  return transformPoint(
    seen.worldAffine(id, time),
    Array.isArray(pivot) && pivot.every(Number.isFinite) ? pivot : [0, 0, 0],
  );
}

/** The space that the node is placed in. That is its parent's, until another node takes it over by `attach`. */
function spaceOf(node: WrittenNode, seen: AnimationManager, time: number): Affine {
  const parent = parentOf(node);
  const parents = parent ? seen.worldAffine(parent.id, time) : IDENTITY;
  const { keys } = fieldOf(node, "translate").list;
  if (!keys.some((key) => "attach" in key) || fieldOf(node, "lookAt").given.length > 0) return parents;
  const own = new AnimationManager();
  const [rotate, scale] = (["rotate", "scale"] as const)
    .map((name) => fieldOf(node, name))
    .map((field) => field.dataOf(field.valueAt(time)));
  const local = own.worldAffine(
    own.addNode("own", { rotate, scale, transform: node.script.layerOf("transform")?.value.transform } as NodeSpec),
    time,
  );
  const undone = inverse(local);
  return undone ? product(seen.worldAffine(node.id, time), undone) : parents;
}

/** How far one unit of `translate` goes along each axis. In axes it has their units. */
function unitsOf(node: WrittenNode, seen: AnimationManager, translate: Vec3, time: number): number[] {
  const above = lineage(node.script.parent);
  const depth = above.findIndex((each) => each.layerOf("axes") || !isInline(each));
  if (!above[depth]?.layerOf("axes")) return [1, 1, 1];
  const axes = findNode(
    node.scene,
    node.path
      .split("/")
      .slice(0, -1 - depth)
      .join("/"),
  );
  const scales = axes ? axesViewOf(seen, axes.id).scalesAt(time) : [];
  return translate.map((value, axis) => {
    const scale = scales[axis];
    return !scale ? 1 : scale.isLog ? slopeOf(scale) / ((value || 1) * Math.LN10) : slopeOf(scale);
  });
}

/** Euler angles turn about fixed X, then Y, then Z, so each ring is carried by the turns that come after it. */
function planesOf(rotate: WrittenField, time: number): Vec3[][] {
  if (rotate.axis) {
    const across = perpendicular(normalized(rotate.axis));
    return [[across, cross(normalized(rotate.axis), across)]];
  }
  const [, y, z] = vectorOf(rotate, time);
  const carriers: Vec3[] = [
    [0, y, z],
    [0, 0, z],
    [0, 0, 0],
  ];
  return carriers.map((angles, axis) => [1, 2].map((step) => column(matrixOfRotation(angles), (axis + step) % 3)));
}
