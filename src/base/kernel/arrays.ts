// Arrays with no header and no bounds: the reference is the address of the first element.

import { Arena, allocate } from "./arena";

/** Numbers, vectors or references, side by side. */
@unmanaged
export class Values<T> {
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  from(index: i32): Values<T> {
    return changetype<Values<T>>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }
}

/** Whole records, side by side. */
@unmanaged
export class Records<T> {
  at(index: i32): T {
    return changetype<T>(changetype<usize>(this) + <usize>index * recordBytes<T>());
  }
}

/** Three floats a point, as meshes hold them. */
@unmanaged
export class Points {
  /** The fourth lane is whatever follows the point. */
  get(index: i32): v128 {
    return v128.load(changetype<usize>(this) + <usize>index * 3 * sizeof<f32>());
  }
}

export function newValues<T>(arena: Arena, count: i32): Values<T> {
  return changetype<Values<T>>(allocate(arena, <usize>count * sizeof<T>()));
}

export function newRecords<T>(arena: Arena, count: i32): Records<T> {
  return changetype<Records<T>>(allocate(arena, <usize>count * recordBytes<T>()));
}

export function recordBytes<T>(): usize {
  return (offsetof<T>() + 15) & ~15;
}

/** The address after a record. A part that lies there is found with no load, which all that uses it would wait for. */
export function after<T>(record: T): usize {
  return changetype<usize>(record) + recordBytes<T>();
}

export function clearRecords<T>(records: Records<T>, count: i32): void {
  memory.fill(changetype<usize>(records), 0, <usize>count * recordBytes<T>());
}

export function copyRecord<T>(to: T, from: T): void {
  for (let offset: usize = 0; offset < recordBytes<T>(); offset += sizeof<v128>()) {
    v128.store(changetype<usize>(to) + offset, v128.load(changetype<usize>(from) + offset));
  }
}

/** Whether a reference was ever set. Nullable types would cost a check at every use. */
export function exists<T>(reference: T): bool {
  return changetype<usize>(reference) !== 0;
}

export function none<T>(): T {
  return changetype<T>(0);
}
