// A `FlatRow` holds one row of a flat tile (one that shows only unlit surfaces and background) in the film's own
// formats, so that rows which are alike are made only once.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newValues, Values } from "../../../base/kernel/arrays";
import { Film, packShare } from "../../../film/kernel/film";
import { packGuides } from "../../../film/kernel/guides";
import { Plane } from "../../../film/kernel/plane";
import { allW, minLanes, minus, plus, splat, times, withW, wOf, zero } from "../../../math/kernel/vector";
import { filteredGuides } from "../film-tile";
import { Frame } from "../frame";
import { isShared, TILE_SIDE } from "../tile-order";

const CACHE_LINE: usize = 64;

/** Columns count from the tile's left side. Column -1 lies just outside it, where the pixel filter also writes. */
@unmanaged
export class FlatRow {
  colors: Values<v128>;
  guides: Values<v128>;
  exactShares: Values<u8>;
  unlitShares: Values<u8>;
  /** The columns from `first` up to `end` lie in the picture. */
  first: i32;
  end: i32;
  /**
   * `prefetch` reads bytes only to load them into the CPU's cache. It stores them here so the compiler keeps the reads.
   */
  private fetched: u8;

  /**
   * Sets column `x` to the premultiplied colour `surfaces` laid over the background. `share` is the part of the pixel's
   * filter weight, from 0 to 1, that lies in this tile. Neighbouring tiles add the rest.
   */
  set(frame: Frame, x: i32, surfaces: v128, backgroundColor: v128, share: f32): void {
    const background = frame.scene.background;
    const open = minus(splat(share), allW(surfaces));
    const behind = times(backgroundColor, open);
    // The colour is divided by the exposure's gain, so that it comes out unchanged once the film is exposed.
    const color = times(surfaces, splat(1 / frame.gain));
    this.colors.set(x, background.transparent ? withW(color, wOf(surfaces)) : withW(plus(color, behind), share));
    this.guides.set(x, v128.and(packGuides(plus(surfaces, minLanes(behind, open)), zero()), filteredGuides()));
    const unlit = packShare(wOf(surfaces));
    this.unlitShares.set(x, unlit);
    this.exactShares.set(x, background.isExact && !background.transparent ? packShare(share) : unlit);
  }

  /** Gives a pixel the values of the one before it. */
  repeat(x: i32): void {
    this.colors.set(x, this.colors.get(x - 1));
    this.guides.set(x, this.guides.get(x - 1));
    this.exactShares.set(x, this.exactShares.get(x - 1));
    this.unlitShares.set(x, this.unlitShares.get(x - 1));
  }

  /**
   * Reads each cache line that `write` will add to. A tile's rows lie far apart in memory, and the processor fetches
   * them all at once only if nothing comes between the reads.
   */
  prefetch(film: Film, left: i32, y: i32): void {
    const first = left + this.first;
    const last = left + this.end - 1;
    let fetched = touch<v128>(film.color, first, last, y) | touch<v128>(film.guides, first, last, y);
    fetched |= touch<u8>(film.exactShare, first, last, y) | touch<u8>(film.unlitShare, first, last, y);
    this.fetched |= fetched;
  }

  /**
   * Writes this row to row `y` of the film. `shared` marks the columns to which an earlier tile has already written.
   * The values are added to the film in those columns, and overwrite it in the others.
   */
  write(film: Film, left: i32, y: i32, shared: i32): void {
    const colors = film.color.row(y).from(left);
    const guides = film.guides.row(y).from(left);
    const ownColors = this.colors;
    const ownGuides = this.guides;
    for (let x = this.first, end = this.end; x < end; x++) {
      if (isShared(shared, x)) {
        colors.set(x, plus(ownColors.get(x), colors.get(x)));
        guides.set(x, i16x8.add_sat_s(ownGuides.get(x), guides.get(x)));
      } else {
        colors.set(x, ownColors.get(x));
        guides.set(x, ownGuides.get(x));
      }
    }
    this.writeShares(this.exactShares, film.exactShare, left, y, shared);
    this.writeShares(this.unlitShares, film.unlitShare, left, y, shared);
  }

  private writeShares(own: Values<u8>, plane: Plane<u8>, left: i32, y: i32, shared: i32): void {
    if (!exists(plane)) return;
    const shares = plane.row(y).from(left);
    for (let x = this.first, end = this.end; x < end; x++) {
      shares.set(x, isShared(shared, x) ? <u8>min(<i32>own.get(x) + <i32>shares.get(x), 255) : own.get(x));
    }
  }
}

export function newFlatRow(arena: Arena): FlatRow {
  const row = create<FlatRow>(arena);
  row.colors = newValues<v128>(arena, TILE_SIDE + 2).from(1);
  row.guides = newValues<v128>(arena, TILE_SIDE + 2).from(1);
  row.exactShares = newValues<u8>(arena, TILE_SIDE + 2).from(1);
  row.unlitShares = newValues<u8>(arena, TILE_SIDE + 2).from(1);
  return row;
}

function touch<T>(plane: Plane<T>, first: i32, last: i32, y: i32): u8 {
  if (!exists(plane)) return 0;
  const end = changetype<usize>(plane.row(y).from(last));
  let bytes = load<u8>(end);
  for (let at = changetype<usize>(plane.row(y).from(first)); at < end; at += CACHE_LINE) bytes |= load<u8>(at);
  return bytes;
}
