// A thread. It takes its share of each task in turn, and answers with the seconds that it spent.

import { parentPort } from "node:worker_threads";
import type { Address } from "../base/address.js";
import type * as kernel from "./kernel-types.js";

/** Its first message from each engine that it serves. */
export interface Setup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** One number: the tasks that threads have finished, each thread counting for itself. */
  finished: Int32Array;
}

/** What threads run. Each call takes one share of the job and does it. It gives 0 once none is left, or 2 if it must wait. */
export type TaskName = "renderNextTile" | "developNextBand" | "drawOverlayBands" | "storeNextRun" | "shadeNextRun";

export type Job<Name extends TaskName> = Parameters<kernel.Exports[Name]>[1];

type Tasks = { [Name in TaskName]: (tile: Address<kernel.Tile>, job: Job<Name>) => number };

export interface Task<Name extends TaskName> {
  name: Name;
  job: Job<Name>;
  /** This thread's scratch. */
  tile: Address<kernel.Tile>;
  /** It starts only once `finished` has reached this. */
  after: number;
}

/** The kernel's answer while another thread finishes a step, which takes about as long as one band. */
const BLOCKED = 2;
const BLOCKED_MS = 0.05;

type Server = <Name extends TaskName>(task: Task<Name>) => void;

let serve: Server;
parentPort?.on("message", (message: Setup | Task<TaskName>) => {
  if ("module" in message) serve = serverOf(message);
  else serve(message);
});

function serverOf({ module, memory, finished }: Setup): Server {
  const tasks: Tasks = new WebAssembly.Instance(module, { env: { memory } }).exports as kernel.Exports;
  // V8 never tells a thread of growth that came while the memory was on its way to it, so filling the new pages would trap.
  memory.grow(0);

  return ({ name, job, tile, after }) => {
    for (let seen = Atomics.load(finished, 0); seen < after; seen = Atomics.load(finished, 0)) {
      Atomics.wait(finished, 0, seen);
    }
    const start = performance.now();
    for (let answer = tasks[name](tile, job); answer !== 0; answer = tasks[name](tile, job)) {
      if (answer === BLOCKED) Atomics.wait(finished, 0, Atomics.load(finished, 0), BLOCKED_MS);
    }
    Atomics.add(finished, 0, 1);
    Atomics.notify(finished, 0);
    parentPort?.postMessage((performance.now() - start) / 1000);
  };
}
