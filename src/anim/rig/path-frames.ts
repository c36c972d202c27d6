// Which way is sideways along a path. It is level wherever the path is not steep. Through a steep part, where level
// would flip, it is carried by parallel transport and rolls evenly to meet the other end.
import { type CatmullRom, tangentOf } from "../../math/catmull-rom.js";
import type { Vec3 } from "../../math/types.js";
import { add, clamp, cross, dot, length, normalized, perpendicular, scaled, subtract } from "../../math/vector.js";

/** The sine of the steepest climb that is held level: 60 degrees. */
const MAX_LEVEL_RISE = Math.sin(Math.PI / 3) + 1e-9;
const UP: Vec3 = [0, 1, 0];

interface Frame {
  distance: number;
  tangent: Vec3;
  /** Up × tangent, where it is level. */
  side: Vec3;
}

/** The side vectors at the start and the end of each span. `bank` is the radians of lean in the tightest turn. */
export function sidesAlong(curve: CatmullRom, bank: number): Vec3[] {
  const frames = curve.spans.flatMap((span): Frame[] => [
    { distance: span.start, tangent: tangentOf(span, span.from), side: [1, 0, 0] },
    { distance: span.start + span.length, tangent: tangentOf(span, span.to), side: [1, 0, 0] },
  ]);
  const first = Math.max(0, frames.findIndex(isLevel));
  if (curve.isClosed) {
    const again = frames.slice(0, first + 1).map((frame) => ({ ...frame, distance: frame.distance + curve.length }));
    setSides([...frames.slice(first), ...again], true);
    for (let i = 0; i < first; i++) frames[i].side = again[i].side;
  } else {
    setSides(frames.slice(first), false);
    for (let i = first - 1; i >= 0; i--) frames[i].side = transported(frames[i + 1], frames[i].tangent);
  }
  if (bank === 0 || !curve.isSmooth) return frames.map(({ side }) => side);
  const turns = frames.map((frame) => sidewaysCurvature(curve, frame));
  const tightest = turns.reduce((most, turn) => Math.max(most, Math.abs(turn)), 1 / curve.length);
  return frames.map(({ side, tangent }, i) => rolled(side, tangent, (-bank * turns[i]) / tightest));
}

const isLevel = ({ tangent }: Frame): boolean => Math.abs(tangent[1]) <= MAX_LEVEL_RISE;

function setSides(frames: readonly Frame[], mustEndUpright: boolean): void {
  const levelSide = ({ tangent }: Frame, sign: number): Vec3 => scaled(normalized(cross(UP, tangent)), sign);
  frames[0].side = isLevel(frames[0]) ? levelSide(frames[0], 1) : across([1, 0, 0], frames[0].tangent);
  const lastClimb = frames.findLastIndex((frame) => !isLevel(frame));
  let sign = 1;
  let lastLevel = 0;
  for (let i = 1; i < frames.length; i++) {
    const frame = frames[i];
    frame.side = transported(frames[i - 1], frame.tangent);
    if (!isLevel(frame)) continue;
    if (lastLevel < i - 1) {
      // Over the top of a loop it stays upside down, unless coming upright takes no more than a third of a turn.
      sign = dot(frame.side, levelSide(frame, 1)) >= -0.5 || (mustEndUpright && i > lastClimb) ? 1 : -1;
      const wanted = levelSide(frame, sign);
      const roll = Math.atan2(dot(cross(frame.side, wanted), frame.tangent), dot(frame.side, wanted));
      const start = frames[lastLevel].distance;
      for (const steep of frames.slice(lastLevel + 1, i)) {
        steep.side = rolled(steep.side, steep.tangent, (roll * (steep.distance - start)) / (frame.distance - start));
      }
    }
    frame.side = levelSide(frame, sign);
    lastLevel = i;
  }
}

/** By the least rotation that takes one tangent to the next. */
function transported({ side, tangent }: Frame, next: Vec3): Vec3 {
  const cosine = dot(tangent, next);
  if (cosine < -1 + 1e-9) return across(side, next);
  return across(subtract(side, scaled(add(tangent, next), dot(side, next) / (1 + cosine))), next);
}

/** The unit vector at right angles to a tangent that is nearest to `side`. */
export function across(side: Vec3, tangent: Vec3): Vec3 {
  const rest = subtract(side, scaled(tangent, dot(side, tangent)));
  return length(rest) > 1e-9 ? scaled(rest, 1 / length(rest)) : perpendicular(tangent);
}

const rolled = (side: Vec3, tangent: Vec3, angle: number): Vec3 =>
  add(scaled(side, Math.cos(angle)), scaled(cross(tangent, side), Math.sin(angle)));

/** Averaged over about a segment, because the spline's own curvature jumps at its points. */
function sidewaysCurvature(curve: CatmullRom, { distance, side }: Frame): number {
  const half = curve.length / curve.segments / 2;
  const [before, after] = [distance - half, distance + half].map((at) =>
    curve.tangentAt(curve.isClosed ? (at + curve.length) % curve.length : clamp(at, 0, curve.length)),
  );
  return dot(subtract(after, before), side) / (2 * half);
}
