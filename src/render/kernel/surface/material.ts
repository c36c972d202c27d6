import { Arena, create } from "../../../base/kernel/arena";
import { exists } from "../../../base/kernel/arrays";
import { vector } from "../../../math/kernel/vector";
import { Texture } from "../texture/texture";

export const ALPHA_OPAQUE = 0;
export const ALPHA_MASK = 1;
export const ALPHA_BLEND = 2;

/** The part of a material that stays the same through a clip. */
@unmanaged
export class Material {
  /** Its place in a frame's table of material parameters. */
  number: i32;
  colorMap: Texture;
  metalRoughMap: Texture;
  normalMap: Texture;
  emissionMap: Texture;
  normalScale: f32;
  alphaMode: i32;
  alphaCutoff: f32;
  hasMaps: bool;
  unlit: bool;
  singleSided: bool;
}

/** A material's numbers at one time, and after its maps, at one point. */
@unmanaged
export class MaterialParams {
  color: v128;
  emission: v128;
  metallic: f32;
  roughness: f32;
  specular: f32;
  transmission: f32;
  ior: f32;
  opacity: f32;
}

export function newMaterial(
  arena: Arena,
  number: i32,
  alphaMode: i32,
  alphaCutoff: f32,
  unlit: bool,
  singleSided: bool,
): Material {
  const material = create<Material>(arena);
  material.number = number;
  material.alphaMode = alphaMode;
  material.alphaCutoff = alphaCutoff;
  material.unlit = unlit;
  material.singleSided = singleSided;
  return material;
}

export function setMaps(
  material: Material,
  color: Texture,
  metalRough: Texture,
  emission: Texture,
  normal: Texture,
  normalScale: f32,
): void {
  material.colorMap = color;
  material.metalRoughMap = metalRough;
  material.emissionMap = emission;
  material.normalMap = normal;
  material.normalScale = normalScale;
  material.hasMaps = exists(color) || exists(metalRough) || exists(emission) || exists(normal);
}

export function newMaterialParams(
  arena: Arena,
  metallic: f32,
  roughness: f32,
  specular: f32,
  transmission: f32,
  ior: f32,
  opacity: f32,
  red: f32,
  green: f32,
  blue: f32,
  emissionRed: f32,
  emissionGreen: f32,
  emissionBlue: f32,
): MaterialParams {
  const params = create<MaterialParams>(arena);
  params.color = vector(red, green, blue);
  params.emission = vector(emissionRed, emissionGreen, emissionBlue);
  params.metallic = metallic;
  params.roughness = roughness;
  params.specular = specular;
  params.transmission = transmission;
  params.ior = ior;
  params.opacity = opacity;
  return params;
}
