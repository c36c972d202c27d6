// A kernel and the threads that share its memory. It knows no scene, so it can serve one after another.

import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { type Address, addressOf } from "../base/address.js";
import { Arena } from "../base/arena.js";
import type { RenderArena } from "./arena.js";
import type * as kernel from "./kernel-types.js";
import { builtFile, type KernelBuild, loadKernel } from "./load-kernel.js";
import type { Job, Setup, Task, TaskName } from "./worker.js";
import { returnWorker, takeWorker } from "./workers.js";

interface Thread {
  worker: Worker;
  tile: Address<kernel.Tile>;
  /** Its unanswered tasks, oldest first. */
  waiting: { resolve(): void; reject(error: Error): void }[];
  busySeconds: number;
  stopListening(): void;
}

/** Totals over all threads. The instrumented build alone counts. */
export interface TraceCounts {
  cameraRays: number;
  bounceRays: number;
  shadowRays: number;
  nodesVisited: number;
  objectTests: number;
}

const COUNTS = ["cameraRays", "bounceRays", "shadowRays", "nodesVisited", "objectTests"] as const;

export class Engine {
  /** It lasts as long as the engine. */
  readonly arena: RenderArena;
  /** Training replaces these weights with those that it is fitting. */
  samplingMap: Address<kernel.Layer>;
  private readonly threads: Thread[];
  private readonly tables: [sobol: Address<kernel.Values<"v128">>, albedos: Address<kernel.Values<"v128">>];
  private readonly memory: WebAssembly.Memory;
  private posted = 0;
  private latest: Promise<unknown> = Promise.resolve();
  private failure?: Error;
  private ending?: Promise<unknown>;

  constructor(build: KernelBuild, threadCount = availableParallelism()) {
    const kernel = loadKernel(build);
    const finished = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const workers = Array.from({ length: threadCount }, () => takeWorker(kernel.memory));
    for (const worker of workers)
      worker.postMessage({ module: kernel.module, memory: kernel.memory, finished } satisfies Setup);
    this.memory = kernel.memory;
    this.arena = new Arena(kernel);
    const load = <Target>(name: string): Address<Target> => this.arena.copyBytes(readFileSync(builtFile(name)));
    this.tables = [kernel.exports.newSobolTable(this.arena.address), load("albedos.bin")];
    this.samplingMap = load("sampling-map.bin");
    this.threads = workers.map((worker) => this.adopt(worker));
  }

  get threadCount(): number {
    return this.threads.length;
  }

  /** Scratch for one thread. */
  newTile(): Address<kernel.Tile> {
    return this.arena.exports.newTile(this.arena.address, ...this.tables);
  }

  /** Has all threads do a job, after those that they already have. */
  async run<Name extends TaskName>(name: Name, job: Job<Name>): Promise<void> {
    if (this.failure) throw this.failure;
    // A film is developed only once the last of its tiles, which may be on any thread, is done.
    const after = name === "developNextBand" ? this.posted : 0;
    this.posted += this.threads.length;
    const answer = ({ worker, tile, waiting }: Thread): Promise<void> =>
      new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        worker.ref();
        worker.postMessage({ name, job, tile, after } satisfies Task<Name>);
      });
    this.latest = Promise.all(this.threads.map(answer));
    await this.latest;
  }

  /** Waits for all the jobs that the threads have now. */
  async idle(): Promise<void> {
    await this.latest;
  }

  /** The time that the busiest thread has spent on jobs. */
  get busySeconds(): number {
    return Math.max(0, ...this.threads.map((thread) => thread.busySeconds));
  }

  counts(): TraceCounts {
    const totals: TraceCounts = { cameraRays: 0, bounceRays: 0, shadowRays: 0, nodesVisited: 0, objectTests: 0 };
    const scratch = this.arena.child();
    const values = scratch.allocate(Float64Array, COUNTS.length);
    for (const { tile } of this.threads) scratch.exports.addCounts(tile, addressOf(values));
    for (const [index, name] of COUNTS.entries()) totals[name] = values[index];
    scratch.release();
    return totals;
  }

  async close(): Promise<void> {
    const isIdle = this.threads.every(({ waiting }) => waiting.length === 0);
    if (isIdle) this.ending ??= Promise.all(this.threads.map((thread) => giveBack(thread, this.memory)));
    await this.fail(new Error("The renderer is closed."));
  }

  private adopt(worker: Worker): Thread {
    const onAnswer = (seconds: number): void => {
      thread.busySeconds += seconds;
      thread.waiting.shift()?.resolve();
      if (thread.waiting.length === 0 && !this.failure) worker.unref();
    };
    const onError = (error: Error): Promise<void> => this.fail(error);
    const stopListening = (): void => void worker.off("message", onAnswer).off("error", onError);
    const thread: Thread = { worker, tile: this.newTile(), waiting: [], busySeconds: 0, stopListening };
    worker.on("message", onAnswer).on("error", onError);
    // An idle thread does not keep the process alive.
    worker.unref();
    return thread;
  }

  /** Jobs are refused only once no thread can still be touching their memory. */
  private async fail(error: Error): Promise<void> {
    this.failure ??= error;
    this.ending ??= Promise.all(this.threads.map(({ worker }) => worker.terminate()));
    await this.ending;
    for (const { waiting } of this.threads) for (const { reject } of waiting.splice(0)) reject(this.failure);
  }
}

function giveBack({ worker, stopListening }: Thread, memory: WebAssembly.Memory): Promise<void> {
  stopListening();
  return returnWorker(worker, memory);
}
