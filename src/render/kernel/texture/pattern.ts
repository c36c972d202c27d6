// A pattern is a solid texture: a number from 0 to 1 at each point of space, which picks among the pattern's colours.
// It is worked out at three points together, a lane for each: the hit, and one step along each edge of the pixel's
// footprint. The differences between the lanes tell how far to blur each feature, and how the bumps slope.

import { Arena, create } from "../../../base/kernel/arena";
import { Values } from "../../../base/kernel/arrays";
import { along, clamp, minus, mix, splat, times, vector, xOf, yOf, zero, zOf } from "../../../math/kernel/vector";
import { fractalNoise, shareLeft } from "./noise";
import { pulses, sizeOfFootprint, toFraction, widthOf } from "./pattern-filters";
import { marble, wood } from "./wood-and-marble";

// These are values of `Pattern.kind`. Each is an index into `PATTERN_FIELDS.pattern.words` in src/scene/pattern.ts,
// which lists the names that a script may give a pattern.
const WOOD = 0;
const MARBLE = 1;
const NOISE = 2;
const STRIPES = 3;
const GRID = 4;

const NOISE_FREQUENCY: f32 = 4;
const NOISE_OCTAVES = 6;
/** This is the standard deviation of the noise pattern's value. Most of it comes from the first octave. */
const NOISE_SPREAD: f32 = 0.17;
/** A grid's lines take this share of its squares' width. */
const LINE_WIDTH: f32 = 0.04;
/**
 * A grid's lines are where planes at right angles to each axis cut the surface. If the cosine between the normal and an
 * axis is above this, the surface is nearly parallel to that axis's planes, so their lines are not drawn.
 */
const PARALLEL_COSINE: f32 = 0.995;

@unmanaged
export class Pattern {
  /** Multiplying by this takes a point from the node's space to the pattern's. */
  inverseScale: v128;
  colors: Values<v128>;
  colorCount: i32;
  kind: i32;
  seed: i32;
  /** This is the height of the bumps: where the pattern's value is 1, the surface seems this much lower than at 0. */
  depth: f32;

  /**
   * Returns the pattern's value, from 0 to 1, at each lane's point. `normal` is the surface's, in the pattern's space.
   */
  valuesAt(x: v128, y: v128, z: v128, normal: v128): v128 {
    switch (this.kind) {
      case WOOD:
        return wood(x, y, z, this.seed);
      case MARBLE:
        return marble(x, y, z, this.seed);
      case NOISE:
        return clouds(x, y, z, this.seed);
      case STRIPES:
        return this.stripes(x);
      case GRID:
        return grid(x, y, z, normal);
      default:
        return toFraction(along(y, splat(1), 0.5));
    }
  }

  /** Returns the colour at the hit, which is the point in the first lane. `value` is the pattern's value there. */
  colorAt(value: f32, x: v128, y: v128, z: v128): v128 {
    if (this.kind === STRIPES) {
      let color = zero();
      for (let i = 0; i < this.colorCount; i++) color = along(color, this.colors.get(i), xOf(this.stripe(x, i)));
      return color;
    }
    if (this.kind !== NOISE || this.colorCount === 2) return this.ramp(value);
    // Noise finer than a pixel blurs to its mean value, but the pixel should show the mean of its colours. So two
    // colours are averaged: those at `value` minus and plus the standard deviation that the blur removed.
    const spread = NOISE_SPREAD * (1 - shareLeft(NOISE_FREQUENCY * sizeOfFootprint(x, y, z)));
    return mix(this.ramp(value - spread), this.ramp(value + spread), 0.5);
  }

  private ramp(value: f32): v128 {
    const place = clamp(value, 0, 1) * <f32>(this.colorCount - 1);
    const index = clamp(Mathf.floor(place), 0, <f32>(this.colorCount - 2));
    return mix(this.colors.get(<i32>index), this.colors.get(<i32>index + 1), place - index);
  }

  private stripes(x: v128): v128 {
    let values = zero();
    for (let i = 1; i < this.colorCount; i++)
      values = along(values, this.stripe(x, i), <f32>i / <f32>(this.colorCount - 1));
    return values;
  }

  /** Returns the share of the pixel's footprint that is covered by stripes of colour `index`. */
  private stripe(x: v128, index: i32): v128 {
    const share: f32 = 1 / <f32>this.colorCount;
    return pulses(along(x, splat(share), -(<f32>index)), share, widthOf(x));
  }
}

function clouds(x: v128, y: v128, z: v128, seed: i32): v128 {
  const width = NOISE_FREQUENCY * sizeOfFootprint(x, y, z);
  const frequency = splat(NOISE_FREQUENCY);
  const sum = fractalNoise(
    times(x, frequency),
    times(y, frequency),
    times(z, frequency),
    seed,
    width,
    NOISE_OCTAVES,
    0.55,
  );
  return toFraction(along(splat(0.5), sum, 0.6));
}

function grid(x: v128, y: v128, z: v128, normal: v128): v128 {
  const between = times(
    times(betweenLines(x, xOf(normal)), betweenLines(y, yOf(normal))),
    betweenLines(z, zOf(normal)),
  );
  return minus(splat(1), between);
}

function betweenLines(coordinate: v128, cosine: f32): v128 {
  if (abs(cosine) > PARALLEL_COSINE) return splat(1);
  // On a slanted surface the line's slab is made thinner, so that the line is drawn at the same width at any slant.
  const share = LINE_WIDTH * Mathf.sqrt(1 - cosine * cosine);
  return minus(splat(1), pulses(along(coordinate, splat(share), 0.5), share, widthOf(coordinate)));
}

export function newPattern(
  arena: Arena,
  kind: i32,
  colors: Values<v128>,
  colorCount: i32,
  seed: i32,
  depth: f32,
  scaleX: f32,
  scaleY: f32,
  scaleZ: f32,
): Pattern {
  const pattern = create<Pattern>(arena);
  pattern.kind = kind;
  pattern.colors = colors;
  pattern.colorCount = colorCount;
  pattern.seed = seed;
  pattern.depth = depth;
  pattern.inverseScale = vector(1 / scaleX, 1 / scaleY, 1 / scaleZ);
  return pattern;
}
