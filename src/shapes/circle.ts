// A disc, a ring, a sector or an arc. Its values are the radius, the stroke, and the angles from and to.
import type { Vec2 } from "../math/types.js";
import type { Rung, Strip } from "../meshes/strip.js";
import { AMOUNT } from "../scene/field.js";
import { type Cut, flatMesh, STROKE } from "./flat.js";
import type { KeyedShape } from "./kind.js";
import { THICKNESS, type Thickness } from "./thickness.js";

const ANGLE = { type: "number", keyed: true } as const;

export const CIRCLE = {
  type: "map",
  what: "a circle",
  keyed: true,
  description: "A disc, a ring, a sector or an arc that faces +Z.",
  fields: {
    radius: { ...AMOUNT, default: 0.5, keyed: true, description: "From the middle to the edge." },
    stroke: STROKE,
    from: { ...ANGLE, default: 0, description: "Where it starts, in degrees counter-clockwise from +X." },
    to: { ...ANGLE, default: 360, description: "Where it ends, in degrees. Below `from`, it runs clockwise." },
    ...THICKNESS,
  },
  mesh: (thickness) =>
    flatMesh(
      {
        name: "circle",
        strip: circle,
        reach: ([radius, stroke]) => radius + stroke / 2,
        spread: (unit) => [20 * unit, 4 * unit, 0, 270],
        textured: (unit) => [20 * unit, 4 * unit, 0, 360],
      },
      thickness,
    ),
} as const satisfies KeyedShape<Thickness>;

const RADIANS = Math.PI / 180;

function circle(values: readonly number[], given: ReadonlySet<string>, wanted: number, cut: Cut): Strip {
  const [radius, width, from, last] = values;
  const stroke = given.has("stroke") ? width : 0;
  const hasAngles = given.has("from") || given.has("to");
  const to = hasAngles ? last : 360;
  const degrees = Math.min(Math.abs(to - from), 360);
  const [start, sweep] = [((to < from ? from - degrees : from) % 360) * RADIANS, degrees * RADIANS];
  const isWhole = degrees === 360;
  const outside = radius + stroke / 2;
  const hole = given.has("stroke") ? Math.max(radius - stroke / 2, 0) : 0;
  const steps = cut.isStill ? Math.ceil((cut.steps * degrees) / 360) || 1 : cut.steps;

  // A narrow sector has room for only a small bevel between its straight sides.
  const sine = Math.sin(Math.min(sweep, Math.PI) / 2);
  const bevel = Math.min(wanted, (outside - hole) / 2, (outside * sine) / (1 + sine));
  // The bevels of the hole and of the straight sides shrink as those close, so that they leave no dent.
  const holeShare = bevel && Math.min(hole / bevel, 1);
  const sideShare = bevel && Math.min(((360 - degrees) * RADIANS * outside) / bevel, 1);

  function rungs(inset: number): Rung[] {
    const side = inset * sideShare;
    const pointAt = (distance: number, share: number): Vec2 => {
      const skipped = side && Math.min(Math.asin(Math.min(side / distance, 1)), sweep / 2);
      const angle = start + skipped + share * (sweep - 2 * skipped);
      return [distance * Math.cos(angle), distance * Math.sin(angle)];
    };
    const inside = Math.max(hole + inset * holeShare, side && side / sine);
    return Array.from({ length: steps + 1 }, (_, step) => {
      const share = isWhole && step === steps ? 0 : step / steps;
      const angle = start + share * sweep;
      const normal: Vec2 = [Math.cos(angle), Math.sin(angle)];
      return { outer: pointAt(outside - inset, share), inner: pointAt(inside, share), normal };
    });
  }
  return { rungs, bevel, isOpen: cut.isStill ? !isWhole : hasAngles };
}
