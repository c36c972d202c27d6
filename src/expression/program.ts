// An expression as a list of steps, each of which reads the results of earlier ones.
import { Interval } from "./interval.js";
import type { Scalar } from "./operators.js";
import { ordered, type Step, shared, type Term } from "./steps.js";

export type Variables = Readonly<Record<string, number>>;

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
  private readonly steps: readonly Step[];
  private readonly constants: readonly Scalar[];

  constructor(private readonly result: Term) {
    const { steps, constants } = ordered(result);
    this.steps = shared(steps);
    // A list that has grown has room to spare, and its copy has none.
    this.constants = constants.slice();
    this.hasSteps = this.steps.some(({ operator }) => operator?.isStep);
    while (intervals.length < this.steps.length) {
      intervals.push(new Interval());
      values.push(0);
    }
  }

  /** With `keepSteps`, each step function keeps its value from the last run, so that a jump is seen from one side. */
  run(time: number, variables?: Variables, keepSteps = false): Scalar {
    const { steps, constants } = this;
    for (let i = 0; i < steps.length; i++) {
      const { operator, variable, a, b, c } = steps[i];
      if (operator) {
        if (!(keepSteps && operator.isStep)) values[i] = operator.value(values[a], values[b], values[c]);
      } else if (variable === undefined) values[i] = constants[a];
      else values[i] = variable === "t" ? time : (variables?.[variable] ?? Number.NaN);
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
      steps.map(({ operator, variable, a, b, c }, i) => {
        let value = `k${i}`;
        if (operator) value = operator.isStep && v === "v" ? `s${i}` : `k${i}(${v}${a}, ${v}${b}, ${v}${c})`;
        else if (variable !== undefined) {
          const place = names.indexOf(variable);
          value = variable === "t" ? time : place < 0 ? "NaN" : `x${place}`;
        }
        return `const ${v}${i} = ${value};`;
      });
    const body = [...(this.hasSteps ? pass("s", "stepTime") : []), ...pass("v", "time")].join("");
    const parameters = [...names.map((_, i) => `x${i}`), "time"];
    const result = `v${steps.length - 1}`;
    // One shared wrapper for all such functions could not be inlined, and would put each number on the heap.
    const code = `const [${steps.map((_, i) => `k${i}`)}] = known; return (${parameters}) => {
      const stepTime = stepTimeOf(time); ${body} return isUsable(${result}) ? ${result} : otherwise(${parameters}); };`;
    const known = steps.map(({ operator, a }) => operator?.value ?? this.constants[a]);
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
    for (let place = this.steps.length - 1; ; ) {
      const { operator, a, b, c } = this.steps[place];
      const used = operator?.name === "?" ? [a, values[a] ? b : c] : [a, b, c];
      const cause = operator && used.find(isBad);
      if (cause === undefined)
        return { term: ordered(this.result).sources[place] as Term, args: [values[a], values[b]] };
      place = cause;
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
      const { operator } = steps[i];
      const out = intervals[i];
      const a = intervals[steps[i].a];
      const b = intervals[steps[i].b];
      const c = intervals[steps[i].c];
      out.mayJump = out.mayFail = false;
      if (steps[i].variable === variable) out.set(from, to, 1, 0);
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
