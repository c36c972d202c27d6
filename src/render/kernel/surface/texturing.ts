// From a surface's material to its parameters at that point: keyed values, then vertex colours and maps.

import { copyRecord, exists } from "../../../base/kernel/arrays";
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
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { sampleTexture } from "../texture/texture";
import { ALPHA_BLEND, ALPHA_MASK, MaterialParams } from "./material";
import { Surface } from "./surface";

export function isTextured(surface: Surface): bool {
  return surface.material.hasMaps || exists(surface.drawable.colors) || surface.material.alphaMode === ALPHA_MASK;
}

export function takeKeyedParams(surface: Surface, materialParams: Timeline<Blend>, time: f32): void {
  surface.params = valuesAt<MaterialParams>(materialParams, time, surface.ownParams);
}

/** The pixel's beam arrives along `direction`, and `right` and `up` span its cross-section there. */
export function applyTextures(surface: Surface, direction: v128, right: v128, up: v128): void {
  const material = surface.material;
  const params = surface.ownParams;
  copyRecord(params, surface.params);
  surface.params = params;
  let tint = vertexColor(surface);
  if (material.hasMaps) {
    surface.computeUvFrame();
    const uv = surface.uvFrame.uv;
    const footprint = footprintOf(surface, direction, right, up);
    if (exists(material.colorMap)) tint = times(tint, sampleTexture(material.colorMap, uv, footprint));
    if (exists(material.emissionMap))
      params.emission = times(params.emission, sampleTexture(material.emissionMap, uv, footprint));
    if (exists(material.metalRoughMap)) {
      const texel = sampleTexture(material.metalRoughMap, uv, footprint);
      params.roughness *= yOf(texel);
      params.metallic *= zOf(texel);
    }
    if (exists(material.normalMap)) applyNormalMap(surface, sampleTexture(material.normalMap, uv, footprint));
  }
  params.color = times(params.color, tint);
  if (material.alphaMode === ALPHA_BLEND) params.opacity *= wOf(tint);
  if (material.alphaMode === ALPHA_MASK) params.opacity = params.opacity * wOf(tint) >= material.alphaCutoff ? 1 : 0;
}

function vertexColor(surface: Surface): v128 {
  const colors = surface.drawable.colors;
  if (!exists(colors)) return splat(1);
  const a = colors.get(surface.vertex(0));
  // Written as differences, so that three alphas of 1 give exactly 1.
  return along(
    along(a, minus(colors.get(surface.vertex(1)), a), yOf(surface.barycentrics)),
    minus(colors.get(surface.vertex(2)), a),
    zOf(surface.barycentrics),
  );
}

/** Ray differentials (Igehy, 1999): slides the beam's edges along it to the tangent plane, and measures them in uv. */
function footprintOf(surface: Surface, direction: v128, right: v128, up: v128): v128 {
  const uvFrame = surface.uvFrame;
  const inverseVolume: f32 = 1 / dot(cross(uvFrame.dpdu, uvFrame.dpdv), direction);
  if (!isFinite(inverseVolume)) return zero();
  const toU = scaled(cross(uvFrame.dpdv, direction), inverseVolume);
  const toV = scaled(cross(direction, uvFrame.dpdu), inverseVolume);
  return f32x4(dot(right, toU), dot(right, toV), dot(up, toU), dot(up, toV));
}

/** As in glTF, the map's green points up the image, against v. */
function applyNormalMap(surface: Surface, texel: v128): void {
  const normal = surface.shadingNormal;
  const tangent = normalized(along(surface.uvFrame.dpdu, normal, -dot(surface.uvFrame.dpdu, normal)));
  const across = cross(normal, tangent);
  const bitangent = scaled(across, copysign<f32>(1, -dot(across, surface.uvFrame.dpdv)));
  const strength = surface.material.normalScale;
  const tilted = combine(tangent, bitangent, normal, times(along(splat(-1), texel, 2), vector(strength, strength, 1)));
  if (length(tilted) > 0) surface.shadingNormal = normalized(tilted);
}
