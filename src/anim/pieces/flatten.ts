// Cuts something that changes into linear pieces. Between samples, the error is held by bounds on speed and
// acceleration: samples alone would miss a whole turn. Samples serve to join pieces that the bounds cut too short, and
// stand in where there are no bounds.

import { LIMITS } from "../../base/limits.js";
import { longestChord } from "../../math/longest-chord.js";
import { AFTER, BEFORE, distinctTimes } from "../tracks/clock.js";
import type { Piece } from "../types.js";
import { FINE, fineTimes } from "./fine-times.js";
import { stepsNeeded, type TimeFunction, tooFast } from "./time-function.js";

/** Two values this close, in units of the tolerance, are one. */
const NO_JUMP = 1e-6;

export function flatten<Value>(fn: TimeFunction<Value>, from: number, to: number): Piece<Value>[] {
  if (from === to) {
    if (!fn.isShown(from)) return [];
    const value = fn.at(from, AFTER);
    return [{ from, to, start: value, end: value }];
  }
  const pieces: Piece<Value>[] = [];
  const ends = distinctTimes(fn.breaks(from, to));
  ends.push(to);
  let time = from;
  for (const next of ends) {
    if (fn.isShown(time)) {
      let start = fn.at(time, AFTER);
      const last = pieces.at(-1);
      if (last?.to === time && fn.chordError(start, last.end, last.end, 0) < NO_JUMP) start = last.end;
      addSmooth(pieces, fn, { from: time, to: next, start, end: fn.at(next, BEFORE) });
      if (pieces.length > LIMITS.motionPieces) throw tooFast(fn, from, to);
    }
    time = next;
  }
  return pieces;
}

function addSmooth<Value>(pieces: Piece<Value>[], fn: TimeFunction<Value>, whole: Piece<Value>): void {
  const { from, to } = whole;
  const count = stepsNeeded(fn, from, to, 1);
  if (count === 1) {
    pieces.push(whole);
    return;
  }
  const even = count <= LIMITS.motionPieces ? evenPieces(fn, whole, count) : undefined;
  for (const piece of even ?? joinedPieces(fn, whole)) pieces.push(piece);
}

/** Cuts a piece into equal steps, unless they turn out to be far more than the function needs. */
function evenPieces<Value>(fn: TimeFunction<Value>, whole: Piece<Value>, count: number): Piece<Value>[] | undefined {
  const pieces: Piece<Value>[] = [];
  let { from, start } = whole;
  let needed = 0;
  for (let step = 1; step <= count; step++) {
    const to = step === count ? whole.to : whole.from + ((whole.to - whole.from) * step) / count;
    const end = step === count ? whole.end : fn.at(to, AFTER);
    // The error grows as the square of the length, so this is about the share of an ideal piece that one step is.
    if (step > 1) needed += Math.sqrt(fn.chordError(start, pieces[step - 2].start, end, 0.5)) / 2;
    if (step === 2 && count > 3 && needed < 0.4) return undefined;
    pieces.push({ from, to, start, end });
    from = to;
    start = end;
  }
  return count === 2 || count <= 1.7 * Math.ceil((needed * count) / (count - 1)) ? pieces : undefined;
}

/** Samples finely, then takes the longest chords that pass close to every sample that they skip. */
function joinedPieces<Value>(fn: TimeFunction<Value>, whole: Piece<Value>): Piece<Value>[] {
  const times = fineTimes(fn, whole.from, whole.to);
  const last = times.length - 1;
  const values = new Array<Value | undefined>(times.length);
  [values[0], values[last]] = [whole.start, whole.end];
  const valueAt = (i: number): Value => {
    values[i] ??= fn.at(times[i], AFTER);
    return values[i];
  };
  const fits = (first: number, end: number): boolean => {
    for (let i = first + 1; i < end; i++) {
      const amount = (times[i] - times[first]) / (times[end] - times[first]);
      if (!(fn.chordError(valueAt(i), valueAt(first), valueAt(end), amount) <= 1 - FINE)) return false;
    }
    return true;
  };

  const pieces: Piece<Value>[] = [];
  for (let first = 0; first < last && pieces.length <= LIMITS.motionPieces; ) {
    const good = longestChord(first, last, fits);
    pieces.push({ from: times[first], to: times[good], start: valueAt(first), end: valueAt(good) });
    values.fill(undefined, first, good);
    first = good;
  }
  return pieces;
}

/** Converts the pieces' values. Values that were one object still are. */
export function mapPieces<From, To>(pieces: readonly Piece<From>[], convert: (value: From) => To): Piece<To>[] {
  const known = new Map<From, To>();
  const converted = (value: From): To => {
    const result = known.get(value) ?? convert(value);
    known.set(value, result);
    return result;
  };
  return pieces.map(({ from, to, start, end }) => ({ from, to, start: converted(start), end: converted(end) }));
}
