// Patterns are textures that need no image. The kernel works them out, in render/kernel/texture/pattern.ts.
import type { Vec3 } from "../math/types.js";
import { POSITIVE, SEED, type TableOf } from "./field.js";

type Color = Vec3;

/** A solid texture, in the own space of each node that shows it. It needs no texture coordinates. */
export interface Pattern {
  pattern: "wood" | "marble" | "noise" | "stripes" | "grid" | "gradient";
  /** Two or more, from the ground to the figure. Each pattern has its own by default. */
  colors?: readonly Color[];
  /** 2 makes it twice as large. */
  scale?: number | Vec3;
  seed?: number;
  /** How far the figure is sunk into the surface: 1 is deep, and a negative number raises it. */
  bump?: number;
}

interface PatternKind {
  colors: readonly Color[];
  /** How deep a `bump` of 1 is, at a `scale` of 1. */
  depth: number;
  /** The mean of its number, which runs from 0 at the first colour to 1 at the last. */
  mean: number;
}

const grey = (level: number): Color => [level, level, level];

export const PATTERNS: Record<Pattern["pattern"], PatternKind> = {
  wood: {
    colors: [
      [0.62, 0.36, 0.16],
      [0.36, 0.16, 0.055],
      [0.12, 0.042, 0.014],
    ],
    depth: 0.004,
    mean: 0.4,
  },
  marble: {
    colors: [
      [1, 0.98, 0.95],
      [0.42, 0.42, 0.44],
      [0.07, 0.075, 0.09],
    ],
    depth: 0.008,
    mean: 0.14,
  },
  noise: { colors: [grey(1), grey(0.1)], depth: 0.1, mean: 0.5 },
  stripes: { colors: [grey(1), grey(0.1)], depth: 0.02, mean: 0.5 },
  grid: { colors: [grey(1), grey(0.1)], depth: 0.02, mean: 0.08 },
  gradient: { colors: [grey(1), grey(0.1)], depth: 0.1, mean: 0.5 },
};

/** More would slow stripes, which blend all their colours at each point. */
export const MAX_PATTERN_COLORS = 16;

/** The kernel numbers the kinds in the order of their words. */
export const PATTERN_FIELDS = {
  pattern: {
    type: "word",
    words: ["wood", "marble", "noise", "stripes", "grid", "gradient"],
    required: true,
    description: "A solid pattern in the node's own space, which needs no texture coordinates.",
  },
  colors: { type: "custom", description: "Two or more colours, from the ground to the figure." },
  scale: {
    type: "either",
    what: "a number above 0, or [x, y, z]",
    forms: [POSITIVE, { type: "vector", names: ["x", "y", "z"], above: 0 }],
    default: 1,
    description: "2 makes it twice as large: a number or [x, y, z].",
  },
  seed: { ...SEED, description: "Chooses another piece of wood, marble or noise." },
  bump: { type: "number", default: 0, description: "How far the figure is sunk in: 1 is deep, and below 0 raises it." },
} as const satisfies TableOf<Pattern>;

export const colorsOfPattern = ({ pattern, colors }: Pattern): readonly Color[] => colors ?? PATTERNS[pattern].colors;

/** About the colour that it has from afar. It is black only if all its colours are. */
export function meanColorOfPattern(texture: Pattern): Color {
  const colors = colorsOfPattern(texture);
  const { mean } = PATTERNS[texture.pattern];
  // These weights fall in a geometric series, which for two colours puts their mean at the pattern's.
  const weights = [1];
  while (weights.length < colors.length) weights.push(weights[weights.length - 1] * (mean / (1 - mean)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const channel = (c: number): number => colors.reduce((sum, color, i) => sum + color[c] * weights[i], 0) / total;
  return [channel(0), channel(1), channel(2)];
}
