import type { Address } from "../base/arena.js";
import type { FilmArena } from "./kernel-exports.js";

export type Size = readonly [width: number, height: number];

/** Four floats for each pixel, or what is packed in their place, in the kernel's memory. It starts with no particular values. */
export class Plane {
  readonly address: Address;

  constructor(
    private readonly arena: FilmArena,
    readonly size: Size,
    private readonly pixelBytes = 16,
  ) {
    this.address = arena.exports.newPlane(arena.address, ...size, pixelBytes);
  }

  /** Rows do not all follow one another in memory. */
  row(y: number): Float32Array {
    const { arena, address, size, pixelBytes } = this;
    return arena.view(Float32Array, arena.exports.planeRow(address, y), (size[0] * pixelBytes) / 4);
  }

  setRow(y: number, bytes: Uint8Array): void {
    const { arena, address, size, pixelBytes } = this;
    arena.view(Uint8Array, arena.exports.planeRow(address, y), size[0] * pixelBytes).set(bytes);
  }

  /** A copy that outlives the arena. */
  read(): Float32Array {
    const [width, height] = this.size;
    const rowLength = (width * this.pixelBytes) / 4;
    const values = new Float32Array(rowLength * height);
    for (let y = 0; y < height; y++) values.set(this.row(y), rowLength * y);
    return values;
  }
}
