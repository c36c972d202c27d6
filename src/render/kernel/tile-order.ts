// A `TileOrder` decides which of a frame's tiles (squares of pixels) the next free thread renders.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";

export const TILE_SIDE = 16;

/**
 * If `margin` is 1, tiles add to their neighbours' pixels, and floats must be added in a fixed order to give the same
 * bytes. So tiles go in four rounds: even columns of even rows, odd columns of even rows, even columns of odd rows, and
 * then the rest. No two tiles of one round touch, so a tile seldom has to wait for a neighbour.
 */
@unmanaged
export class TileOrder {
  across: i32;
  down: i32;
  /**
   * A tile adds to this many pixels beyond its edges: 1 if tiles go in four rounds, or 0 if they go in reading order.
   */
  margin: i32;
  taken: i32;
  /** This has a flag for each tile, in reading order. */
  isFinished: Values<i32>;

  /** Returns the number of the next tile to take, which is `count()` or more once all are taken. */
  next(): i32 {
    return atomic.load<i32>(changetype<usize>(this), offsetof<TileOrder>("taken"));
  }

  count(): i32 {
    return this.across * this.down;
  }

  /** Claims the tile with this number. Returns false if another thread was sooner. */
  take(number: i32): bool {
    return atomic.cmpxchg<i32>(changetype<usize>(this), number, number + 1, offsetof<TileOrder>("taken")) === number;
  }

  abandon(): void {
    atomic.store<i32>(changetype<usize>(this), this.count(), offsetof<TileOrder>("taken"));
  }

  placeOf(number: i32): i32 {
    if (this.margin === 0) return number;
    let round = 0;
    for (; number >= this.columnsIn(round) * this.rowsIn(round); round++)
      number -= this.columnsIn(round) * this.rowsIn(round);
    const row = 2 * (number / this.columnsIn(round)) + (round >> 1);
    return row * this.across + 2 * (number % this.columnsIn(round)) + (round & 1);
  }

  private columnsIn(round: i32): i32 {
    return (this.across + 1 - (round & 1)) / 2;
  }

  private rowsIn(round: i32): i32 {
    return (this.down + 1 - (round >> 1)) / 2;
  }

  /** Whether the tile at this index in reading order may start: all neighbours that come before it are finished. */
  isReady(place: i32): bool {
    if (this.margin === 0) return true;
    const column = place % this.across;
    const row = place / this.across;
    for (let y = max(row - 1, 0); y <= min(row + 1, this.down - 1); y++) {
      for (let x = max(column - 1, 0); x <= min(column + 1, this.across - 1); x++) {
        if (roundOf(x, y) < roundOf(column, row) && atomic.load<i32>(this.flagOf(y * this.across + x)) === 0)
          return false;
      }
    }
    return true;
  }

  finish(place: i32): void {
    atomic.store<i32>(this.flagOf(place), 1);
  }

  /**
   * Returns a mask of the pixels in a tile's row `y` to which an earlier tile has already written. `place` is the
   * tile's index in reading order. Tiles write one pixel past their edges, so bit 0 is for column -1, and `y` may be
   * -1.
   */
  sharedColumns(place: i32, y: i32): i32 {
    if (this.margin === 0) return 0;
    const column = place % this.across;
    if (followsNeighbor(place / this.across, this.down, y)) return -1;
    const before = followsNeighbor(column, this.across, 0) ? 3 : 0;
    return before | (followsNeighbor(column, this.across, TILE_SIDE) ? 3 << TILE_SIDE : 0);
  }

  private flagOf(place: i32): usize {
    return changetype<usize>(this.isFinished.from(place));
  }
}

/** Makes the order of the tiles that cover a picture and `margin` more pixels on each side. */
export function newTileOrder(arena: Arena, width: i32, height: i32, margin: i32): TileOrder {
  const order = create<TileOrder>(arena);
  order.across = (width + 2 * margin + TILE_SIDE - 1) / TILE_SIDE;
  order.down = (height + 2 * margin + TILE_SIDE - 1) / TILE_SIDE;
  order.margin = margin;
  order.isFinished = newValues<i32>(arena, order.count());
  return order;
}

/** Whether an earlier tile has written to column `x`. `columns` is a mask from `sharedColumns`. */
export function isShared(columns: i32, x: i32): bool {
  return ((columns >> (x + 1)) & 1) !== 0;
}

function roundOf(column: i32, row: i32): i32 {
  return (column & 1) + 2 * (row & 1);
}

/**
 * Whether a neighbouring tile that is rendered earlier also writes to this tile's pixel at `offset`, along one axis.
 * `tile` is the index among `count` tiles on that axis. Even tiles go first, and write one pixel past their edges.
 */
function followsNeighbor(tile: i32, count: i32, offset: i32): bool {
  return (tile & 1) === 1 && (offset <= 0 || (offset >= TILE_SIDE - 1 && tile + 1 < count));
}
