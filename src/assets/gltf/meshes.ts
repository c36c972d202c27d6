import { LIMITS } from "../../base/limits.js";
import type { Mesh } from "../../scene/geometry.js";
import { normalizeAll } from "../mesh/normals.js";
import { MAX_MATERIAL_SLOTS, MOST_NUMBERS } from "../model.js";
import { clamp } from "../ranges.js";
import type { Accessors } from "./accessors.js";
import { refuseAbove } from "./declared-sizes.js";
import type { GltfFile } from "./gltf-file.js";
import type { MaterialKey } from "./materials.js";
import { type Primitive, readPrimitive } from "./primitives.js";

export interface MergedMesh {
  mesh: Mesh;
  /**
   * Each slot's material has this index in `Meshes.materialKeys`. It is absent if no primitive has a material or
   * colours.
   */
  materials?: number[];
  /** Each variant that changes a material has a list like `materials`, under the variant's index. */
  variants?: Map<number, number[]>;
  /** How many joints a skin must have to drive it. */
  jointCount: number;
}

/** Merges each glTF mesh's primitives into one mesh, once, when a node asks for it. */
export class Meshes {
  private readonly materialPlaces = new Map<MaterialKey, number>();
  private readonly merged = new Map<number, MergedMesh | undefined>();
  private triangles = 0;
  private numbers = 0;

  constructor(
    private readonly file: GltfFile,
    private readonly accessors: Accessors,
  ) {}

  /** The materials of the meshes asked for so far. A material that nothing wears must not count as a light. */
  get materialKeys(): MaterialKey[] {
    return [...this.materialPlaces.keys()];
  }

  /** Returns a merged mesh, or nothing if it has no triangles. */
  get(index: number): MergedMesh | undefined {
    if (!this.merged.has(index)) this.merged.set(index, this.merge(index));
    return this.merged.get(index);
  }

  private merge(index: number): MergedMesh | undefined {
    const { file } = this;
    const parts = file.get("meshes", index).primitives.flatMap((source, i) => {
      const part = readPrimitive(file, this.accessors, source, `meshes[${index}].primitives[${i}]`);
      this.triangles += (part?.indices.length ?? 0) / 3;
      refuseAbove(file, this.triangles, LIMITS.triangles, "triangles or more");
      return part ?? [];
    });
    if (parts.length === 0) return undefined;
    const sets = parts.reduce((most, part) => Math.max(most, part.influences.length), 0);
    const targets = parts.reduce((most, part) => Math.max(most, part.targets.length), 0);
    this.numbers += vertexCount(parts) * (8 * sets + 6 * targets);
    refuseAbove(file, this.numbers, MOST_NUMBERS, "numbers in its skins and morph targets");

    const mesh = mergeSurfaces(parts);
    if (sets > 0) mesh.influences = mergeInfluences(parts, sets);
    if (targets > 0)
      mesh.morphTargets = Array.from({ length: targets }, (_, target) => ({
        positions:
          concatenate(parts, 3, (part) => part.targets[target]?.positions) ?? new Float32Array(mesh.positions.length),
        normals: mesh.normals && concatenate(parts, 3, (part) => part.normals && part.targets[target]?.normals),
      }));
    const jointCount = mesh.influences?.joints.reduce((most, joint) => Math.max(most, joint + 1), 0) ?? 0;
    return { mesh, ...this.assignSlots(mesh, parts), jointCount };
  }

  private assignSlots(mesh: Mesh, parts: Primitive[]): Pick<MergedMesh, "materials" | "variants"> {
    const ownKey = (part: Primitive): MaterialKey => part.material ?? (part.colors ? "vertex-colors" : "default");
    // Parts share a slot if they have the same material in every variant.
    const keys = parts.map((part) => `${ownKey(part)} ${[...part.variants]}`);
    if (parts.every((part) => ownKey(part) === "default" && part.variants.size === 0)) return {};
    const wearers = new Map(keys.map((key, i) => [key, parts[i]]));
    const slots = new Map([...wearers.keys()].map((key, slot) => [key, slot]));
    refuseAbove(this.file, slots.size, MAX_MATERIAL_SLOTS, "materials on one mesh");
    if (slots.size > 1) {
      mesh.materialSlots = new Uint16Array(mesh.indices.length / 3);
      let end = 0;
      for (const [i, { indices }] of parts.entries()) {
        end += indices.length / 3;
        mesh.materialSlots.fill(slots.get(keys[i]) ?? 0, end - indices.length / 3, end);
      }
    }
    const placesIn = (variant: number): number[] =>
      [...wearers.values()].map((part) => {
        const key = part.variants.get(variant) ?? ownKey(part);
        const place = this.materialPlaces.get(key) ?? this.materialPlaces.size;
        this.materialPlaces.set(key, place);
        return place;
      });
    const materials = placesIn(-1);
    const variants = new Set(parts.flatMap((part) => [...part.variants.keys()]));
    return variants.size === 0
      ? { materials }
      : { materials, variants: new Map([...variants].map((each) => [each, placesIn(each)])) };
  }
}

function vertexCount(parts: Primitive[]): number {
  return parts.reduce((sum, part) => sum + part.rows.length, 0);
}

/** Copies `size` numbers for each of a part's vertices to every `stride`th place of `into`, from `start` on. */
function copyRows(
  values: ArrayLike<number>,
  size: number,
  rows: Uint32Array,
  into: Float32Array | Uint16Array,
  start: number,
  stride: number,
): void {
  for (let vertex = 0; vertex < rows.length; vertex++) {
    for (let i = 0; i < size; i++) into[start + vertex * stride + i] = values[rows[vertex] * size + i];
  }
}

/** Joins one attribute of all the parts. A part without it gives zeros, and if no part has it, there is no result. */
function concatenate(
  parts: Primitive[],
  size: number,
  pick: (part: Primitive) => Float32Array | undefined,
): Float32Array | undefined {
  if (!parts.some(pick)) return undefined;
  const all = new Float32Array(vertexCount(parts) * size);
  let start = 0;
  for (const part of parts) {
    const values = pick(part);
    if (values) copyRows(values, size, part.rows, all, start, size);
    start += part.rows.length * size;
  }
  return all;
}

function mergeSurfaces(parts: Primitive[]): Mesh {
  const count = vertexCount(parts);
  const positions = new Float32Array(count * 3);
  const indices = new Uint32Array(parts.reduce((sum, part) => sum + part.indices.length, 0));
  const colors = parts.some((part) => part.colors) ? new Float32Array(count * 4).fill(1) : undefined;
  let firstVertex = 0;
  let corner = 0;
  for (const part of parts) {
    for (const index of part.indices) indices[corner++] = firstVertex + index;
    copyRows(part.positions, 3, part.rows, positions, firstVertex * 3, 3);
    if (colors && part.colors) copyRows(part.colors.values, part.colors.size, part.rows, colors, firstVertex * 4, 4);
    firstVertex += part.rows.length;
  }
  const normals = concatenate(parts, 3, (part) => part.normals);
  const uvs = concatenate(parts, 2, (part) => part.uvs);
  const secondUvs = concatenate(parts, 2, (part) => part.secondUvs);
  const tangents = concatenate(parts, 4, (part) => part.tangents);
  return {
    positions,
    indices,
    normals: normals && normalizeAll(normals),
    uvs,
    ...(secondUvs && { secondUvs }),
    ...(tangents && { tangents }),
    colors: colors?.map((value) => clamp(value)),
  };
}

function mergeInfluences(parts: Primitive[], sets: number): Mesh["influences"] {
  const perVertex = 4 * sets;
  const weights = new Float32Array(vertexCount(parts) * perVertex);
  const joints = new Uint16Array(weights.length);
  let start = 0;
  for (const { influences, rows } of parts) {
    for (const [set, influence] of influences.entries()) {
      copyRows(influence.joints, 4, rows, joints, start + 4 * set, perVertex);
      copyRows(influence.weights, 4, rows, weights, start + 4 * set, perVertex);
    }
    start += rows.length * perVertex;
  }
  for (let first = 0; first < weights.length; first += perVertex) {
    let sum = 0;
    for (let i = first; i < first + perVertex; i++) sum += Math.max(0, weights[i]);
    for (let i = first; i < first + perVertex; i++) {
      // A joint with no weight may be any number at all.
      if (weights[i] > 0) weights[i] /= sum;
      else weights[i] = joints[i] = 0;
    }
    if (sum === 0) weights[first] = 1;
  }
  return { perVertex, joints, weights };
}
