// What a rectangle and a circle share: each is a strip that follows its keyed numbers.
import { MeshCache } from "../meshes/mesh-cache.js";
import type { ParametricMesh } from "../meshes/parametric.js";
import { type Strip, stripMesh, stripVertices } from "../meshes/strip.js";
import { AMOUNT } from "../scene/field.js";
import type { Mesh } from "../scene/geometry.js";
import type { Thickness } from "./thickness.js";

/** The chords of a whole turn. They stray from a circle that is 2,160 pixels across by 0.08 of a pixel. */
const TURN_STEPS = 256;

export const STROKE = {
  ...AMOUNT,
  default: 0,
  keyed: true,
  description: "Draws only an outline this wide, half on each side of the edge. By default the shape is filled.",
} as const;

/** In the overlay, a chord strays from its arc by at most this share of a pixel, unless a turn would pass `MOST_STEPS`. */
const SAG = 1e-3;
const MOST_STEPS = 16_384;

export interface Cut {
  /** The chords of a whole turn. It is a multiple of 4. */
  steps: number;
  /** A still shape has only the rungs that it needs. Any other has the same number for all values. */
  isStill?: boolean;
}

export interface FlatShape {
  name: string;
  /** `given` has the keyed fields that the node gives a value. `bevel` is already within the depth. */
  strip(values: readonly number[], given: ReadonlySet<string>, bevel: number, cut: Cut): Strip;
  /** The radius of its widest arc. */
  reach(values: readonly number[]): number;
  /** Values at which nothing has collapsed that could open, in a shape that is far larger than `unit`. */
  spread(unit: number): number[];
  /** Values at which a texture lies flat on a shape that changes. */
  textured(unit: number): number[];
}

const meshes = new MeshCache();

export function flatMesh(shape: FlatShape, { depth = 0, bevel = 0 }: Thickness): ParametricMesh {
  const radius = Math.min(bevel, depth / 2);
  const solid = { depth, isBevelled: radius > 0 };
  const unit = radius || 1;
  const variants = new Map<string, ParametricMesh>();

  function withFields(given: ReadonlySet<string>): ParametricMesh {
    const key = [shape.name, depth, radius, ...given].join();
    const strip = (values: readonly number[], cut: Cut): Strip => shape.strip(values, given, radius, cut);
    const general = (steps: number): Mesh =>
      meshes.get(`${key} ${steps}`, () =>
        stripMesh(strip(shape.spread(unit), { steps }), solid, strip(shape.textured(unit), { steps })),
      );
    const still = (values: readonly number[], steps: number): Mesh =>
      meshes.get(`${key} ${steps} ${values}`, () => stripMesh(strip(values, { steps, isStill: true }), solid));
    const variant = variants.get(key) ?? {
      mesh: general(TURN_STEPS),
      vertices: (values) => stripVertices(strip(values, { steps: TURN_STEPS }), solid),
      probes(values) {
        const { rungs, bevel: inset } = strip(values, { steps: 4 });
        const ends = solid.isBevelled ? [...rungs(0), ...rungs(inset)] : rungs(0);
        return ends.flatMap(({ outer, inner }) => [...outer, depth / 2, ...inner, depth / 2]);
      },
      still: (values) => still(values, TURN_STEPS),
      cut(start, end, pixel) {
        const needed = Math.PI * Math.sqrt(Math.max(shape.reach(start), shape.reach(end)) / (2 * SAG * pixel));
        const steps = Math.min(4 * Math.ceil(needed / 4) || 4, MOST_STEPS);
        if (start === end) return { mesh: still(start, steps) };
        const [first, last] = [start, end].map((values) => stripVertices(strip(values, { steps }), solid));
        return { mesh: { ...general(steps), ...first }, end: last };
      },
      withFields,
    };
    variants.set(key, variant);
    return variant;
  }
  return withFields(new Set());
}
