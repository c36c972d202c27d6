import { type Address, addressOf } from "../base/address.js";
import type { Arena } from "../base/arena.js";
import { determinant } from "../math/affine.js";
import type { Affine } from "../math/types.js";
import type * as kernel from "./kernel-types.js";

const FLOATS = 12;
/** A matrix is flat when its least stretch is under this share of its middle one, and is then given ten times that. */
const FLAT = 1e-5;

/** Scratch through which matrices are handed to the kernel, which copies them at once. */
export class MatrixSlots {
  private readonly addresses: Address<kernel.Values<"v128">>[];
  private readonly floats: Float32Array;
  private readonly cofactors = new Float64Array(FLOATS);

  constructor(arena: Arena) {
    this.floats = arena.allocate(Float32Array, 2 * FLOATS);
    this.addresses = [addressOf(this.floats), addressOf(this.floats.subarray(FLOATS))];
  }

  put(matrix: ArrayLike<number>, slot: 0 | 1 = 0): Address<kernel.Values<"v128">> {
    // A loop copies so few numbers sooner than `set` does.
    for (let i = 0; i < FLOATS; i++) this.floats[slot * FLOATS + i] = matrix[i];
    return this.addresses[slot];
  }

  /** Rays are taken through an instance's inverse, so a flattened instance gets a hair of thickness to stay in sight. */
  putInvertible(matrix: Affine, slot: 0 | 1 = 0): Address<kernel.Values<"v128">> {
    const address = this.put(matrix, slot);
    if (isClearlySolid(matrix)) return address;
    const { cofactors } = this;
    let [sizeSquared, areaSquared] = [0, 0];
    for (let row = 0; row < 3; row++) {
      const a = 4 * ((row + 1) % 3);
      const b = 4 * ((row + 2) % 3);
      for (let column = 0; column < 3; column++) {
        const i = (column + 1) % 3;
        const j = (column + 2) % 3;
        cofactors[4 * row + column] = matrix[a + i] * matrix[b + j] - matrix[a + j] * matrix[b + i];
        areaSquared += cofactors[4 * row + column] ** 2;
        sizeSquared += matrix[4 * row + column] ** 2;
      }
    }
    const size = Math.sqrt(sizeSquared);
    const volume = matrix[0] * cofactors[0] + matrix[1] * cofactors[1] + matrix[2] * cofactors[2];
    if (Math.abs(volume) * size >= FLAT * areaSquared) return address;
    // The cofactors of a flat matrix take its lost direction to its plane's normal.
    for (let i = 0; i < FLOATS; i++) this.floats[slot * FLOATS + i] += (10 * FLAT * cofactors[i]) / size;
    return address;
  }
}

/** This quick test passes nearly all matrices, and no flat one: the cofactors' squares sum to less than the size to the fourth. */
function isClearlySolid(m: Affine): boolean {
  let sizeSquared = 0;
  for (let row = 0; row < FLOATS; row += 4)
    sizeSquared += m[row] * m[row] + m[row + 1] * m[row + 1] + m[row + 2] * m[row + 2];
  return Math.abs(determinant(m)) >= FLAT * sizeSquared * Math.sqrt(sizeSquared);
}
