// Traversals, each in the queue for the tag of its next step.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { DONE } from "./node";
import { Ray } from "./ray";
import { newTraversals, Traversal } from "./traversal";

export const STREAM_RAYS = 256;
const TAGS = 16;
/** A cache line more than they need, so that the queues' starts do not share a place in the cache. */
const QUEUE_LENGTH = STREAM_RAYS + 16;

@unmanaged
export class Queues {
  items: Values<Traversal>;
  counts: Values<i32>;
  /** It is always done, and makes up an odd number. */
  spare: Traversal;

  of(tag: u32): Values<Traversal> {
    return this.items.from(tag * QUEUE_LENGTH);
  }

  /** Empties a queue, and gives the count that it had. Its traversals may then be put back with `enqueue`. */
  drain(tag: u32): i32 {
    const count = this.counts.get(tag);
    this.counts.set(tag, 0);
    return count;
  }

  /** Two at a time, since each must wait for the counts that those before it leave. `traversals` has room for one more. */
  enqueue(traversals: Values<Traversal>, count: i32): void {
    const items = this.items;
    const counts = this.counts;
    traversals.set(count, this.spare);
    for (let i = 0; i < count; i += 2) {
      const first = traversals.get(i);
      const second = traversals.get(i + 1);
      const firstTag = first.nextTag();
      const secondTag = second.nextTag();
      const firstPlace = counts.get(firstTag);
      const secondPlace = counts.get(secondTag) + <i32>(firstTag === secondTag);
      items.set(firstTag * QUEUE_LENGTH + firstPlace, first);
      items.set(secondTag * QUEUE_LENGTH + secondPlace, second);
      counts.set(firstTag, firstPlace + 1);
      counts.set(secondTag, secondPlace + 1);
    }
  }

  /** Its tag. That is `DONE`, the highest, once all the others are empty. */
  fullest(): u32 {
    this.drain(DONE);
    const counts = changetype<Values<v128>>(this.counts);
    let most = i32x4.splat(0);
    for (let i = 0; i < TAGS / 4; i++) {
      most = i32x4.max_s(most, v128.or(i32x4.shl(counts.get(i), 4), i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(4 * i))));
    }
    most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
    return max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)) & (TAGS - 1);
  }
}

export function newQueues(arena: Arena): Queues {
  const queues = create<Queues>(arena);
  queues.items = newValues<Traversal>(arena, TAGS * QUEUE_LENGTH);
  queues.counts = newValues<i32>(arena, TAGS);
  queues.spare = newTraversals(arena, 1).get(0);
  queues.spare.start(create<Ray>(arena), 0, i32x4.splat(DONE), 1);
  return queues;
}
