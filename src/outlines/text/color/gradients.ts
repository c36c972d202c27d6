// A gradient as bands of flat colour, so that it is made of meshes as every other layer is.
import type { Vec2 } from "../../../math/types.js";
import { type Contour, distance } from "../../../meshes/contour.js";
import type { Layer } from "../../layers.js";
import { apply, inverseOf, type Transform } from "../../path.js";
import { difference, intersection, type Region } from "../../region.js";
import { mix, type Paint } from "../../svg/paint.js";
import { NOTES } from "./painting.js";

export interface Circle {
  center: Vec2;
  radius: number;
}

export type GradientShape =
  | { type: "linear"; from: Vec2; to: Vec2 }
  | { type: "radial"; from: Circle; to: Circle }
  /** Angles are radians, counter-clockwise. */
  | { type: "sweep"; center: Vec2; from: number; to: number };

export interface Gradient {
  shape: GradientShape;
  stops: readonly { offset: number; paint: Paint }[];
  extend: "pad" | "repeat" | "reflect";
  /** From the shape's space to the glyph's. */
  transform: Transform;
}

/** The most by which a band differs from the next, in sRGB, until there are `MOST_BANDS`. */
const STEP = 4 / 255;
const MOST_BANDS = 24;
const MOST_PERIODS = 16;
const CIRCLE_CHORDS = 64;

/** A gradient's levels, which rise through it. */
interface Levels {
  /** No point of the region lies outside these. */
  range: Vec2;
  /** Encloses those points of the region that lie below a level. */
  below(level: number): Contour;
  /** The offset along the stops is the level, or else 1 less the level. */
  isReversed?: boolean;
}

export function bandsOf(region: Region, gradient: Gradient, notes: Set<string>): Layer[] {
  const { shape, transform, extend } = gradient;
  const stops = gradient.stops.toSorted((a, b) => a.offset - b.offset);
  const inverse = inverseOf(transform);
  if (stops.length === 0 || region.length === 0 || !inverse) return [];
  const points = region.flat().map((point) => apply(inverse, point));
  const levels = levelsOf(shape, points);
  if (!levels?.range.every(Number.isFinite)) {
    if (shape.type === "radial") notes.add(NOTES.cone);
    return [{ region, paint: mix(stops[0].paint, stops[stops.length - 1].paint, 0.5) }];
  }
  const offsetOf = (level: number): number => (levels.isReversed ? 1 - level : level);
  const paintAt = (level: number): Paint => paintOf(stops, extend, offsetOf(level));
  const edges = edgesOf(knotsOf(stops, extend).map(offsetOf), levels.range, paintAt);
  if (edges.length > 2) notes.add(NOTES.gradient);
  let rest = region;
  return edges.slice(1).flatMap((edge, i) => {
    const below = i === edges.length - 2 ? undefined : [levels.below(edge).map((point) => apply(transform, point))];
    const band = below ? intersection(rest, below) : rest;
    if (below && band.length > 0) rest = difference(rest, below);
    const paint = paintAt((edges[i] + edge) / 2);
    return band.length > 0 && paint[3] > 0 ? { region: band, paint } : [];
  });
}

function paintOf(stops: Gradient["stops"], extend: Gradient["extend"], offset: number): Paint {
  const [first, last] = [stops[0], stops[stops.length - 1]];
  const period = last.offset - first.offset;
  let at = offset;
  if (extend !== "pad" && period > 0) {
    const turns = (offset - first.offset) / period;
    const share = extend === "repeat" ? turns - Math.floor(turns) : Math.abs(turns - 2 * Math.round(turns / 2));
    at = first.offset + period * share;
  }
  const next = stops.findIndex((stop) => stop.offset > at);
  if (next <= 0) return (next === 0 ? first : last).paint;
  const [from, to] = [stops[next - 1], stops[next]];
  return mix(from.paint, to.paint, (at - from.offset) / (to.offset - from.offset));
}

/** The offsets between which the colour changes evenly. */
function knotsOf(stops: Gradient["stops"], extend: Gradient["extend"]): number[] {
  const offsets = stops.map(({ offset }) => offset);
  if (extend === "pad") return offsets;
  const [first, last] = [offsets[0], offsets[offsets.length - 1]];
  return Array.from({ length: 2 * MOST_PERIODS }, (_, i) => i - MOST_PERIODS).flatMap((turn) => {
    const isMirrored = extend === "reflect" && turn % 2 !== 0;
    return offsets.map((offset) => (isMirrored ? first + last - offset : offset) + turn * (last - first));
  });
}

/** The levels at which the bands meet, with both ends of the range. */
function edgesOf(knots: readonly number[], [low, high]: Vec2, paintAt: (level: number) => Paint): number[] {
  const ends = [low, ...new Set(knots.filter((knot) => knot > low && knot < high).sort((a, b) => a - b)), high];
  const changes = ends.slice(1).map((to, i) => {
    // The paint may jump at a knot, so it is read a quarter of the way in from each.
    const [a, b] = [0.25, 0.75].map((share) => paintAt(ends[i] + share * (to - ends[i])));
    return 2 * Math.max(Math.abs(a[3] - b[3]), ...[0, 1, 2].map((part) => Math.abs(a[part] * a[3] - b[part] * b[3])));
  });
  const step = Math.max(STEP, changes.reduce((sum, change) => sum + change, 0) / MOST_BANDS);
  const starts = changes.flatMap((change, i) => {
    const count = Math.max(1, Math.ceil(change / step));
    return Array.from({ length: count }, (_, band) => ends[i] + ((ends[i + 1] - ends[i]) * band) / count);
  });
  return [...starts, high];
}

const rangeOf = (values: readonly number[]): Vec2 => [
  values.reduce((least, value) => Math.min(least, value)),
  values.reduce((most, value) => Math.max(most, value)),
];

const around = ([x, y]: Vec2, radius: number, angle: number): Vec2 => [
  x + radius * Math.cos(angle),
  y + radius * Math.sin(angle),
];

/** `points` are the region's corners, in the shape's space. */
function levelsOf(shape: GradientShape, points: readonly Vec2[]): Levels | undefined {
  const reachFrom = (center: Vec2): number => rangeOf(points.map((point) => distance(point, center)))[1];
  if (shape.type === "linear") {
    const [x, y] = shape.from;
    const [dx, dy] = [shape.to[0] - x, shape.to[1] - y];
    const squared = dx * dx + dy * dy;
    const far = (2 * reachFrom(shape.from)) / Math.sqrt(squared);
    const at = (along: number, across: number): Vec2 => [x + along * dx - across * dy, y + along * dy + across * dx];
    return {
      range: rangeOf(points.map((point) => ((point[0] - x) * dx + (point[1] - y) * dy) / squared)),
      below: (level) => [at(-far, -far), at(level, -far), at(level, far), at(-far, far)],
    };
  }
  if (shape.type === "sweep") {
    const isReversed = shape.to < shape.from;
    const [start, span] = [Math.min(shape.from, shape.to), Math.abs(shape.to - shape.from)];
    const radius = 2 * reachFrom(shape.center);
    return {
      isReversed,
      range: [-start / span, (2 * Math.PI - start) / span],
      below: (level) => [
        shape.center,
        ...Array.from({ length: 9 }, (_, i) => around(shape.center, radius, ((start + level * span) * i) / 8)),
      ],
    };
  }
  const isReversed = shape.to.radius < shape.from.radius;
  const [inner, outer] = isReversed ? [shape.to, shape.from] : [shape.from, shape.to];
  const growth = outer.radius - inner.radius;
  const leastGrowth = growth - distance(inner.center, outer.center);
  if (!(leastGrowth > 0)) return undefined;
  return {
    isReversed,
    range: [-inner.radius / growth, Math.max(0, (reachFrom(inner.center) - inner.radius) / leastGrowth)],
    below(level): Contour {
      const along = (axis: number): number => inner.center[axis] + level * (outer.center[axis] - inner.center[axis]);
      return Array.from({ length: CIRCLE_CHORDS }, (_, i) =>
        around([along(0), along(1)], inner.radius + level * growth, (2 * Math.PI * i) / CIRCLE_CHORDS),
      );
    },
  };
}
