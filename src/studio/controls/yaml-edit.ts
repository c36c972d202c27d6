// Sets one value in a YAML text by splicing it in, so that every other character stays as it was.
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  parseDocument,
  type YAMLMap,
} from "yaml";
import { InputError } from "../../base/errors.js";
import type { YamlPath } from "../../script/yaml/yaml-index.js";

/** Gives a value's text, knowing the text that it replaces, if any. */
export type ValueFormatter = (old: string) => string;

/** `shortForm` is the field that the last map on the path stands for when it is written as a plain value. */
export function setInYaml(text: string, path: YamlPath, format: ValueFormatter, shortForm?: string): string {
  return new Splicer(text, format, shortForm).set(path);
}

/** Adds a map of the defined fields to a list, after the item at `path`. Gives nothing if that item is not in the text. */
export function insertInYaml(text: string, path: YamlPath, fields: Record<string, unknown>): string | undefined {
  return new Splicer(text, () => "").insertAfter(path, fields);
}

/** Where a node's own entry is, or would be. */
export const nodePathInYaml = (path: string): YamlPath =>
  path.split("/").flatMap((step, depth) => [depth === 0 ? "nodes" : "children", step]);

const nameOf = ({ key }: Pair): string | undefined => (isScalar(key) ? (key.source ?? String(key.value)) : undefined);
const isEmpty = (node: unknown): boolean => !isNode(node) || (isScalar(node) && node.value === null);

class Splicer {
  private readonly document: Document;
  private readonly quotesNames: boolean;

  constructor(
    private readonly text: string,
    private readonly format: ValueFormatter,
    private readonly shortForm?: string,
  ) {
    // Neither replacement moves an offset in the text.
    const plain = text.replaceAll(/\r(?!\n)/g, "\n").replace(/\p{Cc}$/u, "\n");
    this.document = parseDocument(plain, { merge: true, uniqueKeys: false });
    const { contents } = this.document;
    const first = isMap(contents) && contents.flow ? contents.items[0]?.key : undefined;
    this.quotesNames = isScalar(first) && first.type === "QUOTE_DOUBLE";
  }

  set(path: YamlPath): string {
    return this.setIn(this.document.contents, path);
  }

  insertAfter(path: YamlPath, fields: Record<string, unknown>): string | undefined {
    const child = (node: unknown, step: string | number): unknown =>
      isMap(node) ? node.items.find((pair) => nameOf(pair) === String(step))?.value : undefined;
    const list = path.slice(0, -1).reduce(child, this.document.contents);
    const item = isSeq(list) ? list.items[Number(path.at(-1))] : undefined;
    if (!isSeq(list) || !isNode(item)) return undefined;
    const isWord = (value: unknown): boolean =>
      !this.quotesNames && typeof value === "string" && /^[\w-]+$/.test(value);
    const entries = Object.entries(fields).flatMap(([name, value]) =>
      value === undefined ? [] : this.entry(name, isWord(value) ? String(value) : JSON.stringify(value)),
    );
    const map = `{${entries.join(", ")}}`;
    return list.flow ? this.addToFlow(item, item, map) : this.addToBlock(this.span(list)[0], item, `- ${map}`);
  }

  private setIn(node: unknown, path: YamlPath): string {
    if (!isNode(node)) throw new InputError("Its place in the script was not found.");
    if (path.length === 0) return this.replace(node, this.format(this.sourceOf(node)));
    const [step, ...rest] = path;
    if (isSeq(node) && typeof step === "number") return this.setIn(node.items[step], rest);
    if (isMap(node)) {
      const pair = node.items.find((item) => nameOf(item) === String(step));
      if (pair) return isEmpty(pair.value) ? this.fill(pair, this.valueText(rest)) : this.setIn(pair.value, rest);
      return this.add(node, this.entry(step, this.valueText(rest, this.dataOf(node, step))));
    }
    // An alias keeps its anchor's other fields, and the anchor stays as it is.
    if (isAlias(node) && isMap(node.resolve(this.document))) {
      const own = this.entry(step, this.valueText(rest, this.dataOf(node, step)));
      return this.replace(node, `{<<: ${this.sourceOf(node)}, ${own}}`);
    }
    if (!this.shortForm || rest.length > 0) throw new InputError("Its place in the script is not a map.");
    if (step === this.shortForm) return this.setIn(node, []);
    const kept = this.entry(this.shortForm, isAlias(node) ? this.sourceOf(node) : this.flowText(node));
    return this.replace(node, `{${kept}, ${this.entry(step, this.format(""))}}`);
  }

  /** What a map gets for a field from its merges, which a field of its own would hide. */
  private dataOf(node: Node, step: string | number): unknown {
    const merges = isAlias(node) || (isMap(node) && node.items.some((pair) => nameOf(pair) === "<<"));
    return merges ? node.toJS(this.document, { maxAliasCount: -1 })[step] : undefined;
  }

  private valueText([step, ...rest]: YamlPath, inherited?: unknown): string {
    if (step === undefined) return this.format("");
    const isFields = typeof inherited === "object" && !Array.isArray(inherited);
    const fields: Record<string, unknown> = isFields ? { ...inherited } : {};
    const others = Object.entries(fields).filter(([name]) => name !== String(step));
    const entries = others.map(([name, value]) => this.entry(name, JSON.stringify(value)));
    return `{${[...entries, this.entry(step, this.valueText(rest, fields[step]))].join(", ")}}`;
  }

  private entry(name: string | number, value: string): string {
    const isPlain = !this.quotesNames && /^[a-z][\w-]*$/i.test(String(name));
    return `${isPlain ? name : JSON.stringify(String(name))}: ${value}`;
  }

  private flowText(node: Node): string {
    const source = this.sourceOf(node);
    const isFlow = isSeq(node) ? node.flow : /^(\w+|["'].*)$/.test(source);
    return isFlow ? source : JSON.stringify(node.toJS(this.document));
  }

  private replace(node: Node, value: string): string {
    const [start, end] = this.span(node);
    // A block list may start in its name's column, where a flow value may not.
    return this.splice(start, end, isSeq(node) && !node.flow ? `  ${value}` : value);
  }

  /** Gives a value to a name that has none. */
  private fill({ key, value }: Pair, text: string): string {
    if (isNode(value) && this.sourceOf(value) !== "") return this.replace(value, text);
    const [, end] = this.span(key as Node);
    const colon = /^\s*:/.exec(this.text.slice(end))?.[0] ?? "";
    return this.splice(end, end + colon.length, `: ${text}`);
  }

  private add(map: YAMLMap, entry: string): string {
    const [start] = this.span(map);
    const last = map.items.at(-1);
    if (!last) return this.splice(start + 1, start + 1, entry);
    return map.flow
      ? this.addToFlow(last.key as Node, (last.value ?? last.key) as Node, entry)
      : this.addToBlock(start, map, entry);
  }

  /** Adds an entry after the one that runs from `first` to `last`, on a line of its own if that entry has one. */
  private addToFlow(first: Node, last: Node, entry: string): string {
    const before = this.lineBefore(this.span(first)[0]);
    const [, at] = this.span(last);
    return this.splice(at, at, `,${before.trim() === "" ? this.lineBreak + before : " "}${entry}`);
  }

  /** Adds an entry on the line after `previous`, in the column of the offset `start`. */
  private addToBlock(start: number, previous: Node, entry: string): string {
    const [, end] = this.span(previous);
    const lineEnd = end + this.text.slice(end).search(/[\r\n]|\p{Cc}?$/u);
    return this.splice(lineEnd, lineEnd, this.lineBreak + " ".repeat(this.lineBefore(start).length) + entry);
  }

  private get lineBreak(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
  }

  /** Returns a node's place in the text, without the comments and blank lines that follow a block. */
  private span(node: Node): [start: number, end: number] {
    const [start, end] = node.range ?? [0, 0];
    if ((isMap(node) || isSeq(node)) && !node.flow) {
      const last = isMap(node) ? node.items.at(-1) : { key: undefined, value: node.items.at(-1) };
      const inner = isNode(last?.value) && this.sourceOf(last.value) !== "" ? last.value : last?.key;
      if (isNode(inner)) return [start, this.span(inner)[1]];
    }
    return [start, start + this.text.slice(start, end).trimEnd().length];
  }

  private sourceOf(node: Node): string {
    return this.text.slice(...this.span(node));
  }

  private lineBefore(offset: number): string {
    const start = Math.max(this.text.lastIndexOf("\n", offset), this.text.lastIndexOf("\r", offset)) + 1;
    return this.text.slice(start, offset);
  }

  private splice(start: number, end: number, text: string): string {
    return this.text.slice(0, start) + text + this.text.slice(end);
  }
}
