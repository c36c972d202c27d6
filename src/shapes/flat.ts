// What a rectangle and a circle share: each is a strip that follows its keyed numbers.
import { MeshCache } from "../meshes/mesh-cache.js";
import type { ParametricMesh } from "../meshes/parametric.js";
import { type Strip, stripMesh, stripVertices } from "../meshes/strip.js";
import { AMOUNT } from "../scene/field.js";
import type { Thickness } from "./thickness.js";

/** The chords of a whole turn. They stray from a circle that is 2,160 pixels across by 0.08 of a pixel. */
export const TURN_STEPS = 256;

export const STROKE = {
  ...AMOUNT,
  default: 0,
  keyed: true,
  description: "Draws only an outline this wide, half on each side of the edge. By default the shape is filled.",
} as const;

/** `moving` has the same number of rungs for all values. `coarse` has a few of those, and `still` as many as it needs. */
export type Cut = "moving" | "coarse" | "still";

export interface FlatShape {
  name: string;
  /** `given` has the keyed fields that the node gives a value. `bevel` is already within the depth. */
  strip(values: readonly number[], given: ReadonlySet<string>, bevel: number, cut: Cut): Strip;
  /** Values at which nothing has collapsed that could open, in a shape that is far larger than `unit`. */
  spread(unit: number): number[];
  /** Values at which a texture lies flat on a shape that changes. */
  textured(unit: number): number[];
}

const stills = new MeshCache();

export function flatMesh(shape: FlatShape, { depth = 0, bevel = 0 }: Thickness): ParametricMesh {
  const radius = Math.min(bevel, depth / 2);
  const solid = { depth, isBevelled: radius > 0 };
  const unit = radius || 1;
  const variants = new Map<string, ParametricMesh>();

  function withFields(given: ReadonlySet<string>): ParametricMesh {
    const key = [shape.name, depth, radius, ...given].join();
    const strip = (values: readonly number[], cut: Cut): Strip => shape.strip(values, given, radius, cut);
    const variant = variants.get(key) ?? {
      mesh: stripMesh(strip(shape.spread(unit), "moving"), solid, strip(shape.textured(unit), "moving")),
      vertices: (values) => stripVertices(strip(values, "moving"), solid),
      probes(values) {
        const { rungs, bevel: inset } = strip(values, "coarse");
        const ends = solid.isBevelled ? [...rungs(0), ...rungs(inset)] : rungs(0);
        return ends.flatMap(({ outer, inner }) => [...outer, depth / 2, ...inner, depth / 2]);
      },
      still: (values) => stills.get(`${key} ${values}`, () => stripMesh(strip(values, "still"), solid)),
      withFields,
    };
    variants.set(key, variant);
    return variant;
  }
  return withFields(new Set());
}
