// A traversal is one ray's search of the BVH. There is a queue for each tag (kind of node or leaf), and a traversal
// waits in the queue for the kind that it visits next.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { DONE } from "./node";
import { Ray } from "./ray";
import { newTraversals, Traversal } from "./traversal";

export const STREAM_RAYS = 256;
const TAGS = 16;
/** Each queue is one cache line longer than needed, so that their starts do not all map to the same CPU cache set. */
const QUEUE_LENGTH = STREAM_RAYS + 16;

@unmanaged
export class Queues {
  /** These point to the start and the end of each queue. There is one queue for each tag (kind of BVH node or leaf). */
  starts: Values<Values<Traversal>>;
  ends: Values<Values<Traversal>>;
  /** This dummy traversal's next tag is always `DONE`. `enqueue` works in pairs, and pads an odd count with it. */
  spare: Traversal;

  of(tag: u32): Values<Traversal> {
    return this.starts.get(tag);
  }

  /**
   * Empties a queue, and gives the count that it had. Its entries stay in memory, so they may be passed to `enqueue`
   * again.
   */
  drain(tag: u32): i32 {
    const bytes = changetype<i32>(this.ends.get(tag)) - changetype<i32>(this.starts.get(tag));
    this.ends.set(tag, this.starts.get(tag));
    return bytes >> alignof<Traversal>();
  }

  /**
   * Puts each traversal in the queue for the kind of node that it visits next. It takes two per iteration, because each
   * iteration must wait to read the queues' end pointers, which the previous iteration wrote. `traversals` must have
   * room for `count` + 1.
   */
  enqueue(traversals: Values<Traversal>, count: i32): void {
    const ends = this.ends;
    traversals.set(count, this.spare);
    for (let i = 0; i < count; i += 2) {
      const first = traversals.get(i);
      const second = traversals.get(i + 1);
      const firstTag = first.nextTag();
      const secondTag = second.nextTag();
      const firstEnd = ends.get(firstTag);
      const secondEnd = ends.get(secondTag).from(<i32>(firstTag === secondTag));
      firstEnd.set(0, first);
      secondEnd.set(0, second);
      ends.set(firstTag, firstEnd.from(1));
      ends.set(secondTag, secondEnd.from(1));
    }
  }

  /** Returns the tag of the fullest queue. That is `DONE`, the highest tag, once all the queues are empty. */
  fullest(): u32 {
    this.drain(DONE);
    let most = i32x4.splat(0);
    let tags = i32x4(0, 1, 2, 3);
    for (let i = 0; i < TAGS / 4; i++) {
      const sizes = i32x4.sub(changetype<Values<v128>>(this.ends).get(i), changetype<Values<v128>>(this.starts).get(i));
      most = i32x4.max_s(most, v128.or(i32x4.shl(sizes, 4), tags));
      tags = i32x4.add(tags, i32x4.splat(4));
    }
    most = i32x4.max_s(most, v128.shuffle<i32>(most, most, 2, 3, 0, 1));
    return max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)) & (TAGS - 1);
  }
}

export function newQueues(arena: Arena): Queues {
  const queues = create<Queues>(arena);
  queues.starts = newValues<Values<Traversal>>(arena, TAGS);
  queues.ends = newValues<Values<Traversal>>(arena, TAGS);
  for (let tag = 0; tag < TAGS; tag++) {
    queues.starts.set(tag, newValues<Traversal>(arena, QUEUE_LENGTH));
    queues.drain(tag);
  }
  queues.spare = newTraversals(arena, 1).get(0);
  queues.spare.start(create<Ray>(arena), 0, i32x4.splat(DONE), 1);
  return queues;
}
