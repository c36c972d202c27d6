import { Arena, allocate } from "./arena";

/** A list has a fixed capacity. Its items are references, which follow the count in memory. */
@unmanaged
export class List<T> {
  count: i32;

  at(index: i32): T {
    return load<T>(changetype<usize>(this) + index * sizeof<T>(), offsetof<List<T>>());
  }

  add(item: T): void {
    this.addIf(item, true);
  }

  /** Adds the item if it is wanted. It always writes the item, so that the processor has no branch to guess. */
  addIf(item: T, isWanted: bool): void {
    const count = this.count;
    store<T>(changetype<usize>(this) + count * sizeof<T>(), item, offsetof<List<T>>());
    this.count = count + <i32>isWanted;
  }

  /** Empties the list, and returns the count that it had. An old item can be read until a new one takes its index. */
  drain(): i32 {
    const count = this.count;
    this.count = 0;
    return count;
  }
}

export function newList<T>(arena: Arena, capacity: i32): List<T> {
  return changetype<List<T>>(allocate(arena, offsetof<List<T>>() + (capacity + 1) * sizeof<T>()));
}
