// What a listing's keys and expressions say through time, as moments between which all of it is linear.
// A manager of its own plays them, so every ease means here what it means elsewhere.
import { AnimationManager } from "../../anim/manager.js";
import type { Key, NodeSpec, Repeat } from "../../anim/types.js";
import type { Vec3 } from "../../math/types.js";
import { lerp } from "../../math/vector.js";
import { MOMENT } from "../changes/keys.js";

export interface Moment {
  at: number;
  /** The number of the listing. It has a fraction during an edit. */
  stage: number;
  typed?: number;
  focus?: readonly [first: number, last: number];
}

/** A key's numbers may be expressions of `t`, if it is the only one. */
export type Tracks = Record<"stage" | "typed" | "focus", readonly Key<{ translate: Vec3 }>[]>;

/** A tenth of a character in a listing of 10,000, and a five-hundredth of a line. */
const TOLERANCES = { stage: 1e-3, typed: 1e-5, focus: 2e-3 };

const POINT = { min: [0, 0, 0], max: [0, 0, 0] } as const;

export function timelineOf(
  tracks: Tracks,
  span: readonly [number, number],
  [from, to]: readonly [number, number],
  repeat?: Repeat,
): Moment[] {
  const manager = new AnimationManager();
  const names = (["stage", "typed", "focus"] as const).filter((name) => tracks[name].length > 0);
  for (const name of names) {
    const keys = tracks[name];
    const played: NodeSpec = {
      keys: [...span.map((at) => ({ at })), ...keys],
      repeat: repeat === "extend" ? "loop" : repeat,
    };
    manager.addNode(name, keys.length === 1 ? { translate: keys[0].translate } : played);
  }
  const times = new Set([from, to]);
  for (const name of names) {
    const pieces = from < to ? manager.motion(name, from, to, { box: POINT, tolerance: TOLERANCES[name] }) : [];
    for (const piece of pieces) times.add(piece.from);
    for (const jump of manager.jumps(name, from - MOMENT, to + MOMENT)) times.add(jump).add(jump - MOMENT);
  }
  return [...times]
    .sort((a, b) => a - b)
    .map((at): Moment => {
      const { stage, typed, focus } = Object.fromEntries(names.map((name) => [name, manager.worldAffine(name, at)]));
      const last = tracks.stage.length - 1;
      return {
        at,
        stage: Math.min(Math.max(stage[3], 0), last),
        typed: typed?.[3],
        focus: focus && [focus[3], focus[7]],
      };
    });
}

export function between(a: Moment, b: Moment, share: number): Moment {
  return {
    at: lerp(a.at, b.at, share),
    stage: lerp(a.stage, b.stage, share),
    typed: a.typed === undefined ? undefined : lerp(a.typed, b.typed ?? 1, share),
    focus: a.focus && b.focus && [lerp(a.focus[0], b.focus[0], share), lerp(a.focus[1], b.focus[1], share)],
  };
}

/** Blends values that stand for the stages from `first` on. The first and the last hold. */
export function atStage(values: readonly number[], stage: number, first = 0): number {
  const place = Math.min(Math.max(stage - first, 0), values.length - 1);
  return lerp(values[Math.floor(place)], values[Math.ceil(place)], place % 1);
}
