import { formatProblem, InputError, type Problem } from "../base/errors.js";
import { NOTE_START, type Place } from "./place.js";

/** More than anyone reads, and few enough that a script that is wrong throughout is refused quickly. */
const MOST_PROBLEMS = 1000;

/** Gathers what is wrong with a script, so that one run lists it all. */
export class Report {
  readonly warnings: Problem[] = [];
  /** Each time that one is met. */
  faultCount = 0;
  /** By their text: a fault in a part or behind an alias is met once for each use. */
  private readonly problems = new Map<string, Problem>();

  add(problem: Problem): void {
    this.faultCount++;
    // Of the copies that fail at one place, the first stands for all.
    const key = formatProblem(problem.message.includes(NOTE_START) ? { ...problem, message: "" } : problem);
    if (!this.problems.has(key)) this.problems.set(key, problem);
    if (this.problems.size < MOST_PROBLEMS) return;
    const message = `Stopped after ${MOST_PROBLEMS} problems.`;
    throw new InputError([...this.sorted(), { message, location: problem.location }]);
  }

  /** A fault in a value. */
  fault(place: Place, message: string): void {
    this.add({ message: place.explained(message), location: place.locate("value") });
  }

  /** A fault in a name, or in all that stands under it. */
  faultInName(place: Place, message: string): void {
    this.add({ message: place.explained(message), location: place.locate("name") });
  }

  warn(place: Place, message: string): void {
    const warning = { message, location: place.locate("name") };
    if (!this.warnings.some((other) => formatProblem(other) === formatProblem(warning))) this.warnings.push(warning);
  }

  /** Notes an InputError's problems, at `place` unless they have a line of their own. Other errors go on up. */
  caught(place: Place, error: unknown, part: "name" | "value" = "value"): void {
    if (!(error instanceof InputError)) throw error;
    const location = place.locate(part);
    for (const problem of error.problems) {
      const isLocated = problem.location?.line !== undefined || problem.location?.file === location.file;
      this.add(isLocated ? problem : { message: place.explained(formatProblem(problem)), location });
    }
  }

  /** For a fault after which there is no going on. */
  stop(place: Place, message: string): never {
    this.faultInName(place, message);
    throw this.failure();
  }

  /** The error that lists the faults so far. */
  failure(): InputError {
    return new InputError(this.sorted());
  }

  throwIfFaulty(): void {
    if (this.problems.size > 0) throw this.failure();
  }

  private sorted(): Problem[] {
    const problems = [...this.problems.values()];
    const files = [...new Set(problems.map(({ location }) => location?.file))];
    return problems.sort(
      ({ location: a }, { location: b }) =>
        files.indexOf(a?.file) - files.indexOf(b?.file) ||
        (a?.line ?? 0) - (b?.line ?? 0) ||
        (a?.column ?? 0) - (b?.column ?? 0),
    );
  }
}
