import { Arena, create } from "../../../base/kernel/arena";
import { exists, newValues, Values } from "../../../base/kernel/arrays";
import { vector } from "../../../math/kernel/vector";
import { Pattern } from "../texture/pattern";
import { Texture } from "../texture/texture";

export const ALPHA_OPAQUE = 0;
export const ALPHA_MASK = 1;
export const ALPHA_BLEND = 2;

// These are indices into `Material.maps`. They follow the order of the texture fields in the table `MATERIAL_MAPS`, in
// src/scene/material.ts, which lists the maps that a script may give a material.
export const COLOR_MAP = 0;
export const METAL_ROUGH_MAP = 1;
export const ROUGHNESS_MAP = 2;
export const NORMAL_MAP = 3;
export const EMISSION_MAP = 4;
export const SPECULAR_MAP = 5;
export const SPECULAR_COLOR_MAP = 6;
export const TRANSMISSION_MAP = 7;
export const CLEARCOAT_MAP = 8;
export const CLEARCOAT_ROUGHNESS_MAP = 9;
export const CLEARCOAT_NORMAL_MAP = 10;
export const SHEEN_MAP = 11;
export const SHEEN_ROUGHNESS_MAP = 12;
export const IRIDESCENCE_MAP = 13;
export const IRIDESCENCE_THICKNESS_MAP = 14;
const MAP_COUNT = 15;

/** This is the part of a material that does not change over time. `MaterialParams` holds the part that may. */
@unmanaged
export class Material {
  /** Inside the solid, light falls by the factor exp(-absorption × distance), in each colour. */
  absorption: v128;
  /** This is the material's index in `FrameScene.materialParams`, which holds each material's animated values. */
  number: i32;
  maps: Values<Texture>;
  /** Bit i of `firstUvMaps` is set if `maps[i]` reads UV set 0, and bit i of `secondUvMaps` if it reads UV set 1. */
  firstUvMaps: i32;
  secondUvMaps: i32;
  /**
   * This mask has a bit for each map that is a solid texture, such as wood. Those are in `patterns`, and need no UVs.
   */
  patternMaps: i32;
  patterns: Values<Pattern>;
  normalScale: f32;
  clearcoatNormalScale: f32;
  minIridescenceThickness: f32;
  alphaMode: i32;
  alphaCutoff: f32;
  hasMaps: bool;
  hasVideo: bool;
  unlit: bool;
  singleSided: bool;
  thin: bool;
}

/**
 * These are a material's values at one time or, once its maps are applied, at one point. JavaScript writes them by
 * position, so the fields must follow the table `MATERIAL_VALUES` in src/scene/material.ts: first its colours and then
 * its numbers, each in the table's order.
 */
@unmanaged
export class MaterialParams {
  color: v128;
  emission: v128;
  specularColor: v128;
  sheen: v128;
  metallic: f32;
  roughness: f32;
  specular: f32;
  transmission: f32;
  ior: f32;
  opacity: f32;
  clearcoat: f32;
  clearcoatRoughness: f32;
  sheenRoughness: f32;
  iridescence: f32;
  iridescenceIor: f32;
  iridescenceThickness: f32;
}

export function newMaterial(
  arena: Arena,
  number: i32,
  alphaMode: i32,
  alphaCutoff: f32,
  unlit: bool,
  singleSided: bool,
  thin: bool,
): Material {
  const material = create<Material>(arena);
  material.number = number;
  material.alphaMode = alphaMode;
  material.alphaCutoff = alphaCutoff;
  material.unlit = unlit;
  material.singleSided = singleSided;
  material.thin = thin;
  return material;
}

export function setMap(arena: Arena, material: Material, number: i32, texture: Texture, uvSet: i32): void {
  if (!exists(material.maps)) material.maps = newValues<Texture>(arena, MAP_COUNT);
  material.hasMaps = true;
  material.maps.set(number, texture);
  if (texture.video !== 0) material.hasVideo = true;
  if (uvSet === 0) material.firstUvMaps |= 1 << number;
  else material.secondUvMaps |= 1 << number;
}

export function setPatternMap(arena: Arena, material: Material, number: i32, pattern: Pattern): void {
  if (!exists(material.patterns)) material.patterns = newValues<Pattern>(arena, MAP_COUNT);
  material.hasMaps = true;
  material.patterns.set(number, pattern);
  material.patternMaps |= 1 << number;
}

export function setMapScales(
  material: Material,
  normal: f32,
  clearcoatNormal: f32,
  minIridescenceThickness: f32,
): void {
  material.normalScale = normal;
  material.clearcoatNormalScale = clearcoatNormal;
  material.minIridescenceThickness = minIridescenceThickness;
}

export function setAbsorption(material: Material, red: f32, green: f32, blue: f32): void {
  material.absorption = vector(red, green, blue);
}
