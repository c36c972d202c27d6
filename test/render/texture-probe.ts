// Loads kernel/texture-probe.ts, for the tests, the benchmark and the picture in the docs.
import { type Address, addressOf } from "../../src/base/address.js";
import { Arena } from "../../src/base/arena.js";
import type * as kernel from "../../src/render/kernel-types.js";
import { type TextureEncoding, type TextureExports, TextureUploader } from "../../src/render/textures.js";
import type { Texture } from "../../src/scene/material.js";
import { instantiateProbe } from "../support/kernel-probe.js";

type Vectors = Address<kernel.Values<"v128">>;

/** Those that the benchmark and the picture call. Tests are not type-checked, so they may call the others too. */
export type ProbeExports = TextureExports & {
  lookUp(texture: Address<kernel.Texture>, lookups: Vectors, results: Vectors, count: number): void;
  sumTableReads(): number;
  varianceTableReads(): number;
};

export interface Lookup {
  uv: readonly [number, number];
  /** du/dx, dv/dx, du/dy, dv/dy */
  footprint: readonly [number, number, number, number];
}

export class Probe {
  readonly arena: Arena<ProbeExports>;
  private readonly uploader: TextureUploader;

  constructor(
    readonly exports: ProbeExports,
    readonly memory: WebAssembly.Memory,
  ) {
    this.arena = new Arena({ exports, memory });
    this.uploader = new TextureUploader(this.arena);
  }

  upload(texture: Texture, encoding: TextureEncoding = "linear"): Address<kernel.Texture> {
    return this.uploader.upload(texture, encoding);
  }

  bytesUsed(): number {
    return this.arena.bytes;
  }

  /** Floats in the kernel's memory. Their `byteOffset` is their address. */
  floats(count: number): Float32Array {
    return this.arena.allocate(Float32Array, count);
  }

  pack(lookups: readonly Lookup[]): Float32Array {
    const packed = this.floats(8 * lookups.length);
    for (const [index, { uv, footprint }] of lookups.entries()) packed.set([...uv, 0, 0, ...footprint], 8 * index);
    return packed;
  }

  /** RGBA for each lookup. */
  lookUp(texture: Address<kernel.Texture>, lookups: readonly Lookup[]): number[][] {
    const results = this.floats(4 * lookups.length);
    this.exports.lookUp(texture, addressOf(this.pack(lookups)), addressOf(results), lookups.length);
    return lookups.map((_, index) => [...results.subarray(4 * index, 4 * index + 4)]);
  }

  /** The mean number of reads of each table for a lookup. */
  countReads(texture: Address<kernel.Texture>, lookups: readonly Lookup[]): { sums: number; variances: number } {
    const [sums, variances] = [this.exports.sumTableReads(), this.exports.varianceTableReads()];
    this.lookUp(texture, lookups);
    return {
      sums: (this.exports.sumTableReads() - sums) / lookups.length,
      variances: (this.exports.varianceTableReads() - variances) / lookups.length,
    };
  }
}

export async function loadProbe(): Promise<Probe> {
  const { exports, memory } = await instantiateProbe<ProbeExports>("test/render/kernel/texture-probe.ts");
  return new Probe(exports, memory);
}
