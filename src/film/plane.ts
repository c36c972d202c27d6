import type { Address } from "../base/arena.js";
import type { FilmArena } from "./kernel-exports.js";

export type Size = readonly [width: number, height: number];

/** Four floats for each pixel, in the kernel's memory. It starts with no particular values. */
export class Plane {
  readonly address: Address;

  constructor(
    private readonly arena: FilmArena,
    readonly size: Size,
  ) {
    this.address = arena.exports.newPlane(arena.address, ...size);
  }

  /** Rows do not all follow one another in memory. */
  row(y: number): Float32Array {
    return this.arena.view(Float32Array, this.arena.exports.planeRow(this.address, y), 4 * this.size[0]);
  }

  /** A copy that outlives the arena. */
  read(): Float32Array {
    const [width, height] = this.size;
    const values = new Float32Array(4 * width * height);
    for (let y = 0; y < height; y++) values.set(this.row(y), 4 * width * y);
    return values;
  }
}
