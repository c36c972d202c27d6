// A node's bounds in X and Y, with all below it: at a time, or at rest, which is before any keys.
import { hasExpression } from "../../expression/expression.js";
import { IDENTITY, identity, product } from "../../math/affine.js";
import type { Affine, Box } from "../../math/types.js";
import type { Rectangle } from "../../meshes/contour.js";
import type { Mesh } from "../../scene/geometry.js";
import { placedBox, pointsBox } from "../../scene/shape-bounds.js";
import type { NodeRecord } from "../database/records.js";
import { axesAbove, keyedFieldsOf, type Parametric, parametricOf, SHAPE_TARGETS } from "../database/shapes.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { Placement } from "./placement.js";
import type { Rig } from "./rig.js";

/** Whether its shape reaches for other nodes, as an arrow's may. */
export const isTied = (rig: Rig, node: NodeRecord): boolean =>
  SHAPE_TARGETS.some((field) => rig.drivers.references(node, field).length > 0);

/** Only the nodes below it that pass `counts` are included. */
export function boundsAt(
  rig: Rig,
  top: NodeRecord,
  time: number,
  side: Side,
  counts: (node: NodeRecord) => boolean,
): Rectangle | undefined {
  return withChildren(top, counts, (record) => {
    const node = rig.node(record.id);
    const [geometry, deformer] = [rig.geometry(node), rig.activeDeformer(node)];
    if (deformer) return pointsBox(deformer.vertices(deformer.poseAt(time, side)).positions);
    return geometry && placedBox(geometry, node.transform.worldAt(time, side));
  });
}

/** A node's local matrix from the fields that have plain values, apart from those that are left out. Its place in a
 * layout, or in axes at time 0, counts as part of its `translate`. */
export function localAtRest(rig: Rig, node: NodeRecord, leftOut: readonly string[] = []): Affine {
  const plain = Object.entries(node.values).filter(([name, value]) => !leftOut.includes(name) && !hasExpression(value));
  const local = identity();
  new Placement(rig.fieldTracks({ ...node, keys: [], values: Object.fromEntries(plain) })).write(local, 0, AFTER);
  if (leftOut.includes("translate")) return local;
  const origin = rig.axesChild(node)?.originAt(0, AFTER);
  for (const [axis, place] of origin?.entries() ?? []) local[4 * axis + 3] += place;
  const shift = origin ? undefined : rig.layouts.shiftOf(node);
  return shift ? product(shift, local) : local;
}

/** Nodes below it that go their own way, by a `place`, a `pin` or an arrow's ends, are left out. */
export function boundsAtRest(rig: Rig, top: NodeRecord, worldFromTop: Affine): Rectangle | undefined {
  const worlds = new Map<NodeRecord | undefined, Affine>([[top, worldFromTop]]);
  const counts = ({ values }: NodeRecord): boolean =>
    values.place === undefined && values.pin === undefined && values.visible !== false;
  return withChildren(top, counts, (node) => {
    const world = worlds.get(node) ?? product(worlds.get(node.parent) ?? IDENTITY, localAtRest(rig, node));
    worlds.set(node, world);
    const parametric = parametricOf(node.geometry);
    if (!parametric) return node.geometry && placedBox(node.geometry, world);
    if (isTied(rig, node)) return undefined;
    // A shape whose points are in the units of axes is taken to lie within them.
    if (axesAbove(node) && (parametric.shape.inAxes || parametric.kind === "arrow")) return undefined;
    return pointsBox(meshAtRest(parametric, node).positions, world);
  });
}

/** A number that is an expression of `t` has its default. */
function meshAtRest({ kind, shape }: Parametric, { values }: NodeRecord): Mesh {
  if (!kind) return shape.still([0]);
  const rows = keyedFieldsOf(kind);
  const plain = rows.filter(({ name }) => typeof values[name] === "number" || Array.isArray(values[name]));
  const numbers = rows.flatMap(({ name, row }) => {
    const given = [values[name]].flat();
    return ([row.default].flat() as number[]).map((fallback, i) =>
      typeof given[i] === "number" ? given[i] : fallback,
    );
  });
  const given = new Set(plain.map(({ name }) => name.slice(`${kind}.`.length)));
  return (shape.withFields?.(given) ?? shape).still([...numbers, 0]);
}

/** Children count only as far as the bounds of their windows reach. `ownBox` is asked of each parent before its children. */
function withChildren(
  node: NodeRecord,
  counts: (node: NodeRecord) => boolean,
  ownBox: (node: NodeRecord) => Box | undefined,
): Rectangle | undefined {
  const box = ownBox(node);
  const own: Rectangle | undefined = box && { min: [box.min[0], box.min[1]], max: [box.max[0], box.max[1]] };
  const children = [...(node.children?.values() ?? [])];
  const boundsOf = (areWindows: boolean): Rectangle | undefined =>
    children
      .filter((child) => Boolean(child.values.clip) === areWindows && counts(child))
      .reduce<Rectangle | undefined>((sum, child) => union(sum, withChildren(child, counts, ownBox)), undefined);
  const isClipped = children.some(({ values }) => values.clip);
  return union(nonEmpty(own), isClipped ? intersection(boundsOf(false), boundsOf(true)) : boundsOf(false));
}

const nonEmpty = (box: Rectangle | undefined): Rectangle | undefined =>
  box && box.min[0] <= box.max[0] && box.min[1] <= box.max[1] ? box : undefined;

function joined(a: Rectangle, b: Rectangle, low: typeof Math.min, high: typeof Math.min): Rectangle {
  return {
    min: [low(a.min[0], b.min[0]), low(a.min[1], b.min[1])],
    max: [high(a.max[0], b.max[0]), high(a.max[1], b.max[1])],
  };
}

export const union = (a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined =>
  a && b ? joined(a, b, Math.min, Math.max) : (a ?? b);

export const intersection = (a: Rectangle | undefined, b: Rectangle | undefined): Rectangle | undefined =>
  a && b && nonEmpty(joined(a, b, Math.max, Math.min));
