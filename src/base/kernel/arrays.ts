// These arrays have no header and no bounds checks: the reference is the address of the first element.

import { Arena, allocate, reserve } from "./arena";

/** This is an array of numbers, vectors or references. */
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

/** This is an array of whole records, which lie side by side rather than being pointed to. */
@unmanaged
export class Records<T> {
  at(index: i32): T {
    return changetype<T>(changetype<usize>(this) + <usize>index * recordBytes<T>());
  }
}

/** This is an array of points with three floats each, as meshes hold them. */
@unmanaged
export class Points {
  /** Loads a point. Its fourth lane is whatever follows it in memory, and must be ignored. */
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

/** Allocates an array that is not zeroed, so that room for the worst case costs nothing until it is used. */
export function reserveValues<T>(arena: Arena, count: i32): Values<T> {
  return changetype<Values<T>>(reserve(arena, <usize>count * sizeof<T>()));
}

/** Allocates an array of records that is not zeroed. */
export function reserveRecords<T>(arena: Arena, count: i32): Records<T> {
  return changetype<Records<T>>(reserve(arena, <usize>count * recordBytes<T>()));
}

export function recordBytes<T>(): usize {
  return (offsetof<T>() + 15) & ~15;
}

/**
 * Returns the address just after a record. A second record that is stored there can be reached by adding a constant,
 * which is faster than loading a pointer to it.
 */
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

/** Whether a reference is not null (address 0). AssemblyScript's nullable types would cost a check at every use. */
export function exists<T>(reference: T): bool {
  return changetype<usize>(reference) !== 0;
}

export function none<T>(): T {
  return changetype<T>(0);
}
