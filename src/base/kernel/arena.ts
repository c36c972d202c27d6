// An arena is memory for things that are freed together. Only the main thread may allocate, as the heap has no lock.

/**
 * This is the address of a record whose type varies. The kernel's generated TypeScript types refuse a plain number for
 * an `Address`, though they accept one for a `usize`.
 */
export type Address = usize;

const CHUNK_BYTES: usize = 1 << 18;
const CACHE_LINE: usize = 64;
const VECTOR_BYTES: usize = 16;

@unmanaged
class Chunk {
  previous: usize = 0;
}

@unmanaged
export class Arena {
  lastChunk: usize = 0;
  next: usize = 0;
  end: usize = 0;
  bytesUsed: usize = 0;
  /** These bound the free part of the chunk that `allocateApart` is filling. */
  nextApart: usize = 0;
  endApart: usize = 0;
}

export function newArena(): Arena {
  return new Arena();
}

export function freeArena(arena: Arena): void {
  let chunk = arena.lastChunk;
  while (chunk !== 0) {
    const previous = changetype<Chunk>(chunk).previous;
    heap.free(chunk);
    chunk = previous;
  }
  heap.free(changetype<usize>(arena));
}

export function arenaBytes(arena: Arena): usize {
  return arena.bytesUsed;
}

/** Allocates zeroed memory. If `bytes` is a multiple of a cache line's size, the memory starts on a cache line. */
export function allocate(arena: Arena, bytes: usize): usize {
  const address = reserve(arena, bytes);
  memory.fill(address, 0, bytes);
  return address;
}

/** Allocates as `allocate` does, but does not zero the memory, so pages that are never written cost nothing. */
export function reserve(arena: Arena, bytes: usize): usize {
  arena.bytesUsed += bytes;
  if (bytes > CHUNK_BYTES / 4) return addChunk(arena, bytes);
  let address = alignUp(arena.next, bytes % CACHE_LINE === 0 ? CACHE_LINE : VECTOR_BYTES);
  if (address + bytes >= arena.end) {
    address = addChunk(arena, CHUNK_BYTES);
    arena.end = address + CHUNK_BYTES;
  }
  arena.next = address + bytes;
  return address;
}

/**
 * Allocates whole zeroed cache lines from chunks that `allocate` does not use. The BVH's nodes are allocated here,
 * because they are read most often and so should lie together on few memory pages.
 */
export function allocateApart(arena: Arena, bytes: usize): usize {
  if (arena.nextApart + bytes > arena.endApart) {
    arena.nextApart = addChunk(arena, CHUNK_BYTES);
    arena.endApart = arena.nextApart + CHUNK_BYTES;
  }
  const address = arena.nextApart;
  arena.nextApart += bytes;
  arena.bytesUsed += bytes;
  memory.fill(address, 0, bytes);
  return address;
}

/** Allocates a zeroed record. Its class's field initialisers do not run. */
export function create<T>(arena: Arena): T {
  return changetype<T>(allocate(arena, offsetof<T>()));
}

function addChunk(arena: Arena, bytes: usize): usize {
  // The four extra cache lines keep reads just past the last allocation inside the chunk, such as a 16-byte vector load
  // from an array's last element.
  const chunk = heap.alloc(offsetof<Chunk>() + CACHE_LINE + bytes + 4 * CACHE_LINE);
  changetype<Chunk>(chunk).previous = arena.lastChunk;
  arena.lastChunk = chunk;
  return alignUp(chunk + offsetof<Chunk>(), CACHE_LINE);
}

function alignUp(address: usize, alignment: usize): usize {
  return (address + alignment - 1) & ~(alignment - 1);
}
