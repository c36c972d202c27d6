// A sweep paints one instant of a tile, by moving a scanline down it, after Bentley and Ottmann, "Algorithms for
// Reporting and Counting Geometric Intersections" (1979). Edges are grouped in chains that only rise or only fall. The
// colours on the scanline change only at an event: a y where chains start or end, or where two of them cross.
import { Arena, create } from "../../base/kernel/arena";
import { reserveValues, Values } from "../../base/kernel/arrays";
import { fastMin, zero } from "../../math/kernel/vector";
import { Chain, findCrossing, NEVER, sortChains } from "./chain";
import { TILE_HEIGHT } from "./grid";
import { Instant } from "./instant";
import { newScanline, Scanline } from "./scanline";

/**
 * n edges can cross about n² times, as in text less than a pixel high. So after this many events (edges starting,
 * ending or crossing) in a row of pixels, the rest of the row is only sampled, on lines `SAMPLE_SPACING` pixels apart.
 */
const MOST_EVENTS = 512;
const SAMPLE_SPACING: f32 = 1.0 / 32;
const NO_FILL = -1;
const MANY_FILLS = -2;

@unmanaged
export class Sweep {
  line: Scanline;
  /** These are the chains of edges that start below the tile's top side, sorted by the y at which they start. */
  waiting: Values<Chain>;
  waitingCount: i32;
  /** This counts the chains of `waiting` that the scanline has already reached. */
  started: i32;
  rowBottom: f32;
  eventsLeft: i32;
  /**
   * `exchangeChains` removes and inserts chains of edges on the scanline. These count the chains that lie left of all
   * those changes, and the chains that lie right of them all.
   */
  keptBefore: i32;
  keptAfter: i32;
  /**
   * `changedFill` is the index of the shape whose chains `exchangeChains` removed or inserted. It is `NO_FILL` if there
   * were none, and `MANY_FILLS` if they belong to several shapes. `turns` sums those chains' changes to the winding.
   */
  changedFill: i32;
  turns: i32;

  /** Paints the tile's shapes as they are at one instant, and adds the result, times `weight`, to `line.cells`. */
  paint(instant: Instant, weight: f32): void {
    const line = this.line;
    line.start(instant, weight);
    this.waitingCount = 0;
    this.started = 0;
    for (let i = 0; i < instant.chainCount; i++) {
      const chain = instant.chains.at(i);
      chain.contrast = zero();
      chain.painted = 0;
      chain.key = chain.top;
      if (chain.top <= 0) line.chains.set(line.count++, chain);
      else this.waiting.set(this.waitingCount++, chain);
    }
    sortChains(this.waiting, this.waitingCount);
    this.rebuildAt(0);
    for (; line.row < TILE_HEIGHT; line.row++) {
      this.rowBottom = <f32>(line.row + 1);
      if (line.count > 0 || this.nextStart() < this.rowBottom) this.paintRow();
      else line.descend(this.rowBottom);
    }
  }

  private paintRow(): void {
    const line = this.line;
    for (let i = 0; i < line.count; i++) line.chains.get(i).enterRow(this.rowBottom);
    this.findEvents(0, line.count);
    for (this.eventsLeft = MOST_EVENTS; this.eventsLeft > 0; this.eventsLeft--) {
      // These y values are never negative, so their bits compare correctly as integers, and that needs no branch.
      let first = reinterpret<i32>(fastMin(this.nextStart(), this.rowBottom));
      let index = -1;
      for (let i = 0, chains = line.chains, count = line.count; i < count; i++) {
        const event = reinterpret<i32>(chains.get(i).nextEvent);
        index = select<i32>(i, index, first > event);
        first = min(first, event);
      }
      const y = reinterpret<f32>(first);
      line.descend(y);
      if (y === this.rowBottom) break;
      if (index >= 0 && line.chains.get(index).bottom > y) {
        line.swap(index);
        this.findEvents(index - 1, index + 2);
      } else this.exchangeChains();
    }
    line.paintAll();
    if (line.y < this.rowBottom) this.sampleRestOfRow();
  }

  private nextStart(): f32 {
    return this.started < this.waitingCount ? this.waiting.get(this.started).top : NEVER;
  }

  /**
   * Sets `nextEvent`, the y at which a chain of edges ends or crosses the next, for the scanline's chains from index
   * `first` up to `end`. Indices out of range are skipped.
   */
  private findEvents(first: i32, end: i32): void {
    const line = this.line;
    for (let i = max(first, 0); i < min(end, line.count); i++) {
      const chain = line.chains.get(i);
      const mayCross = i + 1 < line.count && chain.right > line.chains.get(i + 1).left;
      const crossing = mayCross ? findCrossing(chain, line.chains.get(i + 1), line.y, this.rowBottom) : NEVER;
      chain.nextEvent = fastMin(chain.bottom, crossing);
    }
  }

  /** Removes from the scanline the chains of edges that end at its y, and inserts those that start there. */
  private exchangeChains(): void {
    const line = this.line;
    const chains = line.chains;
    this.keptBefore = line.count;
    this.keptAfter = line.count;
    this.changedFill = NO_FILL;
    this.turns = 0;
    let count = 0;
    for (let i = 0; i < line.count; i++) {
      const chain = chains.get(i);
      if (chain.bottom > line.y) chains.set(count++, chain);
      else {
        line.paint(chain);
        this.noteChange(chain.fill, -chain.stride, count, line.count - 1 - i);
      }
    }
    for (line.count = count; this.nextStart() <= line.y; line.count++) {
      // Returning here leaves the scanline half updated. That is safe, since `sampleRestOfRow` then rebuilds it.
      if (--this.eventsLeft <= 0) return;
      const chain = this.waiting.get(this.started++);
      const index = this.placeFor(chain);
      this.noteChange(chain.fill, chain.stride, index, line.count - index);
      for (let i = line.count; i > index; i--) chains.set(i, chains.get(i - 1));
      chains.set(index, chain);
      chain.enterRow(this.rowBottom);
    }
    // If the removed and inserted chains all belong to one shape, and their windings cancel, then no colour changes to
    // the right of the last of them.
    const end = this.changedFill !== MANY_FILLS && this.turns === 0 ? line.count - this.keptAfter : line.count;
    line.recolor(this.keptBefore, end);
    this.findEvents(this.keptBefore - 1, line.count - this.keptAfter);
  }

  /**
   * Notes that a chain of edges is about to be inserted or removed, with `before` chains on its left and `after` on its
   * right. It changes the winding of shape number `fill` by `turn`.
   */
  private noteChange(fill: i32, turn: i32, before: i32, after: i32): void {
    this.line.moveProbe(min(this.line.probed, before));
    this.keptBefore = min(this.keptBefore, before);
    this.keptAfter = min(this.keptAfter, after);
    this.changedFill = this.changedFill === NO_FILL || this.changedFill === fill ? fill : MANY_FILLS;
    this.turns += turn;
  }

  /**
   * Returns the index at which to insert a chain of edges that starts on the scanline. If rounding or a tie makes that
   * wrong, `findEvents` reports a crossing at the same y, and the chains are swapped.
   */
  private placeFor(chain: Chain): i32 {
    const line = this.line;
    const start = chain.firstInRow;
    const goesRight = chain.below(start).x > start.x;
    let index = 0;
    for (; index < line.count; index++) {
      const other = line.chains.get(index);
      if (other.right < start.x) continue;
      const x = other.xAt(line.y);
      if (x > start.x || (x === start.x && !goesRight)) break;
    }
    return index;
  }

  private sampleRestOfRow(): void {
    const line = this.line;
    line.isSampled = true;
    while (line.y < this.rowBottom) {
      const bottom = (Mathf.floor(line.y / SAMPLE_SPACING) + 1) * SAMPLE_SPACING;
      this.rebuildAt((line.y + bottom) * 0.5);
      line.descend(bottom);
      line.paintAll();
    }
    line.isSampled = false;
    this.rebuildAt(this.rowBottom);
  }

  /** Rebuilds the scanline's chains of edges and their colours for `y`. Its present chains must already be painted. */
  private rebuildAt(y: f32): void {
    const line = this.line;
    line.moveProbe(0);
    while (this.nextStart() <= y) line.chains.set(line.count++, this.waiting.get(this.started++));
    let count = 0;
    for (let i = 0; i < line.count; i++) {
      const chain = line.chains.get(i);
      if (chain.bottom <= y) continue;
      chain.firstInRow = chain.edgeAt(y);
      chain.lastInRow = chain.firstInRow;
      chain.x = chain.xOn(chain.firstInRow, y);
      chain.key = chain.x;
      line.chains.set(count++, chain);
    }
    line.count = count;
    sortChains(line.chains, count);
    line.recolor(0, count);
  }
}

export function newSweep(arena: Arena, mostMarks: i32, mostChains: i32): Sweep {
  const sweep = create<Sweep>(arena);
  sweep.line = newScanline(arena, mostMarks, mostChains);
  sweep.waiting = reserveValues<Chain>(arena, mostChains);
  return sweep;
}
