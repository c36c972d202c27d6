// What an animation channel drives: a part of a node, or with KHR_animation_pointer any value in the file.
import type { GltfFile } from "./gltf-file.js";
import { lightScale } from "./optics.js";
import type { Gltf, GltfLight, GltfMaterial } from "./schema.js";

type ChannelTarget = Gltf["animations"][number]["channels"][number]["target"];

/** One of our fields, and how to get its numbers from those of a key. */
export interface Driven {
  /** Which of the file's lists has the thing that is driven, and where. */
  list: "nodes" | "materials" | "lights" | "cameras";
  index: number;
  field: string;
  type: "SCALAR" | "VEC3" | "VEC4";
  /** This must be a linear map, so that it suits a cubic key's tangents too. */
  convert?(numbers: number[]): number[];
  /** The field follows from several of the file's values, of which this pointer drives one. */
  combination?: Combination;
}

export interface Combination {
  /** The values where the clip does not animate them. */
  constants: number[][];
  /** Which of those this pointer drives. */
  input: number;
  combine(values: number[][]): number[];
}

type Conversion = Omit<Driven, "list" | "index">;

const DEGREES = 180 / Math.PI;
const POINTER = /^\/(nodes|materials|cameras|extensions\/KHR_lights_punctual\/lights)\/(\d+)\/(.+)$/;
const EMISSION = ["emissiveFactor", "extensions/KHR_materials_emissive_strength/emissiveStrength"];
const CONE = ["spot/innerConeAngle", "spot/outerConeAngle"];

const scalar = (field: string, factor = 1): Conversion => ({ field, type: "SCALAR", convert: ([x]) => [x * factor] });
const color = (field: string, factor = 1): Conversion => ({
  field,
  type: "VEC3",
  convert: (rgb) => rgb.map((x) => x * factor),
});

const NODE_PROPERTIES = new Map<string, Conversion>([
  ["translation", { field: "translate", type: "VEC3" }],
  ["rotation", { field: "rotate", type: "VEC4" }],
  ["scale", { field: "scale", type: "VEC3" }],
  ["weights", { field: "weights", type: "SCALAR" }],
  ["extensions/KHR_node_visibility/visible", scalar("visible")],
]);

/** Factors that are one of our fields as they stand, by the last part of their pointers. */
const MATERIAL_FACTORS = new Map<string, Conversion>([
  ["metallicFactor", scalar("metallic")],
  ["roughnessFactor", scalar("roughness")],
  ["specularFactor", scalar("specular")],
  ["specularColorFactor", color("specularColor")],
  ["transmissionFactor", scalar("transmission")],
  ["ior", scalar("ior")],
  ["clearcoatFactor", scalar("clearcoat")],
  ["clearcoatRoughnessFactor", scalar("clearcoatRoughness")],
  ["sheenColorFactor", color("sheen")],
  ["sheenRoughnessFactor", scalar("sheenRoughness")],
  ["iridescenceFactor", scalar("iridescence")],
  ["iridescenceIor", scalar("iridescenceIor")],
  ["iridescenceThicknessMaximum", scalar("iridescenceThickness")],
]);

/** A target as a JSON pointer, whichever way the file gives it. */
export function pointerOf({ node, path, extensions }: ChannelTarget): string | undefined {
  if (path === "pointer") return extensions?.KHR_animation_pointer?.pointer;
  return node !== undefined && NODE_PROPERTIES.has(path) ? `/nodes/${node}/${path}` : undefined;
}

/** The node whose translation, rotation or scale this is, if any. */
export function movedNode(target: ChannelTarget): number[] {
  const [, node] = /^\/nodes\/(\d+)\/(translation|rotation|scale)$/.exec(pointerOf(target) ?? "") ?? [];
  return node === undefined ? [] : [Number(node)];
}

/** Returns the fields that a pointer drives: none for a value that keyray does not have, or cannot animate. */
export function drivenBy(file: GltfFile, pointer: string): Driven[] {
  const [, path, digits, property] = POINTER.exec(pointer) ?? [];
  if (!path) return [];
  const index = Number(digits);
  const within = (list: Driven["list"], found: Conversion | Conversion[] = []): Driven[] =>
    [found].flat().map((conversion) => ({ list, index, ...conversion }));
  if (path === "materials") return within(path, materialFields(file.get(path, index), property));
  if (path === "nodes" || path === "cameras") {
    file.get(path, index);
    return within(path, path === "nodes" ? NODE_PROPERTIES.get(property) : cameraField(property));
  }
  const lights = file.json.extensions?.KHR_lights_punctual?.lights ?? [];
  return within("lights", lightFields(file.item(lights, index, "lights"), property, lightScale(file.json)));
}

function materialFields(material: GltfMaterial, property: string): Conversion | Conversion[] | undefined {
  if (property === "pbrMetallicRoughness/baseColorFactor") {
    const rgb: Conversion = { field: "color", type: "VEC4", convert: (rgba) => rgba.slice(0, 3) };
    const alpha: Conversion = { field: "opacity", type: "VEC4", convert: (rgba) => rgba.slice(3) };
    return material.alphaMode === "OPAQUE" ? rgb : [rgb, alpha];
  }
  const input = EMISSION.indexOf(property);
  if (input >= 0) {
    if (material.extensions?.KHR_materials_unlit) return undefined;
    const strength = material.extensions?.KHR_materials_emissive_strength?.emissiveStrength ?? 1;
    const combine = ([rgb, [factor]]: number[][]): number[] => rgb.map((x) => x * factor);
    const constants = [[...material.emissiveFactor], [strength]];
    return { field: "emission", type: input ? "SCALAR" : "VEC3", combination: { constants, input, combine } };
  }
  return property.includes("pbrSpecularGlossiness")
    ? undefined
    : MATERIAL_FACTORS.get(property.split("/").at(-1) ?? "");
}

function cameraField(property: string): Conversion | undefined {
  if (property === "perspective/yfov") return scalar("camera.fov", DEGREES);
  return property === "orthographic/ymag" ? scalar("camera.ortho", 2) : undefined;
}

function lightFields({ type, spot }: GltfLight, property: string, scale: number): Conversion | Conversion[] {
  if (property === "color") return color("light.color");
  if (property === "intensity") return scalar("light.intensity", scale);
  const input = CONE.indexOf(property);
  if (type !== "spot" || input < 0) return [];
  const constants = [[spot.innerConeAngle], [spot.outerConeAngle]];
  const combine = ([[inner], [outer]]: number[][]): number[] => [1 - inner / Math.max(outer, 1e-3)];
  const blend: Conversion = { field: "light.blend", type: "SCALAR", combination: { constants, input, combine } };
  return input ? [scalar("light.angle", 2 * DEGREES), blend] : blend;
}
