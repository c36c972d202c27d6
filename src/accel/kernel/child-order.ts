// A `ChildOrder` holds tables of SIMD shuffles. One shuffle takes the children of a BVH node whose boxes a ray enters,
// and puts them in the order in which they are pushed on the ray's traversal stack.

import { Arena } from "../../base/kernel/arena";
import { after, newValues, Values } from "../../base/kernel/arrays";
import { SLACK_STEPS } from "./traversal";

@unmanaged
export class ChildOrder {
  /**
   * This holds `SLACK_STEPS`, the box test's allowance for rounding, in each lane. If it were a constant, the compiler
   * would build it anew for each node.
   */
  slack: v128;

  /**
   * Two tables of shuffles follow the record in memory. The shuffles in this table sort a BVH node's four children by
   * distance. The table's index has one bit for the outcome of comparing each of the six pairs of children.
   */
  get sorted(): Values<v128> {
    return changetype<Values<v128>>(after<ChildOrder>(this));
  }

  /**
   * This table's shuffles move the children that a ray enters to the first lanes. Its index has a bit set for each
   * child that the ray misses.
   */
  get packed(): Values<v128> {
    return this.sorted.from(64);
  }

  /** Returns the shuffle that sorts four signed keys, greatest first. */
  farthestFirst(keys: v128): v128 {
    const overNext = i32x4.bitmask(i32x4.gt_s(keys, v128.shuffle<i32>(keys, keys, 1, 2, 3, 0)));
    const overOpposite = i32x4.bitmask(i32x4.gt_s(keys, v128.shuffle<i32>(keys, keys, 2, 3, 2, 3)));
    return this.sorted.get(overNext + 16 * overOpposite);
  }
}

export function newChildOrder(arena: Arena): ChildOrder {
  const order = changetype<ChildOrder>(newValues<v128>(arena, 1 + 64 + 16));
  order.slack = i32x4.splat(SLACK_STEPS);
  for (let outcomes = 0; outcomes < 64; outcomes++) order.sorted.set(outcomes, highestFirst(winsOf(outcomes)));
  for (let missed = 0; missed < 16; missed++) {
    order.packed.set(
      missed,
      highestFirst(v128.and(i32x4(~missed, ~missed >> 1, ~missed >> 2, ~missed >> 3), i32x4.splat(1))),
    );
  }
  return order;
}

/**
 * Returns, for each of four sort keys, how many of the other three it is greater than. `outcomes` has a bit for each of
 * the six pairs of keys. Equal keys can give contradictory bits, which is harmless, as any order suits them.
 */
function winsOf(outcomes: i32): v128 {
  let wins = i32x4.splat(0);
  for (let pair = 0; pair < 6; pair++) {
    const other = pair < 4 ? pair + 1 : pair + 2;
    const winner = (((outcomes >> pair) & 1) !== 0 ? pair : other) & 3;
    wins = i32x4.sub(wins, i32x4.eq(i32x4.splat(winner), i32x4(0, 1, 2, 3)));
  }
  return wins;
}

/** Returns the shuffle that puts four scores, each from 0 to 3, in falling order. */
function highestFirst(scores: v128): v128 {
  let shuffle = i32x4.splat(0);
  for (let score = 3; score >= 0; score--) {
    for (let slots = i32x4.bitmask(i32x4.eq(scores, i32x4.splat(score))); slots !== 0; slots &= slots - 1) {
      shuffle = v128.shuffle<i32>(shuffle, i32x4.splat(0x03020100 + ctz(slots) * 0x04040404), 1, 2, 3, 4);
    }
  }
  return shuffle;
}
