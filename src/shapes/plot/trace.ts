// Cuts a curve into straight segments by its formulas' interval bounds. Samples alone would miss a spike, and join a pole.
import type { Vec2, Vec3 } from "../../math/types.js";
import { length, subtract } from "../../math/vector.js";
import { placeOn, type Scales, slopeOf, zeroOn } from "../../meshes/axis-scale.js";
import type { Formula } from "./formula.js";
import { lastOf, type Station, type Strand, type Window } from "./strand.js";

export interface Curve {
  /** Those of X, Y and perhaps Z. */
  formulas: readonly Formula[];
  /** Whether the parameter is x itself. */
  isGraph: boolean;
  /** The parameter's range. It rises. */
  range: Vec2;
  time: number;
  scales: Scales;
  /** What lies outside this needs no detail. */
  window: Window;
}

/** What a curve does over a span of its parameter, in the node's own space. */
interface Reach {
  low: number[];
  high: number[];
  /** The most that it strays from its chord. */
  sag: number;
  mayBreak: boolean;
}

/** Every span is halved this often before samples are believed, whether they stand for bounds or show no value at all. */
const LEAST_HALVINGS = 9;
/** A span of a curve that is no graph counts as narrow after this many. */
const MOST_HALVINGS = 16;
/** Inside one narrow span: the halvings that find a peak or a break, and all that may be spent on breaks. */
const SEARCH_HALVINGS = 44;
const BREAK_ALLOWANCE = 200;
/** A curve that needs more bounds than this is finer than pixels can show, and is cut again less finely. */
const MOST_BOUNDS = 200_000;

export function trace(curve: Curve, tolerance: number): Strand[] {
  for (let coarseness = 1; ; coarseness *= 4) {
    const strands = new Tracer(curve, tolerance * coarseness, coarseness).strands();
    if (strands) return strands;
  }
}

const hasValue = ({ point }: Station): boolean => Number.isFinite(point[0] + point[1] + point[2]);
const distance = (a: Station, b: Station): number => length(subtract(a.point, b.point));

class Tracer {
  private readonly found: Station[][] = [];
  private readonly leastHalvings: number;
  /** The Z of a curve that has no formula for it. */
  private readonly flat: number;
  private isBroken = true;
  private boundsLeft = MOST_BOUNDS;
  private allowance = 0;

  constructor(
    private readonly curve: Curve,
    private readonly tolerance: number,
    private readonly coarseness: number,
  ) {
    this.flat = zeroOn(curve.scales[2]);
    this.leastHalvings = curve.formulas.some(({ isSampled }) => isSampled) ? LEAST_HALVINGS : 0;
  }

  strands(): Strand[] | undefined {
    const [from, to] = this.curve.range;
    if (from < to) this.cut(this.stationAt(from), this.stationAt(to), 0);
    return this.boundsLeft > 0 ? this.found : undefined;
  }

  private cut(a: Station, b: Station, halvings: number): void {
    if (this.boundsLeft <= 0) return;
    const reach = this.reachOf(a.at, b.at);
    const middle = this.middleOf(a, b);
    const isEmpty = halvings >= LEAST_HALVINGS && !hasValue(a) && !hasValue(middle) && !hasValue(b);
    const isNarrow = this.curve.isGraph
      ? !(Math.abs(b.point[0] - a.point[0]) > this.tolerance)
      : 1 << halvings >= (1 << MOST_HALVINGS) / this.coarseness;
    if (isEmpty || (halvings >= this.leastHalvings && this.isPlain(a, b, reach))) this.join(a, b);
    else if (isNarrow || middle.at <= a.at || middle.at >= b.at) {
      this.allowance = BREAK_ALLOWANCE;
      this.cutNarrow(a, b, reach, 0);
    } else {
      this.cut(a, middle, halvings + 1);
      this.cut(middle, b, halvings + 1);
    }
  }

  /** All that matters in a narrow span is how far the curve goes, and where it breaks. */
  private cutNarrow(a: Station, b: Station, reach: Reach, halvings: number): void {
    const isPlain = this.isPlain(a, b, reach);
    if (isPlain || !reach.mayBreak) {
      const stations = [a, ...(isPlain ? [] : this.peaksOf(a, b, reach)), b];
      for (let i = 1; i < stations.length; i++) this.join(stations[i - 1], stations[i]);
      return;
    }
    const middle = this.middleOf(a, b);
    const isLast = halvings >= SEARCH_HALVINGS || this.allowance-- <= 0 || middle.at <= a.at || middle.at >= b.at;
    if (!isLast && [a, middle, b].some(hasValue)) {
      this.cutNarrow(a, middle, this.reachOf(a.at, middle.at), halvings + 1);
      this.cutNarrow(middle, b, this.reachOf(middle.at, b.at), halvings + 1);
    } else if (distance(a, b) <= this.tolerance) this.join(a, b);
    else this.isBroken = true;
  }

  /** Whether one segment will do for a span. */
  private isPlain(a: Station, b: Station, { low, high, sag, mayBreak }: Reach): boolean {
    const { window } = this.curve;
    for (let axis = 0; axis < 3; axis++)
      if (high[axis] < window[axis][0] || low[axis] > window[axis][1]) return hasValue(a) === hasValue(b);
    if (!hasValue(a) || !hasValue(b)) return false;
    const size = length(subtract(high as unknown as Vec3, low as unknown as Vec3));
    return size <= this.tolerance || (!mayBreak && sag <= this.tolerance);
  }

  /** The stations at which each coordinate goes beyond the span's ends. Each search follows the half with the wider bound. */
  private peaksOf(a: Station, b: Station, whole: Reach): Station[] {
    const peaks: Station[] = [];
    for (let axis = 0; axis < this.curve.formulas.length; axis++) {
      for (const sign of [1, -1]) {
        const heightOf = ({ point }: Station): number => sign * point[axis];
        const limitOf = ({ low, high }: Reach): number => (sign > 0 ? high[axis] : -low[axis]);
        const edge = sign * this.curve.window[axis][sign > 0 ? 1 : 0];
        let [from, to, limit] = [a, b, limitOf(whole)];
        let best = heightOf(a) > heightOf(b) ? a : b;
        for (
          let i = 0;
          i < SEARCH_HALVINGS && Math.min(limit, edge + 2 * this.tolerance) - heightOf(best) > this.tolerance;
          i++
        ) {
          const middle = this.middleOf(from, to);
          if (heightOf(middle) > heightOf(best)) best = middle;
          const [left, right] = [limitOf(this.reachOf(from.at, middle.at)), limitOf(this.reachOf(middle.at, to.at))];
          [from, to, limit] = left >= right ? [from, middle, left] : [middle, to, right];
        }
        if (best !== a && best !== b) peaks.push(best);
      }
    }
    return peaks.sort((p, q) => p.at - q.at);
  }

  private join(a: Station, b: Station): void {
    if (!hasValue(a) || !hasValue(b)) {
      this.isBroken = true;
      return;
    }
    const open = this.found.at(-1);
    // A formula such as sin(x) / x lacks only one point, so a strand goes on if the curve comes back to where it was.
    if (!open || (this.isBroken && distance(lastOf(open), a) > this.tolerance)) this.found.push([a, b]);
    // The search for a break ends in a crowd of stations, and one of them is enough.
    else if (distance(open[open.length - 2], lastOf(open)) < this.tolerance / 8) open[open.length - 1] = b;
    else open.push(b);
    this.isBroken = false;
  }

  private middleOf(a: Station, b: Station): Station {
    const { isGraph, scales } = this.curve;
    return this.stationAt(isGraph && scales[0].isLog ? Math.sqrt(a.at) * Math.sqrt(b.at) : (a.at + b.at) / 2);
  }

  private stationAt(at: number): Station {
    const { formulas, scales, time } = this.curve;
    const x = placeOn(scales[0], formulas[0].at(at, time));
    const y = placeOn(scales[1], formulas[1].at(at, time));
    return { at, point: [x, y, formulas[2] ? placeOn(scales[2], formulas[2].at(at, time)) : this.flat] };
  }

  private reachOf(from: number, to: number): Reach {
    const { formulas, scales, time } = this.curve;
    const reach: Reach = { low: [0, 0, this.flat], high: [0, 0, this.flat], sag: 0, mayBreak: false };
    this.boundsLeft--;
    for (let axis = 0; axis < formulas.length; axis++) {
      const scale = scales[axis];
      const { low, high, speed, acceleration, mayJump, mayFail } = formulas[axis].bounds(from, to, time);
      const least = scale.isLog ? Math.max(low, 0) : low;
      const first = placeOn(scale, least);
      const last = placeOn(scale, Math.max(high, least));
      reach.low[axis] = Math.min(first, last);
      reach.high[axis] = Math.max(first, last);
      const bend = scale.isLog ? (acceleration / least + (speed / least) * (speed / least)) / Math.LN10 : acceleration;
      reach.sag += (Math.abs(slopeOf(scale)) * bend * (to - from) * (to - from)) / 8;
      reach.mayBreak ||= mayJump || mayFail || !Number.isFinite(last - first);
    }
    return reach;
  }
}
