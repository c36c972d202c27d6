// These are the kinds of random scene, with the samples that each is given.
import { randomScript } from "./script.js";
import { glintingScript, patternedScript, simpleScript } from "./simple.js";
import type { Fields } from "./things.js";

export interface Kind {
  script(seed: number): Fields;
  /** One of these is picked. `period` is the length of the denoiser's window. */
  samples(seed: number, period: number): number[];
  /** A reference has `factor` times its scene's samples, within these bounds. Its noise only adds a constant to the loss. */
  reference: { factor: number; least: number; most: number };
}

/** Many samples are slow in a usual scene, so only one in this many has them. */
const MANY_EVERY = 16;
const QUICK_REFERENCE = { factor: 8, least: 32, most: 384 };

export const KINDS = {
  usual: {
    script: randomScript,
    samples(seed: number, period: number): number[] {
      if (seed % MANY_EVERY === MANY_EVERY - 1) return [16, 16, 16, 24, 32, 32, 32, 64, 64, 128];
      if (period === 1) return [1, 2, 2, 2, 4, 4, 4, 8, 16];
      return [1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 6, 8, 12];
    },
    reference: { factor: 6, least: 12, most: 192 },
  },
  simple: {
    script: simpleScript,
    samples: (): number[] => [1, 2, 2, 3, 4, 4, 4, 6, 8, 8, 16, 16, 32, 32, 64, 128],
    reference: QUICK_REFERENCE,
  },
  patterned: {
    script: patternedScript,
    samples: (): number[] => [1, 2, 2, 4, 4, 4, 8, 8, 16, 16, 32, 64],
    reference: QUICK_REFERENCE,
  },
  glinting: {
    script: glintingScript,
    samples: (): number[] => [1, 2, 2, 3, 4, 4, 4, 4, 8, 16],
    reference: QUICK_REFERENCE,
  },
} satisfies Record<string, Kind>;
