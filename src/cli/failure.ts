import { CommanderError } from "commander";
import { InputError } from "../base/errors.js";
import { Interrupted } from "./interrupt.js";

const EXIT = { success: 0, failure: 1, badInput: 2 };

/** Says what went wrong and sets the exit status. */
export function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.badInput; // It has had its say.
  } else if (error instanceof InputError) {
    console.error(hidePasswords(error.message));
    process.exitCode = EXIT.badInput;
  } else if (error instanceof Interrupted) {
    process.exitCode = EXIT.failure;
    // Dying of the signal tells a shell's loop to stop too. Windows has no such thing, and cannot send most signals.
    if (process.platform !== "win32") process.kill(process.pid, error.signal);
  } else {
    console.error(hidePasswords(`keyray: ${describe(error)}`));
    process.exitCode = EXIT.failure;
  }
}

/** A mistyped command line is echoed back, and may hold a farm's URL. */
export function hidePasswords(text: string): string {
  return text.replace(/(rediss?:\/\/)\S*@/gi, "$1***@");
}

/** A stack helps only with a bug of ours, not with a full disk or a dead ffmpeg. */
function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const isBug = [TypeError, RangeError, ReferenceError, WebAssembly.RuntimeError].some((kind) => error instanceof kind);
  return (isBug && error.stack) || error.message;
}
