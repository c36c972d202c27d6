// The parser turns text into a syntax tree, by precedence climbing. docs/script/expressions.md describes the language.
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";

/** `at` is the offset in the text that an error about this part points to. */
export type Syntax = { at: number } & (
  | { type: "constant"; value: number | string | boolean }
  | { type: "name"; name: string }
  | { type: "list"; items: Syntax[] }
  | { type: "call"; name: string; args: Syntax[] }
  | { type: "index"; of: Syntax; index: Syntax }
  | { type: "unary"; operator: string; of: Syntax }
  | { type: "binary"; operator: string; left: Syntax; right: Syntax }
  | { type: "conditional"; test: Syntax; ifTrue: Syntax; ifFalse: Syntax }
);

/** Where an expression is written. It makes the error for a fault at an offset in its text. */
export interface Origin {
  readonly text: string;
  /** `dataLine` is the line of a data file that is at fault, which the message names. */
  error(offset: number, message: string, dataLine?: string): Error;
  /** Where CSS colours may be written, this returns one's sRGB levels, or the end of a sentence that says why not. */
  srgbOf?(color: string): readonly number[] | string;
}

const KEYWORDS: readonly string[] = ["and", "or", "not", "true", "false"];

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");
const TOKEN = new RegExp(
  `\\s*(?:(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)|(?<name>${NAME.source})|(?<quote>["'])|\\*\\*|&&|\\|\\||[=!]==|[<>=!]=|[^]|$)`,
  "uy",
);

export const isName = (text: string): boolean => WHOLE_NAME.test(text) && !KEYWORDS.includes(text);

const COMPARISON = 4;
const UNARY = 7;
const PRECEDENCE = new Map([
  ["or", 1],
  ["and", 2],
  ...["<", "<=", ">", ">=", "==", "!="].map((operator) => [operator, COMPARISON] as const),
  ...["+", "-"].map((operator) => [operator, 5] as const),
  ...["*", "/", "%"].map((operator) => [operator, 6] as const),
  ["^", 8],
]);

/** What other languages and word processors write for our operators. */
const SPELLINGS = new Map(
  Object.entries({
    ...{ "**": "^", "&&": "and", "||": "or", "!": "not", "=": "==", "===": "==", "!==": "!=" },
    ...{ "×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "“": '"', "‘": "'" },
  }),
);
const ESCAPES = new Map(Object.entries({ n: "\n", '"': '"', "'": "'", "\\": "\\" }));

interface Token {
  type: "number" | "name" | "text" | "symbol" | "end";
  text: string;
  at: number;
}

/** Parses the text, which may start with `=`. */
export function parse(origin: Origin): Syntax {
  const { text } = origin;
  const start = Number(text.startsWith("="));
  if (text.length > LIMITS.expressionLength) {
    const limit = formatCount(LIMITS.expressionLength);
    throw origin.error(start, `This expression passes the limit of ${limit} characters. Put parts of it in "vars".`);
  }
  return new Parser(text, start, origin).whole();
}

class Parser {
  private token: Token;
  private depth = 0;

  constructor(
    private readonly text: string,
    private offset: number,
    private readonly origin: Origin,
  ) {
    this.token = this.read();
  }

  whole(): Syntax {
    const syntax = this.conditional();
    if (this.token.type !== "end") this.unexpected("an operator");
    return syntax;
  }

  private conditional(): Syntax {
    const test = this.binary(1);
    const { at } = this.token;
    if (!this.accept("?")) return test;
    const ifTrue = this.nested(() => this.conditional());
    if (!this.accept(":")) this.unexpected('":" and the value for when it is false');
    return { type: "conditional", at, test, ifTrue, ifFalse: this.nested(() => this.conditional()) };
  }

  private binary(least: number): Syntax {
    let left = this.unary();
    for (let isComparison = false; ; ) {
      const { type, text: operator, at } = this.token;
      const precedence = (type === "symbol" && PRECEDENCE.get(operator)) || 0;
      if (precedence < least) return left;
      if (isComparison && precedence === COMPARISON) {
        throw this.origin.error(at, 'Comparisons cannot be chained. Write "a < b and b < c".');
      }
      isComparison = precedence === COMPARISON;
      this.next();
      // A power groups from the right, and its exponent may have a sign.
      const right = this.nested(() => this.binary(operator === "^" ? precedence : precedence + 1));
      left = { type: "binary", at, operator, left, right };
    }
  }

  private unary(): Syntax {
    const { text: operator, at } = this.token;
    if (!this.accept("-") && !this.accept("+") && !this.accept("not")) return this.postfix(this.primary());
    return { type: "unary", at, operator, of: this.nested(() => this.binary(operator === "not" ? COMPARISON : UNARY)) };
  }

  private postfix(first: Syntax): Syntax {
    for (let of = first; ; ) {
      const open = this.token;
      if (this.accept(".")) {
        const { text: value, at } = this.token;
        if (this.token.type === "text" || !WHOLE_NAME.test(value)) this.unexpected("a name");
        this.next();
        of = { type: "index", at, of, index: { type: "constant", at, value } };
      } else if (this.accept("[")) {
        const index = this.nested(() => this.conditional());
        this.close(open, "]");
        of = { type: "index", at: open.at + 1, of, index };
      } else return of;
    }
  }

  private primary(): Syntax {
    const { token } = this;
    const { type, text, at } = token;
    if (this.accept("[")) return { type: "list", at, items: this.items(token, "]") };
    if (this.accept("true") || this.accept("false")) return { type: "constant", at, value: text === "true" };
    if (this.accept("(")) {
      const inner = this.nested(() => this.conditional());
      this.close(token, ")");
      return inner;
    }
    if (type === "symbol" || type === "end") this.unexpected("a value");
    if (type === "number" && !Number.isFinite(Number(text))) throw this.origin.error(at, `${text} is too large.`);
    this.next();
    if (type !== "name") return { type: "constant", at, value: type === "number" ? Number(text) : text };
    const open = this.token;
    return this.accept("(") ? { type: "call", at, name: text, args: this.items(open, ")") } : { type, at, name: text };
  }

  private items(open: Token, closer: string): Syntax[] {
    const items: Syntax[] = [];
    while (this.token.type !== "end" && !this.is(closer)) {
      items.push(this.nested(() => this.conditional()));
      if (!this.accept(",")) break;
    }
    this.close(open, closer);
    return items;
  }

  private close(open: Token, closer: string): void {
    if (this.token.type === "end") throw this.origin.error(open.at, `This ${open.text} is never closed.`);
    if (!this.accept(closer)) this.unexpected(`an operator or "${closer}"`);
  }

  private nested(inner: () => Syntax): Syntax {
    if (++this.depth > LIMITS.expressionNesting) {
      throw this.origin.error(this.token.at, `This passes the limit on nesting, ${LIMITS.expressionNesting} levels.`);
    }
    const syntax = inner();
    this.depth--;
    return syntax;
  }

  private unexpected(wanted: string): never {
    const { type, text, at } = this.token;
    if (type === "end") throw this.origin.error(at, `The expression ends where ${wanted} should follow.`);
    let advice = "";
    if (type === "symbol" && SPELLINGS.has(text)) advice = ` Write ${SPELLINGS.get(text)} in its place.`;
    else if (/\d,\d/.test(this.text.slice(at - 1, at + 2))) advice = " Write a decimal point: 0.5, not 0,5.";
    else if (wanted.startsWith("an operator") && (type === "name" || text === "(")) advice = " To multiply, write *.";
    throw this.origin.error(at, `There should be ${wanted} here, not ${show(text)}.${advice}`);
  }

  private is(symbol: string): boolean {
    return this.token.type === "symbol" && this.token.text === symbol;
  }

  private accept(symbol: string): boolean {
    const isNext = this.is(symbol);
    if (isNext) this.next();
    return isNext;
  }

  private next(): void {
    this.token = this.read();
  }

  private read(): Token {
    TOKEN.lastIndex = this.offset;
    const { 0: found, groups = {} } = TOKEN.exec(this.text) as RegExpExecArray;
    const text = found.trimStart();
    this.offset += found.length;
    const at = this.offset - text.length;
    if (groups.quote) return { type: "text", text: this.quoted(at), at };
    if (groups.name && !KEYWORDS.includes(text)) return { type: "name", text: text.normalize(), at };
    return { type: groups.number ? "number" : text === "" ? "end" : "symbol", text, at };
  }

  /** Reads a quoted text. A backslash that starts no known escape stays, as TeX needs. */
  private quoted(start: number): string {
    const { text } = this;
    let value = "";
    for (; text[this.offset] !== text[start]; this.offset++) {
      if (this.offset >= text.length) throw this.origin.error(start, `This ${text[start]} is never closed.`);
      const escaped = text[this.offset] === "\\" ? ESCAPES.get(text[this.offset + 1]) : undefined;
      value += escaped ?? text[this.offset];
      if (escaped) this.offset++;
    }
    this.offset++;
    return value;
  }
}
