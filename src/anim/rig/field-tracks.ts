import { hasExpression } from "../../expression/expression.js";
import { type Drivers, keysOf, type PlayedChannel } from "../database/drivers.js";
import type { Animated, ClipRecord, NodeRecord } from "../database/records.js";
import { type Blender, numbersBlend } from "../tracks/blends.js";
import { buildTrack, constantTrack, type TrackKey } from "../tracks/build-track.js";
import { channelTrack } from "../tracks/clip-track.js";
import { Clock } from "../tracks/clock.js";
import { crossFade, type Fade } from "../tracks/cross-fade.js";
import { ExpressionTrack } from "../tracks/expression-track.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import { withTravel } from "../tracks/travel.js";
import type { FieldName, InnerFieldName } from "../types.js";
import type { Rig } from "./rig.js";

/** Keys in order, and the clock that plays them. Where a value is undefined, the field has its default. */
export interface PlayedKeys {
  keys: readonly TrackKey<unknown>[];
  clock: Clock;
}

/** The clock of a list of keys. `delay` is the whole of it, with what is inherited. */
export function listClock({ keys, timing }: Animated, delay: number, wraps: boolean): Clock {
  if (keys.length === 0) return NO_CLOCK;
  let start = Infinity;
  let end = -Infinity;
  for (const { at } of keys) {
    start = Math.min(start, at);
    end = Math.max(end, at);
  }
  return new Clock(delay, start, end, timing.repeat, { wraps });
}

/** A value with expressions in it, as one key. */
export const drivenKeys = (value: unknown, delay: number): PlayedKeys | undefined =>
  hasExpression(value) ? { keys: [{ at: 0, value }], clock: new Clock(delay, 0, 0) } : undefined;

/** The clock of the keys that play poses, for a node that is delayed by `delay`. */
function poseClock({ poseKeys, poseTiming, loops }: Drivers, delay: number): Clock {
  const last = poseKeys[poseKeys.length - 1];
  return new Clock(delay + (poseTiming.delay ?? 0), poseKeys[0].at, last.at, poseTiming.repeat, { wraps: loops });
}

/** The clock of one of a node's clips. */
export function clipClock(clip: ClipRecord, { timing }: NodeRecord, delay: number, wraps: boolean): Clock {
  const { at, from, to, speed, isTrimmed } = clip;
  const skipped = speed === 0 ? 0 : from / Math.abs(speed);
  return new Clock(delay + at - skipped, from, to, clip.repeat ?? timing.repeat, { speed, wraps, isTrimmed });
}

/** Decides what drives each of a node's fields: its keys, else poses, else an expression, else a clip, else its unkeyed value. */
export class FieldTracks {
  private readonly clock: Clock;
  private readonly isKeyed: boolean;
  private readonly channels: readonly PlayedChannel[];

  constructor(
    readonly node: NodeRecord,
    private readonly delay: number,
    private readonly drivers: Drivers,
    private readonly clips: Pick<Rig, "clockOfClip" | "delayOf">,
  ) {
    this.clock = listClock(node, delay, drivers.loops);
    this.isKeyed = drivers.isKeyed(node);
    this.channels = drivers.channelsOf(node);
  }

  /** What an author has keyed, posed or given an expression. */
  keyed(field: FieldName | InnerFieldName): PlayedKeys | undefined {
    if (!this.isKeyed) return drivenKeys(this.node.values[field], this.delay);
    const own = keysOf(this.node.keys, field);
    if (own.length > 0) return { keys: own, clock: this.clock };
    const posed = this.drivers.poseKeysOf(this.node, field);
    if (posed.length > 0) return { keys: posed, clock: poseClock(this.drivers, this.delay) };
    return drivenKeys(this.node.values[field], this.delay);
  }

  /** The same, or else the unkeyed value as one key. */
  played(field: FieldName | InnerFieldName): PlayedKeys | undefined {
    const value = this.node.values[field];
    return this.keyed(field) ?? (value === undefined ? undefined : { keys: [{ at: 0, value }], clock: NO_CLOCK });
  }

  /** Undefined if nothing gives the field a value. */
  track<Value>(field: FieldName, fallback: Value, blender: Blender<Value>): Track | undefined {
    const keyed = this.keyed(field);
    if (keyed) return trackOf(keyed, (value) => (value ?? fallback) as Value, blender);
    const value = this.node.values[field] as Value | undefined;
    const clip = this.fromClips(field, () => constantTrack(value ?? fallback, blender));
    return clip ?? (value === undefined ? undefined : constantTrack(value, blender));
  }

  /** Undefined unless it is clips that drive the field. */
  fromClips(field: FieldName, unkeyed: () => Track): Track | undefined {
    if (this.channels.length === 0) return undefined;
    const channels = this.channels.filter(({ channel }) => channel.field === field && channel.material === undefined);
    return channels.length === 0 || this.keyed(field) ? undefined : clipTrack(channels, this.clips, unkeyed);
  }

  /** As `track`, for a field that is one number. */
  number(field: FieldName, fallback: number): Track | undefined {
    const played = this.played(field);
    return played && trackOf(played, (value) => [(value ?? fallback) as number], numbersBlend);
  }

  /** For a field that may stand in keys and poses, but has one value throughout. */
  constant<Value>(field: FieldName): Value | undefined {
    return this.drivers.valuesOf(this.node, field)[0]?.value as Value | undefined;
  }
}

/** From the channels of one field, of which there is at least one. Where a clip leaves it alone, it has its unkeyed value. */
export function clipTrack(
  channels: readonly PlayedChannel[],
  clips: Pick<Rig, "clockOfClip" | "delayOf">,
  unkeyed: () => Track,
): Track {
  const {
    owner,
    channel: { field },
  } = channels[channels.length - 1];
  const delay = clips.delayOf(owner);
  const fades = (owner.clips ?? []).map((clip): Fade => {
    const channel = channels.findLast((each) => each.clip === clip)?.channel;
    const track = channel ? channelTrack(channel, clips.clockOfClip(clip, owner)) : unkeyed();
    return { track, at: delay + clip.at, blend: clip.blend };
  });
  if (fades[0].blend > 0) fades.unshift({ track: unkeyed(), at: -Infinity, blend: 0 });
  if (fades.length === 1) return fades[0].track;
  const up = field === "translate" && channels.find(({ channel }) => channel.up)?.channel.up;
  return crossFade(field, up ? withTravel(fades, up) : fades);
}

export function trackOf<Value>(
  { keys, clock }: PlayedKeys,
  convert: (value: unknown) => Value,
  blender: Blender<Value>,
): Track {
  const converted = keys.map(({ at, ease, value }) => ({ at, ease, value: convert(value) }));
  const [{ value }] = converted;
  if (hasExpression(value)) return new ExpressionTrack(value, blender, clock.delay);
  return buildTrack(converted, blender, clock);
}
