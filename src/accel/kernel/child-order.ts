// Puts the children that a ray enters in the order for its stack, with one shuffle from a table.

import { Arena } from "../../base/kernel/arena";
import { after, newValues, Values } from "../../base/kernel/arrays";
import { SLACK_STEPS } from "./traversal";

@unmanaged
export class ChildOrder {
  /** `SLACK_STEPS` in each lane. The compiler would build a constant anew for each node. */
  slack: v128;

  /** These tables follow it in memory. The first is by the outcomes of comparing each pair of children. */
  get sorted(): Values<v128> {
    return changetype<Values<v128>>(after<ChildOrder>(this));
  }

  /** By the children that are missed. */
  get packed(): Values<v128> {
    return this.sorted.from(64);
  }

  /** The shuffle that sorts signed keys, greatest first. */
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

/** How many others each slot is greater than. Equal keys can give outcomes that run in a circle, and any order suits those. */
function winsOf(outcomes: i32): v128 {
  let wins = i32x4.splat(0);
  for (let pair = 0; pair < 6; pair++) {
    const other = pair < 4 ? pair + 1 : pair + 2;
    const winner = (((outcomes >> pair) & 1) !== 0 ? pair : other) & 3;
    wins = i32x4.sub(wins, i32x4.eq(i32x4.splat(winner), i32x4(0, 1, 2, 3)));
  }
  return wins;
}

/** The shuffle that orders four scores from 0 to 3. */
function highestFirst(scores: v128): v128 {
  let shuffle = i32x4.splat(0);
  for (let score = 3; score >= 0; score--) {
    for (let slots = i32x4.bitmask(i32x4.eq(scores, i32x4.splat(score))); slots !== 0; slots &= slots - 1) {
      shuffle = v128.shuffle<i32>(shuffle, i32x4.splat(0x03020100 + ctz(slots) * 0x04040404), 1, 2, 3, 4);
    }
  }
  return shuffle;
}
