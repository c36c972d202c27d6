// Loads kernel/texture-probe.ts, for the tests, the benchmark and the picture in the docs.
import { type TextureEncoding, type TextureExports, TextureUploader } from "../../src/render/textures.js";
import type { Texture } from "../../src/scene/material.js";
import { instantiateProbe } from "../support/kernel-probe.js";

export interface ProbeExports extends TextureExports {
  newArena(): number;
  freeArena(arena: number): void;
  arenaBytes(arena: number): number;
  lookUp(texture: number, lookups: number, results: number, count: number): void;
  sumTableReads(): number;
  varianceTableReads(): number;
  newPanorama(arena: number, width: number, height: number, rgb: number, rotateDegrees: number): number;
  radianceToward(panorama: number, x: number, y: number, z: number, result: number): void;
  pdfToward(panorama: number, x: number, y: number, z: number): number;
  drawDirection(panorama: number, u: number, v: number, result: number): void;
  meanRadianceOf(panorama: number): number;
}

export interface Lookup {
  uv: readonly [number, number];
  /** du/dx, dv/dx, du/dy, dv/dy */
  footprint: readonly [number, number, number, number];
}

export class Probe {
  readonly arena: number;
  private readonly uploader: TextureUploader;

  constructor(
    readonly exports: ProbeExports,
    readonly memory: WebAssembly.Memory,
  ) {
    this.arena = exports.newArena();
    this.uploader = new TextureUploader(this, this.arena);
  }

  upload(texture: Texture, encoding: TextureEncoding = "linear"): number {
    return this.uploader.upload(texture, encoding);
  }

  bytesUsed(): number {
    return this.exports.arenaBytes(this.arena);
  }

  /** Floats in the kernel's memory. Their `byteOffset` is their address. */
  floats(count: number): Float32Array {
    const address = this.exports.allocate(this.arena, 4 * count) >>> 0;
    return new Float32Array(this.memory.buffer, address, count);
  }

  pack(lookups: readonly Lookup[]): Float32Array {
    const packed = this.floats(8 * lookups.length);
    for (const [index, { uv, footprint }] of lookups.entries()) packed.set([...uv, 0, 0, ...footprint], 8 * index);
    return packed;
  }

  /** RGBA for each lookup. */
  lookUp(texture: number, lookups: readonly Lookup[]): number[][] {
    const results = this.floats(4 * lookups.length);
    this.exports.lookUp(texture, this.pack(lookups).byteOffset, results.byteOffset, lookups.length);
    return lookups.map((_, index) => [...results.subarray(4 * index, 4 * index + 4)]);
  }

  /** The mean number of reads of each table for a lookup. */
  countReads(texture: number, lookups: readonly Lookup[]): { sums: number; variances: number } {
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
