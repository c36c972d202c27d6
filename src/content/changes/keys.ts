// The keys that a content plays itself, by giving keys to the nodes that it makes.
import type { Ease, Key, NodeFields, NodeSpec, Repeat } from "../../anim/types.js";
import type { FieldPath, Reader } from "../kind.js";

export interface KeyedOptions<Fields> {
  keys?: readonly Key<Fields>[];
  repeat?: Repeat;
}

/** The seconds by which one change is kept apart from another. It is more than any rounding, and far less than a shutter. */
export const MOMENT = 1e-7;

export interface ContentKey<Fields> {
  at: number;
  ease?: Ease;
  values: Fields;
  /** Leads to its fields, for an error. */
  path: Exclude<FieldPath, string>;
}

/** The keys that give any of these fields, in order of time. With no such keys, the content's own values are the one key. */
export function keysOf<Fields extends object>(
  options: Fields & KeyedOptions<Partial<Fields>>,
  fields: readonly (keyof Fields & string)[],
  reader: Reader,
): ContentKey<Partial<Fields>>[] {
  const givesAny = (values: Partial<Fields>): boolean => fields.some((field) => values[field] !== undefined);
  const keys = (options.keys ?? [])
    .map((values, index) => ({ at: values.at, ease: values.ease, values, path: ["keys", index] }))
    .filter(({ values }) => givesAny(values))
    .sort((a, b) => a.at - b.at);
  if (keys.length === 0) return givesAny(options) ? [{ at: 0, values: options, path: [] }] : [];
  const lost = fields.find(
    (field) => options[field] !== undefined && `${options[field]}` !== `${keys[0].values[field]}`,
  );
  if (lost)
    reader.warn(lost, "This is never shown: keys replace it, and the first holds until its time. Give it a key too.");
  return keys;
}

/** From the first key to the last, whatever they change. */
export function spanOf({ keys = [] }: KeyedOptions<object>): [start: number, end: number] {
  const times = keys.map(({ at }) => at).sort((a, b) => a - b);
  return [times[0] ?? 0, times.at(-1) ?? 0];
}

/** Gives a node these keys, so that they repeat in step with the content's. */
export type Play = (keys: readonly Key<NodeFields>[]) => Pick<NodeSpec, "keys" | "repeat">;

export function playerOf(options: KeyedOptions<object>): Play {
  const { repeat = "hold" } = options;
  const ends = spanOf(options).map((at) => ({ at }));
  // Words have no change that could be added up, so for them `extend` only loops.
  return (keys) =>
    repeat === "hold" || keys.length === 0
      ? { keys }
      : { keys: [...ends, ...keys], repeat: repeat === "extend" ? "loop" : repeat };
}
