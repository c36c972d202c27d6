// The arithmetic of the dope sheet: repeats, snapping, and where dragged keys go. It needs no page.
import type { KeyRef } from "../../changes.js";
import type { SceneSummary, Sheet, SheetKey, SheetRow } from "../../protocol.js";

/** The indices of the selected keys, by the ids of their rows. */
export type Selection = ReadonlyMap<string, ReadonlySet<number>>;

export type Retime = (time: number) => number;

export interface SelectedKey extends KeyRef {
  key: SheetKey;
}

/** Repeats that come more often than this in the view are too dense to show one by one. */
const MAX_REPEATS = 4000;

export function selectedKeys(sheet: Sheet | undefined, selection: Selection): SelectedKey[] {
  return (sheet?.rows ?? []).flatMap(({ id, keys }) =>
    Array.from(selection.get(id) ?? [], (index) => ({ row: id, index, from: keys[index].time, key: keys[index] })),
  );
}

export const refOf = ({ row, index, from }: KeyRef): KeyRef => ({ row, index, from });

export function selectWhere(
  rows: readonly SheetRow[],
  test: (key: SheetKey, row: SheetRow, index: number) => boolean,
): Selection {
  const selection = new Map<string, Set<number>>();
  for (const row of rows) {
    const indices = [...row.keys.keys()].filter((index) => test(row.keys[index], row, index));
    if (indices.length > 0) selection.set(row.id, new Set(indices));
  }
  return selection;
}

export function spanOf(times: readonly number[]): [first: number, last: number] {
  return [times.reduce((a, b) => Math.min(a, b), Infinity), times.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** When keys are played again, between two times. */
export function repeatsOf(
  times: readonly number[],
  repeat: SheetRow["repeat"],
  wraps: boolean,
  from: number,
  to: number,
): number[] {
  const [start, end] = spanOf(times);
  const length = end - start;
  if (repeat === "hold" || !(length > 0)) return [];
  const first = Math.max(wraps ? -Infinity : 1, Math.floor((from - start) / length));
  const last = Math.floor((to - start) / length);
  const stride = Math.ceil(((last - first + 1) * times.length) / MAX_REPEATS);
  const repeats: number[] = [];
  for (let round = first; round <= last; round += stride) {
    const isBackwards = repeat === "pingpong" && round % 2 !== 0;
    for (const time of round === 0 ? [] : times) {
      const again = (isBackwards ? start + end - time : time) + round * length;
      if (again >= from && again <= to && (again < start - 1e-9 || again > end + 1e-9)) repeats.push(again);
    }
  }
  return repeats;
}

/** A time goes to a cue that is within `reach` seconds of it, and else to a frame. */
export function snap(time: number, { rate, cues }: Pick<SceneSummary, "rate" | "cues">, reach: number): number {
  const near = cues.filter((cue) => Math.abs(cue.time - time) <= reach);
  near.sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  return near[0]?.time ?? Math.round(time * rate) / rate;
}

/** Takes `held` to `goal`, and the others as far. None is pushed to before 0. */
export function shifting(times: readonly number[], held: number, goal: number): Retime {
  const shift = Math.max(goal - held, -Math.max(spanOf(times)[0], 0));
  return (time) => time + shift;
}

/** Takes `held` to `goal`, while `pivot` stays. Those between go to frames, and the order never turns round. */
export function scaling(pivot: number, held: number, goal: number, rate: number): Retime {
  const end =
    held > pivot ? Math.max(goal, pivot + 1 / rate) : Math.max(Math.min(goal, pivot - 1 / rate), Math.min(held, 0));
  return (time) => {
    if (time === pivot || time === held) return time === held ? end : pivot;
    return Math.round((pivot + ((time - pivot) * (end - pivot)) / (held - pivot)) * rate) / rate;
  };
}

/** A row's times once its selected keys have moved. A key that has `after` follows the one before it. */
export function timesAfter({ keys }: SheetRow, selected: ReadonlySet<number>, retime: Retime): number[] {
  let shift = 0;
  return keys.map(({ time, isAfter }, index) => {
    shift = selected.has(index) ? retime(time) - time : isAfter ? shift : 0;
    return time + shift;
  });
}
