// Puts an expression's terms in the order in which they are worked out.
import type { Operator, Scalar } from "./operators.js";

/** An operator and its arguments, or else a variable. A term may be the argument of many. */
export interface Term {
  readonly operator: Operator | string;
  readonly args: readonly (Term | Scalar)[];
  /** `ordered` keeps the term's last index here, which is quicker than a map. */
  place: number;
}

/** A step with neither an operator nor a variable gives a constant. */
export interface Step {
  readonly operator: Operator | undefined;
  readonly variable: string | undefined;
  /**
   * These are the indices of the steps that give its arguments. An argument that it lacks repeats the first.
   * For a constant, `a` is its index among the constants.
   */
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

export interface Ordered {
  steps: readonly Step[];
  /** Each step's term or constant. */
  sources: (Term | Scalar)[];
  constants: Scalar[];
}

/** Orders the terms with a stack rather than by recursion, since a sum over a list is as deep as the list is long. */
export function ordered(result: Term): Ordered {
  const steps: Step[] = [];
  const sources: (Term | Scalar)[] = [];
  const constants: Scalar[] = [];
  const isWaiting = (arg: Term | Scalar): arg is Term =>
    typeof arg === "object" && (arg.place >= sources.length || sources[arg.place] !== arg);
  function placeOf(arg: Term | Scalar): number {
    if (typeof arg === "object") return arg.place;
    steps.push({ operator: undefined, variable: undefined, a: constants.push(arg) - 1, b: 0, c: 0 });
    return sources.push(arg) - 1;
  }
  for (const waiting = [result]; waiting.length > 0; ) {
    const term = waiting[waiting.length - 1];
    const { operator, args } = term;
    const next = args.find(isWaiting);
    if (next) {
      waiting.push(next);
      continue;
    }
    waiting.pop();
    const a = args.length > 0 ? placeOf(args[0]) : 0;
    const b = args.length > 1 ? placeOf(args[1]) : a;
    const c = args.length > 2 ? placeOf(args[2]) : a;
    if (typeof operator === "string") steps.push({ operator: undefined, variable: operator, a, b, c });
    else steps.push({ operator, variable: undefined, a, b, c });
    term.place = sources.push(term) - 1;
  }
  return { steps, sources, constants };
}

const [MOST_RECENT, LONGEST_SHARED] = [32, 256];
const recent: (readonly Step[])[] = [];

const isSameStep = (x: Step, y: Step): boolean =>
  x.operator === y.operator && x.variable === y.variable && x.a === y.a && x.b === y.b && x.c === y.c;

/** Returns an equal list that was made lately, if there is one. The copies of a node differ only in their constants. */
export function shared(steps: readonly Step[]): readonly Step[] {
  if (steps.length > LONGEST_SHARED) return steps;
  const known = recent.findLast(
    (each) => each.length === steps.length && each.every((step, i) => isSameStep(step, steps[i])),
  );
  if (known) return known;
  if (recent.push(steps) > MOST_RECENT) recent.shift();
  return steps;
}
