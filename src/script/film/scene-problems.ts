// Gathers what is wrong or doubtful in a film's scenes.
import { formatProblem, type Problem } from "../../base/errors.js";
import { show } from "../../base/wording.js";

export const inScene = (name: string, problem: Problem): Problem => ({
  ...problem,
  message: `In the scene ${show(name)}: ${problem.message}`,
});

/** A fault in what the scenes share is met in each of them, and is listed once. */
export class SceneProblems {
  private readonly found = new Map<string, Problem>();

  add(scene: string, problems: readonly Problem[]): void {
    for (const problem of problems) {
      const text = formatProblem(problem);
      if (!this.found.has(text)) this.found.set(text, inScene(scene, problem));
    }
  }

  get isEmpty(): boolean {
    return this.found.size === 0;
  }

  /** Returns the film's own problems, and then those that only its scenes have. */
  after(own: readonly Problem[]): Problem[] {
    const known = new Set(own.map(formatProblem));
    return [...own, ...[...this.found].flatMap(([text, problem]) => (known.has(text) ? [] : problem))];
  }
}
