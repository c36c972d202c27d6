import { type Color, DEFAULT_MATERIAL, type MaterialValues } from "../../scene/material.js";
import { clamp, clampColor, MAX_RADIANCE } from "../ranges.js";
import type { MtlMaterial } from "./parse-mtl.js";

const WHITE: Color = [1, 1, 1];
const MIRROR_MODELS = [3, 5, 8];
const REFRACTING_MODELS = [6, 7];

/** MTL's Phong model as the nearest metallic-roughness material. */
export function materialValues(mtl: MtlMaterial, isTextured: boolean): MaterialValues {
  const { kd, ks, ns, ni, illum = 2 } = mtl;
  const diffuse = clampColor(kd ?? DEFAULT_MATERIAL.color);
  const gloss = clampColor(ks ?? [0.5, 0.5, 0.5]);
  // Roughness follows Blender's curve, so that its exports come back as they were made.
  const roughness = mtl.pr ?? (ns === undefined ? undefined : 1 - Math.sqrt(clamp(ns / 1000)));
  const values: MaterialValues = {
    // Beside a texture, exporters leave a grey or black Kd that is not meant to darken it.
    color: isTextured && isGrey(diffuse) ? WHITE : diffuse,
    metallic: clamp(mtl.pm ?? 0),
    roughness: clamp(roughness ?? DEFAULT_MATERIAL.roughness),
    specular: illum < 2 ? 0 : clamp(2 * Math.max(...gloss)),
    transmission: 0,
    // An index of 1 is another placeholder, and would take away all gloss.
    ior: ni !== undefined && ni > 1 ? Math.min(ni, 10) : DEFAULT_MATERIAL.ior,
    opacity: clamp(mtl.d ?? 1 - (mtl.tr ?? 0)),
    emission: clampColor(mtl.ke ?? [0, 0, 0], MAX_RADIANCE),
  };
  const polished = { roughness: clamp(roughness ?? 0), specular: 1 };
  if (REFRACTING_MODELS.includes(illum)) {
    return { ...values, ...polished, color: glassColor(mtl.tf), transmission: 1, opacity: 1 };
  }
  if (MIRROR_MODELS.includes(illum) && ks && mtl.pm === undefined && Math.max(...gloss) > Math.max(...values.color)) {
    return { ...values, ...polished, color: clampColor(gloss.map((value, i) => value + diffuse[i])), metallic: 1 };
  }
  return values;
}

function isGrey(color: Color): boolean {
  return Math.max(...color) - Math.min(...color) < 0.01;
}

/** Tf is the light let through, but some exporters write the light held back. A dark grey is taken as the latter. */
function glassColor(filter: Color = WHITE): Color {
  const color = clampColor(filter);
  return isGrey(color) && color[0] < 0.5 ? clampColor(color.map((value) => 1 - value)) : color;
}
