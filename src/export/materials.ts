// keyray's materials are glTF's, so each field has a place there.

import type { Material } from "@gltf-transform/core";
import { KHRMaterialsEmissiveStrength, KHRMaterialsUnlit } from "@gltf-transform/extensions";
import { clamp } from "../math/vector.js";
import { DEFAULT_MATERIAL, type MaterialMaps } from "../scene/material.js";
import { hasAlpha } from "../scene/texture-traits.js";
import { videosIn } from "../scene/video.js";
import type { ExportContext } from "./context.js";
import type { Fade } from "./fade.js";
import { keysOf, largestDifference, type Numbers, type Sample } from "./keyframes.js";
import { EXTENSION_WRITERS, type MaterialDraft, type Rgb, type Values } from "./material-extensions.js";
import type { UvSet } from "./primitives.js";
import { setSampler, TextureWriter } from "./textures.js";
import { pieceTimes } from "./times.js";

export interface WrittenMaterial {
  material: Material;
  /** The texture coordinates that it reads. */
  uvSets: UvSet[];
}

/** What the node that has a material adds to it. */
export interface MaterialUse {
  hasVertexAlpha: boolean;
  thickness: number;
  fade?: Fade;
}

/** About half a level of eight-bit colour. */
const TOLERANCE = 0.002;

const unit = (values: Numbers): number[] => values.map((value) => clamp(value, 0, 1));

export class MaterialWriter {
  readonly textures: TextureWriter;
  private readonly known = new Map<string, WrittenMaterial>();

  constructor(private readonly context: ExportContext) {
    this.textures = new TextureWriter(context.document);
  }

  /** With no name, it is the default material. */
  add(name: string | undefined, use: MaterialUse): WrittenMaterial {
    const key = JSON.stringify([name, use.hasVertexAlpha, use.fade?.node]);
    const written = this.known.get(key) ?? this.create(name, use);
    this.known.set(key, written);
    return written;
  }

  private create(name: string | undefined, { hasVertexAlpha, thickness, fade }: MaterialUse): WrittenMaterial {
    const { manager, document, animation, lose } = this.context;
    const maps = name === undefined ? {} : manager.materialMaps(name);
    if (videosIn(maps).length > 0) lose("glTF has no video, so a video's first frame stands for it");
    function at(time: number): Values {
      const values = (name === undefined ? DEFAULT_MATERIAL : manager.materialAt(name, time)) as Values;
      return fade ? { ...values, opacity: values.opacity * fade.at(time) } : values;
    }
    const isStill = name === undefined || manager.isMaterialStill(name);
    const own = isStill ? [0] : pieceTimes(this.context, (from, to) => manager.materialPieces(name, from, to));
    const times = [...own, ...(fade?.times ?? [])];
    const all = times.map(at);
    const material = document.createMaterial(name ?? "default").setDoubleSided(!maps.singleSided);
    const uvSets: UvSet[] = [];

    function animate(pointer: string, read: (values: Values) => Numbers): Sample<Numbers>[] {
      const keys = keysOf(times, (time) => read(at(time)), largestDifference(TOLERANCE));
      animation.animatePointer((written) => `/materials/${written.materialIndexMap.get(material)}/${pointer}`, keys);
      return keys;
    }
    const draft: MaterialDraft = {
      document,
      maps,
      thickness,
      ever: (test) => all.some(test),
      keyed: (pointer, read) => [...animate(pointer, read)[0].value],
      map: (texture, encoding, attach) => {
        if (texture && "pattern" in texture) lose("glTF has no solid patterns, so each is one flat colour", name);
        const info = texture && attach(this.textures.add(texture, encoding));
        if (!texture || !info) return;
        const wanted: UvSet = { isSecond: "uvSet" in texture && texture.uvSet === 1, transform: texture.transform };
        const set = uvSets.findIndex((each) => JSON.stringify(each) === JSON.stringify(wanted));
        setSampler(info.setTexCoord(set < 0 ? uvSets.push(wanted) - 1 : set), texture);
      },
    };

    const colors = animate("pbrMetallicRoughness/baseColorFactor", ({ color, opacity }) => unit([...color, opacity]));
    // A player that cannot animate it had better show it than not.
    const solid = colors.reduce((best, key) => (key.value[3] > best.value[3] ? key : best));
    material.setBaseColorFactor([...solid.value] as [number, number, number, number]);
    draft.map(maps.texture, "srgb", (texture) => material.setBaseColorTexture(texture).getBaseColorTextureInfo());
    setAlphaMode(
      material,
      maps,
      hasVertexAlpha,
      draft.ever(({ opacity }) => opacity < 1),
    );
    if (maps.unlit) {
      const unlit = document.createExtension(KHRMaterialsUnlit).createUnlit();
      material.setExtension(unlit.extensionName, unlit).setMetallicFactor(0);
      return { material, uvSets };
    }
    addSurface(material, draft);
    addEmission(
      material,
      draft,
      all.reduce((max, { emission }) => Math.max(max, ...emission), 1),
    );
    for (const write of EXTENSION_WRITERS) {
      const property = write(draft);
      if (property) material.setExtension(property.extensionName, property);
    }
    if (draft.ever(({ ior }) => ior < 1)) lose("glTF has no `ior` below 1, so it is 1", name);
    if (maps.metalRoughTexture && maps.roughnessTexture) {
      lose("glTF has one texture for metal and roughness, so `roughnessTexture` is left out", name);
    }
    return { material, uvSets };
  }
}

function addSurface(material: Material, { maps, keyed, map }: MaterialDraft): void {
  material
    .setMetallicFactor(keyed("pbrMetallicRoughness/metallicFactor", ({ metallic }) => [metallic])[0])
    .setRoughnessFactor(keyed("pbrMetallicRoughness/roughnessFactor", ({ roughness }) => [roughness])[0])
    .setNormalScale(maps.normalScale ?? 1);
  map(maps.metalRoughTexture ?? maps.roughnessTexture, maps.metalRoughTexture ? "linear" : "roughness", (texture) =>
    material.setMetallicRoughnessTexture(texture).getMetallicRoughnessTextureInfo(),
  );
  map(maps.normalTexture, "linear", (texture) => material.setNormalTexture(texture).getNormalTextureInfo());
}

/** glTF's colour ends at 1, and its strength has the rest. */
function addEmission(material: Material, { document, maps, keyed, map }: MaterialDraft, strength: number): void {
  const color = keyed("emissiveFactor", ({ emission }) => unit(emission.map((part) => part / strength)));
  material.setEmissiveFactor(color as Rgb);
  map(maps.emissionTexture, "srgb", (texture) => material.setEmissiveTexture(texture).getEmissiveTextureInfo());
  if (strength === 1) return;
  const property = document.createExtension(KHRMaterialsEmissiveStrength).createEmissiveStrength();
  material.setExtension(property.extensionName, property.setEmissiveStrength(strength));
}

/** Viewers draw blended surfaces worse than opaque ones, so only what can be seen through is blended. */
function setAlphaMode(material: Material, maps: MaterialMaps, hasVertexAlpha: boolean, isFaded: boolean): void {
  const { alphaMode, alphaCutoff = 0.5, texture } = maps;
  if (alphaMode === "mask") material.setAlphaMode("MASK").setAlphaCutoff(Math.max(alphaCutoff, 0));
  else if (isFaded || (alphaMode !== "opaque" && (hasVertexAlpha || hasAlpha(texture)))) material.setAlphaMode("BLEND");
}
