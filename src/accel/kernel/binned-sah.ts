// This is the binned surface area heuristic, or SAH (Wald, "On fast Construction of SAH-based Bounding Volume
// Hierarchies", 2007). A subtree's estimated cost is its box's surface area times the number of leaves its items need.

import { Arena, create } from "../../base/kernel/arena";
import { newRecords, newValues, Records, recordBytes, Values } from "../../base/kernel/arrays";
import { maxLanes, minus, over, plus, splat, times } from "../../math/kernel/vector";
import { areaOf, Box, centerOf, clear, enclose, MovingBox } from "./box";
import { BuildRecord } from "./build-record";

const MAX_BINS = 32;

/**
 * A `BinnedSah` finds the plane that divides a subtree's items (a `BuildRecord`) into the two groups of least estimated
 * cost, and partitions the items by it. The same `BinnedSah` is reused for a whole tree.
 */
@unmanaged
export class BinnedSah<B> {
  binScale: v128;
  bins: Records<MovingBox>;
  counts: Values<i32>;
  costsAbove: Values<f32>;
  swept: MovingBox;
  /** A leaf holds up to 2 ** leafShift items. */
  leafShift: i32;
  axis: i32;
  firstBinAbove: i32;

  /**
   * Finds the best split, for `apply` to make, and returns its cost. The cost is infinite if all the items' boxes have
   * the same centre.
   */
  choose(record: BuildRecord<B>): f32 {
    const binCount = min(MAX_BINS, 4 + (record.count >> 2));
    const extent = maxLanes(minus(record.centersUpper, record.centersLower), splat(1e-30));
    this.binScale = over(splat(<f32>binCount - 1.001), extent);
    this.fillBins(record, binCount);
    let best: f32 = Infinity;
    this.axis = -1;
    for (let axis = 0; axis < 3; axis++) best = this.sweep(axis, binCount, record.count, best);
    return best;
  }

  apply(record: BuildRecord<B>, second: BuildRecord<B>): void {
    if (this.axis < 0) {
      record.divide(record.count >> 1, second);
      return;
    }
    const boundary = i32x4.splat(this.firstBinAbove);
    let below = 0;
    // Every item is swapped, whichever side it belongs on. That is cheaper than a branch that cannot be guessed.
    for (let i = 0; i < record.count; i++) {
      const item = changetype<Box>(record.items.at(i));
      const isBelow = (i32x4.bitmask(i32x4.lt_s(this.binsOf(record, item), boundary)) >> this.axis) & 1;
      swap<B>(record.items.at(i), record.items.at(below));
      below += isBelow;
    }
    record.divide(below, second);
  }

  /** Returns the item's bin on each axis. Adding 2²³ rounds a float, and leaves the integer in its low bits. */
  private binsOf(record: BuildRecord<B>, item: Box): v128 {
    const place = times(minus(centerOf<B>(item), record.centersLower), this.binScale);
    return v128.and(plus(place, splat(8388608)), i32x4.splat(MAX_BINS - 1));
  }

  private fillBins(record: BuildRecord<B>, binCount: i32): void {
    for (let axis = 0; axis < 3; axis++) {
      for (let bin = axis * MAX_BINS; bin < axis * MAX_BINS + binCount; bin++) {
        clear<B>(this.bins.at(bin));
        this.counts.set(bin, 0);
      }
    }
    for (let i = 0; i < record.count; i++) {
      const item = changetype<Box>(record.items.at(i));
      const bins = this.binsOf(record, item);
      this.addToBin(i32x4.extract_lane(bins, 0), item);
      this.addToBin(i32x4.extract_lane(bins, 1) + MAX_BINS, item);
      this.addToBin(i32x4.extract_lane(bins, 2) + 2 * MAX_BINS, item);
    }
  }

  private addToBin(bin: i32, item: Box): void {
    enclose<B>(this.bins.at(bin), item);
    this.counts.set(bin, this.counts.get(bin) + 1);
  }

  private sweep(axis: i32, binCount: i32, total: i32, best: f32): f32 {
    const first = axis * MAX_BINS;
    let count = 0;
    clear<B>(this.swept);
    for (let bin = binCount - 1; bin > 0; bin--) {
      enclose<B>(this.swept, this.bins.at(first + bin));
      count += this.counts.get(first + bin);
      this.costsAbove.set(bin, this.sweptCost(count));
    }
    count = 0;
    clear<B>(this.swept);
    for (let bin = 1; bin < binCount; bin++) {
      enclose<B>(this.swept, this.bins.at(first + bin - 1));
      count += this.counts.get(first + bin - 1);
      const cost = this.sweptCost(count) + this.costsAbove.get(bin);
      if (cost < best && count > 0 && count < total) {
        best = cost;
        this.axis = axis;
        this.firstBinAbove = bin;
      }
    }
    return best;
  }

  private sweptCost(count: i32): f32 {
    return areaOf<B>(this.swept) * <f32>(((count - 1) >> this.leafShift) + 1);
  }
}

export function newBinnedSah<B>(arena: Arena, leafSize: i32): BinnedSah<B> {
  const sah = create<BinnedSah<B>>(arena);
  sah.bins = newRecords<MovingBox>(arena, 3 * MAX_BINS);
  sah.counts = newValues<i32>(arena, 3 * MAX_BINS);
  sah.costsAbove = newValues<f32>(arena, MAX_BINS);
  sah.swept = create<MovingBox>(arena);
  sah.leafShift = ctz(leafSize);
  return sah;
}

function swap<B>(a: B, b: B): void {
  for (let offset: usize = 0; offset < recordBytes<B>(); offset += sizeof<v128>()) {
    const held = v128.load(changetype<usize>(a) + offset);
    v128.store(changetype<usize>(a) + offset, v128.load(changetype<usize>(b) + offset));
    v128.store(changetype<usize>(b) + offset, held);
  }
}
