// A rectangle, or its outline. Its values are the width, the height, the radius of its corners and the stroke.
import type { Vec2 } from "../math/types.js";
import type { Rung, Strip } from "../meshes/strip.js";
import { AMOUNT } from "../scene/field.js";
import { type Cut, flatMesh, STROKE } from "./flat.js";
import type { KeyedShape } from "./kind.js";
import { THICKNESS, type Thickness } from "./thickness.js";

export const RECTANGLE = {
  type: "map",
  what: "a rectangle",
  keyed: true,
  description: "A rectangle that faces +Z.",
  fields: {
    size: {
      type: "vector",
      names: ["x", "y"],
      uniform: true,
      min: 0,
      default: [1, 1],
      keyed: true,
      description: "[x, y], or one number for a square.",
    },
    round: {
      ...AMOUNT,
      default: 0,
      keyed: true,
      description: "The radius of its corners, up to half of the shorter side.",
    },
    stroke: STROKE,
    ...THICKNESS,
  },
  mesh: (thickness) =>
    flatMesh(
      {
        name: "rectangle",
        strip: rectangle,
        reach: ([x, y, round, stroke]) => round && Math.min(round, x / 2, y / 2) + stroke / 2,
        spread: (unit) => [40 * unit, 40 * unit, 10 * unit, 4 * unit],
        textured: (unit) => [40 * unit, 40 * unit, 0, 4 * unit],
      },
      thickness,
    ),
} as const satisfies KeyedShape<Thickness>;

/** The signs of x and y at each corner, counter-clockwise. */
const CORNERS: readonly Vec2[] = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];

function rectangle(values: readonly number[], given: ReadonlySet<string>, wanted: number, cut: Cut): Strip {
  const [x, y, , reach] = values.map((value) => value / 2);
  const round = given.has("round") ? Math.min(values[2], x, y) : 0;
  const margin = given.has("stroke") ? reach : 0;
  const hole = given.has("stroke") ? Math.max(Math.min(x, y) - margin, 0) : 0;
  const isHollow = cut.isStill ? hole > 0 : given.has("stroke");
  const isRound = cut.isStill ? round > 0 : given.has("round");
  const steps = isRound ? cut.steps / 4 : 1;
  const bevel = Math.min(wanted, (Math.min(x, y) + margin - hole) / 2);
  // The hole's bevel shrinks as the hole closes, so that it leaves no dent.
  const holeShare = bevel && Math.min(hole / bevel, 1);

  /** Gives a point of the edge, once that has been moved outwards by `offset`. */
  function pointAt([signX, signY]: Vec2, [cosine, sine]: Vec2, offset: number): Vec2 {
    const [right, top] = [Math.max(x + offset, 0), Math.max(y + offset, 0)];
    // A corner's radius at most doubles, so that a square corner stays square, and does not jump as `round` leaves 0.
    const radius = Math.max(round + Math.min(offset, round), 0);
    return [signX * (right - radius * (1 - cosine)), signY * (top - radius * (1 - sine))];
  }

  function rungs(inset: number): Rung[] {
    const all = CORNERS.flatMap((corner) =>
      Array.from({ length: steps + 1 }, (_, step): Rung => {
        const share = (corner[0] === corner[1] ? step : steps - step) / steps;
        const way: Vec2 = [Math.sin(((1 - share) * Math.PI) / 2), Math.sin((share * Math.PI) / 2)];
        return {
          outer: pointAt(corner, way, margin - inset),
          inner: isHollow ? pointAt(corner, way, inset * holeShare - margin) : [0, 0],
          normal: [corner[0] * way[0], corner[1] * way[1]],
        };
      }),
    );
    return [...all, all[0]];
  }
  return { rungs, bevel, isOpen: false };
}
