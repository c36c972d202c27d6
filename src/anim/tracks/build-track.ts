import { nearlyEqual } from "../../math/affine.js";
import type { Ease } from "../types.js";
import { type Blend, type Blender, startOf } from "./blends.js";
import { type Clock, timeEpsilon } from "./clock.js";
import { Curve, type Segment } from "./curve.js";
import { CurveTrack } from "./curve-track.js";
import { easingOf, LINEAR, SPLINE, STEP, slopeAt } from "./ease.js";
import { FIXED, sameFactors } from "./factors.js";
import { limitTangents } from "./monotone.js";
import { type AdjacentSegment, chordVelocity, velocitiesAtKey } from "./spline.js";
import { NO_CLOCK } from "./track.js";

export interface TrackKey<Value> {
  at: number;
  ease?: Ease;
  value: Value;
}

export const held = (blend: Blend): Segment => ({
  blend: { factors: blend.factors, from: blend.from, to: blend.from },
  easing: LINEAR,
});

export function constantTrack<Value>(value: Value, blender: Blender<Value>): CurveTrack {
  const blend = blender(value, value, LINEAR);
  const fixed = blend.factors.length > 1 && { factors: [FIXED], from: [...startOf(blend)], to: [] };
  return new CurveTrack(new Curve([], [held(fixed || blend)]), NO_CLOCK);
}

/** The keys are in order of time, and there is at least one. */
export function buildTrack<Value>(keys: readonly TrackKey<Value>[], blender: Blender<Value>, clock: Clock): CurveTrack {
  const hold = ({ value }: TrackKey<Value>): Segment => held(blender(value, value, LINEAR));
  const segments = [hold(keys[0])];
  for (const [index, key] of keys.entries()) {
    const next = keys[index + 1];
    const easing = easingOf(key.ease);
    const isHeld = !next || next.at === key.at || easing === STEP;
    segments.push(isHeld ? hold(key) : { blend: blender(key.value, next.value, easing), easing });
  }
  if (neverChanges(segments)) return constantTrack(keys[0].value, blender);
  const times = keys.map((key) => key.at);
  if (segments.some(({ easing }) => easing === SPLINE)) {
    setTangents(times, segments, clock, (segment) => keys[segment - 1].ease === "smooth");
  }
  // An iteration begins after any jump at its start.
  const opening = keys.findLast(({ at }) => at === clock.start) ?? keys[0];
  const first = opening === keys[0] ? segments[0] : hold(opening);
  return new CurveTrack(new Curve(times, segments), clock, [first, segments[keys.length]]);
}

export function neverChanges(segments: readonly Segment[]): boolean {
  const { factors, from } = segments[0].blend;
  const isSame = (values: readonly number[]): boolean => values.every((value, i) => value === from[i]);
  return segments.every(({ blend }) => sameFactors(blend.factors, factors) && isSame(blend.from) && isSame(blend.to));
}

function setTangents(
  times: readonly number[],
  segments: readonly Segment[],
  clock: Clock,
  isSmooth: (segment: number) => boolean,
): void {
  const adjacent = (index: number, end: 0 | 1): AdjacentSegment => {
    const { blend, easing } = segments[index];
    const duration = times[index] - times[index - 1];
    return easing === SPLINE ? { blend, duration } : { blend, duration, slope: slopeAt(easing, end) };
  };
  const meet = (before: number, after: number): void => {
    const [first, second] = [segments[before], segments[after]];
    if (first.easing !== SPLINE && second.easing !== SPLINE) return;
    const sides = [adjacent(before, 1), adjacent(after, 0)];
    const free = velocitiesAtKey(sides[0], sides[1]);
    const isMonotone = [before, after].map(isSmooth);
    const [inTangent, outTangent] = isMonotone.includes(true) ? limitTangents(sides, isMonotone, free) : free;
    if (first.easing === SPLINE) first.inTangent = inTangent;
    if (second.easing === SPLINE) second.outTangent = outTangent;
  };

  const last = times.length - 1;
  for (const [index, segment] of segments.entries()) {
    if (segment.easing === SPLINE) segment.outTangent = segment.inTangent = chordVelocity(adjacent(index, 0));
  }
  const lasts = (index: number): boolean => times[index] > times[index - 1];
  const isJump = (index: number): boolean => !endsWhereStarts(segments[index].blend, segments[index + 1].blend);
  for (let index = 1; index < last; index++) {
    if (lasts(index) && lasts(index + 1) && !isJump(index)) meet(index, index + 1);
  }

  // A spline that repeats passes smoothly from one iteration into the next.
  const opens = lasts(1) && times[0] - clock.start <= timeEpsilon(times[0]);
  const closes = lasts(last) && clock.end - times[last] <= timeEpsilon(times[last]);
  if (clock.repeat === "pingpong") {
    if (opens && segments[1].outTangent) segments[1].outTangent = segments[1].outTangent.map(() => 0);
    if (closes && segments[last].inTangent) segments[last].inTangent = segments[last].inTangent.map(() => 0);
  } else if (opens && closes && clock.repeat !== "hold" && !isJump(last)) {
    if (clock.repeat === "extend" || endsWhereStarts(segments[last].blend, segments[1].blend)) meet(last, 1);
  }
}

function endsWhereStarts(before: Blend, after: Blend): boolean {
  if (before.factors.length === 0) return nearlyEqual(before.to, after.from);
  return nearlyEqual(startOf({ ...before, from: before.to }), startOf(after));
}
