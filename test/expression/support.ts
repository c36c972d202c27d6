import fc from "fast-check";
import { Evaluator } from "../../src/expression/evaluate.js";
import { parse } from "../../src/expression/parse.js";
import { Scope } from "../../src/expression/scope.js";

/** The value of a text, with an `Expression` for each part that uses t. An error starts with its offset. */
export function compute(text, names = {}) {
  const origin = { text, error: (offset, message) => new Error(`${offset}: ${message}`) };
  return new Evaluator(origin, new Scope(new Map(Object.entries(names)), Scope.root())).plain(parse(origin));
}

// Random formulas, each as its text and as a JavaScript function that shares no code with the evaluator. The text has only
// the brackets that the documented precedence asks for.
const ATOM = 9;
const wrap = (part, least) => (part.rank < least ? `(${part.text})` : part.text);

const BINARY = {
  or: [1, (a, b) => Number(a !== 0 || b !== 0)],
  and: [2, (a, b) => Number(a !== 0 && b !== 0)],
  "<": [4, (a, b) => Number(a < b)],
  "<=": [4, (a, b) => Number(a <= b)],
  ">": [4, (a, b) => Number(a > b)],
  ">=": [4, (a, b) => Number(a >= b)],
  "==": [4, (a, b) => Number(a === b)],
  "!=": [4, (a, b) => Number(a !== b)],
  "+": [5, (a, b) => a + b],
  "-": [5, (a, b) => a - b],
  "*": [6, (a, b) => a * b],
  "/": [6, (a, b) => a / b],
  "%": [6, (a, b) => a - b * Math.floor(a / b)],
  "^": [8, (a, b) => a ** b],
};

const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const CALLS = {
  ...Object.fromEntries(
    "sin cos tan asin acos sqrt exp log abs floor ceil round".split(" ").map((name) => [name, Math[name]]),
  ),
  atan2: (y, x) => Math.atan2(y + 0, x + 0),
  min: (a, b) => Math.min(a, b),
  max: (a, b, c) => Math.max(a, b, c),
  radians: (x) => (x / 180) * Math.PI,
  degrees: (x) => (x / Math.PI) * 180,
  clamp,
  mix: (a, b, x) => (1 - x) * a + x * b,
  smoothstep(a, b, x) {
    const u = a === b ? Number.NaN : clamp((x - a) / (b - a), 0, 1);
    return 3 * u ** 2 - 2 * u ** 3;
  },
};

/** `at` throws where any part has no finite value, or a huge one. */
function formula(text, rank, parts, combine) {
  function at(t) {
    const value = combine(...parts.map((part) => part.at(t)));
    if (!(Math.abs(value) < 1e6)) throw new RangeError(text);
    return value;
  }
  return { text, rank, at };
}

/** `more` are further functions, by name. */
export function formulas(more = {}) {
  const calls = { ...CALLS, ...more };
  return fc.letrec((tie) => ({
    any: fc.oneof(
      { maxDepth: 4, depthSize: "xlarge" },
      fc.oneof(
        fc.constant({ text: "t", rank: ATOM, at: (t) => t }),
        fc.integer({ min: 0, max: 24 }).map((n) => formula(`${n / 4}`, ATOM, [], () => n / 4)),
      ),
      { weight: 4, arbitrary: tie("binary") },
      { weight: 4, arbitrary: tie("call") },
      tie("any").map((a) => formula(`-${wrap(a, 7)}`, 7, [a], (x) => -x)),
      tie("other"),
    ),
    binary: fc
      .tuple(fc.constantFrom(...Object.keys(BINARY), ..."+-*/+-*^"), tie("any"), tie("any"))
      .map(([name, a, b]) => {
        const [rank, combine] = BINARY[name];
        const [left, right] = name === "^" ? [ATOM, 7] : [rank === 4 ? 5 : rank, rank + 1];
        return formula(`${wrap(a, left)} ${name} ${wrap(b, right)}`, rank, [a, b], combine);
      }),
    call: fc.tuple(fc.constantFrom(...Object.keys(calls)), tie("any"), tie("any"), tie("any")).map(([name, ...all]) => {
      const args = all.slice(0, calls[name].length);
      return formula(`${name}(${args.map(({ text }) => text).join(", ")})`, ATOM, args, calls[name]);
    }),
    other: fc.tuple(fc.nat(2), tie("any"), tie("any"), tie("any")).map(([kind, a, b, c]) => {
      if (kind === 0) return formula(`not ${wrap(a, 3)}`, 3, [a], (x) => Number(x === 0));
      if (kind === 1) return formula(`${wrap(a, 1)} ? ${b.text} : ${c.text}`, 0, [a, b, c], (x, y, z) => (x ? y : z));
      return formula(`[${a.text}, ${b.text}][floor(${c.text}) % 2]`, ATOM, [a, b, c], (x, y, z) =>
        Math.floor(z) % 2 ? y : x,
      );
    }),
  })).any;
}

/** The formula's values at these times, or nothing if it lacks one. */
export function valuesAt({ at }, times) {
  try {
    return times.map(at);
  } catch {
    return undefined;
  }
}
