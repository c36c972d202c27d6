// Finds a frame's stored rays, and keeps them deflated.

import { promisify } from "node:util";
import { deflateRaw, inflateRawSync } from "node:zlib";
import { type Address, addressOf } from "../../base/address.js";
import { InputError } from "../../base/errors.js";
import type { RenderArena } from "../arena.js";
import type { Engine } from "../engine.js";
import type * as kernel from "../kernel-types.js";
import { BATCH_RUNS, runBatches, runCount } from "./batches.js";
import { POINT_NUMBERS, RUN_PIXELS, type Sampling, type StoredRays } from "./contents.js";

/** Beyond this many samples a pixel, stored rays are used more than once. They are nearly all of a shot's size. */
const MAX_STORED_RAYS = 64;
/** Enough that no eye finds two pixels with the same one. */
const PATTERNS = 64;
/** A code, and an instance's and a triangle's numbers. */
const MAX_SURFACE_BYTES = 1 + 3 + 4;
const DEFLATE_LEVEL = 3;

const tiles = new WeakMap<Engine, Address<kernel.Tile>>();

/** Room in the kernel for the stored rays of each run of a batch. */
export class StoredRayBuffers {
  private readonly bytes: number;
  private readonly buffers: Uint8Array[];

  constructor(arena: RenderArena, { size }: Sampling, perPixel: number) {
    this.bytes = RUN_PIXELS * perPixel * (1 + arena.exports.MAX_SURFACES.value * MAX_SURFACE_BYTES);
    this.buffers = Array.from({ length: Math.min(BATCH_RUNS, runCount(size)) }, () =>
      arena.allocate(Uint8Array, this.bytes),
    );
  }

  at(slot: number): Address<kernel.Values<"u8">> {
    return addressOf(this.buffers[slot]);
  }

  /** Gives the number of bytes. */
  unpack(slot: number, packed: Uint8Array): number {
    try {
      const run = inflateRawSync(packed, { maxOutputLength: this.bytes });
      this.buffers[slot].set(run);
      return run.length;
    } catch {
      throw new InputError("The shot is damaged. Bake it again.");
    }
  }

  async pack(slot: number, length: number): Promise<Uint8Array> {
    const run = this.buffers[slot].slice(0, length);
    // zlib's answer is a part of a larger buffer, which it would keep alive.
    return new Uint8Array(await promisify(deflateRaw)(run, { level: DEFLATE_LEVEL }));
  }
}

export async function storeRays(
  engine: Engine,
  arena: RenderArena,
  frame: Address<kernel.Frame>,
  sampling: Sampling,
  signal?: AbortSignal,
): Promise<StoredRays> {
  const { exports } = arena;
  const perPixel = Math.min(sampling.samples, MAX_STORED_RAYS);
  const patterns = arena.allocate(Float32Array, PATTERNS * perPixel * POINT_NUMBERS);
  // A tile lasts as long as its engine, which may serve many bakes.
  const tile = tiles.get(engine) ?? engine.newTile();
  tiles.set(engine, tile);
  exports.samplePatterns(tile, frame, addressOf(patterns), PATTERNS, perPixel);

  const batch = exports.newBatch(arena.address, frame, BATCH_RUNS);
  exports.setPatterns(batch, addressOf(patterns), PATTERNS, perPixel);
  const buffers = new StoredRayBuffers(arena, sampling, perPixel);
  const runs: Promise<Uint8Array>[] = [];
  await runBatches(
    engine,
    arena,
    sampling.size,
    {
      task: "storeNextRun",
      batch,
      prepare: ({ slot }) => ({ storedRays: buffers.at(slot), storedBytes: 0, sums: 0 }),
      collect: ({ slot }) => void runs.push(buffers.pack(slot, exports.bytesStored(batch, slot))),
    },
    signal,
  );
  return { perPixel, patterns: patterns.slice(), runs: await Promise.all(runs) };
}
