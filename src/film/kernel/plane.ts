import { Arena, create, reserve } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";

/** The largest picture's planes pass what the allocator gives in one block. */
const BLOCK_BYTES = 1 << 26;

/** One value for each pixel, top row first. */
@unmanaged
export class Plane<T> {
  rows: Values<Values<T>>;
  width: i32;
  height: i32;

  row(y: i32): Values<T> {
    return this.rows.get(y);
  }
}

/** It is not zeroed. */
export function planeOf<T>(arena: Arena, width: i32, height: i32): Plane<T> {
  const plane = create<Plane<T>>(arena);
  plane.rows = newValues<Values<T>>(arena, height);
  plane.width = width;
  plane.height = height;
  const rowBytes = width * <i32>sizeof<T>();
  const rowsInBlock = BLOCK_BYTES / rowBytes;
  for (let first = 0; first < height; first += rowsInBlock) {
    const count = min(rowsInBlock, height - first);
    const block = reserve(arena, count * rowBytes);
    for (let y = 0; y < count; y++) plane.rows.set(first + y, changetype<Values<T>>(block + y * rowBytes));
  }
  return plane;
}

/** Four floats a pixel. */
export function newPlane(arena: Arena, width: i32, height: i32): Plane<v128> {
  return planeOf<v128>(arena, width, height);
}

export function planeRow(plane: Plane<v128>, y: i32): Values<v128> {
  return plane.row(y);
}
