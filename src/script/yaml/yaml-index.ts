import { EVENT_ID, getScalarValue, type ScalarEvent } from "js-yaml";
import type { Location } from "../../base/errors.js";
import type { ParsedYaml } from "./events.js";
import { offsetOf } from "./values.js";

/** Field names and list indices, from the top of a document. */
export type YamlPath = readonly (string | number)[];

interface Entry {
  /** Event numbers. An item of a list has no name, so both are the same. */
  name: number;
  value: number;
}

/** Finds paths in a document's text, through aliases and merges. It is built only when something is to be found. */
export class YamlIndex {
  /** For each event, the one after all that it holds. */
  private readonly ends: Int32Array;
  /** For each event, the map or list that holds it. */
  private readonly parents: Int32Array;
  private readonly anchorOfAlias = new Map<number, number>();
  private readonly entryCache = new Map<number, Map<string | number, Entry>>();

  constructor(private readonly parsed: ParsedYaml) {
    const { events, source } = parsed;
    this.ends = new Int32Array(events.length);
    this.parents = new Int32Array(events.length);
    const anchors = new Map<string, number>();
    let open = -1;
    events.forEach((event, index) => {
      this.ends[index] = index + 1;
      this.parents[index] = open;
      if (event.type === EVENT_ID.POP) {
        this.ends[open] = index + 1;
        open = this.parents[open];
        return;
      }
      if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) open = index;
      if (event.type === EVENT_ID.DOCUMENT || event.anchorStart < 0) return;
      const name = source.text.slice(event.anchorStart, event.anchorEnd);
      if (event.type === EVENT_ID.ALIAS) this.anchorOfAlias.set(index, anchors.get(name) ?? index);
      else anchors.set(name, index);
    });
  }

  /** Where a field's name or value is. For a path that is not in the text, the nearest field above it. */
  locate(path: YamlPath, part: "name" | "value"): Location {
    const { entry, depth } = this.walk(path);
    const { events, source } = this.parsed;
    const offsets = [entry.value, entry.name].map((index) => (events[index] ? offsetOf(events[index]) : 0));
    const isOfValue = part === "value" && depth === path.length && offsets[0] >= 0;
    const offset = offsets[isOfValue ? 0 : 1];
    // An empty item of a list has no text to point at.
    if (offset < 0 && depth > 0) return this.locate(path.slice(0, depth - 1), "name");
    return source.locate(Math.max(0, offset));
  }

  /** As `Place.locateWithin`. Quotes, escapes and folded lines are passed over by matching letter for letter. */
  locateWithin(path: YamlPath, text: string, offset: number): { location: Location; following: string } | undefined {
    const event = this.scalarAt(path);
    if (!event) return undefined;
    const { source } = this.parsed;
    const written = source.text.slice(event.valueStart, event.valueEnd);
    let [at, next] = [0, 0];
    for (let i = 0; i <= offset; i++) {
      const found = /\S/.test(text[i] ?? "") ? written.indexOf(text[i], next) : -1;
      at = found < 0 ? next : found;
      if (found >= 0) next = found + 1;
    }
    const following = source.text.slice(event.valueEnd, event.valueEnd + 80);
    return { location: source.locate(event.valueStart + at), following };
  }

  spelling(path: YamlPath): string | undefined {
    const event = this.scalarAt(path);
    return event && getScalarValue(this.parsed.source.text, event);
  }

  /** Whether the value at a path has an expression in it, or is part of one. */
  isComputed(path: YamlPath): boolean {
    const { entry, depth } = this.walk(path);
    const { events, source } = this.parsed;
    const holdsExpression = (index: number): boolean => {
      const event = events[this.resolve(index)];
      if (event?.type === EVENT_ID.SCALAR) return getScalarValue(source.text, event).startsWith("=");
      return (
        depth === path.length &&
        [...this.entries(this.resolve(index)).values()].some(({ value }) => holdsExpression(value))
      );
    };
    return holdsExpression(entry.value);
  }

  private scalarAt(path: YamlPath): ScalarEvent | undefined {
    const { entry, depth } = this.walk(path);
    const event = this.parsed.events[this.resolve(entry.value)];
    return depth === path.length && event?.type === EVENT_ID.SCALAR ? event : undefined;
  }

  /** The path at which a value is written out: that of its anchor, if it is reached through an alias. */
  writtenPath(path: YamlPath): YamlPath {
    const { entry, depth } = this.walk(path);
    const written: (string | number)[] = [];
    for (let index = this.resolve(entry.value); this.parents[index] > 0; index = this.parents[index]) {
      for (const [name, { value }] of this.entries(this.parents[index])) if (value === index) written.unshift(name);
    }
    return [...written, ...path.slice(depth)];
  }

  private walk(path: YamlPath): { entry: Entry; depth: number } {
    let entry: Entry = { name: 1, value: 1 };
    let depth = 0;
    for (; depth < path.length; depth++) {
      const next = this.field(entry.value, path[depth]);
      if (!next) break;
      entry = next;
    }
    return { entry, depth };
  }

  private resolve(index: number): number {
    return this.anchorOfAlias.get(index) ?? index;
  }

  private field(holder: number, name: string | number): Entry | undefined {
    const entries = this.entries(this.resolve(holder));
    const merge = entries.get("<<");
    if (entries.has(name) || !merge) return entries.get(name);
    const merged = this.resolve(merge.value);
    const isList = this.parsed.events[merged].type === EVENT_ID.SEQUENCE;
    for (const { value } of isList ? this.entries(merged).values() : [merge]) {
      const found = this.field(value, name);
      if (found) return found;
    }
    return undefined;
  }

  private entries(holder: number): Map<string | number, Entry> {
    const cached = this.entryCache.get(holder);
    if (cached) return cached;
    const { events, source } = this.parsed;
    const entries = new Map<string | number, Entry>();
    const isList = events[holder]?.type === EVENT_ID.SEQUENCE;
    for (let name = holder + 1; name < this.ends[holder] - 1; ) {
      const event = events[name];
      const value = isList ? name : this.ends[name];
      const key = !isList && event.type === EVENT_ID.SCALAR ? getScalarValue(source.text, event) : entries.size;
      if (!entries.has(key)) entries.set(key, { name, value });
      name = this.ends[value];
    }
    this.entryCache.set(holder, entries);
    return entries;
  }
}
