import type { Image, ImageTexture, TextureWrap } from "../../scene/material.js";
import { decodeImage } from "../images/decode.js";
import type { ModelMaterial } from "../model.js";
import { UnreadableFile } from "../reading.js";
import { quote } from "../text.js";
import type { GltfFile } from "./gltf-file.js";
import { addGlossiness, mapsOf, materialValues } from "./material-values.js";
import type { GltfMaterial, GltfTextureUse } from "./schema.js";

const NEAREST = 9728;
const WRAPS: Readonly<Record<number, TextureWrap>> = { 33071: "clamp", 33648: "mirror" };

/** The sets of UVs that are a mesh's `uvs` and `secondUvs`: 0 and 1, unless the material's maps read a later one. */
export function uvSetsOf(material: GltfMaterial): number[] {
  const sets = [...new Set(mapsOf(material).map(([, use]) => uvSetOfUse(use)))];
  return sets.some((set) => set > 1) ? sets.slice(0, 2) : sets.includes(1) ? [0, 1] : [0];
}

function uvSetOfUse(use: GltfTextureUse): number {
  return use.extensions?.KHR_texture_transform?.texCoord ?? use.texCoord;
}

/** A material's index in the file, or which stand-in a primitive without one gets. */
export type MaterialKey = number | "default" | "vertex-colors";

export async function readMaterials(file: GltfFile, keys: readonly MaterialKey[]): Promise<ModelMaterial[]> {
  const images = new Map<number, Image | undefined>();
  const materials: ModelMaterial[] = [];
  for (const key of keys) {
    if (typeof key === "string") {
      materials.push({ name: key, spec: key === "default" ? {} : { color: [1, 1, 1] } });
      continue;
    }
    const material = file.get("materials", key);
    const name = material.name || `material${key}`;
    const spec = materialValues(material);
    for (const [mapName, use] of mapsOf(material)) {
      const uvSet = uvSetsOf(material).indexOf(uvSetOfUse(use));
      if (uvSet < 0) file.warn(`a map of the material ${quote(name)} is left out, since it needs a third set of UVs`);
      const texture = uvSet < 0 ? undefined : await readTexture(file, use, images);
      if (texture) spec[mapName] = uvSet === 1 ? { ...texture, uvSet } : texture;
    }
    addGlossiness(spec, material);
    // Without its map, a glow that was meant for a few spots would cover the whole surface.
    if (material.emissiveTexture && !spec.emissionTexture) spec.emission = [0, 0, 0];
    materials.push({ name, spec });
  }
  return materials;
}

async function readTexture(
  file: GltfFile,
  use: GltfTextureUse,
  images: Map<number, Image | undefined>,
): Promise<ImageTexture | undefined> {
  const { source, sampler, extensions } = file.get("textures", use.index);
  const index = extensions?.EXT_texture_webp?.source ?? source ?? extensions?.KHR_texture_basisu?.source;
  if (index === undefined) {
    file.warn(`textures[${use.index}] is left out: it has no image of a kind that is read`);
    return undefined;
  }
  if (!images.has(index)) images.set(index, await readImage(file, index));
  const image = images.get(index);
  if (!image) return undefined;
  const { magFilter, wrapS = 0, wrapT = 0 } = sampler === undefined ? {} : file.get("samplers", sampler);
  const texture: ImageTexture = { image, wrap: [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] };
  if (magFilter === NEAREST) texture.filter = "nearest";
  if (use.extensions?.KHR_texture_transform) {
    const { offset, rotation, scale } = use.extensions.KHR_texture_transform;
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
    texture.transform = [cos * scale[0], sin * scale[1], offset[0], -sin * scale[0], cos * scale[1], offset[1]];
  }
  return texture;
}

async function readImage(file: GltfFile, index: number): Promise<Image | undefined> {
  const { uri, bufferView } = file.get("images", index);
  const what = `images[${index}]`;
  const source =
    bufferView === undefined
      ? file.resolve(uri ?? file.fail(`${what} has no data`))
      : file.bytesOf(file.get("bufferViews", bufferView), what);
  try {
    return await (typeof source === "string" ? file.context.image(source) : decodeImage(source, file.path, what));
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    file.warn(`the texture ${quote(uri ?? what)} is left out: ${error.reason}`);
    return undefined;
  }
}
