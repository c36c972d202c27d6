import { type Drivers, keysOf } from "../database/drivers.js";
import type { Animated, NodeRecord } from "../database/records.js";
import type { Blender } from "../tracks/blends.js";
import { buildTrack, constantTrack, type TrackKey } from "../tracks/build-track.js";
import { channelTime, channelTrack } from "../tracks/clip-track.js";
import { Clock } from "../tracks/clock.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import type { FieldName } from "../types.js";

/** Keys in order, and the clock that plays them. Where a value is undefined, the field has its default. */
export interface PlayedKeys {
  keys: readonly TrackKey<unknown>[];
  clock: Clock;
}

/** The clock of a list of keys. `delay` is the whole of it, with what is inherited. */
export function listClock({ keys, timing }: Animated, delay: number): Clock {
  if (keys.length === 0) return NO_CLOCK;
  let start = Infinity;
  let end = -Infinity;
  for (const { at } of keys) {
    start = Math.min(start, at);
    end = Math.max(end, at);
  }
  return new Clock(delay, start, end, timing.repeat);
}

/** The clock of the keys that play poses, for a node that is delayed by `delay`. */
function poseClock({ poseKeys, poseTiming }: Drivers, delay: number): Clock {
  const last = poseKeys[poseKeys.length - 1];
  return new Clock(delay + (poseTiming.delay ?? 0), poseKeys[0].at, last.at, poseTiming.repeat);
}

/** A clip starts at 0 and ends with its longest channel. */
export function clipClock({ clip, timing }: NodeRecord, delay: number): Clock {
  const end = clip?.channels.reduce((latest, each) => Math.max(latest, channelTime(each, each.times.length - 1)), 0);
  return new Clock(delay, 0, end ?? 0, timing.repeat, clip?.speed);
}

/** Decides what drives each of a node's fields: its keys, else poses, else a clip, else its unkeyed value. */
export class FieldTracks {
  private readonly clock: Clock;

  constructor(
    readonly node: NodeRecord,
    private readonly delay: number,
    private readonly drivers: Drivers,
    private readonly clockOfClip: (owner: NodeRecord) => Clock,
  ) {
    this.clock = listClock(node, delay);
  }

  /** What an author has keyed or posed. */
  keyed(field: FieldName): PlayedKeys | undefined {
    const own = keysOf(this.node.keys, field);
    if (own.length > 0) return { keys: own, clock: this.clock };
    const posed = this.drivers.poseKeysOf(this.node, field);
    return posed.length > 0 ? { keys: posed, clock: poseClock(this.drivers, this.delay) } : undefined;
  }

  /** The same, or else the unkeyed value as one key. */
  played(field: FieldName): PlayedKeys | undefined {
    const value = this.node.values[field];
    return this.keyed(field) ?? (value === undefined ? undefined : { keys: [{ at: 0, value }], clock: NO_CLOCK });
  }

  /** Undefined if nothing gives the field a value. */
  track<Value>(field: FieldName, fallback: Value, blender: Blender<Value>): Track | undefined {
    const keyed = this.keyed(field);
    if (keyed) return trackOf(keyed, (value) => (value ?? fallback) as Value, blender);
    const played = this.drivers.channelsOf(this.node).findLast(({ channel }) => channel.field === field);
    if (played) return channelTrack(played.channel, this.clockOfClip(played.owner));
    const value = this.node.values[field];
    return value === undefined ? undefined : constantTrack(value as Value, blender);
  }
}

export function trackOf<Value>(
  { keys, clock }: PlayedKeys,
  convert: (value: unknown) => Value,
  blender: Blender<Value>,
): Track {
  const converted = keys.map(({ at, ease, value }) => ({ at, ease, value: convert(value) }));
  return buildTrack(converted, blender, clock);
}
