// From a glTF material and its extensions to our fields.
import type { MaterialSpec } from "../../anim/types.js";
import type { MaterialMaps } from "../../scene/material.js";
import { clamp, clampColor, MAX_RADIANCE } from "../ranges.js";
import type { GltfMaterial, GltfTextureUse } from "./schema.js";

const ALPHA_MODES = { OPAQUE: "opaque", MASK: "mask", BLEND: "blend" } as const;
/** What an index of 1.5 reflects head-on, which `specularColor` multiplies. */
const DEFAULT_F0 = 0.04;

type MapName = keyof MaterialMaps & ("texture" | `${string}Texture`);

/** The material's maps, with those that show most first. */
export function mapsOf(material: GltfMaterial): [MapName, GltfTextureUse][] {
  const { pbrMetallicRoughness: pbr, extensions = {} } = material;
  const {
    KHR_materials_pbrSpecularGlossiness: glossy,
    KHR_materials_specular: specular,
    KHR_materials_clearcoat: coat,
    KHR_materials_sheen: sheen,
    KHR_materials_iridescence: film,
  } = extensions;
  const uses: Partial<Record<MapName, GltfTextureUse>> = {
    texture: glossy?.diffuseTexture ?? pbr.baseColorTexture,
    emissionTexture: material.emissiveTexture,
    normalTexture: material.normalTexture,
    metalRoughTexture: glossy ? undefined : pbr.metallicRoughnessTexture,
    transmissionTexture: extensions.KHR_materials_transmission?.transmissionTexture,
    specularTexture: specular?.specularTexture,
    specularColorTexture: glossy ? glossy.specularGlossinessTexture : specular?.specularColorTexture,
    clearcoatTexture: coat?.clearcoatTexture,
    clearcoatRoughnessTexture: coat?.clearcoatRoughnessTexture,
    clearcoatNormalTexture: coat?.clearcoatNormalTexture,
    sheenTexture: sheen?.sheenColorTexture,
    sheenRoughnessTexture: sheen?.sheenRoughnessTexture,
    iridescenceTexture: film?.iridescenceTexture,
    iridescenceThicknessTexture: film?.iridescenceThicknessTexture,
  };
  return Object.entries(uses).flatMap(([name, use]) => (use ? [[name as MapName, use]] : []));
}

export function materialValues(material: GltfMaterial): MaterialSpec {
  const { pbrMetallicRoughness: pbr, extensions = {}, alphaMode } = material;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const color = glossy?.diffuseFactor ?? pbr.baseColorFactor;
  const unlit = extensions.KHR_materials_unlit !== undefined;
  // An unlit material's emission is there only for players that lack the extension.
  const strength = unlit ? 0 : (extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1);
  const transmission = clamp(extensions.KHR_materials_transmission?.transmissionFactor ?? 0);
  return {
    color: clampColor(color),
    opacity: alphaMode === "OPAQUE" ? 1 : clamp(color[3]),
    metallic: glossy ? 0 : clamp(pbr.metallicFactor),
    roughness: clamp(glossy ? 1 - glossy.glossinessFactor : pbr.roughnessFactor),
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
    unlit,
    // A ray that has entered glass must meet its back faces to leave it.
    singleSided: !material.doubleSided && transmission === 0,
    ...layerValues(material),
    ...(transmission > 0 && volumeValues(material)),
  };
}

function layerValues({ extensions = {} }: GltfMaterial): MaterialSpec {
  const {
    KHR_materials_pbrSpecularGlossiness: glossy,
    KHR_materials_specular: specular,
    KHR_materials_clearcoat: coat,
    KHR_materials_sheen: sheen,
    KHR_materials_iridescence: film,
  } = extensions;
  const specularColor = glossy?.specularFactor.map((f0) => f0 / DEFAULT_F0) ?? specular?.specularColorFactor;
  return {
    ...(specularColor && { specularColor: clampColor(specularColor, MAX_RADIANCE) }),
    ...(coat && {
      clearcoat: clamp(coat.clearcoatFactor),
      clearcoatRoughness: clamp(coat.clearcoatRoughnessFactor),
      clearcoatNormalScale: coat.clearcoatNormalTexture?.scale,
    }),
    ...(sheen && { sheen: clampColor(sheen.sheenColorFactor), sheenRoughness: clamp(sheen.sheenRoughnessFactor) }),
    ...(film && {
      iridescence: clamp(film.iridescenceFactor),
      iridescenceIor: clamp(film.iridescenceIor, 1, 10),
      iridescenceThickness: Math.max(film.iridescenceThicknessMaximum, 0),
      minIridescenceThickness: Math.max(film.iridescenceThicknessMinimum, 0),
    }),
  };
}

function volumeValues({ extensions }: GltfMaterial): MaterialSpec {
  const volume = extensions?.KHR_materials_volume;
  if (!volume || volume.thicknessFactor <= 0) return { thin: true };
  const distance = volume.attenuationDistance ?? 0;
  return distance > 0 ? { attenuation: { color: clampColor(volume.attenuationColor), distance } } : {};
}

/** A specular-glossiness map has its gloss in alpha, which is turned into a roughness map. */
export function addGlossiness(spec: MaterialSpec, { extensions }: GltfMaterial): void {
  const glossy = extensions?.KHR_materials_pbrSpecularGlossiness;
  const map = spec.specularColorTexture;
  if (!glossy?.specularGlossinessTexture) return;
  if (!map || !("image" in map)) {
    // The factors are usually 1, which without their map would make a mirror.
    Object.assign(spec, { roughness: 0.5, specularColor: undefined });
    return;
  }
  const { width, height, data: texels } = map.image;
  const data = new Uint8Array(texels.length).fill(255);
  for (let i = 0; i < data.length; i += 4)
    data[i + 1] = Math.round(255 - clamp(glossy.glossinessFactor) * texels[i + 3]);
  spec.roughness = 1;
  spec.roughnessTexture = { ...map, image: { width, height, data } };
}
