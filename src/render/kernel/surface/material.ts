import { Arena, create } from "../../../base/kernel/arena";
import { exists } from "../../../base/kernel/arrays";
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

/**
 * A material's numbers at one time, and after its maps, at one point. JavaScript fills it from `MATERIAL_VALUES`: the
 * colours first, then the numbers, each in that table's order.
 */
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
