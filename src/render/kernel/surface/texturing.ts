// This file finds a material's parameters at a point of a surface: the material's values at the ray's time first, then
// vertex colours and maps.

import { copyRecord, exists, Values } from "../../../base/kernel/arrays";
import { Blend, Timeline, valuesAt } from "../../../base/kernel/timeline";
import {
  along,
  combine,
  cross,
  dot,
  length,
  minus,
  normalized,
  scaled,
  splat,
  times,
  vector,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { sampleTexture, Texture } from "../texture/texture";
import {
  ALPHA_BLEND,
  ALPHA_MASK,
  CLEARCOAT_MAP,
  CLEARCOAT_NORMAL_MAP,
  CLEARCOAT_ROUGHNESS_MAP,
  COLOR_MAP,
  EMISSION_MAP,
  IRIDESCENCE_MAP,
  IRIDESCENCE_THICKNESS_MAP,
  MaterialParams,
  METAL_ROUGH_MAP,
  NORMAL_MAP,
  ROUGHNESS_MAP,
  SHEEN_MAP,
  SHEEN_ROUGHNESS_MAP,
  SPECULAR_COLOR_MAP,
  SPECULAR_MAP,
  TRANSMISSION_MAP,
} from "./material";
import { samplePattern } from "./solid-texturing";
import { Surface } from "./surface";

export function isTextured(surface: Surface): bool {
  return surface.material.hasMaps || exists(surface.drawable.colors) || surface.material.alphaMode === ALPHA_MASK;
}

export function takeKeyedParams(surface: Surface, materialParams: Timeline<Blend>, time: f32): void {
  surface.params = valuesAt<MaterialParams>(materialParams, time, surface.ownParams);
}

/**
 * Applies vertex colours and maps to `surface.params`. The pixel's beam arrives along `direction`, and `right` and `up`
 * span its cross-section there.
 */
export function applyTextures(
  surface: Surface,
  videoFrames: Values<Texture>,
  direction: v128,
  right: v128,
  up: v128,
): void {
  const material = surface.material;
  const params = surface.ownParams;
  copyRecord(params, surface.params);
  surface.params = params;
  let tint = vertexColor(surface);
  if (material.hasMaps) {
    const smoothNormal = surface.shadingNormal;
    surface.clearcoatNormal = smoothNormal;
    for (let uvSet = 0; uvSet < 2; uvSet++) {
      let maps = uvSet === 0 ? material.firstUvMaps : material.secondUvMaps;
      if (maps === 0) continue;
      surface.computeUvFrame(uvSet);
      const footprint = footprintOf(surface, direction, right, up);
      for (; maps !== 0; maps &= maps - 1) {
        let texture = material.maps.get(ctz(maps));
        if (texture.video !== 0) texture = videoFrames.get(texture.video - 1);
        const texel = sampleTexture(texture, surface.uvFrame.uv, footprint);
        if (ctz(maps) === COLOR_MAP) tint = times(tint, texel);
        else applyMap(surface, ctz(maps), texel, smoothNormal);
      }
    }
    for (let maps = material.patternMaps; maps !== 0; maps &= maps - 1) {
      const texel = samplePattern(material.patterns.get(ctz(maps)), surface, direction, right, up);
      if (ctz(maps) === COLOR_MAP) tint = times(tint, texel);
      else applyMap(surface, ctz(maps), texel, smoothNormal);
    }
  }
  params.color = times(params.color, tint);
  if (material.alphaMode === ALPHA_BLEND) params.opacity *= wOf(tint);
  if (material.alphaMode === ALPHA_MASK) params.opacity = params.opacity * wOf(tint) >= material.alphaCutoff ? 1 : 0;
}

/** Each map is read from the channels that glTF gives it. */
function applyMap(surface: Surface, map: i32, texel: v128, smoothNormal: v128): void {
  const material = surface.material;
  const params = surface.params;
  switch (map) {
    case METAL_ROUGH_MAP:
      params.roughness *= yOf(texel);
      params.metallic *= zOf(texel);
      break;
    case ROUGHNESS_MAP:
      params.roughness *= yOf(texel);
      break;
    case NORMAL_MAP:
      surface.shadingNormal = mappedNormal(surface, smoothNormal, texel, material.normalScale);
      break;
    case EMISSION_MAP:
      params.emission = times(params.emission, texel);
      break;
    case SPECULAR_MAP:
      params.specular *= wOf(texel);
      break;
    case SPECULAR_COLOR_MAP:
      params.specularColor = times(params.specularColor, texel);
      break;
    case TRANSMISSION_MAP:
      params.transmission *= xOf(texel);
      break;
    case CLEARCOAT_MAP:
      params.clearcoat *= xOf(texel);
      break;
    case CLEARCOAT_ROUGHNESS_MAP:
      params.clearcoatRoughness *= yOf(texel);
      break;
    case CLEARCOAT_NORMAL_MAP:
      surface.clearcoatNormal = mappedNormal(surface, smoothNormal, texel, material.clearcoatNormalScale);
      break;
    case SHEEN_MAP:
      params.sheen = times(params.sheen, texel);
      break;
    case SHEEN_ROUGHNESS_MAP:
      params.sheenRoughness *= wOf(texel);
      break;
    case IRIDESCENCE_MAP:
      params.iridescence *= xOf(texel);
      break;
    case IRIDESCENCE_THICKNESS_MAP:
      params.iridescenceThickness =
        params.iridescenceThickness * yOf(texel) + material.minIridescenceThickness * (1 - yOf(texel));
      break;
  }
}

function vertexColor(surface: Surface): v128 {
  const colors = surface.drawable.colors;
  if (!exists(colors) || surface.isCap()) return splat(1);
  const a = colors.get(surface.vertex(0));
  // The blend is written as differences, so that three alphas of 1 give exactly 1.
  return along(
    along(a, minus(colors.get(surface.vertex(1)), a), yOf(surface.barycentrics)),
    minus(colors.get(surface.vertex(2)), a),
    zOf(surface.barycentrics),
  );
}

/**
 * Returns the pixel's footprint in uv, by ray differentials (Igehy, 1999). It slides the beam's edges along the ray to
 * the tangent plane, and measures them there.
 */
function footprintOf(surface: Surface, direction: v128, right: v128, up: v128): v128 {
  const uvFrame = surface.uvFrame;
  const inverseVolume: f32 = 1 / dot(cross(uvFrame.dpdu, uvFrame.dpdv), direction);
  if (!isFinite(inverseVolume)) return zero();
  const toU = scaled(cross(uvFrame.dpdv, direction), inverseVolume);
  const toV = scaled(cross(direction, uvFrame.dpdu), inverseVolume);
  return f32x4(dot(right, toU), dot(right, toV), dot(up, toU), dot(up, toV));
}

/** Tilts the normal by a texel of a normal map. As in glTF, the map's green points up the image, against v. */
function mappedNormal(surface: Surface, normal: v128, texel: v128, strength: f32): v128 {
  const hasTangents = exists(surface.drawable.tangents) && !surface.isCap();
  const given = hasTangents ? surface.interpolatedTangent() : surface.uvFrame.dpdu;
  const tangent = normalized(along(given, normal, -dot(given, normal)));
  const across = cross(normal, tangent);
  const bitangent = scaled(across, copysign<f32>(1, hasTangents ? wOf(given) : -dot(across, surface.uvFrame.dpdv)));
  const tilted = combine(tangent, bitangent, normal, times(along(splat(-1), texel, 2), vector(strength, strength, 1)));
  return length(tilted) > 0 ? normalized(tilted) : normal;
}
