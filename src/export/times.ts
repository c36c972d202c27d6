// The times at which a changing value is first sampled.
import type { Piece } from "../anim/types.js";
import type { Settings } from "../scene/settings.js";
import { frameTime } from "../scene/timing.js";

export const evenTimes = (end: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, step) => (end * step) / steps);

/** The manager limits how many pieces one answer has, so it is asked for this many seconds at a time. */
const SPAN = 0.5;

/** A cut this many seconds from a frame is moved onto it, so that the frame shows the side of a jump that a render does. */
const ON_FRAME = 1e-6;

/** Where the manager's linear pieces start and end, from 0 to `end`. */
export function pieceTimes(
  { end, settings: { fps } }: { end: number; settings: Pick<Settings, "fps"> },
  piecesOver: (from: number, to: number) => readonly Piece<unknown>[],
): number[] {
  const cuts = evenTimes(end, Math.ceil(end / SPAN));
  const pieces = cuts.slice(1).flatMap((to, i) => piecesOver(cuts[i], to).flatMap(({ from, to }) => [from, to]));
  const period = frameTime(1, fps);
  function snapped(time: number): number {
    const frame = Math.round(time / period);
    return Math.abs(frame * period - time) < ON_FRAME ? frameTime(frame, fps) : time;
  }
  return [...new Set([...cuts, ...pieces].map(snapped))];
}
