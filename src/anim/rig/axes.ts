// The ranges of axes through time, and what they make of a child's `translate` and points.
import { InputError } from "../../base/errors.js";
import { hasExpression } from "../../expression/expression.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { pointOn, type Scales, zeroOn } from "../../meshes/axis-scale.js";
import { AXES, AXIS_NAMES, AxesBox, type AxesStyle } from "../../shapes/axes.js";
import { fixedFieldsOf } from "../database/shapes.js";
import { quoted } from "../database/tree.js";
import { numbersBlend, translationBlend } from "../tracks/blends.js";
import type { Side } from "../tracks/clock.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import type { FieldName, Tick } from "../types.js";
import { type FieldTracks, trackOf } from "./field-tracks.js";

export class Axes {
  readonly box: AxesBox;
  /** Each axis' range. The keys of a log axis are blended as logarithms, so that a zoom keeps an even pace. */
  readonly tracks: readonly Track[];
  /** For each axis, whether its track gives values whose logarithms are still to be taken. */
  readonly takesLogs: readonly boolean[];
  private readonly name: string;

  constructor(fields: FieldTracks) {
    const played = AXIS_NAMES.map((name) => fields.played(`axes.${name}` as FieldName));
    this.name = quoted(fields.node);
    this.box = new AxesBox(fixedFieldsOf<AxesStyle>("axes", fields.node.values), played[2] !== undefined);
    const { logs } = this.box;
    this.takesLogs = logs.map((isLog, axis) => isLog && hasExpression(played[axis]?.keys[0].value));
    this.tracks = AXIS_NAMES.map((name, axis) => {
      const numbersOf = (value: unknown): number[] => {
        const range = [...((value ?? AXES.fields[name].default) as Vec2)];
        return logs[axis] && !this.takesLogs[axis] ? this.logsOf(range, axis) : range;
      };
      return trackOf(played[axis] ?? { keys: [{ at: 0, value: undefined }], clock: NO_CLOCK }, numbersOf, numbersBlend);
    });
  }

  scalesAt(time: number, side: Side): Scales {
    return this.tracks.map((track, axis) => {
      const numbers = [...track.numbers(time, side).subarray(0, 2)];
      const [low, high] = this.takesLogs[axis] ? this.logsOf(numbers, axis) : numbers;
      if (low !== high) return this.box.scaleOf(axis, [low, high]);
      const when = track.isStill ? "" : ` at ${Number(time.toPrecision(6))} s`;
      throw new InputError(`The ${AXIS_NAMES[axis]} of ${this.name} starts and ends at one value${when}. Give it two.`);
    });
  }

  private logsOf(range: readonly number[], axis: number): number[] {
    if (range.every((value) => value > 0)) return range.map(Math.log10);
    const name = AXIS_NAMES[axis];
    throw new InputError(
      `The ${name} of ${this.name} is logarithmic, so it must stay above 0, as in ${name}: [1, 1000].`,
    );
  }
}

/** One child of axes. */
export class AxesChild {
  readonly translate: Track | undefined;
  readonly tick: Tick | undefined;
  readonly tracks: readonly Track[];

  constructor(
    readonly axes: Axes,
    fields: FieldTracks,
  ) {
    this.tick = fields.node.values.tick as Tick | undefined;
    this.translate = this.tick ? undefined : fields.track<Vec3>("translate", [0, 0, 0], translationBlend);
    this.tracks = this.translate ? [...axes.tracks, this.translate] : axes.tracks;
  }

  /** With no `translate` it stays inside the axes, so that a range that is far from 0 costs its mesh no precision. */
  originAt(time: number, side: Side): Vec3 {
    const { axes, tick, translate } = this;
    const scales = axes.scalesAt(time, side);
    if (!tick)
      return translate ? pointOn(scales, translate.numbers(time, side)) : (scales.map(zeroOn) as unknown as Vec3);
    return tick.axis
      ? axes.box.placeOf(AXIS_NAMES.indexOf(tick.axis), tick.value, Boolean(tick.grid), scales)
      : [0, 0, 0];
  }

  /** The scales that take its points into its own space. Its `translate` adds to them, but not along a log axis. */
  scalesAt(time: number, side: Side): Scales {
    const origin = this.originAt(time, side);
    const shift = [...(this.translate?.numbers(time, side).subarray(0, 3) ?? [0, 0, 0])];
    return this.axes.scalesAt(time, side).map((scale, axis) => {
      const by = scale.isLog ? 0 : shift[axis];
      return { ...scale, low: scale.low - by, high: scale.high - by, center: 0 - origin[axis] };
    });
  }
}
