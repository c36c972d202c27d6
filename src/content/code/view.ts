// What is seen of a listing at each moment: how far it has scrolled, which lines are dimmed, and what has been typed.
import type { Key, NodeFields } from "../../anim/types.js";
import type { Listing } from "./listing.js";
import { atStage, between, type Moment } from "./timeline.js";

/** The opacity of a line that is out of focus. */
const DIMMED = 0.35;

/** Opacity is keyed at least this often, in rows that anything moves, since it is not linear in them. */
const STEP = 0.25;

const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

interface Sample {
  at: number;
  value: number;
}

/** Leaves out those that lie between equal ones. */
const thinned = (samples: readonly Sample[]): Sample[] =>
  samples.filter(({ value }, i) => [samples[i - 1], samples[i + 1]].some((other) => other && other.value !== value));

export class View {
  private readonly rowCounts: number[];
  private readonly moments: (Moment & { scroll: number })[];

  /** `height` is the most rows that show, and `firstLine` the number of the first row in its file. */
  constructor(
    timeline: readonly Moment[],
    private readonly listings: readonly Listing[],
    private readonly height: number,
    private readonly firstLine: number,
  ) {
    this.rowCounts = listings.map(({ rows }) => rows.length);
    const rows = Math.max(...this.rowCounts);
    const moments = timeline.flatMap((moment, i) => {
      const next = timeline[i + 1];
      if (!next) return moment;
      const [from, to] = [this.focusOf(moment) ?? [0, 0], this.focusOf(next) ?? [0, 0]];
      const typed = rows > height && !moment.focus ? Math.abs((next.typed ?? 0) - (moment.typed ?? 0)) : 0;
      const edited = rows > height || moment.focus ? Math.abs(next.stage - moment.stage) : 0;
      const travel = Math.max(
        Math.abs(to[0] - from[0]),
        Math.abs(to[1] - from[1]),
        rows * typed,
        Math.min(rows, height) * edited,
      );
      const steps = Math.max(1, Math.ceil(travel / STEP));
      return Array.from({ length: steps }, (_, step) => between(moment, next, step / steps));
    });
    this.moments = moments.map((moment) => ({ ...moment, scroll: this.scrollAt(moment) }));
  }

  /** Whether some lines may be fainter than others. */
  get dims(): boolean {
    return this.moments[0].focus !== undefined || Math.max(...this.rowCounts) > this.height;
  }

  /** `rowHeight` is in the node's units. */
  scrolling(rowHeight: number): NodeFields & { keys: Key<NodeFields>[] } {
    const samples = this.moments.map(({ at, scroll }) => ({ at, value: scroll * rowHeight }));
    const keys = thinned(samples).map(({ at, value }): Key<NodeFields> => ({ at, translate: [0, value, 0] }));
    return { translate: [0, samples[0].value, 0], keys };
  }

  /** For a line that has these rows in the stages from `first` on. It is one number if it never changes. */
  opacity(rows: readonly number[], first: number): number | Key<NodeFields>[] {
    const samples = this.moments.map((moment): Sample => {
      const row = atStage(rows, moment.stage, first);
      // A line is gone once half of it is outside, so a focus can be centred with whole lines alone.
      const inside = clamp(1 + 2 * Math.min(row - moment.scroll, moment.scroll + this.height - row - 1), 0, 1);
      const [top, bottom] = this.focusOf(moment) ?? [row, row + 1];
      const lit = clamp(Math.min(row + 1, bottom) - Math.max(row, top), 0, 1);
      return { at: moment.at, value: Math.round(inside * (DIMMED + (1 - DIMMED) * lit) * 1e6) / 1e6 };
    });
    const kept = thinned(samples);
    if (kept.length === 0) return samples[0].value;
    return kept.map(({ at, value }, i) => ({ at, opacity: value, visible: value > 0 || kept[i + 1]?.value > 0 }));
  }

  /**
   * For the character at `offset` in a token that has these indices in the stages from `first` on. It is a flag if it
   * never changes.
   */
  typing(indices: readonly number[], first: number, offset: number): boolean | Key<NodeFields>[] {
    const { moments } = this;
    if (moments[0].typed === undefined) return true;
    const shares = indices.map((index, i) => {
      const { tokens, rowStrokes } = this.listings[first + i];
      return (tokens[index].stroke + offset + 0.5 - 1e-6) / (rowStrokes[rowStrokes.length - 1] - 1);
    });
    const leadAt = ({ typed = 1, stage }: Moment): number =>
      typed - (shares.length > 1 ? atStage(shares, stage, first) : shares[0]);
    let lead = leadAt(moments[0]);
    const keys = [{ at: moments[0].at, visible: lead > 0 }];
    for (let i = 1; i < moments.length; i++) {
      const next = leadAt(moments[i]);
      const [from, to] = [moments[i - 1].at, moments[i].at];
      if (next > 0 !== lead > 0) keys.push({ at: from + ((to - from) * lead) / (lead - next), visible: next > 0 });
      lead = next;
    }
    return keys.length > 1 ? keys : keys[0].visible;
  }

  /** In rows from the listing's top, to the top of the first line and the bottom of the last. */
  private focusOf({ focus, stage }: Moment): [top: number, bottom: number] | undefined {
    const rows = atStage(this.rowCounts, stage);
    return focus && [clamp(focus[0] - this.firstLine, 0, rows), clamp(focus[1] + 1 - this.firstLine, 0, rows)];
  }

  /** It centres the focus, or shows its top. With none, it follows the typing. */
  private scrollAt(moment: Moment): number {
    const { height } = this;
    const focus = this.focusOf(moment);
    let scroll = focus ? Math.min(focus[0], (focus[0] + focus[1] - height) / 2) : 0;
    if (!focus && moment.typed !== undefined) {
      const typed = clamp(moment.typed, 0, 1);
      const stages = [Math.floor(moment.stage), Math.ceil(moment.stage)];
      const rows = stages.map((stage) => rowAt(this.listings[stage], typed));
      // A row must be wholly inside before its first character comes.
      scroll = atStage(rows, moment.stage, stages[0]) + 1 - height;
    }
    return clamp(scroll, 0, atStage(this.rowCounts, moment.stage) - height);
  }
}

/** The row that is being typed, with the share of it that is done. */
function rowAt({ rowStrokes }: Listing, typed: number): number {
  const stroke = typed * (rowStrokes[rowStrokes.length - 1] - 1);
  const row = rowStrokes.findLastIndex((start) => start <= stroke);
  return row < 0 ? 0 : row + (stroke - rowStrokes[row]) / (rowStrokes[row + 1] - rowStrokes[row]);
}
