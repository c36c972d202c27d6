import { LIMITS } from "../../base/limits.js";
import { AFTER, BEFORE } from "../tracks/clock.js";
import { stepsNeeded, type TimeFunction, tooFast } from "./time-function.js";

/** The share of the tolerance that is spent between fine samples. The rest is for joining them. */
export const FINE = 0.3;
const MOST_SAMPLES = 64 * LIMITS.motionPieces;
const MOST_HALVINGS = 2 * LIMITS.motionPieces;
/** Past this many equal steps, it pays to bound each half by itself. */
const MOST_STEPS = 24;

/** A constraint is probed in any interval of about this share of the whole that its bounds still cannot settle. */
const PROBED_SHARE = 1 / 15;
const FIRST_PROBES = 4;
/** A chord is probed off centre, by the golden ratio, so that no steady turn comes full circle at every probe. */
const PROBE_AT = (3 - Math.sqrt(5)) / 2;
/** Past this many probes, an interval is rounding noise, or needs more pieces than it may have. */
const MOST_PROBES = LIMITS.motionPieces / 8;

/** Only a jump that no key makes, such as a `lookAt` passing straight overhead, is followed this far. */
const shortestAt = (time: number): number => 1e-9 * (1 + Math.abs(time));

/** Returns times so close that the function strays by under `FINE` between any two neighbours. */
export function fineTimes(fn: TimeFunction<unknown>, from: number, to: number): number[] {
  const times = [from];
  const ends = [to];
  let halvings = 0;
  for (let end = ends.at(-1); end !== undefined; end = ends.at(-1)) {
    const start = times[times.length - 1];
    const count = end - start < shortestAt(from) ? 1 : stepsNeeded(fn, start, end, FINE);
    if (count <= MOST_STEPS) {
      for (let step = 1; step < count; step++) times.push(start + ((end - start) * step) / count);
    } else if (fn.isConstrained && end - start < PROBED_SHARE * (to - from)) {
      times.push(...probedTimes(fn, start, end));
    } else {
      if (halvings++ >= MOST_HALVINGS) throw tooFast(fn, from, to);
      ends.push((start + end) / 2);
      continue;
    }
    times.push(end);
    ends.pop();
    if (times.length > MOST_SAMPLES) throw tooFast(fn, from, to);
  }
  return times;
}

/**
 * Returns times strictly inside an interval. Each chord is split, the longest first, until its probe lies close to it.
 */
function probedTimes<Value>(fn: TimeFunction<Value>, from: number, to: number): number[] {
  const sample = (time: number): { time: number; value: Value } => ({
    time,
    value: fn.at(time, time === to ? BEFORE : AFTER),
  });
  const times = Array.from({ length: FIRST_PROBES - 1 }, (_, i) => from + ((to - from) * (i + 1)) / FIRST_PROBES);
  const samples = [from, ...times, to].map(sample);
  const chords = samples.slice(1).map((end, i) => [samples[i], end]);
  // An array's iterator also visits what is added on the way.
  for (const [start, end] of chords) {
    if (end.time - start.time < shortestAt(from) || times.length > MOST_PROBES) continue;
    const probe = sample(start.time + PROBE_AT * (end.time - start.time));
    times.push(probe.time);
    if (fn.chordError(probe.value, start.value, end.value, PROBE_AT) > FINE / 2)
      chords.push([start, probe], [probe, end]);
  }
  return times.sort((a, b) => a - b);
}
