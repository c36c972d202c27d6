import { renumber } from "../mesh/vertices.js";
import type { Accessors } from "./accessors.js";
import type { GltfFile } from "./gltf-file.js";
import { uvSetsOf } from "./materials.js";
import type { GltfPrimitive } from "./schema.js";

const [TRIANGLES, STRIP] = [4, 5];

/** A primitive's triangles and attributes, checked against each other. */
export interface Primitive {
  material?: number;
  /** This holds the material that each variant gives the primitive, by the variant's index, where that differs. */
  variants: Map<number, number>;
  /** The triangles' indices count only the vertices that they use. */
  indices: Uint32Array;
  /** Each used vertex has this row in the attributes. Primitives often share long attributes, and use only a part. */
  rows: Uint32Array;
  positions: Float32Array;
  normals?: Float32Array;
  uvs?: Float32Array;
  secondUvs?: Float32Array;
  tangents?: Float32Array;
  colors?: { values: Float32Array; size: number };
  influences: { joints: ArrayLike<number>; weights: Float32Array }[];
  targets: { positions?: Float32Array; normals?: Float32Array }[];
}

/** Reads a primitive, or returns nothing if it has no triangles. */
export function readPrimitive(
  file: GltfFile,
  accessors: Accessors,
  source: GltfPrimitive,
  where: string,
): Primitive | undefined {
  const { attributes, material, mode } = source;
  if (mode < TRIANGLES) file.warn("points and lines have no surface, and are skipped");
  if (mode < TRIANGLES || attributes.POSITION === undefined) return undefined;
  const positions = accessors.floats(attributes.POSITION, "VEC3", "positions");
  const count = positions.length / 3;
  const list =
    source.indices === undefined
      ? new Uint32Array(count).map((_, i) => i)
      : accessors.integers(source.indices, "SCALAR", "indices");
  const corners = triangleCorners(list, mode);
  if (corners.length === 0) return undefined;
  const stray = corners.find((index) => index >= count);
  if (stray !== undefined) file.fail(`${where} uses vertex ${stray}, but has only ${count}`);

  const sized = <Values extends ArrayLike<number>>(values: Values, size: number, what: string): Values =>
    values.length === count * size
      ? values
      : file.fail(`${where} has ${count} positions but ${values.length / size} ${what}`);
  const optional = (index: number | undefined, size: 2 | 3 | 4, what: string): Float32Array | undefined =>
    index === undefined ? undefined : sized(accessors.forgivingFloats(index, `VEC${size}`, what), size, what);

  const influences: Primitive["influences"] = [];
  for (let set = 0; `JOINTS_${set}` in attributes && `WEIGHTS_${set}` in attributes; set++) {
    influences.push({
      joints: sized(accessors.integers(attributes[`JOINTS_${set}`], "VEC4", "joints"), 4, "sets of joints"),
      weights: sized(accessors.forgivingFloats(attributes[`WEIGHTS_${set}`], "VEC4", "weights"), 4, "sets of weights"),
    });
  }
  const mappings = source.extensions?.KHR_materials_variants?.mappings ?? [];
  const worn = [material ?? [], mappings.map((mapping) => mapping.material)]
    .flat()
    .map((each) => file.get("materials", each));
  const [uvSet = 0, secondUvSet] = worn.map(uvSetsOf).find((sets) => sets.some(Boolean)) ?? [];
  const uvsOf = (set: number): Float32Array | undefined => {
    if (set > 0 && !(`TEXCOORD_${set}` in attributes))
      file.warn(`a map reads TEXCOORD_${set}, which its mesh lacks, so it gets TEXCOORD_0`);
    return optional(attributes[`TEXCOORD_${set}`] ?? attributes.TEXCOORD_0, 2, "UVs");
  };
  // Tangents serve only normal maps, and glTF has them ignored where there are no normals.
  const usesTangents =
    "NORMAL" in attributes &&
    worn.some((each) => each.normalTexture ?? each.extensions?.KHR_materials_clearcoat?.clearcoatNormalTexture);
  const hasTangents = usesTangents && file.json.accessors[attributes.TANGENT]?.type === "VEC4";
  if ("COLOR_1" in attributes) file.warn("vertex colours after the first set are left out");
  const colorSize = "COLOR_0" in attributes && file.get("accessors", attributes.COLOR_0).type === "VEC3" ? 3 : 4;
  const colors = optional(attributes.COLOR_0, colorSize, "colours");
  const used = renumber(corners, count);
  return {
    material,
    variants: new Map(mappings.flatMap((mapping) => mapping.variants.map((variant) => [variant, mapping.material]))),
    indices: used.indices,
    rows: used.corners.map((corner) => corners[corner]),
    positions,
    normals: optional(attributes.NORMAL, 3, "normals"),
    uvs: uvsOf(uvSet),
    secondUvs: secondUvSet === undefined ? undefined : uvsOf(secondUvSet),
    tangents: hasTangents ? optional(attributes.TANGENT, 4, "tangents") : undefined,
    colors: colors && { values: colors, size: colorSize },
    influences,
    targets: source.targets.map(({ POSITION, NORMAL }) => ({
      positions:
        POSITION === undefined
          ? undefined
          : sized(accessors.floats(POSITION, "VEC3", "morph offsets"), 3, "morph offsets"),
      normals: optional(NORMAL, 3, "morph normals"),
    })),
  };
}

function triangleCorners(list: ArrayLike<number>, mode: number): Uint32Array {
  if (mode === TRIANGLES) return new Uint32Array(list).subarray(0, list.length - (list.length % 3));
  const corners = new Uint32Array(3 * Math.max(0, list.length - 2));
  let length = 0;
  for (let i = 0; i + 2 < list.length; i++) {
    const turn = mode === STRIP ? i % 2 : 0;
    const [a, b, c] = [list[mode === STRIP ? i : 0], list[i + 1 + turn], list[i + 2 - turn]];
    // Strips are stitched together by triangles with no area.
    if (a === b || b === c || c === a) continue;
    corners[length++] = a;
    corners[length++] = b;
    corners[length++] = c;
  }
  return corners.subarray(0, length);
}
