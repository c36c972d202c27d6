// An expression as a list of steps, each of which reads the results of earlier ones.
import { Interval } from "./interval.js";
import type { Operator, Scalar } from "./operators.js";

export type Variables = Readonly<Record<string, number>>;

/** An operator and its arguments, or else a variable. A term may be the argument of many. */
export interface Term {
  readonly operator: Operator | string;
  readonly args: readonly (Term | Scalar)[];
}

interface Step {
  operator: Operator | undefined;
  /** These are the indices of the steps that give its arguments. An argument that it lacks repeats the first. */
  a: number;
  b: number;
  c: number;
  source: Term | Scalar;
}

type Compiled = (...variablesAndTime: number[]) => number;

interface Compiling {
  /** Gives the time at which step functions are taken. */
  stepTimeOf(time: number): number;
  isUsable(value: Scalar): boolean;
  /** This answers in place of a value that is not usable. */
  otherwise: Compiled;
}

/** All programs share these, so each answer is overwritten by the next question. */
const values: Scalar[] = [""];
const intervals: Interval[] = [];

export class Program {
  readonly hasSteps: boolean;
  private readonly steps: Step[] = [];

  /** Orders the terms with a stack rather than by recursion, since a sum over a list is as deep as the list is long. */
  constructor(result: Term) {
    const { steps } = this;
    const places = new Map<Term, number>();
    const isPlaced = (arg: Term | Scalar): boolean => typeof arg !== "object" || places.has(arg);
    const placeOf = (arg: Term | Scalar): number =>
      typeof arg === "object"
        ? (places.get(arg) as number)
        : steps.push({ operator: undefined, a: 0, b: 0, c: 0, source: arg }) - 1;
    for (const waiting = [result]; waiting.length > 0; ) {
      const source = waiting[waiting.length - 1];
      const { operator, args } = source;
      const next = args.find((arg) => !isPlaced(arg));
      if (next) {
        waiting.push(next as Term);
        continue;
      }
      waiting.pop();
      const a = args.length > 0 ? placeOf(args[0]) : 0;
      const b = args.length > 1 ? placeOf(args[1]) : a;
      const c = args.length > 2 ? placeOf(args[2]) : a;
      places.set(
        source,
        steps.push({ operator: typeof operator === "object" ? operator : undefined, a, b, c, source }) - 1,
      );
    }
    this.hasSteps = this.steps.some(({ operator }) => operator?.isStep);
    while (intervals.length < this.steps.length) {
      intervals.push(new Interval());
      values.push(0);
    }
  }

  /** With `keepSteps`, each step function keeps its value from the last run, so that a jump is seen from one side. */
  run(time: number, variables?: Variables, keepSteps = false): Scalar {
    const { steps } = this;
    for (let i = 0; i < steps.length; i++) {
      const { operator, a, b, c, source } = steps[i];
      if (operator) {
        if (!(keepSteps && operator.isStep)) values[i] = operator.value(values[a], values[b], values[c]);
      } else if (typeof source !== "object") values[i] = source;
      else values[i] = source.operator === "t" ? time : (variables?.[source.operator as string] ?? Number.NaN);
    }
    return values[steps.length - 1];
  }

  /**
   * Makes a function of the steps, which is many times quicker than `run` once the engine has inlined the operators. It
   * takes the variables that are named, and then the time. Its source is made of indices alone, never of a script's text.
   */
  compile(names: readonly string[], { stepTimeOf, isUsable, otherwise }: Compiling): Compiled {
    const { steps } = this;
    const pass = (v: string, time: string): string[] =>
      steps.map(({ operator, a, b, c, source }, i) => {
        let value = `k${i}`;
        if (operator) value = operator.isStep && v === "v" ? `s${i}` : `k${i}(${v}${a}, ${v}${b}, ${v}${c})`;
        else if (typeof source === "object") {
          const place = names.indexOf(source.operator as string);
          value = source.operator === "t" ? time : place < 0 ? "NaN" : `x${place}`;
        }
        return `const ${v}${i} = ${value};`;
      });
    const body = [...(this.hasSteps ? pass("s", "stepTime") : []), ...pass("v", "time")].join("");
    const parameters = [...names.map((_, i) => `x${i}`), "time"];
    const result = `v${steps.length - 1}`;
    // One shared wrapper for all such functions could not be inlined, and would put each number on the heap.
    const code = `const [${steps.map((_, i) => `k${i}`)}] = known; return (${parameters}) => {
      const stepTime = stepTimeOf(time); ${body} return isUsable(${result}) ? ${result} : otherwise(${parameters}); };`;
    const known = steps.map(({ operator, source }) => operator?.value ?? source);
    return new Function("known", "stepTimeOf", "isUsable", "otherwise", code)(known, stepTimeOf, isUsable, otherwise);
  }

  get length(): number {
    return this.steps.length;
  }

  /** The step functions' values at a time. They differ on the two sides of a jump. */
  stepsAt(time: number): Scalar[] {
    this.run(time);
    return this.steps.flatMap(({ operator }, i) => (operator?.isStep ? values[i] : []));
  }

  /** After a run that gave no finite value, this returns the term at which that began, and its arguments. */
  blame(): { term: Term; args: Scalar[] } {
    const isBad = (place: number): boolean => typeof values[place] === "number" && !Number.isFinite(values[place]);
    for (let step = this.steps[this.steps.length - 1]; ; ) {
      const { operator, a, b, c, source } = step;
      const used = operator?.name === "?" ? [a, values[a] ? b : c] : [a, b, c];
      const cause = operator && used.find(isBad);
      if (cause === undefined) return { term: source as Term, args: [values[a], values[b]] };
      step = this.steps[cause];
    }
  }

  /** With `keepSteps`, the span has no jump inside it, and each step function has its value at the middle. */
  bound(from: number, to: number, variables?: Variables, keepSteps = false): Interval {
    this.run((from + to) / 2, variables);
    return this.boundFromRun("t", from, to, keepSteps);
  }

  /**
   * As `bound`, over a span of another variable at one time. Speed and acceleration are then along that variable.
   * `middle` gives the variable's value at the middle of the span.
   */
  boundAlong(variable: string, from: number, to: number, time: number, middle: Variables): Interval {
    this.run(time, middle);
    return this.boundFromRun(variable, from, to, false);
  }

  private boundFromRun(variable: string, from: number, to: number, keepSteps: boolean): Interval {
    const { steps } = this;
    for (let i = 0; i < steps.length; i++) {
      const { operator, source } = steps[i];
      const out = intervals[i];
      const a = intervals[steps[i].a];
      const b = intervals[steps[i].b];
      const c = intervals[steps[i].c];
      out.mayJump = out.mayFail = false;
      if (!operator && typeof source === "object" && source.operator === variable) out.set(from, to, 1, 0);
      else if (!operator || (keepSteps && operator.isStep)) hold(out, values[i]);
      else {
        out.mayFail = a.mayFail || b.mayFail || c.mayFail;
        out.mayJump = a.mayJump || b.mayJump || c.mayJump;
        if (a.isSteady && b.isSteady && c.isSteady) hold(out, values[i]);
        else if (operator.bound) operator.bound(out, a, b, c);
        else out.step(-Infinity, Infinity);
      }
    }
    return intervals[steps.length - 1];
  }
}

/** Text has no place on the number line, so it may be anywhere on it. */
function hold(out: Interval, value: Scalar): void {
  const number = typeof value === "number" ? value : Number.NaN;
  out.set(number, number, 0, 0);
  if (typeof value === "number" && !Number.isFinite(value)) out.mayFail = true;
}
