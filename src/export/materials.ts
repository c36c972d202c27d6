// keyray's materials are glTF's, so each field has a place there: in the core, or in one of Khronos's extensions.
import type { Document, Texture as GltfTexture, Material, TextureInfo } from "@gltf-transform/core";
import {
  KHRMaterialsEmissiveStrength,
  KHRMaterialsIOR,
  KHRMaterialsSpecular,
  KHRMaterialsTransmission,
  KHRMaterialsUnlit,
  KHRMaterialsVolume,
} from "@gltf-transform/extensions";
import { clamp } from "../math/vector.js";
import { DEFAULT_MATERIAL, type MaterialMaps, type MaterialValues, type UvTransform } from "../scene/material.js";
import { hasAlpha } from "../scene/texture-traits.js";
import type { ExportContext } from "./context.js";
import { keysOf, largestDifference, type Numbers } from "./keyframes.js";
import { setSampler, TextureWriter } from "./textures.js";
import { pieceTimes } from "./times.js";

export interface WrittenMaterial {
  material: Material;
  /** The sets of texture coordinates that it reads. */
  uvTransforms: (UvTransform | undefined)[];
}

/** What the mesh that has a material adds to it. */
export interface MaterialUse {
  hasVertexAlpha: boolean;
  /** Viewers that trace no rays need to be told how thick glass is. */
  thickness: number;
}

/** About half a level of eight-bit colour. */
const TOLERANCE = 0.002;

export class MaterialWriter {
  readonly textures: TextureWriter;
  private readonly known = new Map<string, WrittenMaterial>();

  constructor(private readonly context: ExportContext) {
    this.textures = new TextureWriter(context.document);
  }

  /** With no name, it is the default material. */
  add(name: string | undefined, use: MaterialUse): WrittenMaterial {
    const key = JSON.stringify([name, use.hasVertexAlpha]);
    const written = this.known.get(key) ?? this.create(name, use);
    this.known.set(key, written);
    return written;
  }

  private create(name: string | undefined, use: MaterialUse): WrittenMaterial {
    const { manager, document, animation } = this.context;
    const maps = name === undefined ? {} : manager.materialMaps(name);
    const at = (time: number): MaterialValues =>
      name === undefined ? DEFAULT_MATERIAL : manager.materialAt(name, time);
    const isStill = name === undefined || manager.isMaterialStill(name);
    const times = isStill ? [0] : pieceTimes(this.context, (from, to) => manager.materialPieces(name, from, to));
    const all = times.map(at);
    const material = document.createMaterial(name ?? "default").setDoubleSided(!maps.singleSided);

    /** Animates the property if it changes, and gives its first value. */
    function keyed(pointer: string, read: (values: MaterialValues) => Numbers): number[] {
      const keys = keysOf(times, (time) => read(at(time)), largestDifference(TOLERANCE));
      animation.animatePointer((written) => `/materials/${written.materialIndexMap.get(material)}/${pointer}`, keys);
      return [...keys[0].value];
    }
    const baseColor = keyed("pbrMetallicRoughness/baseColorFactor", ({ color, opacity }) => unit([...color, opacity]));
    material
      .setBaseColorFactor(baseColor as [number, number, number, number])
      .setMetallicFactor(keyed("pbrMetallicRoughness/metallicFactor", ({ metallic }) => [metallic])[0])
      .setRoughnessFactor(keyed("pbrMetallicRoughness/roughnessFactor", ({ roughness }) => [roughness])[0]);
    setAlphaMode(material, maps, { isFaded: all.some(({ opacity }) => opacity < 1), ...use });
    if (maps.unlit)
      material.setExtension(
        KHRMaterialsUnlit.EXTENSION_NAME,
        document.createExtension(KHRMaterialsUnlit).createUnlit(),
      );
    else addLighting({ document, material, all, keyed }, use);
    return { material, uvTransforms: this.addMaps(material, maps) };
  }

  private addMaps(material: Material, maps: MaterialMaps): WrittenMaterial["uvTransforms"] {
    const transforms: WrittenMaterial["uvTransforms"] = [];
    for (const { field, isSrgb, attach } of MAPS) {
      const texture = maps[field];
      const info = texture && attach(material, this.textures.add(texture, isSrgb));
      if (!texture || !info) continue;
      const set = transforms.findIndex((transform) => transform?.join() === texture.transform?.join());
      setSampler(info.setTexCoord(set < 0 ? transforms.push(texture.transform) - 1 : set), texture);
    }
    material.setNormalScale(maps.normalScale ?? 1);
    return transforms;
  }
}

const unit = (values: Numbers): number[] => values.map((value) => clamp(value, 0, 1));

const MAPS: readonly {
  field: "texture" | "metalRoughTexture" | "normalTexture" | "emissionTexture";
  isSrgb: boolean;
  attach(material: Material, texture: GltfTexture): TextureInfo | null;
}[] = [
  { field: "texture", isSrgb: true, attach: (to, map) => to.setBaseColorTexture(map).getBaseColorTextureInfo() },
  {
    field: "metalRoughTexture",
    isSrgb: false,
    attach: (to, map) => to.setMetallicRoughnessTexture(map).getMetallicRoughnessTextureInfo(),
  },
  { field: "normalTexture", isSrgb: false, attach: (to, map) => to.setNormalTexture(map).getNormalTextureInfo() },
  { field: "emissionTexture", isSrgb: true, attach: (to, map) => to.setEmissiveTexture(map).getEmissiveTextureInfo() },
];

/** Viewers draw blended surfaces worse than opaque ones, so only what can be seen through is blended. */
function setAlphaMode(
  material: Material,
  { alphaMode, alphaCutoff = 0.5, texture }: MaterialMaps,
  { isFaded, hasVertexAlpha }: MaterialUse & { isFaded: boolean },
): void {
  if (alphaMode === "mask") material.setAlphaMode("MASK").setAlphaCutoff(Math.max(alphaCutoff, 0));
  else if (isFaded || (alphaMode !== "opaque" && (hasVertexAlpha || hasAlpha(texture)))) material.setAlphaMode("BLEND");
}

interface Draft {
  document: Document;
  material: Material;
  /** Its values through the clip. */
  all: MaterialValues[];
  keyed(pointer: string, read: (values: MaterialValues) => Numbers): number[];
}

/** An extension is added only where a field ever leaves glTF's default. */
function addLighting({ document, material, all, keyed }: Draft, { thickness }: MaterialUse): void {
  const number = (extension: string, property: string, read: (values: MaterialValues) => number): number =>
    keyed(`extensions/${extension}/${property}`, (values) => [read(values)])[0];

  const strength = all.reduce((max, { emission }) => Math.max(max, ...emission), 1);
  const emission = keyed("emissiveFactor", (values) => unit(values.emission.map((value) => value / strength)));
  material.setEmissiveFactor(emission as [number, number, number]);
  if (strength > 1) {
    const property = document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength();
    material.setExtension(property.extensionName, property.setEmissiveStrength(strength));
  }
  if (all.some(({ specular }) => specular !== 1)) {
    const property = document.createExtension(KHRMaterialsSpecular).createSpecular();
    property.setSpecularFactor(number(property.extensionName, "specularFactor", ({ specular }) => specular));
    material.setExtension(property.extensionName, property);
  }
  if (all.some(({ ior }) => ior !== 1.5)) {
    const property = document.createExtension(KHRMaterialsIOR).createIOR();
    property.setIOR(number(property.extensionName, "ior", ({ ior }) => Math.max(ior, 1)));
    material.setExtension(property.extensionName, property);
  }
  if (all.some(({ transmission }) => transmission > 0)) {
    const property = document.createExtension(KHRMaterialsTransmission).createTransmission();
    property.setTransmissionFactor(number(property.extensionName, "transmissionFactor", (each) => each.transmission));
    material.setExtension(property.extensionName, property);
    const volume = document.createExtension(KHRMaterialsVolume).createVolume();
    material.setExtension(volume.extensionName, volume.setThicknessFactor(thickness));
  }
}
