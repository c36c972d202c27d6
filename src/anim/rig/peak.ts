import { LIMITS } from "../../base/limits.js";
import { type Expression, hasExpression } from "../../expression/expression.js";
import { clamp } from "../../math/vector.js";
import type { Color } from "../../scene/material.js";
import { distinctTimes } from "../tracks/clock.js";
import type { Rig } from "./rig.js";

/** Bounds over short steps are close to the values, where those over a whole spline are not. */
const STEPS = 8;
/** An expression has no last key, so its peak is that of this many seconds. */
const EXPRESSION_SPAN = 3600;

export function peakEmission(rig: Rig, material: string): Color {
  const name = rig.database.sourceOfMaterial(material);
  const { keys, owner, timing, values } = rig.database.material(name);
  const delay = rig.delayOf(owner) + (timing.delay ?? 0);
  if (hasExpression(values.emission) && !keys.some((key) => "emission" in key.values)) {
    const highest = (part: number | Expression): number =>
      typeof part === "number" ? part : clamp(part.bounds(-1 - delay, EXPRESSION_SPAN - delay).high, 0, LIMITS.number);
    const [red, green, blue] = (values.emission as (number | Expression)[]).map(highest);
    return [red, green, blue];
  }
  const clipTimes = rig.drivers
    .channelsOfMaterial(name)
    .flatMap(({ channel, clip, owner: player }) =>
      channel.field === "emission"
        ? Array.from(channel.times, (time) => rig.clockOfClip(clip, player).sceneTime(time))
        : [],
    );
  const times = distinctTimes([0, ...keys.map(({ at }) => at + delay), ...clipTimes.filter(Number.isFinite)]);
  const ends = [times[0] - 1, ...times, times[times.length - 1] + 1e-6];
  const emission = rig.material(name).quantity("emission");
  const peak: [number, number, number] = [0, 0, 0];
  for (let i = 1; i < ends.length; i++) {
    const step = (ends[i] - ends[i - 1]) / STEPS;
    for (let k = 0; k < STEPS; k++) {
      const { high } = emission.ranges(ends[i - 1] + k * step, ends[i - 1] + (k + 1) * step);
      for (let channel = 0; channel < 3; channel++) peak[channel] = Math.max(peak[channel], high[channel]);
    }
  }
  return peak;
}
