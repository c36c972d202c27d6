// A timeline holds something that changes while the shutter is open. Time runs from 0, as it opens, towards 1.

import { Address, Arena } from "./arena";
import { newRecords, newValues, Records, recordBytes, Values } from "./arrays";

/** A timeline divides the time that the shutter is open into consecutive segments, and holds a record for each. */
@unmanaged
export class Timeline<T> {
  /**
   * This is a copy of the first four end times in `ends`. Most timelines have no more segments than that, so one SIMD
   * comparison finds the segment for a time.
   */
  firstEnds: v128;
  ends: Values<f32>;
  segments: Records<T>;
  count: i32;
  /**
   * If this is a timeline of `Blend`s (segments that interpolate between two records) whose value never changes, this
   * is the address of the record that holds that value. Otherwise it is 0.
   */
  constant: usize;

  reserve(arena: Arena, count: i32): void {
    this.count = count;
    this.ends = newValues<f32>(arena, count);
    this.segments = newRecords<T>(arena, count);
    this.firstEnds = f32x4.splat(Infinity);
  }

  setEnd(index: i32, end: f32): void {
    this.ends.set(index, end);
    if (index < 4) changetype<Values<f32>>(this).set(index, end);
  }

  startOf(index: i32): f32 {
    return index === 0 ? 0 : this.ends.get(index - 1);
  }

  indexAt(time: f32): i32 {
    const passed = popcnt(i32x4.bitmask(f32x4.le(this.firstEnds, f32x4.splat(time))));
    return passed < 4 ? passed : this.search(time);
  }

  at(time: f32): T {
    return this.segments.at(this.indexAt(time));
  }

  /** Counts the values that `endAt` can return: a start and an end for each segment, or one if nothing changes. */
  endCount(): i32 {
    return this.constant !== 0 ? 1 : 2 * this.count;
  }

  /** Returns the address of a segment's start record for an even `index`, or of its end record for an odd one. */
  endAt(index: i32): usize {
    const blend = changetype<Blend>(this.segments.at(index >> 1));
    return (index & 1) === 0 ? blend.start : blend.end;
  }

  private search(time: f32): i32 {
    let first = 0;
    for (let count = this.count; count > 1; count -= count >> 1) {
      const middle = first + (count >> 1);
      first = select<i32>(middle, first, this.ends.get(middle - 1) <= time);
    }
    return first;
  }
}

/**
 * A blend is a segment over which one record of floats turns into another. `start` and `end` are the same record if
 * nothing changes.
 */
@unmanaged
export class Blend {
  start: usize;
  end: usize;
  from: f32;
  rate: f32;
}

export function newBlends(arena: Arena, count: i32): Timeline<Blend> {
  const timeline = newRecords<Timeline<Blend>>(arena, 1).at(0);
  timeline.reserve(arena, count);
  return timeline;
}

/**
 * Sets segment `index`, which ends at time `to` and interpolates from the record at `start` to that at `end`. Segments
 * must be set in order. If both addresses are 0, the thing that the timeline describes is hidden during the segment.
 */
export function setBlend(timeline: Timeline<Blend>, index: i32, to: f32, start: Address, end: Address): void {
  const blend = timeline.segments.at(index);
  blend.start = start;
  blend.end = end;
  timeline.constant = timeline.count === 1 && start === end ? start : 0;
  blend.from = timeline.startOf(index);
  blend.rate = 1 / (to - blend.from);
  timeline.setEnd(index, to);
}

/**
 * Returns the timeline's record at `time`, or none if the thing that it describes is hidden then. A record that has to
 * be interpolated is written to `scratch`. Otherwise the stored record itself is returned.
 */
export function valuesAt<T>(timeline: Timeline<Blend>, time: f32, scratch: T): T {
  return timeline.constant !== 0
    ? changetype<T>(timeline.constant)
    : changetype<T>(blendAt(timeline, time, changetype<usize>(scratch), recordBytes<T>()));
}

function blendAt(timeline: Timeline<Blend>, time: f32, record: usize, bytes: usize): usize {
  const blend = timeline.at(time);
  const first = blend.start;
  const last = blend.end;
  if (first === last) return first;
  const amount = f32x4.splat((time - blend.from) * blend.rate);
  for (let offset: usize = 0; offset < bytes; offset += sizeof<v128>()) {
    const start = v128.load(first + offset);
    const change = f32x4.sub(v128.load(last + offset), start);
    v128.store(record + offset, f32x4.add(start, f32x4.mul(change, amount)));
  }
  return record;
}
