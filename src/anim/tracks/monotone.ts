// Limits a spline's tangents so that it never overshoots a key (Fritsch and Carlson, "Monotone Piecewise Cubic
// Interpolation", 1980): a tangent must go the way of the chord on each side, and at most three times as fast.
import { SLERP, sameFactors } from "./factors.js";
import { type AdjacentSegment, chordVelocity } from "./spline.js";

type Velocity = readonly number[];

/** The tangents on the two sides of a key. Both are slowed alike, for the sake of each side that `isMonotone`. */
export function limitTangents(
  sides: readonly AdjacentSegment[],
  isMonotone: readonly boolean[],
  tangents: readonly Velocity[],
): number[][] {
  const chords = sides.map((side) => chordVelocity(side));
  const limited = tangents.map((tangent) => [...tangent]);
  const limit = (from: number, to: number): void => {
    const shares = tangents.map((tangent, i) =>
      isMonotone[i] ? safeShare(tangent.slice(from, to), chords[i].slice(from, to)) : 1,
    );
    for (const tangent of limited)
      for (let i = from; i < Math.min(to, tangent.length); i++) tangent[i] *= Math.min(...shares);
  };
  const { factors, from } = sides[0].blend;
  if (!sameFactors(factors, sides[1].blend.factors)) {
    limit(0, Infinity);
    return limited;
  }
  let at = 0;
  for (const factor of factors.length > 0 ? factors : [{ width: from.length }]) {
    // A rotation vector's numbers are limited together, or the two sides would no longer turn about one axis.
    if (factor === SLERP) limit(at, at + factor.width);
    else for (let i = at; i < at + factor.width; i++) limit(i, i + 1);
    at += factor.width;
  }
  return limited;
}

function safeShare(tangent: Velocity, chord: Velocity): number {
  if (tangent.every((value) => value === 0)) return 1;
  const along = tangent.reduce((sum, value, i) => sum + value * chord[i], 0);
  if (along <= 0) return 0;
  // The share fades out as the tangent and the chord come to right angles.
  const cosine = along / (Math.hypot(...tangent) * Math.hypot(...chord));
  return Math.min(1, (3 * cosine * Math.hypot(...chord)) / Math.hypot(...tangent));
}
