import { realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { diskFiles } from "../../assets/disk-files.js";
import { readBytes } from "../../assets/reading.js";
import { InputError } from "../../base/errors.js";
import { builtFile } from "../../render/load-kernel.js";
import type { Script } from "../../script/script-type.js";
import type { ImportedFile } from "./hooks.js";
import type { Answer, Task } from "./thread.js";
import { describeThrown, locateThrown } from "./thrown.js";

export interface ModuleOptions {
  signal?: AbortSignal;
  /** Hears of each file that the result depends on, by the name that messages give it. */
  onFile?(file: string, stamp: string): void;
}

/** Node ends a thread with this status when it awaits something that can never happen. */
const UNSETTLED = 13;

/**
 * Runs a module, and gives its script. Call it only for a file that the user named on the command line.
 * Each run has a new thread, which imports every file afresh and takes the module's timers with it when it ends.
 */
export async function runModule(file: string, { signal, onFile }: ModuleOptions = {}): Promise<Script> {
  await readBytes(diskFiles, file);
  signal?.throwIfAborted();
  const entry = realpathSync(file);
  const nameOf = (path: string): string =>
    path === entry ? file : join(dirname(file), relative(dirname(entry), path));
  const files: ImportedFile[] = [];
  function note(imported: ImportedFile): void {
    files.push(imported);
    onFile?.(nameOf(imported.path), imported.stamp);
  }

  const { port1: reports, port2: port } = new MessageChannel();
  reports.on("message", note);
  const answer = await inThread({ file, url: pathToFileURL(entry).href, port }, signal);
  for (let left = receiveMessageOnPort(reports); left; left = receiveMessageOnPort(reports)) note(left.message);
  reports.close();

  signal?.throwIfAborted();
  if ("script" in answer) return answer.script;
  if ("problems" in answer) throw new InputError(answer.problems);
  const place = locateThrown(answer.thrown, files);
  throw new InputError({ message: answer.thrown.message, location: { ...place, file: nameOf(place?.file ?? entry) } });
}

async function inThread(task: Task, signal: AbortSignal | undefined): Promise<Answer> {
  const thread = new Worker(builtFile("job/script-module/thread.js"), {
    workerData: task,
    transferList: [task.port],
    execArgv: [],
    stdout: true,
  });
  // A command's own output, such as the JSON of `pose`, must not be mixed with the module's.
  thread.stdout.on("data", (text) => process.stderr.write(text));
  const end = (): Promise<number> => thread.terminate();
  signal?.addEventListener("abort", end);
  const answer = await new Promise<Answer>((resolve) => {
    thread.on("message", resolve);
    thread.on("error", (error) => resolve({ thrown: describeThrown(error) }));
    thread.on("exit", (status) => {
      const reason = status === UNSETTLED ? "awaits a promise that never settles" : "exited before it gave its script";
      resolve({ thrown: { message: `The module ${reason}.`, stack: "" } });
    });
  });
  signal?.removeEventListener("abort", end);
  await end();
  return answer;
}
