// Edits a YAML text by splicing, so that every other character stays as it was. It never writes over an expression.
import { isAlias, isMap, isNode, isSeq, type Node, type Pair, type YAMLMap, type YAMLSeq } from "yaml";
import type { YamlPath } from "../../script/yaml/yaml-index.js";
import { applySplices, type Splice } from "./merge.js";
import { refuse } from "./refusal.js";
import { type Entry, isEmpty, nameOf, type Span, YamlSource } from "./yaml-source.js";

/** Gives a value's text, knowing the text that it replaces, if any. */
export type Format = (old: string) => string;

const NOT_FOUND = "its place in the script is not written out";

/** A new field reads best above these. */
const LONG_FIELDS = ["keys", "children", "nodes", "overlay", "scenes"];

function lastShortField({ items }: YAMLMap): Pair | undefined {
  const below = items.findIndex((pair) => LONG_FIELDS.includes(nameOf(pair) ?? ""));
  return items[(below > 0 ? below : items.length) - 1];
}

/** Paths are those of the text as it was given, so one batch of edits must not touch any value twice. */
export class YamlText extends YamlSource {
  private readonly splices: Splice[] = [];

  get edited(): string {
    return applySplices(this.text, this.splices);
  }

  /** `shortForm` is the field that the last map on the path stands for when it is written as a plain value. */
  set(path: YamlPath, format: Format, shortForm?: string): void {
    this.setIn(this.document.contents, path, format, shortForm);
  }

  /** Whether a list of this many items is written out at a path, so that they can be set one by one. */
  isList(path: YamlPath, length: number): boolean {
    const node = this.nodeAt(path);
    return isSeq(node) && node.items.length === length;
  }

  /** Gives the field at `path` another name, and with `value` another value. */
  rename(path: YamlPath, name: string, value?: string): void {
    const pair = this.pairAt(path) ?? refuse(NOT_FOUND);
    this.splice(this.span(pair.key as Node), this.entry([name, ""]).slice(0, -2));
    if (value !== undefined) this.set(path, () => value);
  }

  /** Takes a field out of its map. A comment on its line stays. */
  remove(path: YamlPath): void {
    const [map, pair] = [this.nodeAt(path.slice(0, -1)), this.pairAt(path)];
    if (!isMap(map) || !pair) refuse(NOT_FOUND);
    this.removeFrom(map, new Set([map.items.indexOf(pair)]));
  }

  /** Takes items out of a list, each with the comment on its line. */
  removeItems(path: YamlPath, indices: ReadonlySet<number>): void {
    this.removeFrom(this.listAt(path), indices);
  }

  /** Adds a map to a list, in the style of its neighbour. An index of -1 puts it first. */
  insertAfter(path: YamlPath, index: number, entries: readonly Entry[]): void {
    const list = this.listAt(path);
    const neighbour = list.items[Math.max(index, 0)];
    if (!isNode(neighbour)) refuse(NOT_FOUND);
    const [start, end] = this.itemSpan(neighbour, list.flow === true);
    const before = this.lineBefore(start);
    const newLine = this.lineBreak + " ".repeat(before.length);
    if (list.flow) {
      const gap = before.trim() === "" ? newLine : " ";
      if (index < 0) this.splice([start, start], `${this.flowMap(entries)},${gap}`);
      else this.addToFlow([start, end], this.flowMap(entries));
      return;
    }
    const lines = entries.map((entry) => this.entry(entry));
    const item = `- ${isMap(neighbour) && !neighbour.flow ? lines.join(`${newLine}  `) : this.flowMap(entries)}`;
    if (index < 0) this.splice([start, start], item + newLine);
    else this.addLine(end, newLine + item);
  }

  /** Gives a map a list of maps. A map on one line is unfolded, since the list will grow. */
  addList(path: YamlPath, name: string, items: readonly (readonly Entry[])[]): void {
    const [map, holder] = [this.nodeAt(path), this.nodeAt(path.slice(0, -1))];
    const maps = items.map((entries) => this.flowMap(entries));
    const listIn = (margin: string): string =>
      [`${margin}${name}:`, ...maps.map((item) => `${margin}${this.indent}- ${item}`)].join("");
    if (isMap(map) && !this.pairAt([...path, name])) {
      const [start, end] = this.span(map);
      const before = this.lineBefore(start);
      if (!map.flow) {
        this.addToBlock(map, listIn(this.lineBreak + " ".repeat(before.length)));
        return;
      }
      if (isMap(holder) && !holder.flow && before.trim() !== "" && !/[\r\n]/.test(this.sourceOf(map))) {
        const margin = this.lineBreak + before.slice(0, before.search(/\S/)) + this.indent;
        const fields = map.items.map((pair) => margin + this.blockField(pair));
        this.splice([start - (before.length - before.trimEnd().length), end], "");
        this.addLine(end, fields.join("") + listIn(margin));
        return;
      }
    }
    this.set([...path, name], () => `[${maps.join(", ")}]`);
  }

  /** Inside braces a name needs no colon, and in a block it does. */
  private blockField(pair: Pair): string {
    const source = this.text.slice(...this.pairSpan(pair));
    return source.includes(":") ? source.replace(/^("[^"]*":)(?=\S)/, "$1 ") : `${source}:`;
  }

  private setIn(node: unknown, path: YamlPath, format: Format, shortForm?: string): void {
    if (!isNode(node)) refuse(NOT_FOUND);
    const [step, ...rest] = path;
    const entry = (): Entry => [String(step), this.valueText(rest, format, this.inherited(node, step))];
    if (path.length === 0) {
      if (this.holdsExpression(node)) refuse("it would replace an expression");
      this.replace(node, format(this.sourceOf(node)));
    } else if (isSeq(node) && typeof step === "number") this.setIn(node.items[step], rest, format, shortForm);
    else if (isMap(node)) {
      const pair = node.items.find((item) => nameOf(item) === String(step));
      if (!pair) this.add(node, entry());
      else if (isEmpty(pair.value)) this.fill(pair, this.valueText(rest, format));
      else this.setIn(pair.value, rest, format, shortForm);
    } else if (isAlias(node) && isMap(node.resolve(this.document))) {
      // An alias keeps its anchor's other fields, and the anchor stays as it is.
      this.replace(node, this.flowMap([["<<", this.sourceOf(node)], entry()]));
    } else if (!shortForm || rest.length > 0) refuse(NOT_FOUND);
    else if (step === shortForm) this.setIn(node, [], format);
    else {
      const kept: Entry = [shortForm, this.flowText(node)];
      this.replace(node, this.flowMap([kept, [String(step), format("")]]));
    }
  }

  /** What a map gets for a field from its merges, which a field of its own would hide. */
  private inherited(node: Node, step: string | number): unknown {
    const merges = isAlias(node) || (isMap(node) && node.items.some((pair) => nameOf(pair) === "<<"));
    return merges ? node.toJS(this.document, { maxAliasCount: -1 })[step] : undefined;
  }

  private valueText([step, ...rest]: YamlPath, format: Format, inherited?: unknown): string {
    if (step === undefined) {
      if (JSON.stringify(inherited ?? "").includes('"=')) refuse("it would hide an expression");
      return format("");
    }
    const isFields = typeof inherited === "object" && !Array.isArray(inherited);
    const fields: Record<string, unknown> = isFields ? { ...inherited } : {};
    const others = Object.entries(fields).filter(([name]) => name !== String(step));
    const kept = others.map(([name, value]): Entry => [name, JSON.stringify(value)]);
    return this.flowMap([...kept, [String(step), this.valueText(rest, format, fields[step])]]);
  }

  private replace(node: Node, value: string): void {
    // A block list may start in its name's column, where a flow value may not.
    this.splice(this.span(node), isSeq(node) && !node.flow ? `  ${value}` : value);
  }

  /** Gives a value to a name that has none. */
  private fill(pair: Pair, text: string): void {
    if (isNode(pair.value) && this.sourceOf(pair.value) !== "") this.replace(pair.value, text);
    else this.splice([this.span(pair.key as Node)[1], this.pairSpan(pair)[1]], `: ${text}`);
  }

  private add(map: YAMLMap, entry: Entry): void {
    const [start, end] = this.span(map);
    const last = lastShortField(map);
    if (!last) this.splice([start, end], this.flowMap([entry]));
    else if (map.flow) this.addToFlow(this.pairSpan(last), this.entry(entry));
    else this.addToBlock(map, this.lineBreak + " ".repeat(this.lineBefore(start).length) + this.entry(entry));
  }

  private addToBlock(map: YAMLMap, lines: string): void {
    this.addLine(this.pairSpan(lastShortField(map) as Pair)[1], lines);
  }

  /** Adds an entry after the one at this span, on a line of its own if that has one. */
  private addToFlow([start, end]: Span, entry: string): void {
    const [before, after] = [this.lineBefore(start), this.lineAfter(end)];
    if (before.trim() !== "") this.splice([end, end], `, ${entry}`);
    else if (/^\s*,\s*(#.*)?$/.test(after)) this.addLine(end, `${this.lineBreak}${before}${entry},`);
    else this.splice([end, end], `,${this.lineBreak}${before}${entry}`);
  }

  private addLine(offset: number, text: string): void {
    const lineEnd = offset + this.lineAfter(offset).length;
    this.splice([lineEnd, lineEnd], text);
  }

  private removeFrom(collection: YAMLMap | YAMLSeq, indices: ReadonlySet<number>): void {
    const { items, flow = false } = collection;
    const spanOf = (index: number): Span =>
      isMap(collection) ? this.pairSpan(items[index] as Pair) : this.itemSpan(items[index] as Node, flow);
    const commaAfter = (end: number): string => (flow ? this.matchAt(end, /\s*,/y) : "");
    for (const index of indices) {
      const removed = isMap(collection) ? collection.items[index].value : items[index];
      if (this.holdsExpression(removed)) refuse("it would remove an expression");
    }
    const lastKept = items.findLastIndex((_, index) => !indices.has(index));
    if (lastKept < 0) {
      this.replace(collection, isMap(collection) ? "{}" : "[]");
      return;
    }
    for (const index of indices) {
      const [start, valueEnd] = spanOf(index);
      const end = valueEnd + commaAfter(valueEnd).length;
      const [before, after] = [this.lineBefore(start), this.lineAfter(end)];
      const [spaceBefore, spaceAfter] = [before.trimEnd(), after.trimStart()];
      const isAlone = spaceBefore === "" && (isMap(collection) ? spaceAfter === "" : /^(#|$)/.test(spaceAfter));
      if (isAlone) this.splice(this.linesOf([start - before.length, end + after.length]), "");
      else if (!flow && spaceBefore !== "" && spaceAfter === "") this.splice([start, spanOf(index + 1)[0]], "");
      else if (!flow || index < lastKept) this.splice([start, end + after.length - spaceAfter.length], "");
      else this.splice([start - (spaceBefore ? before.length - spaceBefore.length : 0), end], "");
    }
    if (flow && lastKept < items.length - 1 && !commaAfter(spanOf(items.length - 1)[1])) {
      const [, end] = spanOf(lastKept);
      this.splice([end, end + commaAfter(end).length], "");
    }
  }

  /** Whole lines, with the break before them. The first line of a text has only the one after it. */
  private linesOf([start, end]: Span): Span {
    if (start === 0) return [0, end + this.matchAt(end, /\r\n?|\n/y).length];
    return [start - (this.text.startsWith("\r\n", start - 2) ? 2 : 1), end];
  }

  private pairAt(path: YamlPath): Pair | undefined {
    const map = this.nodeAt(path.slice(0, -1));
    return isMap(map) ? map.items.find((pair) => nameOf(pair) === String(path.at(-1))) : undefined;
  }

  private listAt(path: YamlPath): YAMLSeq {
    const list = this.nodeAt(path);
    return isSeq(list) ? list : refuse(NOT_FOUND);
  }

  private splice([start, end]: Span, text: string): void {
    this.splices.push({ start, end, text });
  }
}
