// FBX has only Lambert and Phong materials. Maya and 3ds Max add their physical ones as properties such as `Maya|metalness`.
import type { MaterialSpec } from "../../anim/types.js";
import { scaled } from "../../math/vector.js";
import { type Color, DEFAULT_MATERIAL } from "../../scene/material.js";
import { clamp, clampColor, MAX_RADIANCE } from "../ranges.js";
import type { FbxFile, FbxObject } from "./fbx-file.js";
import { textOf, valueNamed } from "./record.js";

export type PlainValues = Required<
  Pick<MaterialSpec, "color" | "metallic" | "roughness" | "specular" | "opacity" | "emission">
>;

export function materialValues(file: FbxFile, material: FbxObject): PlainValues {
  const product = (name: string, fallback: Color): Color =>
    scaled(file.vector(material, `${name}Color`, fallback), file.number(material, `${name}Factor`, 1));
  const exponent = material.properties.has("ShininessExponent") ? "ShininessExponent" : "Shininess";
  const shininess = Math.max(0, file.number(material, exponent, 20));
  const values: PlainValues = {
    color: clampColor(product("Diffuse", DEFAULT_MATERIAL.color)),
    metallic: 0,
    // This is the roughness whose highlight is as wide as Blinn's with that exponent.
    roughness: Math.sqrt(Math.sqrt(2 / (shininess + 2))),
    specular: /lambert/i.test(textOf(valueNamed(material.record, "ShadingModel")))
      ? 0
      : clamp(2 * Math.max(...product("Specular", [0.2, 0.2, 0.2]))),
    opacity: clamp(opacityOf(file, material)),
    emission: clampColor(product("Emissive", [0, 0, 0]), MAX_RADIANCE),
  };
  if (!file.isFromBlender) return { ...values, ...physicalValues(file, material) };
  // These undo Blender's own formulas, so that its exports come back as they were made.
  return {
    ...values,
    metallic: clamp(file.number(material, "ReflectionFactor", 0)),
    roughness: clamp(1 - Math.sqrt(shininess) / 10),
    specular: clamp(4 * file.number(material, "SpecularFactor", 0.25)),
  };
}

/** Programs disagree about the factor and the colour, but most also write the result. */
function opacityOf(file: FbxFile, material: FbxObject): number {
  if (material.properties.has("Opacity")) return file.number(material, "Opacity", 1);
  const [red, green, blue] = file.vector(material, "TransparentColor", [1, 1, 1]);
  return 1 - (file.number(material, "TransparencyFactor", 0) * (red + green + blue)) / 3;
}

function physicalValues(file: FbxFile, material: FbxObject): Partial<PlainValues> {
  const named = (pattern: RegExp): string | undefined =>
    [...material.properties.keys()].find((name) => pattern.test(name));
  const color = named(/^(Maya|3dsMax\|\w+)\|base_?color$/i);
  const metallic = named(/^(Maya|3dsMax\|\w+)\|(metalness|metallic)$/);
  const roughness = named(/^(Maya|3dsMax\|\w+)\|(specularRoughness|roughness|glossiness)$/);
  if (!color || !roughness) return {};
  const value = clamp(file.number(material, roughness, 0));
  return {
    color: clampColor(file.vector(material, color)),
    metallic: metallic ? clamp(file.number(material, metallic, 0)) : 0,
    roughness: isGlossiness(file, material, roughness) ? 1 - value : value,
    specular: 1,
  };
}

/** Whether a property, or its map, is high where the surface is smooth. */
export function isGlossiness(file: FbxFile, material: FbxObject, property: string): boolean {
  if (property.startsWith("Shininess")) return !file.isFromBlender;
  const isInverted = ["3dsMax|main|useGlossiness", "3dsMax|Parameters|roughness_inv"].some(
    (name) => file.property(material, name)?.[0] === 1,
  );
  return isInverted || property.includes("glossiness");
}
