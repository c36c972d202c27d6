import { reportFailure } from "./failure.js";
import { ignoreHangupWithoutTerminal } from "./interrupt.js";
import { program } from "./program.js";

/** `args` are those after the program's name. */
export async function run(args: readonly string[]): Promise<void> {
  ignoreHangupWithoutTerminal();

  // A reader that has seen enough, such as `head`, must not cost a render.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error) => {
      if (error.code !== "EPIPE") process.exitCode = 1;
    });
  }

  await program.parseAsync(args, { from: "user" }).catch(reportFailure);
}
