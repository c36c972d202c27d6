import type { MaterialSpec } from "../../anim/types.js";
import type { Image, ImageTexture, TextureWrap } from "../../scene/material.js";
import { decodeImage } from "../images/decode.js";
import type { ModelMaterial } from "../model.js";
import { clamp, clampColor, MAX_RADIANCE } from "../ranges.js";
import { UnreadableFile } from "../reading.js";
import { quote } from "../text.js";
import type { GltfFile } from "./gltf-file.js";
import type { GltfMaterial, GltfTextureUse } from "./schema.js";

const NEAREST = 9728;
const WRAPS: Readonly<Record<number, TextureWrap>> = { 33071: "clamp", 33648: "mirror" };
const ALPHA_MODES = { OPAQUE: "opaque", MASK: "mask", BLEND: "blend" } as const;

type MapName = "texture" | "normalTexture" | "metalRoughTexture" | "emissionTexture";

/** The material's maps, with the one that shows most first. */
function mapsOf({
  pbrMetallicRoughness: pbr,
  normalTexture,
  emissiveTexture,
  extensions,
}: GltfMaterial): [MapName, GltfTextureUse][] {
  const uses: [MapName, GltfTextureUse | undefined][] = [
    ["texture", pbr.baseColorTexture ?? extensions?.KHR_materials_pbrSpecularGlossiness?.diffuseTexture],
    ["emissionTexture", emissiveTexture],
    ["normalTexture", normalTexture],
    ["metalRoughTexture", pbr.metallicRoughnessTexture],
  ];
  return uses.flatMap(([name, use]) => (use ? [[name, use]] : []));
}

function uvSetOfUse(use: GltfTextureUse): number {
  return use.extensions?.KHR_texture_transform?.texCoord ?? use.texCoord;
}

/** A mesh has one set of UVs, so it takes the one that its material's chief map reads. */
export function uvSetOf(material: GltfMaterial): number {
  const [chief] = mapsOf(material);
  return chief ? uvSetOfUse(chief[1]) : 0;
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
      if (uvSetOfUse(use) === uvSetOf(material)) spec[mapName] = await readTexture(file, use, images);
      else file.warn(`a map of the material ${quote(name)} is left out, since it needs a second set of UVs`);
    }
    // Without its map, a glow that was meant for a few spots would cover the whole surface.
    if (material.emissiveTexture && !spec.emissionTexture) spec.emission = [0, 0, 0];
    materials.push({ name, spec });
  }
  return materials;
}

function materialValues(material: GltfMaterial): MaterialSpec {
  const { pbrMetallicRoughness: pbr, extensions = {}, alphaMode } = material;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const color = glossy?.diffuseFactor ?? pbr.baseColorFactor;
  const glossyRoughness = glossy && (glossy.specularGlossinessTexture ? 0.5 : 1 - glossy.glossinessFactor);
  const strength = extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1;
  const transmission = clamp(extensions.KHR_materials_transmission?.transmissionFactor ?? 0);
  return {
    color: clampColor(color),
    opacity: alphaMode === "OPAQUE" ? 1 : clamp(color[3]),
    metallic: glossy ? 0 : clamp(pbr.metallicFactor),
    roughness: clamp(glossyRoughness ?? pbr.roughnessFactor),
    specular: clamp(extensions.KHR_materials_specular?.specularFactor ?? 1),
    transmission,
    // The extension lets 0 stand for infinity.
    ior: clamp((extensions.KHR_materials_ior?.ior ?? 1.5) || 10, 1, 10),
    emission: clampColor(
      material.emissiveFactor.map((value) => value * strength),
      MAX_RADIANCE,
    ),
    normalScale: material.normalTexture?.scale,
    alphaMode: ALPHA_MODES[alphaMode],
    alphaCutoff: material.alphaCutoff,
    unlit: extensions.KHR_materials_unlit !== undefined,
    // A ray that has entered glass must meet its back faces to leave it.
    singleSided: !material.doubleSided && transmission === 0,
  };
}

async function readTexture(
  file: GltfFile,
  use: GltfTextureUse,
  images: Map<number, Image | undefined>,
): Promise<ImageTexture | undefined> {
  const { source, sampler, extensions } = file.get("textures", use.index);
  const index = extensions?.EXT_texture_webp?.source ?? source ?? extensions?.KHR_texture_basisu?.source;
  if (index === undefined) return undefined;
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
