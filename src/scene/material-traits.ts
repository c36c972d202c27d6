// The questions that are asked of a material, whose fields are in material.ts.
import type { MaterialMaps, MaterialValues } from "./material.js";
import { hasAlpha, meanBrightness } from "./texture-traits.js";

export const isGlass = ({ transmission }: MaterialValues): boolean => transmission > 0;

export const letsLightBy = (values: MaterialValues): boolean => values.opacity < 1 || isGlass(values);

/** Whether the alpha of its texture, or of a mesh's vertices, lets light by anywhere. */
export function isPartlyClear({ alphaMode, texture }: MaterialMaps, hasVertexAlpha: () => boolean): boolean {
  return alphaMode !== "opaque" && (alphaMode === "mask" || hasAlpha(texture) || hasVertexAlpha());
}

/** Whether it reflects its surroundings: as a metal, in a clearcoat, or in a gloss that may be under `roughest`. */
export function reflects(values: MaterialValues, maps: MaterialMaps, roughest: number): boolean {
  const { metallic, specular, roughness, clearcoat = 0 } = values;
  const maybeSmooth = roughness < roughest || !!(maps.metalRoughTexture ?? maps.roughnessTexture);
  return clearcoat > 0 || metallic > 0 || (specular > 0 && maybeSmooth);
}

/** The brightest that it glows with any of these values, times its map's mean. Zero means that it does not glow. */
export function peakEmission(
  values: readonly Pick<MaterialValues, "emission">[],
  { emissionTexture }: MaterialMaps,
): number {
  const peak = values.reduce((most, { emission }) => Math.max(most, (emission[0] + emission[1] + emission[2]) / 3), 0);
  return peak > 0 && emissionTexture ? peak * meanBrightness(emissionTexture) : peak;
}
