import type { Model } from "../model.js";
import type { ReadContext } from "../reading.js";
import { Accessors } from "./accessors.js";
import { readClips } from "./clips.js";
import { GltfFile } from "./gltf-file.js";
import { readMaterials } from "./materials.js";
import { Meshes } from "./meshes.js";
import { readNodes } from "./nodes.js";
import { warnOfUnreadParts } from "./unread-parts.js";

/** The default scene of a .gltf or .glb file. Every index, length and number in the result has been checked. */
export async function readGltf(path: string, context: ReadContext): Promise<Model> {
  const file = await GltfFile.open(path, context);
  const accessors = await Accessors.decode(file);
  const meshes = new Meshes(file, accessors);
  const scene = readNodes(file, accessors, meshes);
  if (scene.meshIndices.size === 0) file.warn("the model's scene has no triangles");
  const clips = readClips(file, accessors, scene, meshes.materialKeys);
  warnOfUnreadParts(file);
  const variants = file.json.extensions?.KHR_materials_variants?.variants.map(({ name }) => name);
  return { file: path, variants, nodes: scene.nodes, materials: await readMaterials(file, meshes.materialKeys), clips };
}
