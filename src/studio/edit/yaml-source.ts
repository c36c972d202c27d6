// Where the values of a YAML text are, and the style that it is written in.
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
  visit,
} from "yaml";
import type { YamlPath } from "../../script/yaml/yaml-index.js";

export type Span = [start: number, end: number];

/** A field's name, and its value as YAML that can stand inside brackets. */
export type Entry = readonly [name: string, value: string];

export const nameOf = ({ key }: Pair): string | undefined =>
  isScalar(key) ? (key.source ?? String(key.value)) : undefined;

export const isEmpty = (node: unknown): boolean => !isNode(node) || (isScalar(node) && node.value === null);

export class YamlSource {
  protected readonly document: Document;
  protected readonly lineBreak: string;
  /** One level of indentation. */
  protected readonly indent: string;
  private readonly isJson: boolean;
  /** What stands just inside a map's braces. */
  private readonly padding: string;

  constructor(readonly text: string) {
    // No replacement moves an offset in the text.
    const plain = text
      .replaceAll(/\r(?!\n)/g, "\n")
      .replace(/\p{Cc}$/u, "\n")
      .replaceAll(/(?:^|[:,-])[ \u00a0]+/gm, (run) => run.replaceAll("\u00a0", " "));
    this.document = parseDocument(plain, { merge: true, uniqueKeys: false });
    const { contents } = this.document;
    const first = isMap(contents) && contents.flow ? contents.items[0]?.key : undefined;
    this.isJson = isScalar(first) && first.type === "QUOTE_DOUBLE";
    this.lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
    this.indent = /^ +(?=[^\s#])/m.exec(plain)?.[0] ?? "  ";
    this.padding = text.split(/\{ [\w"]/).length > text.split(/\{[\w"]/).length ? " " : "";
  }

  /** A text as a value, in quotes if it needs them or if `old` had them. */
  word(value: string, old = ""): string {
    if (old.startsWith("'") && !value.includes("'")) return `'${value}'`;
    const isPlain = /^(?!(true|false|null)$)[\p{L}\d-][\p{L}\p{N}_./-]*$/iu.test(value);
    return isPlain && !this.isJson && !old.startsWith('"') ? value : JSON.stringify(value);
  }

  flowMap(entries: readonly Entry[]): string {
    return `{${this.padding}${entries.map((entry) => this.entry(entry)).join(", ")}${this.padding}}`;
  }

  /** The fields of the map at a path, or a merge if that is an alias. */
  entriesAt(path: YamlPath): Entry[] {
    const node = this.nodeAt(path);
    if (isAlias(node)) return [["<<", this.sourceOf(node)]];
    return isMap(node) ? node.items.map((pair) => [nameOf(pair) ?? "", this.flowText(pair.value)]) : [];
  }

  /** The text of a value, if it is written out at this very path. */
  sourceAt(path: YamlPath): string | undefined {
    const node = this.nodeAt(path);
    return node && this.sourceOf(node);
  }

  /** Whether an alias may stand for the value at a path. */
  hasAnchor(path: YamlPath): boolean {
    return Boolean(this.nodeAt(path)?.anchor);
  }

  protected nodeAt(path: YamlPath): Node | undefined {
    let node: unknown = this.document.contents;
    for (const step of path) {
      if (isSeq(node)) node = node.items[Number(step)];
      else node = isMap(node) ? node.items.find((pair) => nameOf(pair) === String(step))?.value : undefined;
    }
    return isNode(node) ? node : undefined;
  }

  protected entry([name, value]: Entry): string {
    const isPlain = !this.isJson && /^(<<|\p{L}[\p{L}\p{N}_-]*)$/u.test(name);
    return `${isPlain ? name : JSON.stringify(name)}: ${value}`;
  }

  /** A value on one line, as it can stand inside brackets. */
  protected flowText(node: unknown): string {
    if (!isNode(node)) return "null";
    const source = this.sourceOf(node);
    const isOneLine = !/[\r\n]/.test(source);
    if (isSeq(node) || isMap(node)) {
      if (node.flow && isOneLine) return source;
      if (isSeq(node)) return `[${node.items.map((item) => this.flowText(item)).join(", ")}]`;
      return this.flowMap(node.items.map((pair) => [nameOf(pair) ?? "", this.flowText(pair.value)]));
    }
    const isSafe = isOneLine && /^(["'].*|[^,[\]{}:#|>]+)$/.test(source);
    return isAlias(node) || isSafe ? source : JSON.stringify(node.toJS(this.document));
  }

  protected holdsExpression(node: unknown): boolean {
    const resolved = isAlias(node) ? node.resolve(this.document) : node;
    let found = false;
    if (isNode(resolved)) {
      visit(resolved, (_, inner) => {
        found ||= isScalar(inner) ? String(inner.value).startsWith("=") : isAlias(inner) && this.holdsExpression(inner);
      });
    }
    return found;
  }

  /** Returns a node's place in the text, without the comments and blank lines that follow a block. */
  protected span(node: Node): Span {
    const [start, end] = node.range ?? [0, 0];
    if ((isMap(node) || isSeq(node)) && !node.flow) {
      const last = node.items.at(-1);
      if (last) return [start, isNode(last) ? this.span(last)[1] : this.pairSpan(last as Pair)[1]];
    }
    return [start, start + this.text.slice(start, end).trimEnd().length];
  }

  protected pairSpan({ key, value }: Pair): Span {
    const [start, end] = this.span(key as Node);
    if (isNode(value) && this.sourceOf(value) !== "") return [start, this.span(value)[1]];
    return [start, end + this.matchAt(end, /\s*:/y).length];
  }

  /** An item's place, from its anchor, or in a block list from its dash. */
  protected itemSpan(item: Node, isFlow: boolean): Span {
    const [start, end] = this.span(item);
    const lead = isFlow ? /(?:&\S+\s+)?$/ : /-\s+(?:(?:&\S+|#.*)\s+)*$/;
    return [start - (lead.exec(this.text.slice(Math.max(0, start - 200), start))?.[0].length ?? 0), end];
  }

  protected sourceOf(node: Node): string {
    return this.text.slice(...this.span(node));
  }

  protected lineBefore(offset: number): string {
    let start = offset;
    while (start > 0 && !"\r\n".includes(this.text[start - 1])) start--;
    return this.text.slice(start, offset);
  }

  protected lineAfter(offset: number): string {
    return this.matchAt(offset, /[^\r\n]*/y).replace(/(?!\t)\p{Cc}$/u, "");
  }

  /** `pattern` must be sticky. */
  protected matchAt(offset: number, pattern: RegExp): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0] ?? "";
  }
}
