// Checks of what is large, and so is kept as it is given and not copied: geometry and clips.

import { InputError } from "../../base/errors.js";
import { CAMERA_FIELDS } from "../../scene/camera.js";
import * as check from "../../scene/checks.js";
import type { Table } from "../../scene/field.js";
import type { Mesh } from "../../scene/geometry.js";
import { instancesIn } from "../../scene/instanced-mesh.js";
import { LIGHT_FIELDS } from "../../scene/light.js";
import { DEFAULT_MATERIAL, MATERIAL_VALUES } from "../../scene/material.js";
import { FIXED_SHAPES } from "../../shapes/list.js";
import type { FieldChannel, Geometry, MeshContent } from "../types.js";
import { fixedShapeGeometry } from "./shapes.js";

const geometryType = check.oneOf(...Object.keys(FIXED_SHAPES), "mesh");

export function checkGeometry(given: unknown): Geometry {
  const geometry = check.map(given, "geometry");
  const known = geometryType(geometry.type, "geometry.type");
  if (known === "mesh") return checkMeshContent(given as MeshContent);
  const { type, ...sizes } = geometry;
  return fixedShapeGeometry(known, sizes);
}

/** The least number of joints that each checked mesh needs. */
const jointCounts = new WeakMap<Mesh, number>();

function checkMeshContent(content: MeshContent): MeshContent {
  const { mesh, skin, materials } = content;
  check.map(mesh, "geometry.mesh");
  // A program cannot make an instanced mesh, and a check would make its arrays.
  const jointCount = jointCounts.get(mesh) ?? (instancesIn(mesh) ? 0 : checkMesh(mesh));
  jointCounts.set(mesh, jointCount);
  if (materials) check.list(check.text)(materials, "geometry.materials");
  if (skin) {
    const { length } = check.list(check.number)(skin.joints, "skin.joints");
    check.list(check.list(check.number, 12), length)(skin.jointFromMesh, "skin.jointFromMesh");
    if (jointCount > length) throw new InputError(`The mesh uses ${jointCount} joints, but its skin has ${length}.`);
  }
  return { ...content };
}

function checkArray(
  array: unknown,
  type: { new (length: number): unknown; name: string },
  name: string,
  count?: number,
): void {
  if (!(array instanceof type)) throw new InputError(`A mesh's ${name} must be a ${type.name}.`);
  const { length } = array as ArrayLike<number>;
  if (count === undefined ? length % 3 === 0 : length === count) return;
  throw new InputError(`A mesh's ${name} must hold ${count ?? "a multiple of 3"} numbers, not ${length}.`);
}

function largest(values: ArrayLike<number>): number {
  let most = -1;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

function checkMesh({
  positions,
  indices,
  normals,
  uvs,
  secondUvs,
  tangents,
  colors,
  materialSlots,
  influences,
  morphTargets,
}: Mesh): number {
  checkArray(positions, Float32Array, "positions");
  checkArray(indices, Uint32Array, "indices");
  const count = positions.length / 3;
  if (normals) checkArray(normals, Float32Array, "normals", 3 * count);
  if (uvs) checkArray(uvs, Float32Array, "uvs", 2 * count);
  if (secondUvs) checkArray(secondUvs, Float32Array, "secondUvs", 2 * count);
  if (tangents) checkArray(tangents, Float32Array, "tangents", 4 * count);
  if (colors) checkArray(colors, Float32Array, "colors", 4 * count);
  if (materialSlots) checkArray(materialSlots, Uint16Array, "materialSlots", indices.length / 3);
  for (const target of morphTargets ?? []) {
    checkArray(target.positions, Float32Array, "morph positions", 3 * count);
    if (target.normals) checkArray(target.normals, Float32Array, "morph normals", 3 * count);
  }
  if (!Number.isFinite(largest(positions))) throw new InputError("A mesh's positions must all be finite.");
  if (largest(indices) >= count)
    throw new InputError(`A mesh has ${count} vertices, but an index of ${largest(indices)}.`);
  if (!influences) return 0;
  checkArray(influences.joints, Uint16Array, "joints", influences.perVertex * count);
  checkArray(influences.weights, Float32Array, "weights", influences.perVertex * count);
  return influences.joints.reduce(
    (most, joint, i) => (influences.weights[i] === 0 ? most : Math.max(most, joint + 1)),
    0,
  );
}

type Widths = Record<string, number | undefined>;

function widthsOf(table: Table, prefix = ""): Widths {
  const played = Object.entries(table).filter(
    ([, { keyed, type }]) => keyed && (type === "number" || type === "color"),
  );
  return Object.fromEntries(played.map(([name, { type }]) => [prefix + name, type === "color" ? 3 : 1]));
}

const MATERIAL_WIDTHS: Widths = Object.fromEntries(
  Object.keys(MATERIAL_VALUES).map((name) => [name, [Reflect.get(DEFAULT_MATERIAL, name)].flat().length]),
);
const NODE_WIDTHS: Widths = {
  ...{ translate: 3, scale: 3, rotate: 4, weights: undefined, visible: 1 },
  ...widthsOf(LIGHT_FIELDS, "light."),
  ...widthsOf(CAMERA_FIELDS, "camera."),
};

export function checkChannel(channel: FieldChannel): void {
  const { field, interpolation, times, values } = channel;
  const widths = channel.material === undefined ? NODE_WIDTHS : MATERIAL_WIDTHS;
  check.oneOf(...Object.keys(widths))(field, "A channel's field");
  check.oneOf("step", "linear", "cubic")(interpolation, "A channel's interpolation");
  if (!check.isList(times) || !check.isList(values) || times.length === 0) {
    throw new InputError("A channel needs a list of times, with at least one, and a list of values.");
  }
  const width = values.length / times.length / (interpolation === "cubic" ? 3 : 1);
  if (!Number.isInteger(width) || width !== (widths[field] ?? width)) {
    throw new InputError(
      `A ${interpolation} channel of ${field} cannot have ${values.length} values for ${times.length} times.`,
    );
  }
  if (!Number.isFinite(largest(times) + largest(values)))
    throw new InputError("A channel's numbers must all be finite.");
  for (let i = 1; i < times.length; i++) {
    if (times[i] < times[i - 1])
      throw new InputError(`A channel's times run backwards, from ${times[i - 1]} to ${times[i]}.`);
  }
}
