import { type Event, parseEvents, YAMLException } from "js-yaml";
import { InputError, type Problem } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { SourceText } from "./source-text.js";

/** Each level of nodes takes two of YAML, and the deepest node needs a few for its keys. */
export const YAML_DEPTH = 2 * LIMITS.nesting + 16;

export const TOO_DEEP = `This is nested too deeply: the limit on nesting is ${LIMITS.nesting} levels of nodes.`;

export const TOO_MANY_VALUES = `The script passes the limit of ${formatCount(LIMITS.scriptValues)} values, with aliases expanded.`;

export interface ParsedYaml {
  source: SourceText;
  events: Event[];
}

const BARE_COLOR = /(?<=(?::|[[,])[ \t]{0,80})(?<!["'\w])#(?:[\da-f]{6}|[\da-f]{3})(?=[ \t]*(?:[,}\]]|$))/gim;
const TAB_INDENT = /^ *\t[ \t]*(?=[^\s#])/gm;
const TAB_WIDTHS = [2, 4, 8];
/** Text that is copied from a web page has no-break spaces, which YAML takes for letters. */
const NO_BREAK_BLANKS = /(?:^|[:,-])[ \u00a0]+/gm;

const UNQUOTED_EXPRESSION = /(?:[:,-] +|\[ *)=[^=]/;

export const COMMENT_MARK = "A comment starts with #, also in a JSON script.";

/** Lines that belong to another language. They upset the parser only somewhere after them. */
const FOREIGN_LINES: readonly (readonly [RegExp, string])[] = [
  [/^```/m, "This is a Markdown code fence. Remove it, and the one that closes it."],
  [/(?<=^ {0,80})\/[/*]/m, COMMENT_MARK],
];

/**
 * Parses YAML. Slips whose meaning is plain are reported and then read as they were meant, so that one run finds the
 * faults behind them too. Other syntax errors throw, along with the problems so far.
 */
export function parseYaml(file: string, saved: string, problems: Problem[]): ParsedYaml {
  const text = saved.includes("\u00a0")
    ? saved.replace(NO_BREAK_BLANKS, (run) => run.replaceAll("\u00a0", " "))
    : saved;
  const written = new SourceText(file, text);
  refuseDenseText(written);
  const parsed = attempt(written);
  if ("events" in parsed) return parsed;

  // People close a list at its field's own indentation. The specification forbids it, but most parsers allow it.
  const source = new SourceText(file, text.replace(/^(?=[ ]*[\]}])/gm, " ".repeat(8)));
  const lenient = attempt(source);
  if ("events" in lenient) return lenient;

  const quoted = source.text.replace(BARE_COLOR, (color: string, offset: number): string => {
    if (/(^|\s)#/.test(source.lineBefore(offset).replaceAll(BARE_COLOR, ""))) return color;
    const message = `In YAML, # starts a comment. Put the colour in quotes: "${color}".`;
    problems.push({ message, location: source.locate(offset) });
    return "red".padEnd(color.length);
  });
  let mended = attempt(new SourceText(file, quoted));
  if (!("events" in mended) && mended.isTab) {
    for (const { 0: indent, index } of quoted.matchAll(TAB_INDENT)) {
      const message = "This line is indented with a tab, which YAML does not allow. Use spaces.";
      problems.push({ message, location: source.locate(index + indent.indexOf("\t")) });
    }
    for (const width of TAB_WIDTHS) {
      const spaced = quoted.replace(TAB_INDENT, (indent) => indent.replaceAll("\t", " ".repeat(width)));
      const retried = attempt(new SourceText(file, spaced));
      if ("events" in retried) return retried;
      mended = retried;
    }
    if (problems.length > 0) throw new InputError(problems);
  }
  if ("events" in mended) return mended;
  throw new InputError([...problems, mended.problem]);
}

/** The parser cannot be stopped midway and takes 200 bytes a value, so the marks that start values are counted first. */
function refuseDenseText(source: SourceText): void {
  if (source.text.length <= LIMITS.scriptValues) return;
  const marks = /[,[{]|-\s/g;
  for (let count = 1; marks.test(source.text); count++) {
    if (count <= LIMITS.scriptValues) continue;
    throw new InputError({ message: TOO_MANY_VALUES, location: source.locate(marks.lastIndex) });
  }
}

function attempt(source: SourceText): ParsedYaml | { problem: Problem; isTab: boolean } {
  try {
    return { source, events: parseEvents(source.text, { maxDepth: YAML_DEPTH }) };
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = error.mark?.position ?? 0;
    const isTab = error.reason.startsWith("tab ") || /^ *\t/.test(source.lineBefore(offset));
    return { problem: explain(error.reason, source, offset), isTab };
  }
}

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/maxDepth/, TOO_DEEP],
  [
    /null byte|non-printable/,
    "This is not text. A script is YAML or JSON; a model ends in .obj, .gltf, .glb, .fbx, .stl, .ply or .bvh.",
  ],
  [/escape sequence|hexadecimal/, "In double quotes, \\ starts an escape. In a path, write / or use single quotes."],
  [/quoted scalar/, "A quote is never closed. Add the closing quote."],
  [/missed comma/, "A comma is missing before this, or a bracket is not closed."],
  [/found ','/, "There is nothing before this comma. Remove it, or add the value."],
  [
    /bad indentation|block mapping|expected ':'|document separator/,
    'This does not fit the lines around it. Indent fields of one map alike, and write each as "name: value".',
  ],
];

function explain(reason: string, source: SourceText, offset: number): Problem {
  for (const [pattern, message] of FOREIGN_LINES) {
    const start = source.text.search(pattern);
    if (start >= 0 && start <= offset) return { message, location: source.locate(start) };
  }
  if (UNQUOTED_EXPRESSION.test(source.lineBefore(offset)) && /^\s*[:[{]/.test(source.text.slice(offset, offset + 80))) {
    const message =
      'YAML cannot read this expression: it has ": " in it, or brackets while inside [ ] or { }. Put the whole expression in quotes.';
    return { message, location: source.locate(offset) };
  }
  if (/deficient indentation|within a flow collection/.test(reason)) {
    const open = lastUnclosed(source.text, offset);
    if (open !== undefined) {
      const { line } = source.locate(offset);
      const message = `This ${source.text[open]} is still open at line ${line}. Close it, or indent what is inside it.`;
      return { message, location: source.locate(open) };
    }
  }
  const advice = ADVICE.find(([pattern]) => pattern.test(reason))?.[1];
  return { message: advice ?? `This is not valid YAML: ${reason}.`, location: source.locate(offset) };
}

/** The innermost bracket or quote that is open at `end`. */
function lastUnclosed(text: string, end: number): number | undefined {
  const open: number[] = [];
  const tokens = /"[^"\n]*"|'[^'\n]*'|(?<!\S)#.*|(?<!\w)["']|[[\]{}]/g;
  for (const { 0: token, index } of text.slice(0, end).matchAll(tokens)) {
    if (token === '"' || token === "'") return index;
    if (token === "[" || token === "{") open.push(index);
    else if (token === "]" || token === "}") open.pop();
  }
  return open.at(-1);
}
