// What a node's layers compute: its copies, the params of its parts, and its fields.
import { LIMITS } from "../../base/limits.js";
import { either, formatCount, show, suggestion } from "../../base/wording.js";
import { Scope } from "../../expression/scope.js";
import { Missing, type Value } from "../../expression/values.js";
import type { Layer } from "../parts.js";
import type { Placed } from "../place.js";
import type { Report } from "../report.js";
import { type NodeData, node as schema } from "../schema/node.js";
import type { YamlMap } from "../yaml/values.js";
import type { Computer } from "./computer.js";
import { bindingsOf, copyNote, countOf, type Range, rangeOf, whereText, within } from "./each.js";
import { computedFields, NODE_CURSOR } from "./lift.js";
import { isGoodName, lazily } from "./names.js";

/** The values that `with` gives, by name. */
export type Arguments = Map<string, Placed<Value>>;

export class LayerComputer {
  /** Fields that have failed in one copy. They are left out of the rest. */
  private readonly failed = new Set<YamlMap>();
  private readonly seen = new Set<YamlMap>();

  constructor(
    private readonly computer: Computer,
    private readonly report: Report,
  ) {}

  /** The layers of each copy that the last `each` among `layers` asks for. `room` is how many there may be. */
  copies(name: string, layers: readonly Layer[], room: number): Layer[][] {
    const owner = layers.findLast(({ value }) => value.each) as Layer;
    const place = owner.place.at("each");
    const ranges = Object.entries(owner.value.each ?? {}).map(([each, written]): Range => {
      const [at, scope] = [place.at(each), owner.scope ?? this.computer.scope];
      return this.computer.attempt(at, () => rangeOf(this.computer, each, written, at, scope)) ?? [each, 0];
    });
    const count = countOf(ranges);
    if (count > room) {
      const limit = formatCount(LIMITS.nodes);
      this.report.stop(
        place,
        `With ${count < 1e15 ? formatCount(count) : count} more copies, the scene passes the limit of ${limit} nodes.`,
      );
    }
    const what = show(name);
    return Array.from({ length: count }, (_, index) => {
      const [bindings, note] = [bindingsOf(ranges, index), copyNote(what, ranges, index)];
      return layers.map(({ value, place, scope }) => ({
        value,
        place: place.noting(within(note, place.note)),
        scope: new Scope(bindings, scope ?? this.computer.scope),
        isCopy: true,
      }));
    });
  }

  /** Adds what a layer's `with` gives. */
  addArguments({ value, place, scope = this.computer.scope }: Layer, given: Arguments): void {
    for (const [name, written] of Object.entries(value.with ?? {})) {
      const at = place.at("with", name);
      const argument = this.computer.attempt(at, () => this.computer.value(written, at, scope));
      if (argument !== undefined) given.set(name.normalize(), { value: argument, place: at });
    }
  }

  /** A part as the node `name` uses it: with the names that its user sees, and its params. */
  used(part: Layer, user: Layer, name: string, given: Arguments): Layer {
    const { value, place } = part;
    if (!value.params) return user.scope ? { value, place: place.noting(user.place.note), scope: user.scope } : part;
    const scope = new Scope(new Map(), user.scope ?? this.computer.scope);
    const passed = new Map<string, Value>();
    for (const [written, fallback] of Object.entries(value.params)) {
      const [param, at] = [written.normalize(), place.at("params", written)];
      if (!isGoodName(param, at, this.report)) continue;
      const argument = given.get(param)?.value;
      if (argument !== undefined) passed.set(param, argument);
      const absent = fallback === null && new Missing(`${show(param)} has no default. Give it in "with".`);
      scope.define(param, argument ?? (absent || lazily(this.computer, { value: fallback, place: at }, scope)));
    }
    const note = (): string => `${show(name)}${passed.size > 0 ? `, where ${whereText(passed)}` : ""}`;
    return { value, place: place.noting(within(note, user.place.note)), scope };
  }

  checkArguments(given: Arguments, parts: readonly Layer[]): void {
    const params = parts.flatMap(({ value }) => Object.keys(value.params ?? {}).map((name) => name.normalize()));
    for (const [name, { place }] of given) {
      if (params.includes(name)) continue;
      const advice =
        suggestion(name, params) ??
        (params.length > 0 ? `Use ${either(params)}.` : 'Give a part "params", and "use" it.');
      this.report.faultInName(place, `No part that this node uses has the param ${show(name)}. ${advice}`);
    }
  }

  /** A layer's fields that hold expressions, as they are written. */
  writtenFields(layer: Layer): YamlMap | undefined {
    return computedFields.get(layer.written ?? layer.value);
  }

  fieldsOf(layer: Layer): string[] {
    return Object.keys({ ...layer.value, ...this.writtenFields(layer) });
  }

  without(layer: Layer, isUnwanted: (field: string) => boolean): Layer {
    const kept = (fields: object): YamlMap =>
      Object.fromEntries(Object.entries(fields).filter(([field]) => !isUnwanted(field)));
    const value = kept(layer.value);
    computedFields.set(value, kept(this.writtenFields(layer) ?? {}));
    return { ...layer, value, written: undefined };
  }

  /** The layer with its `use` worked out, which is needed before its other fields. */
  withUse(layer: Layer): Layer {
    return this.writtenFields(layer)?.use === undefined ? layer : this.computed(layer, (field) => field === "use");
  }

  /** The layer with the rest worked out. Its `letters` wait for each glyph's `index`. */
  withFields(given: Layer): Layer {
    const layer = this.computed(given, (field) => field !== "use" && field !== "letters");
    if (this.writtenFields(layer)?.letters === undefined) return layer;
    const lettersAt = (index: number): NodeData["letters"] => {
      const scope = new Scope(new Map([["index", index]]), layer.scope ?? this.computer.scope);
      const place = layer.place.noting(within(() => `glyph ${index}`, layer.place.note));
      return this.computed({ ...given, scope, place }, (field) => field === "letters").value.letters;
    };
    return { ...layer, value: { ...layer.value, letters: {} }, written: layer.written ?? layer.value, lettersAt };
  }

  private computed(layer: Layer, test: (field: string) => boolean): Layer {
    const written = this.writtenFields(layer);
    if (!written || this.failed.has(written)) return layer;
    const wanted: YamlMap = {};
    for (const field in written) if (test(field)) wanted[field] = written[field];
    if (Object.keys(wanted).length === 0) return layer;
    const { value, place, scope = this.computer.scope } = layer;
    const faults = this.report.faultCount;
    const fields = this.computer.fields(wanted, schema, NODE_CURSOR, place, scope);
    this.seen.add(written);
    if (this.report.faultCount > faults) this.failed.add(written);
    // Spreading is several times slower, and this runs for every copy.
    const { isCopy, written: checked = value } = layer;
    return { value: Object.assign({}, value, fields), place, scope, isCopy, written: checked };
  }

  /** For a node that may have no copies, or a part that may not be used. */
  checkSyntax({ value, place }: Layer): void {
    const written = computedFields.get(value);
    if (written && !this.seen.has(written)) this.computer.checkSyntax(written, NODE_CURSOR, place);
    for (const [name, child] of Object.entries(value.children ?? {})) {
      if (child) this.checkSyntax({ value: child, place: place.at("children", name) });
    }
  }
}
