#!/usr/bin/env node
import { reportFailure } from "./failure.js";
import { ignoreHangupWithoutTerminal } from "./interrupt.js";
import { program } from "./program.js";

ignoreHangupWithoutTerminal();

// A reader that has seen enough, such as `head`, must not cost a render.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
}

await program.parseAsync().catch(reportFailure);
