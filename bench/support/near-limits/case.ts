import type { LIMITS } from "../../../src/base/limits.js";

export type Files = Record<string, string | Uint8Array>;

/** Input that can be made at any size. It does as little as it can besides the work that its limit guards. */
export interface NearLimit {
  name: string;
  /** This is given only for a limit that `LIMITS` lacks. */
  limit?: number;
  /** They have this many of what the limit counts, to within a hundredth or so. The script is `scene.yaml`. */
  files(count: number): Files | Promise<Files>;
  /** What `keyray` is given after the script's name, if that is not `FRAME`. */
  command?: Command | ((count: number) => Command);
}

/** The cases of some of the limits, by their names in `LIMITS`. */
export type Cases = { [Name in keyof typeof LIMITS]?: readonly [NearLimit, ...NearLimit[]] };

export type Command = readonly [name: string, ...options: string[]];

export const FRAME: Command = ["render", "--frame", "0", "-o", "out.png"];
export const MP4: Command = ["render", "-o", "out.mp4"];
export const CHECK: Command = ["check"];

/** These settings trace one film, and take next to no time over it. */
export const QUICK = "render: {samples: 1, bounces: 1, denoise: false}";

export const script = (text: string, size = "64x36"): Files => ({ "scene.yaml": `size: ${size}\n${QUICK}\n${text}` });
export const node = (fields: string): Files => script(`duration: 1\nnodes: {a: {${fields}}}`);

/** The side of a square of this area. */
export const side = (count: number): number => Math.floor(Math.sqrt(count));

export const times = (count: number, part: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => part(index)).join("");
