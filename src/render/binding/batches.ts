// Hands a picture to the threads a few runs of pixels at a time, so that the kernel's memory stays small.
import type { Address } from "../../base/address.js";
import type { RenderArena } from "../arena.js";
import type { Engine } from "../engine.js";
import type * as kernel from "../kernel-types.js";
import { RUN_PIXELS } from "./contents.js";

export const BATCH_RUNS = 32;

export interface Run {
  /** Its place in the picture, and in its batch. */
  number: number;
  slot: number;
  firstPixel: number;
  pixelCount: number;
}

export interface RunMemory {
  storedRays: Address<kernel.Values<"u8">>;
  storedBytes: number;
  sums: Address<kernel.Values<"v128">>;
}

export interface BatchWork {
  task: "storeNextRun" | "shadeNextRun";
  batch: Address<kernel.Batch>;
  prepare(run: Run): RunMemory;
  collect(run: Run): void;
}

export const runCount = ([width, height]: readonly [number, number]): number =>
  Math.ceil((width * height) / RUN_PIXELS);

/** It settles only once no thread is using the batch. */
export async function runBatches(
  engine: Engine,
  { exports }: RenderArena,
  size: readonly [number, number],
  { task, batch, prepare, collect }: BatchWork,
  signal?: AbortSignal,
): Promise<void> {
  const abandon = (): void => exports.abandonBatch(batch);
  signal?.addEventListener("abort", abandon);
  try {
    for (let first = 0; first < runCount(size); first += BATCH_RUNS) {
      signal?.throwIfAborted();
      const runs = Array.from({ length: Math.min(BATCH_RUNS, runCount(size) - first) }, (_, slot): Run => {
        const firstPixel = (first + slot) * RUN_PIXELS;
        return {
          number: first + slot,
          slot,
          firstPixel,
          pixelCount: Math.min(RUN_PIXELS, size[0] * size[1] - firstPixel),
        };
      });
      for (const run of runs) {
        const { storedRays, storedBytes, sums } = prepare(run);
        exports.setRun(batch, run.slot, run.firstPixel, run.pixelCount, storedRays, storedBytes, sums);
      }
      await engine.run(task, batch);
      signal?.throwIfAborted();
      runs.forEach(collect);
    }
  } finally {
    signal?.removeEventListener("abort", abandon);
  }
}
