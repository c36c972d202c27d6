import { Arena, create, reserve } from "../../../base/kernel/arena";

/**
 * A grid (an image in the denoiser's memory) has `BORDER` spare columns on each side, which a filter may read. A
 * convolution writes four pixels at a time and may pass a row's end, so the right side has `OVERRUN` more columns.
 */
const BORDER = 2;
const OVERRUN = 4;

/**
 * A grid is an image in the denoiser's working memory, with `pixelBytes` bytes for each pixel. A border of spare pixels
 * surrounds it, and starts as zeros.
 */
@unmanaged
export class Grid {
  origin: usize;
  pixelBytes: i32;
  rowBytes: i32;
  width: i32;
  height: i32;

  at(x: i32, y: i32): usize {
    return this.origin + y * this.rowBytes + x * this.pixelBytes;
  }

  /**
   * Changes the grid's size, and zeros its new right and lower borders. The new size must not exceed the size that was
   * given to `newGrid`.
   */
  resize(width: i32, height: i32): void {
    this.width = width;
    this.height = height;
    for (let y = 0; y < height; y++) memory.fill(this.at(width, y), 0, (2 * BORDER + OVERRUN) * this.pixelBytes);
    memory.fill(this.at(-BORDER, height), 0, this.rowBytes);
  }

  nearest(x: i32, y: i32): usize {
    return this.at(within(x, this.width), within(y, this.height));
  }

  /** Copies the middle pixel of the range from `first` up to `end`, in row `y`, to all the pixels of that range. */
  repeatMiddle(first: i32, end: i32, y: i32): void {
    const middle = this.at((first + end) >> 1, y);
    const bytes = this.pixelBytes;
    for (let to = this.at(first, y), last = this.at(end, y); to < last; to += bytes) {
      for (let offset = 0; offset < bytes; offset += 16) v128.store(to + offset, v128.load(middle + offset));
    }
  }

  /** Zeros the pixel past a row's end, which one convolution may have written and the next will read. */
  clearOverrun(y: i32): void {
    memory.fill(this.at(this.width, y), 0, this.pixelBytes);
  }

  /** Copies the first and last pixels of row `y` into the border columns to their left and right. */
  extendRow(y: i32): void {
    for (let i = 1; i <= BORDER; i++) {
      memory.copy(this.at(-i, y), this.at(0, y), this.pixelBytes);
      memory.copy(this.at(this.width - 1 + i, y), this.at(this.width - 1, y), this.pixelBytes);
    }
  }
}

export function newGrid(arena: Arena, width: i32, height: i32, pixelBytes: i32): Grid {
  const grid = create<Grid>(arena);
  grid.pixelBytes = pixelBytes;
  grid.rowBytes = (width + 2 * BORDER + OVERRUN) * pixelBytes;
  grid.origin = reserve(arena, (height + 2) * grid.rowBytes) + grid.rowBytes + BORDER * pixelBytes;
  memory.fill(grid.at(-BORDER, -1), 0, grid.rowBytes + BORDER * pixelBytes);
  grid.resize(width, height);
  return grid;
}

/** Clamps `index` to the range from 0 to `count` - 1. */
export function within(index: i32, count: i32): i32 {
  return max(0, min(index, count - 1));
}

/**
 * Along one axis, pixel `fine` lies between the centres of two pixels of an image of half the size. Returns the index
 * of the farther of those two, whose weight in linear interpolation is 1/4.
 */
export function fartherCoarse(fine: i32): i32 {
  return (fine >> 1) + 2 * (fine & 1) - 1;
}
