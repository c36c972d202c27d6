import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { builtFile } from "./load-kernel.js";

const spare = new Set<Worker>();

/** A thread takes a while to start, and a command can read its script meanwhile. The next engines take them. */
export function startSpareWorkers(count = availableParallelism()): void {
  for (let i = 0; i < count; i++) {
    const worker = startWorker();
    spare.add(worker);
    worker.once("error", () => spare.delete(worker));
  }
}

/** It waits for a `Setup`, and does not keep the process alive. */
export function takeWorker(): Worker {
  const [worker = startWorker()] = spare;
  spare.delete(worker);
  return worker;
}

function startWorker(): Worker {
  // A program's own loaders and flags are of no use to a thread, and would slow its start.
  const worker = new Worker(builtFile("render/worker.js"), { execArgv: [] });
  worker.unref();
  return worker;
}
