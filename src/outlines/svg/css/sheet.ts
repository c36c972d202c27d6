// A file's style sheets, and the declarations that they give to each element.
import {
  type ComponentValue,
  compile,
  isSimpleBlockNode,
  parseSelectors,
  type SelectOptions,
  type Selector,
  stringifySelectors,
} from "../../libraries/css.js";
import { isElement, textOf, type XmlElement } from "../xml.js";
import { COMMA, componentsOf, shortened, split } from "./values.js";

export interface Declaration {
  name: string;
  value: string;
  isImportant?: boolean;
  isAttribute?: boolean;
}

interface Rule {
  matches(node: XmlElement): boolean;
  declarations: Declaration[];
  /** A rule that is in no `@layer` has the highest. */
  layer: number;
  specificity: number;
  order: number;
}

const NO_LAYER = 1e9;
const never = (): boolean => false;

const SELECTING: SelectOptions<XmlElement | string, XmlElement> = {
  xmlMode: true,
  pseudos: { focus: never, "focus-visible": never, "focus-within": never, target: never, host: never },
  adapter: {
    isTag: isElement,
    getAttributeValue: (node, name) => node.attributes[name],
    hasAttrib: (node, name) => node.attributes[name] !== undefined,
    getChildren: (node) => (isElement(node) ? node.children : []),
    getName: (node) => node.name,
    getParent: (node) => node.parent ?? null,
    getSiblings: (node) => (isElement(node) && node.parent?.children) || [node],
    getText: textOf,
    removeSubsets: (nodes) => nodes,
  },
};

/** The statements of a sheet or a block. Each is its text up to a semicolon or a block, and that block. */
function statementsOf(components: readonly ComponentValue[]): { head: string; block?: ComponentValue[] }[] {
  const statements = [];
  let head = "";
  for (const component of [...components, ";"]) {
    const isBlock = typeof component !== "string" && isSimpleBlockNode(component) && component.startToken[1] === "{";
    const text = isBlock ? "" : component.toString();
    if (isBlock || text === ";") {
      statements.push({ head: head.trim(), block: isBlock ? component.value : undefined });
      head = "";
    } else if (text !== "<!--" && text !== "-->") head += text;
  }
  return statements;
}

function declarationsIn(components: readonly ComponentValue[]): Declaration[] {
  return statementsOf(components).flatMap(({ head, block }) => {
    const [, name, rest] = (!block && /^([^\s:@]+)\s*:(.*)$/s.exec(head)) || [];
    if (!name) return [];
    const value = rest.replace(/!\s*important$/i, "");
    return {
      name: name.startsWith("--") ? name : name.toLowerCase(),
      value: value.trim(),
      isImportant: value !== rest,
    };
  });
}

function specificityOf(selector: readonly Selector[]): number {
  let sum = 0;
  for (const part of selector) {
    if (part.type === "tag") sum += 1;
    else if (part.type === "attribute") sum += part.name === "id" && part.ignoreCase === "quirks" ? 1e6 : 1e3;
    else if (part.type !== "pseudo" || part.name === "where") continue;
    else sum += Array.isArray(part.data) ? Math.max(...part.data.map(specificityOf)) : 1e3;
  }
  return sum;
}

export class StyleSheet {
  readonly fontFaces: Record<string, string | undefined>[] = [];
  /** By the class that a selector ends in, or else under "". Some programs write a class for each shape. */
  private readonly rules = new Map<string, Rule[]>();
  private readonly layers: string[] = [];
  /** Most programs write the same `style` attribute on many shapes. */
  private readonly inline = new Map<string, Declaration[]>();
  private count = 0;

  constructor(private readonly notes: Set<string>) {}

  add(style: XmlElement): void {
    if (this.holds(style.attributes.media ?? "all")) this.addBlock(componentsOf(textOf(style)), NO_LAYER);
  }

  /** The weakest come first. They include those of the `style` attribute. */
  declarationsOf(node: XmlElement): Declaration[] {
    const { class: classes, style = "" } = node.attributes;
    const inline = this.inline.get(style) ?? declarationsIn(componentsOf(style));
    this.inline.set(style, inline);
    const all = [...new Set(["", ...(classes?.split(/\s+/) ?? [])])]
      .flatMap((key) => this.rules.get(key) ?? [])
      .filter(({ matches }) => matches(node))
      .sort((a, b) => a.layer - b.layer || a.specificity - b.specificity || a.order - b.order)
      .flatMap(({ declarations }) => declarations)
      .concat(inline);
    return [...all.filter(({ isImportant }) => !isImportant), ...all.filter(({ isImportant }) => isImportant)];
  }

  /** `selectors` are those of the rule that the block belongs to. */
  private addBlock(components: readonly ComponentValue[], layer: number, selectors?: string): void {
    if (selectors) this.addRule(selectors, declarationsIn(components), layer);
    for (const { head, block } of statementsOf(components)) {
      const [, keyword, rest] = /^@([\w-]+)\s*(.*)$/s.exec(head) ?? [];
      if (keyword) this.addAtRule(keyword.toLowerCase(), rest, block ?? [], layer, selectors);
      else if (block && !selectors) this.addBlock(block, layer, head);
      else if (block) {
        const nested = split(head, COMMA).map((each) => (each.includes("&") ? each : `& ${each}`));
        this.addBlock(block, layer, shortEnough(nested.join().replaceAll("&", `:is(${selectors})`)));
      }
    }
  }

  private addAtRule(keyword: string, rest: string, block: ComponentValue[], layer: number, selectors?: string): void {
    if (keyword === "media") {
      if (this.holds(rest)) this.addBlock(block, layer, selectors);
    } else if (keyword === "supports") {
      // Files ask in order to find out whether a browser is a recent one.
      if (!/^not\b/i.test(rest)) this.addBlock(block, layer, selectors);
    } else if (keyword === "layer") {
      const names = rest ? split(rest) : [` ${this.layers.length}`];
      this.layers.push(...names.filter((name) => !this.layers.includes(name)));
      this.addBlock(block, this.layers.indexOf(names[0]), selectors);
    } else if (keyword === "font-face") {
      this.fontFaces.push(Object.fromEntries(declarationsIn(block).map(({ name, value }) => [name, value])));
    } else if (!/^(charset|namespace|page|(-\w+-)?keyframes)$/.test(keyword)) {
      this.notes.add(`The rule "${shortened(`@${keyword} ${rest}`.trim())}" is left out.`);
    }
  }

  /** Whether a media query holds on a light screen. */
  private holds(queries: string): boolean {
    return split(queries.toLowerCase(), COMMA).some((query) => {
      const answers = query
        .replace(/^(not|only)\s+/, "")
        .split(/\s+and\s+/)
        .map((term) => {
          if (/^(all|screen|\(\s*prefers-[\w-]+\s*:\s*(light|no-preference)\s*\))$/.test(term)) return true;
          return /^(print|\(\s*(prefers-|forced-colors).*)$/.test(term) ? false : undefined;
        });
      if (!answers.includes(undefined)) return answers.every(Boolean) !== query.startsWith("not ");
      this.notes.add(`The rule "@media ${shortened(query)}" is left out.`);
      return false;
    });
  }

  private addRule(selectors: string, declarations: Declaration[], layer: number): void {
    try {
      for (const selector of parseSelectors(selectors)) {
        if (selector.some(({ type }) => type === "pseudo-element")) continue;
        const last = selector.at(-1);
        const key = last?.type === "attribute" && last.name === "class" && last.action === "element" ? last.value : "";
        const matches = compile(stringifySelectors([selector]), SELECTING);
        const rules = this.rules.get(key) ?? [];
        rules.push({ matches, declarations, layer, specificity: specificityOf(selector), order: this.count++ });
        this.rules.set(key, rules);
      }
    } catch {
      this.notes.add(`The selector "${shortened(selectors)}" is not understood, so its rule is left out.`);
    }
  }
}

/** Nested rules that each name their parent twice would double in length without end. This cuts one off, so that it is refused. */
const shortEnough = (selectors: string): string => (selectors.length > 1e4 ? `${selectors.slice(0, 60)}((` : selectors);
