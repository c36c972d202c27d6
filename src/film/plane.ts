import { type Address, uncheckedAddress } from "../base/address.js";
import type { FilmArena } from "./arena.js";
import type * as kernel from "./kernel-types.js";

export type Size = readonly [width: number, height: number];

/** Four floats for each pixel, or what is packed in their place, in the kernel's memory. It starts with no particular values. */
export class Plane<Pixel = "v128"> {
  readonly address: Address<kernel.Plane<Pixel>>;
  /** The same address. The kernel makes planes, and finds their rows, as bytes. */
  private readonly bytes: Address<kernel.Plane<"u8">>;

  constructor(
    private readonly arena: FilmArena,
    readonly size: Size,
    private readonly pixelBytes = 16,
  ) {
    this.bytes = arena.exports.newPlane(arena.address, ...size, pixelBytes);
    this.address = uncheckedAddress(this.bytes);
  }

  /** Rows do not all follow one another in memory. */
  row(y: number): Float32Array {
    const { arena, size, pixelBytes } = this;
    return arena.view(Float32Array, arena.exports.planeRow(this.bytes, y), (size[0] * pixelBytes) / 4);
  }

  setRow(y: number, bytes: Uint8Array): void {
    const { arena, size, pixelBytes } = this;
    arena.view(Uint8Array, arena.exports.planeRow(this.bytes, y), size[0] * pixelBytes).set(bytes);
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
