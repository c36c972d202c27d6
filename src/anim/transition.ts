// How far a film's transition has got while one frame's shutter is open.
import type { Settings } from "../scene/settings.js";
import { frameTime, shutterInterval } from "../scene/timing.js";
import type { PlacedScene, Transition } from "./film-scenes.js";
import { easingOf } from "./tracks/ease.js";

/** One frame of a transition, as plain data. A dip goes from a scene to its colour, and the others from one scene to the next. */
export interface TransitionFrame extends Required<Pick<Transition, "type" | "toward" | "color">> {
  /** How far it has got, from 0 to 1, at evenly spaced times from the shutter's opening to its close. */
  amounts: number[];
}

/** How far, in pixels, a straight line between two amounts may stray from the ease. */
const PIXEL_TOLERANCE = 0.1;
const MAX_PIECES = 64;

type Timing = Pick<Settings, "fps" | "shutter" | "size">;

/** `index` is that of the latest scene that the frame shows. Gives nothing for a frame that is in no transition. */
export function transitionAt(
  placed: readonly PlacedScene[],
  index: number,
  frame: number,
  timing: Timing,
): TransitionFrame | undefined {
  const { scene, first, frames, overlap } = placed[index];
  const [into, onward] = [index > 0 ? scene.transition : undefined, placed[index + 1]?.scene.transition];
  const seconds = (count: number): number => frameTime(count, timing.fps);
  // Time is counted from the transition's own start, so that its frames are the same wherever it falls in the film.
  const [sinceStart, sinceEnd] = [frame - first, frame - first - frames];
  if (into && sinceStart < overlap) return frameOf(into, sinceStart, (time) => time / seconds(overlap), timing);
  if (into?.type === "dip" && seconds(sinceStart) < into.duration / 2) {
    const leaving = frameOf(into, sinceStart, (time) => time / (into.duration / 2), timing);
    return { ...leaving, amounts: leaving.amounts.map((amount) => 1 - amount) };
  }
  if (onward?.type === "dip" && seconds(sinceEnd + 1) > -onward.duration / 2) {
    return frameOf(onward, sinceEnd, (time) => 1 + time / (onward.duration / 2), timing);
  }
  return undefined;
}

function frameOf(
  transition: Transition,
  frame: number,
  progressAt: (time: number) => number,
  timing: Timing,
): TransitionFrame {
  const { type, ease, toward = "left", color = [0, 0, 0] } = transition;
  const [easing, { open, close }] = [easingOf(ease), shutterInterval(frame, timing)];
  const within = (value: number): number => Math.min(Math.max(value, 0), 1);
  // A step holds its first value to its end, as it does between keys.
  const eased = (progress: number): number => (ease === "step" ? Math.floor(progress) : easing.at(progress));
  const amountsOf = (pieces: number): number[] =>
    Array.from({ length: pieces + 1 }, (_, i) =>
      within(eased(within(progressAt(open + ((close - open) * i) / pieces)))),
    );
  const fine = amountsOf(MAX_PIECES);
  const tolerance = PIXEL_TOLERANCE / Math.max(...timing.size);
  let pieces = 1;
  while (pieces < MAX_PIECES && !followsChords(fine, MAX_PIECES / pieces, tolerance)) pieces *= 2;
  return { type, toward, color, amounts: amountsOf(pieces) };
}

/** Whether the values stay near the straight lines between every `step`th. */
function followsChords(values: readonly number[], step: number, tolerance: number): boolean {
  return values.slice(0, -1).every((value, i) => {
    const [start, end] = [values[i - (i % step)], values[i - (i % step) + step]];
    return Math.abs(value - start - ((end - start) * (i % step)) / step) <= tolerance;
  });
}
