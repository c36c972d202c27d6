// What a file declares is checked against what it holds, and against the limits, before anything is allocated for it.
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { MOST_NUMBERS } from "../model.js";
import type { GltfFile } from "./gltf-file.js";
import type { GltfAccessor } from "./schema.js";

export const COMPONENTS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 } as const;
const COMPONENT_BYTES = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 } as const;
const TRIANGLES = 4;

export function refuseAbove(file: GltfFile, count: number, limit: number, unit: string): void {
  if (count > limit) file.fail(`the model has ${formatCount(count)} ${unit}, past the limit of ${formatCount(limit)}`);
}

export function checkDeclaredSizes(file: GltfFile): void {
  const { accessors, bufferViews, meshes } = file.json;
  let triangles = 0;
  for (const { mode, indices, attributes } of meshes.flatMap((mesh) => mesh.primitives)) {
    if (mode < TRIANGLES || attributes.POSITION === undefined) continue;
    const { count } = file.get("accessors", indices ?? attributes.POSITION);
    triangles += mode === TRIANGLES ? Math.floor(count / 3) : Math.max(0, count - 2);
  }
  refuseAbove(file, triangles, LIMITS.triangles, "triangles");
  const numbers = accessors.reduce((sum, { count, type }) => sum + count * COMPONENTS[type], 0);
  refuseAbove(file, numbers, MOST_NUMBERS, "numbers in its accessors");

  let unpackedBytes = 0;
  for (const [index, view] of bufferViews.entries()) {
    const packed = view.extensions?.EXT_meshopt_compression;
    file.bytesOf(packed ?? view, `bufferViews[${index}]`);
    if (!packed) continue;
    unpackedBytes += packed.count * packed.byteStride;
    if (packed.count * packed.byteStride < view.byteLength)
      file.fail(`bufferViews[${index}] is longer than its packed data`);
  }
  refuseAbove(file, unpackedBytes, 4 * MOST_NUMBERS, "bytes of unpacked data");

  for (const [index, accessor] of accessors.entries()) {
    const { sparse } = accessor;
    const parts = sparse
      ? [
          accessor,
          { ...accessor, ...sparse.values, count: sparse.count },
          { ...accessor, ...sparse.indices, count: sparse.count, type: "SCALAR" as const },
        ]
      : [accessor];
    const fits = parts.every((part) => fitsView(file, part)) && (sparse?.count ?? 0) <= accessor.count;
    if (!fits) file.fail(`accessors[${index}] does not fit in its buffer view`);
  }
}

function fitsView(file: GltfFile, { bufferView, byteOffset, count, type, componentType }: GltfAccessor): boolean {
  if (bufferView === undefined) return true;
  const size = COMPONENTS[type] * COMPONENT_BYTES[componentType];
  const { byteLength, byteStride = size } = file.get("bufferViews", bufferView);
  return count === 0 || (byteStride >= size && byteOffset + (count - 1) * byteStride + size <= byteLength);
}
