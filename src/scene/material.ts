import type { Vec3 } from "../math/types.js";
import { AMOUNT, FRACTION, POSITIVE, type TableOf, withDefaults } from "./field.js";
import type { Pattern } from "./pattern.js";
import type { Video } from "./video.js";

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
  /** Its frames take the place of `image`. Both come from `loadVideo`. */
  video?: Video;
  /** `adaptive` by default. */
  filter?: TextureFilter;
  /** Along u and v; `repeat` by default. */
  wrap?: readonly [TextureWrap, TextureWrap];
  transform?: UvTransform;
  /** 1 reads a mesh's `secondUvs`. */
  uvSet?: 0 | 1;
}

/** Two squares by two in each unit of (u, v). */
export interface CheckerTexture {
  checker: readonly [Color, Color];
  /** It is shown in place of the squares, which stand in for it where it cannot be. `patternTexture` makes both. */
  pattern?: Pattern;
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
  // Optional, so that programs written without them compile. The manager's answers always have them.
  specularColor?: Color;
  clearcoat?: number;
  clearcoatRoughness?: number;
  sheen?: Color;
  sheenRoughness?: number;
  iridescence?: number;
  iridescenceIor?: number;
  /** Nanometres. */
  iridescenceThickness?: number;
}

/** The part of a material that stays the same through a clip. */
export interface MaterialMaps {
  /** Multiplies `color`, and its alpha multiplies `opacity`. */
  texture?: Texture;
  /** Green multiplies `roughness` and blue `metallic`. */
  metalRoughTexture?: Texture;
  /** Green multiplies `roughness`. */
  roughnessTexture?: Texture;
  normalTexture?: Texture;
  normalScale?: number;
  emissionTexture?: Texture;
  // Each of these multiplies the value that it is named for, by the channels that glTF's extensions use.
  specularTexture?: Texture;
  specularColorTexture?: Texture;
  transmissionTexture?: Texture;
  clearcoatTexture?: Texture;
  clearcoatRoughnessTexture?: Texture;
  sheenTexture?: Texture;
  sheenRoughnessTexture?: Texture;
  iridescenceTexture?: Texture;
  clearcoatNormalTexture?: Texture;
  clearcoatNormalScale?: number;
  /** Green runs from `minIridescenceThickness` to `iridescenceThickness`. */
  iridescenceThicknessTexture?: Texture;
  minIridescenceThickness?: number;
  /** Glass with no inside, which does not bend light. */
  thin?: boolean;
  /** White light turns this colour after this distance, in world units, inside solid glass. */
  attenuation?: { color: Color; distance?: number };
  /** As in glTF, but `blend` by default. `opaque` ignores the alpha of textures and vertices. */
  alphaMode?: "opaque" | "mask" | "blend";
  alphaCutoff?: number;
  /** Shows its colour and texture exactly, and lights nothing. */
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
  specularColor: {
    type: "color",
    default: [1, 1, 1],
    keyed: true,
    description: "Tints a non-metal's gloss, head-on. Default: white.",
  },
  clearcoat: { ...FRACTION, default: 0, keyed: true, description: "1 is a coat of clear varnish." },
  clearcoatRoughness: { ...FRACTION, default: 0, keyed: true, description: "The roughness of the clearcoat." },
  sheen: {
    type: "color",
    max: 1,
    default: [0, 0, 0],
    keyed: true,
    description: "The colour of cloth's soft rim. Default: black, which is none.",
  },
  sheenRoughness: { ...FRACTION, default: 0.5, keyed: true, description: "How far the sheen spreads from the rim." },
  iridescence: { ...FRACTION, default: 0, keyed: true, description: "1 is a thin film, as of soap or oil." },
  iridescenceIor: {
    type: "number",
    min: 1,
    max: 10,
    slider: [1, 2.5],
    default: 1.3,
    keyed: true,
    description: "The film's index of refraction.",
  },
  iridescenceThickness: {
    ...AMOUNT,
    slider: [0, 1200],
    default: 400,
    keyed: true,
    description: "The film's thickness, in nanometres.",
  },
} as const satisfies TableOf<MaterialValues>;

const LIBRARY_TEXTURE = { type: "texture", only: "library" } as const;

/** The kernel numbers a material's maps as the textures are ordered here. */
export const MATERIAL_MAPS = {
  texture: {
    type: "texture",
    description: "An image's or a video's path, {image}, {video}, {checker} or {pattern}. It multiplies color.",
  },
  metalRoughTexture: { ...LIBRARY_TEXTURE, description: "Green multiplies roughness and blue metallic." },
  roughnessTexture: {
    type: "texture",
    description: "A texture whose green multiplies roughness, which is then 1 unless it is given.",
  },
  normalTexture: { type: "texture", description: "A tangent-space normal map whose green points up, as in glTF." },
  emissionTexture: {
    type: "texture",
    description: "A texture that multiplies emission, which is then 1 unless it is given.",
  },
  specularTexture: { ...LIBRARY_TEXTURE, description: "Alpha multiplies specular." },
  specularColorTexture: { ...LIBRARY_TEXTURE, description: "Multiplies specularColor." },
  transmissionTexture: { ...LIBRARY_TEXTURE, description: "Red multiplies transmission." },
  clearcoatTexture: { ...LIBRARY_TEXTURE, description: "Red multiplies clearcoat." },
  clearcoatRoughnessTexture: { ...LIBRARY_TEXTURE, description: "Green multiplies clearcoatRoughness." },
  clearcoatNormalTexture: { ...LIBRARY_TEXTURE, description: "The clearcoat's own normal map." },
  sheenTexture: { ...LIBRARY_TEXTURE, description: "Multiplies sheen." },
  sheenRoughnessTexture: { ...LIBRARY_TEXTURE, description: "Alpha multiplies sheenRoughness." },
  iridescenceTexture: { ...LIBRARY_TEXTURE, description: "Red multiplies iridescence." },
  iridescenceThicknessTexture: { ...LIBRARY_TEXTURE, description: "Green sets the film's thickness." },
  clearcoatNormalScale: {
    type: "number",
    default: 1,
    only: "library",
    description: "The strength of clearcoatNormalTexture.",
  },
  minIridescenceThickness: {
    ...AMOUNT,
    default: 100,
    only: "library",
    description: "The film's thickness where its texture is black.",
  },
  normalScale: { type: "number", default: 1, description: "The strength of normalTexture." },
  alphaMode: {
    type: "word",
    words: ["opaque", "mask", "blend"],
    default: "blend",
    only: "library",
    description: "What the alpha of textures and vertices does, as in glTF.",
  },
  alphaCutoff: { type: "number", default: 0.5, only: "library", description: "The least alpha that a mask shows." },
  unlit: { type: "flag", default: false, description: "true shows color and texture exactly, and lights nothing." },
  thin: {
    type: "flag",
    default: false,
    description: "true is glass that does not bend light, such as a window or a bubble.",
  },
  attenuation: {
    type: "map",
    what: "an attenuation",
    fields: {
      color: { type: "color", required: true, description: "What white light becomes." },
      distance: { ...POSITIVE, default: 1, description: "How far it has then gone, in world units." },
    },
    description: "{color, distance}: solid glass that is deeper in colour where it is thicker.",
  },
  singleSided: { type: "flag", default: false, only: "library", description: "The camera sees through its back." },
} as const satisfies TableOf<MaterialMaps>;

export const DEFAULT_MATERIAL: Readonly<MaterialValues> = withDefaults(MATERIAL_VALUES);
