// The kernel's textures and panoramas, with vectors spelled out for JavaScript.

import { Values } from "../../../src/base/kernel/arrays";
import { vector } from "../../../src/math/kernel/vector";
import { Panorama, panoramaPdf, panoramaRadiance, samplePanorama } from "../../../src/render/kernel/panorama";
import { sampleTexture, Texture } from "../../../src/render/kernel/texture/texture";

export { allocate, arenaBytes, freeArena, newArena } from "../../../src/base/kernel/arena";
export { newPanorama } from "../../../src/render/kernel/panorama";
export * from "../../../src/render/kernel/texture";
export { sumTableReads, varianceTableReads } from "../../../src/render/kernel/texture/reads";

/** Each lookup is two vectors, uv and footprint; each result is one. */
export function lookUp(texture: Texture, lookups: Values<v128>, results: Values<v128>, count: i32): void {
  for (let index = 0; index < count; index++) {
    results.set(index, sampleTexture(texture, lookups.get(2 * index), lookups.get(2 * index + 1)));
  }
}

export function radianceToward(panorama: Panorama, x: f32, y: f32, z: f32, result: Values<v128>): void {
  result.set(0, panoramaRadiance(panorama, vector(x, y, z)));
}

export function pdfToward(panorama: Panorama, x: f32, y: f32, z: f32): f32 {
  return panoramaPdf(panorama, vector(x, y, z));
}

export function drawDirection(panorama: Panorama, u: f32, v: f32, result: Values<v128>): void {
  result.set(0, samplePanorama(panorama, u, v));
}

export function meanRadianceOf(panorama: Panorama): f32 {
  return panorama.meanRadiance;
}
