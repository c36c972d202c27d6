/** A place in a user's file. Lines and columns count from 1. */
export interface Location {
  file: string;
  line?: number;
  column?: number;
  /** A script that was given as data has no lines, so its places are paths such as `nodes.ball.keys[0].at`. */
  field?: string;
}

/** One thing that is wrong, or doubtful, in the user's input. The message says what, and how to mend it. */
export interface Problem {
  message: string;
  location?: Location;
}

/** Formats a problem as `FILE:LINE:COLUMN: message`, with as much of the place as is known. */
export function formatProblem({ message, location }: Problem): string {
  if (!location) return message;
  const place = [location.file, location.line, location.column].filter((part) => part !== undefined);
  return `${place.join(":")}: ${location.field ? `${location.field}: ` : ""}${message}`;
}

/** A fault in what the user gave us. The command line prints it with no stack trace and exits with 2. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(formatProblem).join("\n"));
    this.name = "InputError";
    this.problems = list;
  }
}
