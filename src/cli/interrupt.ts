import { isatty } from "node:tty";

const isWindows = process.platform === "win32";
/** Node forgets that `nohup` had SIGHUP ignored. What still shows is that no output goes to a terminal. */
const outlivesTerminal = !isWindows && !isatty(1) && !isatty(2);

const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGTERM"];
if (!outlivesTerminal) SIGNALS.push("SIGHUP");
if (isWindows) SIGNALS.push("SIGBREAK");

export function ignoreHangupWithoutTerminal(): void {
  if (outlivesTerminal) process.on("SIGHUP", () => {});
}

export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(`Stopped by ${signal}.`);
  }
}

/** Turns the first Ctrl-C into an abort, so that the work can tidy up. A second ends the process at once. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  function stopListening(): void {
    for (const name of SIGNALS) process.off(name, interrupt);
  }
  function interrupt(name: NodeJS.Signals): void {
    stopListening();
    controller.abort(new Interrupted(name));
  }
  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
  }
}
