/** The channels that hold each pass in an OpenEXR file, in the order that a picture has them for each pixel. */
export const PASS_CHANNELS = {
  albedo: ["albedo.R", "albedo.G", "albedo.B"],
  normal: ["N.X", "N.Y", "N.Z"],
  depth: ["Z"],
  motion: ["forward.u", "forward.v", "backward.u", "backward.v"],
  id: ["id"],
} as const satisfies Record<Pass, readonly string[]>;

export type Pass = "albedo" | "normal" | "depth" | "motion" | "id";

/** One rendered frame, top row first. */
export interface Picture {
  frame: number;
  width: number;
  height: number;
  /** Tone-mapped sRGB with straight alpha, four bytes a pixel. */
  pixels: Uint8Array;
  /** Linear RGBA, premultiplied, after exposure and before tone mapping. Present when asked for. */
  linear?: Float32Array;
  /** Those that the settings name. A pixel has 3 numbers of albedo or normal, 4 of motion, and 1 of depth or id. */
  passes?: Partial<Record<Pass, Float32Array>>;
}
