// The thread that runs a script's module, and answers with its data.
import module from "node:module";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { InputError, type Problem } from "../../base/errors.js";
import { plainData } from "../../script/plain-data.js";
import type { Script } from "../../script/script-type.js";
import { describeThrown, type Thrown } from "./thrown.js";

export interface Task {
  /** The module as the user named it, for messages. */
  file: string;
  url: string;
  /** The hooks report each imported file here. */
  port: MessagePort;
}

export type Answer = { script: Script } | { problems: readonly Problem[] } | { thrown: Thrown };

async function addHooks(port: MessagePort): Promise<void> {
  // Node 25 and later deprecate `register`, and earlier ones lack `registerHooks` or break CommonJS with it.
  if (Number.parseInt(process.versions.node, 10) < 25) {
    module.register("./hooks.js", import.meta.url, { data: { port }, transferList: [port] });
    return;
  }
  const { initialize, resolve, load } = await import("./hooks.js");
  initialize({ port });
  (module as typeof module & { registerHooks(hooks: object): void }).registerHooks({ resolve, load });
}

async function run({ file, url }: Task): Promise<Answer> {
  try {
    const { default: given } = await import(url);
    if (given === undefined) {
      const message = 'The module has no default export. Write "export default" before the script, or its function.';
      return { problems: [{ message, location: { file } }] };
    }
    return { script: plainData(file, await (typeof given === "function" ? given() : given)) };
  } catch (error) {
    return error instanceof InputError ? { problems: error.problems } : { thrown: describeThrown(error) };
  }
}

// The user's own line must stay in the stack of an error from deep inside a package.
Error.stackTraceLimit = 100;
process.setSourceMapsEnabled(true);
await addHooks(workerData.port);
const answer = await run(workerData);
// The thread is ended as soon as it answers, so what the module printed has to get out first.
for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write("", flushed));
parentPort?.postMessage(answer);
