// EXT_mesh_gpu_instancing: a node's mesh, drawn once for each row of some accessors.
import { LIMITS } from "../../base/limits.js";
import type { ModelNode } from "../model.js";
import type { Accessors } from "./accessors.js";
import { refuseAbove } from "./declared-sizes.js";
import type { GltfFile } from "./gltf-file.js";

/** Each copy's placement within the node, or nothing if it has no copies. The model has `nodesSoFar` nodes already. */
export function readInstances(
  file: GltfFile,
  accessors: Accessors,
  node: number,
  nodesSoFar: number,
): ModelNode["fields"][] | undefined {
  const attributes = file.json.nodes[node].extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  const [count, ...others] = new Set(Object.values(attributes).map((index) => file.get("accessors", index).count));
  if (count === undefined) return undefined;
  if (others.length > 0) file.fail(`the instances of nodes[${node}] have attributes of different lengths`);
  refuseAbove(file, nodesSoFar + count, LIMITS.nodes, "nodes and instances");
  const read = (name: string, type: "VEC3" | "VEC4"): Float32Array | undefined =>
    name in attributes ? accessors.floats(attributes[name], type, "instances' placements") : undefined;
  const [translations, rotations, scales] = [
    read("TRANSLATION", "VEC3"),
    read("ROTATION", "VEC4"),
    read("SCALE", "VEC3"),
  ];

  return Array.from({ length: count }, (_, i) => {
    const fields: ModelNode["fields"] = {};
    if (translations) fields.translate = [translations[3 * i], translations[3 * i + 1], translations[3 * i + 2]];
    if (scales) fields.scale = [scales[3 * i], scales[3 * i + 1], scales[3 * i + 2]];
    if (rotations) {
      const [x, y, z, w] = rotations.subarray(4 * i, 4 * i + 4);
      const length = Math.hypot(x, y, z, w);
      if (!(length > 1e-6)) file.fail(`the rotation of instance ${i} of nodes[${node}] is a zero quaternion`);
      fields.rotate = { quaternion: [x / length, y / length, z / length, w / length] };
    }
    return fields;
  });
}
