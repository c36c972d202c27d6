// A script's cues: times by name, from a map or from a file of labels.
import { basename } from "node:path";
import { readLabels } from "../../assets/labels.js";
import { InputError } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount, show } from "../../base/wording.js";
import { nameProblem, Scope } from "../../expression/scope.js";
import { bare, describe, Missing, type Value } from "../../expression/values.js";
import type { Place, Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { Report } from "../report.js";
import { CUE_PATTERN, TIME_FORMS, TIME_PATTERN, toSeconds, unknownCue } from "../time.js";

/** What cues need of the computer that holds them. */
export interface CueComputer {
  readonly scope: Scope;
  value(written: unknown, place: Place, scope: Scope): Value;
  attempt<Result>(place: Place, work: () => Result): Result | undefined;
}

/** One script's map of cues, or the path of its file of labels, worked out and resolved. */
export type CueSource = Placed<string | Record<string, number | string>>;

export class Cues {
  /** The later win. */
  readonly sources: CueSource[] = [];
  /** A scope works each cue out when it is first used, and finds cycles. */
  private readonly times = new Scope(new Map());
  private readonly names = new Set<string>();
  /** A faulty cue gives the same error at each use, which is then reported once. */
  private readonly failures = new Map<string, InputError>();
  /** The names that expressions had before any cue was defined. */
  private taken: ReadonlySet<string> | undefined;

  constructor(
    private readonly computer: CueComputer,
    private readonly report: Report,
  ) {}

  /** Defines the cues of a script and of all that it includes. The later wins. */
  async define(scripts: readonly Script[], files: FileSource): Promise<void> {
    const given = scripts.flatMap(({ value, place }) =>
      value.cues ? { value: value.cues, place: place.at("cues") } : [],
    );
    if (given.length === 0) return;
    const { scope } = this.computer;
    this.taken = new Set(["t", ...scope.names()]);
    for (const { value, place } of given) {
      if (typeof value === "string") await this.defineLabels({ value, place }, files);
      else this.defineMap({ value, place });
    }
    if (!this.taken.has("cues"))
      scope.define("cues", () => new Map([...this.names].map((name) => [name, this.valueOf(name)])));
    const values = [...this.names].map((name) => this.computer.attempt(given[0].place, () => this.valueOf(name)));
    // Each use of a faulty cue would be reported as well.
    if (values.includes(undefined)) this.report.throwIfFaulty();
  }

  get fps(): number {
    return Number(this.computer.scope.lookUp("fps", { fail: refuse }));
  }

  /** The seconds of a time or of a cue. `field` is the name under which it is written. It throws. */
  seconds(time: number | string, field: string): number {
    if (typeof time === "number") return time;
    if (TIME_PATTERN.test(time)) return toSeconds(time, time.endsWith("f") ? this.fps : 1);
    const name = time.normalize();
    if (!this.names.has(name)) return refuse(unknownCue(show(field), time, [...this.names]));
    const value = this.valueOf(name);
    return value instanceof Missing ? refuse(value.reason) : Number(value);
  }

  /** The seconds of each cue, but for a name that several labels share. */
  all(): Map<string, number> {
    const entries = [...this.names].map((name) => [name, this.valueOf(name)]);
    return new Map(entries.filter((entry): entry is [string, number] => typeof entry[1] === "number"));
  }

  private valueOf(name: string): Value {
    return this.times.lookUp(name, { fail: refuse }) as Value;
  }

  private add(name: string, binding: Value | (() => Value)): void {
    this.names.add(name);
    this.times.define(name, binding);
    if (!this.taken?.has(name) && !nameProblem(name)) this.computer.scope.define(name, () => this.valueOf(name));
  }

  private defineMap({ value, place }: Placed<Record<string, number | string>>): void {
    this.sources.push({ value, place });
    const entries = Object.entries(value);
    if (entries.length > LIMITS.cues)
      this.report.stop(place, `These pass the limit of ${formatCount(LIMITS.cues)} cues.`);
    for (const [written, time] of entries) {
      const [name, at] = [written.normalize(), place.at(written)];
      if (!CUE_PATTERN.test(name)) this.report.faultInName(at, readsAsTime(name));
      else if (this.taken?.has(name)) this.report.faultInName(at, `The name ${show(name)} is taken. Choose another.`);
      this.add(name, () => this.workOut(name, time, at));
    }
  }

  private workOut(name: string, written: number | string, place: Place): number {
    if (this.failures.has(name)) throw this.failures.get(name);
    try {
      const time = bare(this.computer.value(written, place, this.computer.scope));
      if (typeof time === "string" || (typeof time === "number" && Math.abs(time) <= LIMITS.number)) {
        return this.seconds(time, name);
      }
      return refuse(`${show(name)} must be ${TIME_FORMS}, not ${describe(time)}.`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failures.set(
        name,
        new InputError(error.problems.map((problem) => ({ location: place.locate("value"), ...problem }))),
      );
      throw this.failures.get(name);
    }
  }

  private async defineLabels({ value, place }: Placed<string>, files: FileSource): Promise<void> {
    const { computer, report } = this;
    try {
      const path = bare(computer.value(value, place, computer.scope));
      if (typeof path !== "string") refuse(`This must be the path of a file of labels, not ${describe(path)}.`);
      const file = place.script.resolve(path);
      this.sources.push({ value: file, place });
      const firsts = new Map<string, { at: number; line: number }>();
      for (const { name, at, line } of await readLabels(files, file, report.warnings)) {
        const first = firsts.get(name);
        if (first?.at === at) continue;
        const warn = (message: string): unknown => report.warnings.push({ message, location: { file, line } });
        if (first) {
          const message = `Lines ${first.line} and ${line} of ${basename(file)} both name a label ${show(name)}, so that is no cue. Rename one.`;
          if (!(this.valueOf(name) instanceof Missing)) warn(message);
          this.add(name, new Missing(message));
          continue;
        }
        if (!CUE_PATTERN.test(name)) warn(readsAsTime(name));
        else if (this.taken?.has(name))
          warn(`In an expression, ${show(name)} means something else. There, write cues.${name}.`);
        firsts.set(name, { at, line });
        this.add(name, at);
      }
    } catch (error) {
      report.caught(place, error);
      throw report.failure();
    }
  }
}

const readsAsTime = (name: string): string =>
  `${show(name)} cannot stand for a time, since it does not read as a name. Start it with a letter.`;

function refuse(message: string): never {
  throw new InputError(message);
}
