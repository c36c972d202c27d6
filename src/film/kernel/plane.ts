import { Arena, create, reserve } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";

/** An image's rows are allocated in blocks of at most this many bytes, as the largest images exceed one allocation. */
const BLOCK_BYTES = 1 << 26;

/** A plane is an image: it holds one value for each pixel, top row first. */
@unmanaged
export class Plane<T> {
  rows: Values<Values<T>>;
  width: i32;
  height: i32;

  row(y: i32): Values<T> {
    return this.rows.get(y);
  }
}

/** Allocates a plane, whose pixels are not zeroed. */
export function planeOf<T>(arena: Arena, width: i32, height: i32): Plane<T> {
  return changetype<Plane<T>>(newPlane(arena, width, height, sizeof<T>()));
}

export function newPlane(arena: Arena, width: i32, height: i32, pixelBytes: i32): Plane<u8> {
  const plane = create<Plane<u8>>(arena);
  plane.rows = newValues<Values<u8>>(arena, height);
  plane.width = width;
  plane.height = height;
  const rowBytes = width * pixelBytes;
  const rowsInBlock = BLOCK_BYTES / rowBytes;
  for (let first = 0; first < height; first += rowsInBlock) {
    const count = min(rowsInBlock, height - first);
    const block = reserve(arena, count * rowBytes);
    for (let y = 0; y < count; y++) plane.rows.set(first + y, changetype<Values<u8>>(block + y * rowBytes));
  }
  return plane;
}

export function planeRow(plane: Plane<u8>, y: i32): Values<u8> {
  return plane.row(y);
}
