// The centripetal Catmull-Rom spline, which has no cusp or loop within a segment however its points are spaced (Yuksel,
// Schaefer and Keyser, "Parameterization and Applications of Catmull-Rom Curves", 2011), measured by arc length.
import type { Vec3 } from "./types.js";
import { add, clamp, length, norm, scaled, subtract } from "./vector.js";

/** a + b·u + c·u² + d·u³, for u from 0 to 1. */
type Cubic = readonly [a: Vec3, b: Vec3, c: Vec3, d: Vec3];

/** The part of one segment from `from` to `to`, which begins `start` along the curve. */
export interface Span {
  cubic: Cubic;
  from: number;
  to: number;
  start: number;
  length: number;
  /** The span's curvature is nowhere greater than this. It is infinite at a cusp. */
  curvature: number;
}

const SPANS_PER_SEGMENT = 32;
const ZERO: Vec3 = [0, 0, 0];

/** Five-point Gauss-Legendre quadrature on [-1, 1]. */
const NODES = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const WEIGHTS = [0.2369268850561891, 0.4786286704993665, 128 / 225, 0.4786286704993665, 0.2369268850561891];

export class CatmullRom {
  readonly length: number;
  readonly segments: number;
  /** There are no spans if all the points are the same. */
  readonly spans: Span[] = [];
  private readonly first: Vec3;

  /**
   * Unless `isSmooth`, the curve joins the points with straight lines. A point that repeats the one before it is
   * dropped.
   */
  constructor(
    through: readonly Vec3[],
    readonly isClosed: boolean,
    readonly isSmooth: boolean,
  ) {
    const points = withoutRepeats(through, isClosed);
    this.first = points[0];
    this.segments = points.length < 2 ? 0 : isClosed ? points.length : points.length - 1;
    const count = isSmooth ? SPANS_PER_SEGMENT : 1;
    let start = 0;
    for (let segment = 0; segment < this.segments; segment++) {
      const [before, a, b, after] = [-1, 0, 1, 2].map((step) => pointOf(points, segment + step, isClosed));
      const cubic: Cubic = isSmooth ? centripetal(before, a, b, after) : [a, subtract(b, a), ZERO, ZERO];
      for (let i = 0; i < count; i++) {
        const [from, to] = [i / count, (i + 1) / count];
        const span = { cubic, from, to, start, length: arcLength(cubic, from, to), curvature: 0 };
        span.curvature = curvatureBound(span);
        this.spans.push(span);
        start += span.length;
      }
    }
    this.length = start;
  }

  /** The index of the span that holds a distance along the curve. */
  spanAt(distance: number): number {
    let low = 0;
    let high = this.spans.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.spans[middle].start <= distance) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Returns the point at a distance along the curve, from 0 to `length`. */
  pointAt(distance: number): Vec3 {
    const span = this.spans[this.spanAt(distance)];
    if (!span) return this.first;
    const u = parameterAt(span, distance);
    return [valueAt(span.cubic, 0, u), valueAt(span.cubic, 1, u), valueAt(span.cubic, 2, u)];
  }

  /** Returns the unit tangent at a distance along the curve. The curve must have a span. */
  tangentAt(distance: number): Vec3 {
    const span = this.spans[this.spanAt(distance)];
    return tangentOf(span, parameterAt(span, distance));
  }
}

/** Returns a unit tangent. Where a curve that doubles back comes to a stop, it takes the one in the span's middle. */
export function tangentOf({ cubic, from, to, length: size }: Span, u: number): Vec3 {
  const exact = velocity(cubic, u);
  const direction = length(exact) > 1e-9 * size ? exact : velocity(cubic, (from + to) / 2);
  return scaled(direction, 1 / length(direction));
}

function withoutRepeats(points: readonly Vec3[], isClosed: boolean): Vec3[] {
  const differ = (a: Vec3, b: Vec3): boolean => length(subtract(a, b)) > 1e-12 * (length(a) + length(b)) + 1e-100;
  const kept = [points[0]];
  for (const point of points) if (differ(point, kept[kept.length - 1])) kept.push(point);
  if (isClosed && kept.length > 1 && !differ(kept[0], kept[kept.length - 1])) kept.pop();
  return kept;
}

/** An open curve is taken to go straight on past its ends. */
function pointOf(points: readonly Vec3[], index: number, isClosed: boolean): Vec3 {
  const count = points.length;
  if (isClosed) return points[(index + count) % count];
  const end = clamp(index, 0, count - 1);
  return end === index ? points[index] : subtract(scaled(points[end], 2), points[2 * end - index]);
}

function centripetal(before: Vec3, a: Vec3, b: Vec3, after: Vec3): Cubic {
  const chords = [subtract(a, before), subtract(b, a), subtract(after, b)];
  const knots = chords.map((chord) => Math.sqrt(length(chord)));
  const [start, end] = [0, 1].map((i) => {
    const weighted = add(scaled(chords[i], knots[i + 1] / knots[i]), scaled(chords[i + 1], knots[i] / knots[i + 1]));
    return scaled(weighted, knots[1] / (knots[i] + knots[i + 1]));
  });
  const square = subtract(scaled(chords[1], 3), add(scaled(start, 2), end));
  return [a, start, square, subtract(add(start, end), scaled(chords[1], 2))];
}

const valueAt = (c: Cubic, i: number, u: number): number => c[0][i] + u * (c[1][i] + u * (c[2][i] + u * c[3][i]));

const slope = (c: Cubic, i: number, u: number): number => c[1][i] + u * (2 * c[2][i] + 3 * u * c[3][i]);

const velocity = (cubic: Cubic, u: number): Vec3 => [slope(cubic, 0, u), slope(cubic, 1, u), slope(cubic, 2, u)];

const speed = (cubic: Cubic, u: number): number => norm(slope(cubic, 0, u), slope(cubic, 1, u), slope(cubic, 2, u));

function arcLength(cubic: Cubic, from: number, to: number): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < NODES.length; i++) sum += WEIGHTS[i] * speed(cubic, from + half * (1 + NODES[i]));
  return sum * half;
}

/** Finds the parameter at a distance by Newton's method, kept inside a bracket because the speed may vanish. */
function parameterAt({ cubic, from, to, start, length: size }: Span, distance: number): number {
  const wanted = clamp(distance - start, 0, size);
  let low = from;
  let high = to;
  let u = from + ((to - from) * wanted) / size;
  for (let step = 0; step < 50; step++) {
    const error = arcLength(cubic, from, u) - wanted;
    if (Math.abs(error) <= 1e-13 * size) break;
    if (error > 0) high = u;
    else low = u;
    const next = u - error / speed(cubic, u);
    u = next > low && next < high ? next : (low + high) / 2;
  }
  return u;
}

function curvatureBound({ cubic, from, to }: Span): number {
  const second = (u: number): number => length(add(scaled(cubic[2], 2), scaled(cubic[3], 6 * u)));
  const acceleration = Math.max(second(from), second(to));
  const slowest = Math.min(speed(cubic, from), speed(cubic, to)) - (acceleration * (to - from)) / 2;
  return slowest > 0 ? acceleration / (slowest * slowest) : Infinity;
}
