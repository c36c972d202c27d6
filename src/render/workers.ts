import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { builtFile } from "./load-kernel.js";

/** Each that has served an engine has that engine's memory here, which keeps it alive for the next. */
const spare = new Map<Worker, WebAssembly.Memory | undefined>();
/** How many calls of `reusingWorkers` are under way. */
let reusers = 0;

/** A thread takes a while to start, and a command can read its script meanwhile. The next engines take them. */
export function startSpareWorkers(count = availableParallelism()): void {
  for (let i = 0; i < count; i++) spare.set(startWorker(), undefined);
}

/** While `work` runs, each engine leaves its threads to the next. They then end, since each holds its last engine's memory. */
export async function reusingWorkers<Result>(work: () => Promise<Result>): Promise<Result> {
  reusers++;
  try {
    return await work();
  } finally {
    if (--reusers === 0) {
      const left = [...spare.keys()];
      spare.clear();
      await Promise.all(left.map((worker) => worker.terminate()));
    }
  }
}

/** It waits for a `Setup` with this memory, and does not keep the process alive. */
export function takeWorker(memory: WebAssembly.Memory): Worker {
  for (const [worker, held = memory] of spare) {
    spare.delete(worker);
    if (held === memory) return worker;
    // A thread makes too little garbage ever to collect a memory that it has done with.
    void worker.terminate();
  }
  return startWorker();
}

/** The thread must have answered all its tasks. */
export async function returnWorker(worker: Worker, memory: WebAssembly.Memory): Promise<void> {
  if (reusers > 0) spare.set(worker, memory);
  else await worker.terminate();
}

function startWorker(): Worker {
  // A program's own loaders and flags are of no use to a thread, and would slow its start.
  const worker = new Worker(builtFile("render/worker.js"), { execArgv: [] });
  worker.unref();
  worker.once("error", () => spare.delete(worker));
  return worker;
}
