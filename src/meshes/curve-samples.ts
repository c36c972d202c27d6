import type { CatmullRom } from "../math/catmull-rom.js";
import { length, subtract } from "../math/vector.js";

/** The most that a curve may turn between two samples, in radians, so that it is shaded as a curve. */
const MOST_TURN = 0.15;
const MOST_HALVINGS = 9;

/** Distances along a smooth curve, `from` and `to` among them, whose chords stay within `tolerance` of it. */
export function sampleCurve(curve: CatmullRom, tolerance: number, from = 0, to = curve.length): number[] {
  const distances = [from];
  function divide(start: number, end: number, halvings: number): void {
    const tangents = [start, (2 * start + end) / 3, (start + 2 * end) / 3, end].map((at) => curve.tangentAt(at));
    const turn = tangents.slice(1).reduce((sum, tangent, i) => sum + length(subtract(tangent, tangents[i])), 0);
    const isFlat = turn <= MOST_TURN && (turn * (end - start)) / 8 <= tolerance;
    if (isFlat || halvings >= MOST_HALVINGS) distances.push(end);
    else {
      divide(start, (start + end) / 2, halvings + 1);
      divide((start + end) / 2, end, halvings + 1);
    }
  }
  const knots = curve.spans.filter((span) => span.from === 0 && span.start > from && span.start < to);
  for (const end of [...knots.map(({ start }) => start), to]) divide(distances[distances.length - 1], end, 0);
  return distances;
}
