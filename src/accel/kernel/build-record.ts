import { Records } from "../../base/kernel/arrays";
import { maxLanes, minLanes, splat } from "../../math/kernel/vector";
import { Box, centerOf, clear, enclose, MovingBox } from "./box";

/** A build record holds the items that will become one subtree, and their joint bounds. */
@unmanaged
export class BuildRecord<B> extends MovingBox {
  centersLower: v128;
  centersUpper: v128;
  items: Records<B>;
  count: i32;
  /**
   * The bounds are valid between the times `from` and `to`. Such a time is a frame's index, plus the fraction of that
   * frame's shutter interval that has passed.
   */
  from: f32;
  to: f32;
  /** This is set once the builder finds that no split of the record is worth making. */
  isLeaf: bool;

  hold(items: Records<B>, count: i32, from: f32, to: f32): void {
    this.items = items;
    this.count = count;
    this.from = from;
    this.to = to;
    this.isLeaf = false;
    clear<B>(this);
    let centersLower = splat(Infinity);
    let centersUpper = splat(-Infinity);
    for (let i = 0; i < count; i++) {
      const item = changetype<Box>(items.at(i));
      enclose<B>(this, item);
      centersLower = minLanes(centersLower, centerOf<B>(item));
      centersUpper = maxLanes(centersUpper, centerOf<B>(item));
    }
    this.centersLower = centersLower;
    this.centersUpper = centersUpper;
  }

  /** Keeps the first `count` items and hands the rest to `second`. */
  divide(count: i32, second: BuildRecord<B>): void {
    second.hold(changetype<Records<B>>(this.items.at(count)), this.count - count, this.from, this.to);
    this.hold(this.items, count, this.from, this.to);
  }
}
