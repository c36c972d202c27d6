// Shapes are given as numbers, and kept as meshes, so that no client needs to know them.

import { identityOf, MeshCache } from "../../meshes/mesh-cache.js";
import type { ParametricMesh } from "../../meshes/parametric.js";
import type * as check from "../../scene/checks.js";
import { type Field, rowsWhere, withDefaults } from "../../scene/field.js";
import type { Mesh, Shape } from "../../scene/geometry.js";
import { checksOf, unknownField, type Values } from "../../scene/table-checks.js";
import type { KeyedShape } from "../../shapes/kind.js";
import { FIXED_SHAPES, KEYED_SHAPES } from "../../shapes/list.js";
import type { FieldName, Geometry, MeshContent } from "../types.js";
import type { NodeRecord } from "./records.js";
import { holderOf } from "./tree.js";

export type KeyedShapeName = keyof typeof KEYED_SHAPES;

export const KEYED_SHAPE_NAMES = Object.keys(KEYED_SHAPES) as KeyedShapeName[];

export interface Parametric {
  /** The keyed shape whose fields move the vertices. Without one, the node's time moves them. */
  kind?: KeyedShapeName;
  shape: ParametricMesh;
}

/** Gives a shape's keyed fields in order, each with the name of its track, such as `tube.draw`. */
export const keyedFieldsOf = (kind: KeyedShapeName): { name: FieldName; row: Field }[] =>
  Object.entries<Field>(KEYED_SHAPES[kind].fields)
    .filter(([, row]) => row.keyed)
    .map(([name, row]) => ({ name: `${kind}.${name}` as FieldName, row }));

export const canNameNode = (row: Field): boolean =>
  row.type === "either" && row.forms.some(({ type }) => type === "node");

/** The shapes' fields that may name a node in the place of a point. */
export const SHAPE_TARGETS = KEYED_SHAPE_NAMES.flatMap(keyedFieldsOf).flatMap(({ name, row }) =>
  canNameNode(row) ? name : [],
);

const meshes = new MeshCache();
const roundedShapes = new WeakMap<Mesh, Shape>();
const parametrics = new WeakMap<Mesh, Parametric>();

/** What moves the vertices of a keyed shape, or of one that uses the time. */
export const parametricOf = (geometry: Geometry | undefined): Parametric | undefined =>
  geometry?.type === "mesh" ? parametrics.get(geometry.mesh) : undefined;

/** The shape that a mesh was made for, if it is a primitive with rounded edges. */
export const roundedShapeOf = (mesh: Mesh): Shape | undefined => roundedShapes.get(mesh);

function remembered(parametric: Parametric): Mesh {
  parametrics.set(parametric.shape.mesh, parametric);
  return parametric.shape.mesh;
}

const FIXED_CHECKS = new Map(
  Object.entries(FIXED_SHAPES).map(([type, { fields, checks }]) => [type, checksOf(fields, checks)]),
);

/** Checks a shape's fields, and gives its mesh. A shape that the kernel traces exactly stays as it is. */
export function fixedShapeGeometry(type: string, given: Values): Geometry {
  const { fields, needs, isPrimitive, mesh: meshOf } = FIXED_SHAPES[type];
  const checks = FIXED_CHECKS.get(type) ?? new Map<string, check.Check<unknown>>();
  for (const name of Object.keys(given)) if (!checks.has(name)) unknownField(name, checks.keys());
  const sizes = isPrimitive ? given : withDefaults<Values>(fields, given);
  const values: Values = { type };
  for (const [name, each] of checks) {
    const { required, default: fallback } = fields[name];
    if (required || name === needs || (fallback ?? sizes[name]) !== undefined)
      values[name] = each(sizes[name], `A ${type}'s ${name}`);
  }
  if (!meshOf) return values as Shape;
  const make = (): Mesh | undefined => {
    const made = meshOf(values);
    return made && "vertices" in made ? remembered({ shape: made }) : made;
  };
  // A function cannot be part of a key, so a shape that has one shares no mesh.
  const hasFunction = Object.values(values).some((value) => typeof value === "function");
  const mesh = hasFunction ? make() : meshes.get(JSON.stringify(values), make);
  if (mesh && isPrimitive) roundedShapes.set(mesh, values as Shape);
  return mesh ? { type: "mesh", mesh } : (values as Shape);
}

/** Gives the fields of a node's shape that cannot be keyed, with their defaults. Its values name them as `tube.radius` does. */
export function fixedFieldsOf<Fields>(kind: KeyedShapeName, values: Values): Fields {
  const fixed = rowsWhere(KEYED_SHAPES[kind].fields, ({ keyed }) => !keyed);
  return withDefaults(fixed, Object.fromEntries(Object.keys(fixed).map((name) => [name, values[`${kind}.${name}`]])));
}

export function keyedShapeGeometry(kind: KeyedShapeName, values: Values): MeshContent {
  const shape: KeyedShape<object> = KEYED_SHAPES[kind];
  const given = fixedFieldsOf<object>(kind, values);
  const key = JSON.stringify(given, (_, value) => (typeof value === "function" ? identityOf(value) : value));
  return { type: "mesh", mesh: meshes.get(`${kind} ${key}`, () => remembered({ kind, shape: shape.mesh(given) })) };
}

/** The axes in whose units a node is placed, if any. A node that has a `place` or a `pin` goes its own way. */
export function axesAbove(node: NodeRecord): NodeRecord | undefined {
  const holder = holderOf(node);
  if (parametricOf(holder?.geometry)?.kind !== "axes") return undefined;
  const { inline, place, pin } = node.values;
  return inline || place !== undefined || pin !== undefined ? undefined : holder;
}
