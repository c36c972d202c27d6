// An imported clip's channels, as tracks like any other.
import type { Quat, Vec3 } from "../../math/types.js";
import type { FieldChannel } from "../types.js";
import { type Blend, numbersBlend, rotationBlend, scaleBlend, translationBlend } from "./blends.js";
import { held, neverChanges } from "./build-track.js";
import { type Clock, Playhead, timeEpsilon } from "./clock.js";
import { Curve, type Segment } from "./curve.js";
import { CurveTrack } from "./curve-track.js";
import { LINEAR, SPLINE } from "./ease.js";
import { QUATERNION } from "./factors.js";

interface Compiled extends Omit<FieldChannel, "node" | "values"> {
  curve: Curve;
  ends: Segment[];
}

/** Curves are cached by a channel's values, so that every placement of a model shares them. */
const compiled = new WeakMap<object, Compiled>();

export function channelTrack(channel: FieldChannel, clock: Clock): CurveTrack {
  const { field, interpolation, times, values } = channel;
  let known = compiled.get(values);
  if (known?.times !== times || known.field !== field || known.interpolation !== interpolation) {
    known = { field, interpolation, times, ...compile(channel) };
    compiled.set(values, known);
  }
  const { curve, ends } = known;
  return new CurveTrack(
    curve,
    clock,
    clock.isTrimmed ? [clock.start, clock.end].map((time) => heldAt(curve, time)) : ends,
  );
}

function heldAt(curve: Curve, time: number): Segment {
  const values = new Float64Array(curve.width);
  const segment = curve.sample(values, Object.assign(new Playhead(), { time, epsilon: timeEpsilon(time) }));
  return held({ factors: curve.factorsOf(segment), from: [...values], to: [] });
}

/** A second has this many ticks. Milliseconds and the frames of all common rates, NTSC's too, fall on whole ticks. */
const TICKS = 120_000;

/**
 * Returns a key's time, snapped to a tick. Single precision would put a key a hair off the frame that it was made on,
 * and show a step late.
 */
export function channelTime({ times }: FieldChannel, key: number): number {
  const exact = Math.round(times[key] * TICKS) / TICKS;
  return times instanceof Float32Array && Math.fround(exact) === times[key] ? exact : times[key];
}

function compile(channel: FieldChannel): Pick<Compiled, "curve" | "ends"> {
  const { values, interpolation } = channel;
  const times = Array.from(channel.times, (_, key) => channelTime(channel, key));
  const isCubic = interpolation === "cubic";
  const width = values.length / times.length / (isCubic ? 3 : 1);
  function item(index: number): number[] {
    const numbers: number[] = [];
    for (let i = 0; i < width; i++) numbers.push(values[index * width + i]);
    return numbers;
  }
  const keys = times.map((_, key) => item(isCubic ? 3 * key + 1 : key));
  const between = (from: number, to: number): Blend => channelBlend(channel, keys[from], keys[to]);

  const segments = [held(between(0, 0))];
  for (let key = 0; key < times.length; key++) {
    if (interpolation === "step" || !(times[key + 1] > times[key])) segments.push(held(between(key, key)));
    else if (!isCubic) segments.push({ blend: between(key, key + 1), easing: LINEAR });
    else
      segments.push({
        blend: between(key, key + 1),
        easing: SPLINE,
        outTangent: item(3 * key + 2),
        inTangent: item(3 * key + 3),
      });
  }
  const isStill =
    neverChanges(segments) && !segments.some((each) => each.outTangent?.some(Boolean) || each.inTangent?.some(Boolean));
  const curve = isStill ? new Curve([], [segments[0]]) : new Curve(times, segments);
  return { curve, ends: [segments[0], segments[times.length]] };
}

const QUATERNION_FACTORS = [QUATERNION];

function channelBlend({ field, interpolation }: FieldChannel, from: readonly number[], to: readonly number[]): Blend {
  if (field === "translate") return translationBlend(from as Vec3, to as Vec3);
  if (field === "scale") return scaleBlend(from as Vec3, to as Vec3);
  if (field !== "rotate") return numbersBlend(from, to);
  if (interpolation === "cubic") return { factors: QUATERNION_FACTORS, from, to };
  return rotationBlend({ quaternion: from as Quat }, { quaternion: to as Quat });
}
