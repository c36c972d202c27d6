import type { Vec3 } from "../math/types.js";
import { FRACTION, type TableOf, withDefaults } from "./field.js";

/** Red, green and blue in linear light. */
export type Color = Vec3;

/** Eight-bit RGBA with straight alpha, top row first. Colour maps are sRGB; other maps are linear. */
export interface Image {
  width: number;
  height: number;
  data: Uint8Array;
}

/** Linear RGB, top row first. */
export interface RadianceImage {
  width: number;
  height: number;
  data: Float32Array;
}

export type TextureFilter = "adaptive" | "sum-table" | "bilinear" | "nearest";
export type TextureWrap = "repeat" | "clamp" | "mirror";

/** Two rows of three numbers that take a surface's (u, v, 1) to the texture's. v runs down the image, as in glTF. */
export type UvTransform = readonly [number, number, number, number, number, number];

export interface ImageTexture {
  image: Image;
  /** `adaptive` by default. */
  filter?: TextureFilter;
  /** Along u and v; `repeat` by default. */
  wrap?: readonly [TextureWrap, TextureWrap];
  transform?: UvTransform;
}

/** Two squares by two in each unit of (u, v). */
export interface CheckerTexture {
  checker: readonly [Color, Color];
  filter?: TextureFilter;
  transform?: UvTransform;
}

export type Texture = ImageTexture | CheckerTexture;

/** The part of glTF's metallic-roughness material that can be keyed. */
export interface MaterialValues {
  color: Color;
  metallic: number;
  roughness: number;
  specular: number;
  transmission: number;
  ior: number;
  opacity: number;
  emission: Color;
}

/** The part of a material that stays the same through a clip. */
export interface MaterialMaps {
  /** Multiplies `color`, and its alpha multiplies `opacity`. */
  texture?: Texture;
  /** Green multiplies `roughness` and blue `metallic`. */
  metalRoughTexture?: Texture;
  normalTexture?: Texture;
  normalScale?: number;
  emissionTexture?: Texture;
  /** As in glTF, but `blend` by default. `opaque` ignores the alpha of textures and vertices. */
  alphaMode?: "opaque" | "mask" | "blend";
  alphaCutoff?: number;
  /** Shows its colour whatever the light. */
  unlit?: boolean;
  /** The camera sees through its back faces. */
  singleSided?: boolean;
}

/** The kernel's record of these has its colours first and then its numbers, each in this order. */
export const MATERIAL_VALUES = {
  color: { type: "color", max: 1, default: [0.8, 0.8, 0.8], keyed: true, description: "The base colour." },
  metallic: { ...FRACTION, default: 0, keyed: true, description: "1 is a metal, 0 is not." },
  roughness: { ...FRACTION, default: 0.5, keyed: true, description: "0 is a mirror finish, 1 is matt." },
  specular: {
    ...FRACTION,
    default: 1,
    keyed: true,
    description: "The strength of a non-metal's gloss; 0 is purely Lambertian.",
  },
  transmission: { ...FRACTION, default: 0, keyed: true, description: "1 is glass." },
  ior: {
    type: "number",
    min: 0.1,
    max: 100,
    slider: [1, 2.5],
    default: 1.5,
    keyed: true,
    description: "The index of refraction.",
  },
  opacity: { ...FRACTION, default: 1, keyed: true, description: "The share of rays that the surface stops." },
  emission: {
    type: "radiance",
    default: [0, 0, 0],
    keyed: true,
    description: "Radiance from both sides, which lights the scene: a colour or a number.",
  },
} as const satisfies TableOf<MaterialValues>;

export const MATERIAL_MAPS = {
  texture: { type: "texture", description: "An image's path, {image} or {checker}. It multiplies color." },
  metalRoughTexture: { type: "texture", only: "library", description: "Green multiplies roughness and blue metallic." },
  normalTexture: { type: "texture", only: "library", description: "Tilts the normal, as in glTF." },
  emissionTexture: { type: "texture", only: "library", description: "Multiplies emission." },
  normalScale: { type: "number", default: 1, only: "library", description: "The strength of normalTexture." },
  alphaMode: {
    type: "word",
    words: ["opaque", "mask", "blend"],
    default: "blend",
    only: "library",
    description: "What the alpha of textures and vertices does, as in glTF.",
  },
  alphaCutoff: { type: "number", default: 0.5, only: "library", description: "The least alpha that a mask shows." },
  unlit: { type: "flag", default: false, only: "library", description: "Shows its colour whatever the light." },
  singleSided: { type: "flag", default: false, only: "library", description: "The camera sees through its back." },
} as const satisfies TableOf<MaterialMaps>;

export const DEFAULT_MATERIAL: Readonly<MaterialValues> = withDefaults(MATERIAL_VALUES);
