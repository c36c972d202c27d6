// What a plot shows in each of its states.
import { power } from "../../expression/numeric.js";
import type { Vec2 } from "../../math/types.js";
import {
  edgesOf,
  PLAIN_SCALE,
  type Scale,
  type Scales,
  scalesIn,
  somePlaceOn,
  zeroOn,
} from "../../meshes/axis-scale.js";
import { type Formula, PARAMETER } from "./formula.js";
import { clipped, dashed, flattened, type Strand, trimmed, type Window } from "./strand.js";
import type { Drawing } from "./stroke.js";
import { strandsThrough } from "./through.js";
import { trace } from "./trace.js";

/** The fields of a plot that cannot be keyed. It has one of the first three. */
export interface PlotStyle {
  y?: Formula;
  point?: readonly Formula[];
  through?: readonly (readonly number[])[];
  smooth: boolean;
  dash?: boolean | number | Vec2;
  fill?: boolean | number;
}

const DASH = 0.15;
/** Unless a picture asks for more, a plot is cut to this share of its size: a fifteenth of a pixel if it is 2,000 across. */
const FINENESS = 1 / 30_000;
/** A curve that runs along an edge of its axes is inside them, by this share of their side. */
const SLACK = 1e-9;
/** A piece of motion asks for three states, and shares them with its neighbours and its halves. */
const KEPT_STATES = 12;

const PLAIN = [PLAIN_SCALE, PLAIN_SCALE, PLAIN_SCALE];
const EVERYWHERE: Vec2 = [-Infinity, Infinity];

const rising = ([a, b]: Vec2): Vec2 => (a <= b ? [a, b] : [b, a]);
const overlap = (a: Vec2, b: Vec2): Vec2 => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
const rangeOf = ({ low, high, isLog }: Scale): Vec2 => (isLog ? [power(10, low), power(10, high)] : [low, high]);

/** A state's values are x's range, u's range, the width, `draw`, the time if that is used, and then its axes' numbers. */
export class PlotDrawings {
  readonly usesTime: boolean;
  private readonly formulas: readonly Formula[];
  private readonly through: ReturnType<typeof strandsThrough> | undefined;
  private readonly wholes = new Map<string, Omit<Drawing, "width">>();

  /** `hasRange` is whether the node gives its own `x`. `first` are the scales of its axes at time 0, if it is in any. */
  constructor(
    private readonly style: PlotStyle,
    private readonly hasRange: boolean,
    private readonly first: Scales | undefined,
  ) {
    this.formulas = style.y ? [PARAMETER, style.y] : (style.point ?? []);
    this.usesTime = this.formulas.some(({ usesTime }) => usesTime);
    this.through = style.through && strandsThrough(style.through, style.smooth, first ?? PLAIN);
  }

  at(values: readonly number[], tolerance: number): Drawing {
    const [width, draw] = values.slice(4);
    const key = `${tolerance} ${values.slice(0, 4)} ${values.slice(6)}`;
    const whole = this.wholes.get(key) ?? this.whole(values, tolerance);
    this.wholes.delete(key);
    this.wholes.set(key, whole);
    if (this.wholes.size > KEPT_STATES) this.wholes.delete(this.wholes.keys().next().value as string);
    const [from, to] = this.rangeAt(values);
    const isLog = this.style.y && this.first?.[0].isLog;
    const tip = isLog ? from * power(to / from, draw) : from + draw * (to - from);
    const drawn = draw < 1 ? rising([from, tip]) : EVERYWHERE;
    return { lines: trimmed(whole.lines, drawn), areas: trimmed(whole.areas, drawn), base: whole.base, width };
  }

  /** The tolerance for a picture of which nothing is known. */
  toleranceAt(values: readonly number[]): number {
    const { first, style } = this;
    if (first) return FINENESS * Math.max(first[0].side, first[1].side);
    const [from, to] = this.rangeAt(values);
    if (style.y) return FINENESS * (Math.abs(to - from) || 1);
    const sampleAt = (share: number): number[] =>
      this.formulas.map(({ at }) => at(from + share * (to - from), this.timeAt(values)));
    const points = style.through ?? Array.from({ length: 31 }, (_, i) => sampleAt((i + 0.5) / 31));
    const sides = [0, 1, 2].map((axis) => {
      const places = points
        .map((point) => point[axis])
        .filter(Number.isFinite)
        .sort((a, b) => a - b);
      // The outer quarters are left out, since a pole may be among them.
      return 2 * (places[Math.floor((3 * places.length) / 4)] - places[Math.floor(places.length / 4)]) || 0;
    });
    return FINENESS * (Math.max(...sides) || 1);
  }

  private timeAt(values: readonly number[]): number {
    return this.usesTime ? values[6] : 0;
  }

  private scalesAt(values: readonly number[]): Scales {
    return this.first ? scalesIn(values, this.first) : PLAIN;
  }

  /** The parameter's range, in the order in which it is drawn. */
  private rangeAt(values: readonly number[]): Vec2 {
    if (this.through) return [0, 1];
    if (!this.style.y) return [values[2], values[3]];
    if (!this.first) return [values[0], values[1]];
    const scale = this.scalesAt(values)[0];
    if (!this.hasRange) return rangeOf(scale);
    const possible = (x: number): number => (scale.isLog && x <= 0 ? rising(rangeOf(scale))[0] : x);
    return [possible(values[0]), possible(values[1])];
  }

  private whole(values: readonly number[], tolerance: number): Omit<Drawing, "width"> {
    const { formulas, style } = this;
    const scales = this.scalesAt(values);
    const window = scales.map((scale): Vec2 => edgesOf({ ...scale, side: scale.side * (1 + SLACK) + SLACK }));
    const isGraph = Boolean(style.y);
    if (this.hasRange && !isGraph) {
      window[0] = overlap(window[0], rising([somePlaceOn(scales[0], values[0]), somePlaceOn(scales[0], values[1])]));
    }
    const range = overlap(
      rising(this.rangeAt(values)),
      isGraph && this.first ? rising(rangeOf(scales[0])) : EVERYWHERE,
    );
    const strands =
      this.through?.(scales, tolerance) ??
      trace({ formulas, isGraph, range, time: this.timeAt(values), scales, window }, tolerance);
    const base = zeroOn(scales[1]);
    return { lines: this.linesOf(strands, window), areas: style.fill ? areasOf(strands, window, base) : [], base };
  }

  private linesOf(strands: readonly Strand[], window: Window): Strand[] {
    const { dash } = this.style;
    const lines = clipped(strands, window);
    if (!dash) return lines;
    return dashed(lines, dash === true ? [DASH, DASH] : typeof dash === "number" ? [dash, dash] : dash);
  }
}

/** Rounding leaves slivers beside a pole. They come and go at random, so no two states would match. */
const hasWidth = (strand: Strand): boolean =>
  strand.some(({ point }) => Math.abs(point[0] - strand[0].point[0]) > SLACK);

const areasOf = (strands: readonly Strand[], [across, up, deep]: Window, base: number): Strand[] =>
  clipped(strands, [across, EVERYWHERE, deep])
    .flatMap((strand) => flattened(strand, up, base))
    .filter(hasWidth);
