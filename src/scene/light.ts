import type { Vec2 } from "../math/types.js";
import { AMOUNT, type Field, FRACTION, withDefaults } from "./field.js";
import type { Color } from "./material.js";

export type LightType = "sun" | "point" | "spot" | "area";

/** Our intensities are in watts, as Blender's are, and glTF's are in lumens. */
export const LUMENS_PER_WATT = 683;

export interface LightValues {
  type: LightType;
  color: Color;
  /** Sun: irradiance. Point and spot: irradiance at distance 1. Area: radiance. */
  intensity: number;
  /** Degrees, from edge to edge: a sun's apparent diameter or a spot's cone. */
  angle: number;
  /** The share of a spot's cone, from its edge inwards, over which it fades. */
  blend: number;
  /** The curve of that fade, from Blender's at 0 to glTF's at 1. */
  falloff?: number;
  /** Of a point or a spot. */
  radius: number;
  /** Of an area light, along its X and Y. */
  size: Vec2;
}

/** `lights` are the types that use the field, if not all do. */
export type LightField = Field & { lights?: readonly LightType[] };

export const LIGHT_FIELDS = {
  type: { type: "word", words: ["sun", "point", "spot", "area"], default: "point", description: "The kind of light." },
  color: { type: "color", default: [1, 1, 1], keyed: true, description: "The light's colour. Default: white." },
  intensity: {
    ...AMOUNT,
    slider: [0, 10],
    default: ({ type }: LightValues): number => (type === "sun" ? 3 : 10),
    keyed: true,
    description:
      "Sun: irradiance. Point, spot: irradiance at distance 1. Area: radiance. Default: 3 for a sun, else 10.",
  },
  angle: {
    type: "number",
    min: 0,
    max: 180,
    default: ({ type }: LightValues): number => (type === "sun" ? 2 : 45),
    keyed: true,
    lights: ["sun", "spot"],
    description: "Degrees across a sun's disc (default 2) or a spot's cone (default 45).",
  },
  blend: {
    ...FRACTION,
    default: 0.15,
    keyed: true,
    lights: ["spot"],
    description: "The share of a spot's cone over which it fades.",
  },
  falloff: {
    ...FRACTION,
    default: 0,
    keyed: true,
    lights: ["spot"],
    description: "The curve of a spot's fade. 0 is a smooth step, as in Blender, and 1 a square, as in glTF.",
  },
  radius: {
    ...AMOUNT,
    default: 0,
    keyed: true,
    lights: ["point", "spot"],
    description: "The size of a point or spot, which softens shadows.",
  },
  size: {
    type: "vector",
    names: ["x", "y"],
    above: 0,
    uniform: true,
    default: [1, 1],
    keyed: true,
    lights: ["area"],
    description: "An area light's sides, [x, y], or one number for both.",
  },
} as const satisfies Record<keyof LightValues, LightField>;

export const defaultLight = (type: LightType): LightValues => withDefaults(LIGHT_FIELDS, { type });
