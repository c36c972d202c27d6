// A mesh's triangles as glTF primitives, within the rules that glTF has and keyray's meshes do not.
import type { Accessor, Document, GLTF, Primitive } from "@gltf-transform/core";
import { clamp, norm } from "../math/vector.js";
import type { Mesh } from "../scene/geometry.js";
import type { UvTransform } from "../scene/material.js";

/** Triangles that share a material, and that are all smooth or all flat. */
export interface TriangleGroup {
  slot: number;
  isFlat: boolean;
  /** The mesh's numbers for the vertices that it uses. */
  vertices: number[];
  /** Into `vertices`. */
  indices: number[];
}

export interface UvSet {
  /** Whether it is made from the mesh's `secondUvs`. */
  isSecond: boolean;
  /** It is applied here, so that no viewer needs an extension. */
  transform?: UvTransform;
}

export interface PrimitiveOptions {
  hasColors: boolean;
  isSkinned: boolean;
  uvSets: readonly UvSet[];
}

/** glTF has no zero normals: a primitive is flat if it has none at all. */
export function triangleGroups({ indices, normals, materialSlots }: Mesh, slotCount: number): TriangleGroup[] {
  const groups = new Map<number, TriangleGroup & { numbers: Map<number, number> }>();
  const hasNormal = (vertex: number): boolean =>
    normals !== undefined && norm(normals[3 * vertex], normals[3 * vertex + 1], normals[3 * vertex + 2]) > 0;
  for (let at = 0; at < indices.length; at += 3) {
    const slot = Math.min(materialSlots?.[at / 3] ?? 0, slotCount - 1);
    const isFlat = !(hasNormal(indices[at]) && hasNormal(indices[at + 1]) && hasNormal(indices[at + 2]));
    const key = 2 * slot + Number(isFlat);
    let group = groups.get(key);
    if (!group) {
      group = { slot, isFlat, vertices: [], indices: [], numbers: new Map() };
      groups.set(key, group);
    }
    for (let corner = at; corner < at + 3; corner++) {
      const vertex = indices[corner];
      const number = group.numbers.get(vertex) ?? group.vertices.push(vertex) - 1;
      group.numbers.set(vertex, number);
      group.indices.push(number);
    }
  }
  return Array.from(groups.values(), ({ numbers: _, ...group }) => group);
}

/** It has no material yet. */
export function createPrimitive(
  document: Document,
  mesh: Mesh,
  { vertices, indices, isFlat }: TriangleGroup,
  options: PrimitiveOptions,
): Primitive {
  const accessor = (type: GLTF.AccessorType, array: Parameters<Accessor["setArray"]>[0]): Accessor =>
    document.createAccessor().setType(type).setArray(array);
  function gather(source: Float32Array | undefined, width: number): Float32Array<ArrayBuffer> {
    const values = new Float32Array(width * vertices.length);
    if (!source) return values;
    for (let i = 0; i < values.length; i++) values[i] = source[width * vertices[Math.floor(i / width)] + (i % width)];
    return values;
  }
  const primitive = document
    .createPrimitive()
    .setIndices(accessor("SCALAR", vertices.length < 0xffff ? Uint16Array.from(indices) : Uint32Array.from(indices)))
    .setAttribute("POSITION", accessor("VEC3", gather(mesh.positions, 3)));
  if (!isFlat) primitive.setAttribute("NORMAL", accessor("VEC3", unitVectors(gather(mesh.normals, 3))));
  const tangents = mesh.tangents && !isFlat ? unitVectors(gather(mesh.tangents, 4), 4) : undefined;
  // A viewer makes its own where there are none, and glTF allows none of length zero.
  if (tangents?.every(Number.isFinite)) primitive.setAttribute("TANGENT", accessor("VEC4", tangents));
  for (const [set, { isSecond, transform }] of options.uvSets.entries()) {
    primitive.setAttribute(
      `TEXCOORD_${set}`,
      accessor("VEC2", transformUvs(gather((isSecond && mesh.secondUvs) || mesh.uvs, 2), transform)),
    );
  }
  if (options.hasColors && mesh.colors) {
    const colors = gather(mesh.colors, 4).map((value) => clamp(value, 0, 1));
    primitive.setAttribute("COLOR_0", accessor("VEC4", colors));
  }
  if (options.isSkinned && mesh.influences) {
    for (const [set, { joints, weights }] of influenceSets(mesh.influences, vertices).entries()) {
      primitive.setAttribute(`JOINTS_${set}`, accessor("VEC4", joints));
      primitive.setAttribute(`WEIGHTS_${set}`, accessor("VEC4", weights));
    }
  }
  const morphsNormals = !isFlat && mesh.morphTargets?.some(({ normals }) => normals);
  for (const [index, { positions, normals }] of (mesh.morphTargets ?? []).entries()) {
    const target = document.createPrimitiveTarget(String(index));
    target.setAttribute("POSITION", accessor("VEC3", gather(positions, 3)));
    if (morphsNormals) target.setAttribute("NORMAL", accessor("VEC3", gather(normals, 3)));
    primitive.addTarget(target);
  }
  return primitive;
}

/** A fourth number is a sign. */
function unitVectors(values: Float32Array<ArrayBuffer>, width = 3): Float32Array<ArrayBuffer> {
  for (let at = 0; at < values.length; at += width) {
    if (width === 4) values[at + 3] = values[at + 3] < 0 ? -1 : 1;
    const size = norm(values[at], values[at + 1], values[at + 2]);
    for (let i = at; i < at + 3; i++) values[i] /= size;
  }
  return values;
}

function transformUvs(uvs: Float32Array<ArrayBuffer>, m: UvTransform | undefined): Float32Array<ArrayBuffer> {
  if (!m) return uvs;
  for (let at = 0; at < uvs.length; at += 2) {
    [uvs[at], uvs[at + 1]] = [m[0] * uvs[at] + m[1] * uvs[at + 1] + m[2], m[3] * uvs[at] + m[4] * uvs[at + 1] + m[5]];
  }
  return uvs;
}

/** In fours, heaviest first, because most viewers read only the first four. glTF lets a vertex name a joint only once. */
function influenceSets(
  { perVertex, joints, weights }: NonNullable<Mesh["influences"]>,
  vertices: readonly number[],
): { joints: Uint16Array<ArrayBuffer>; weights: Float32Array<ArrayBuffer> }[] {
  const sets: ReturnType<typeof influenceSets> = [];
  for (const [number, vertex] of vertices.entries()) {
    const merged = new Map<number, number>();
    let total = 0;
    for (let at = vertex * perVertex; at < (vertex + 1) * perVertex; at++) {
      if (weights[at] <= 0) continue;
      merged.set(joints[at], (merged.get(joints[at]) ?? 0) + weights[at]);
      total += weights[at];
    }
    for (const [rank, [joint, weight]] of [...merged].sort((a, b) => b[1] - a[1]).entries()) {
      sets[rank >> 2] ??= {
        joints: new Uint16Array(4 * vertices.length),
        weights: new Float32Array(4 * vertices.length),
      };
      sets[rank >> 2].joints[4 * number + (rank & 3)] = joint;
      sets[rank >> 2].weights[4 * number + (rank & 3)] = weight / total;
    }
  }
  return sets;
}
