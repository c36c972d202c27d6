// Which entries leave a cache that is full.

export interface HeldEntry {
  name: string;
  bytes: number;
  /** When it was last written or asked for, in milliseconds. */
  usedAt: number;
}

export interface Room {
  bytes: number;
  entries: number;
}

/** Segments may take this share of the cache before any of them makes way for a picture. */
const SEGMENTS_SHARE = 0.5;

const isSegment = ({ name }: Pick<HeldEntry, "name">): boolean => name.endsWith(".segment");
export const bytesOf = (entries: readonly HeldEntry[]): number => entries.reduce((sum, { bytes }) => sum + bytes, 0);

/**
 * The entries that may go, in the order that they do, to make room for `newcomer` or else to shrink the cache. Pictures go
 * first, since they are large and a segment holds many. What a render has used `since` it began does not go for more of the
 * same kind: otherwise a film that is larger than the cache would push each entry out just before its next render needs it.
 */
export function evictionOrder(held: readonly HeldEntry[], room: Room, since: number, newcomer?: string): HeldEntry[] {
  const oldestFirst = held.toSorted((a, b) => a.usedAt - b.usedAt);
  const [pictures, segments] = [oldestFirst.filter((each) => !isSegment(each)), oldestFirst.filter(isSegment)];
  const isEarlier = ({ usedAt }: HeldEntry): boolean => usedAt < since;
  if (newcomer === undefined) return [...pictures, ...segments];
  if (isSegment({ name: newcomer })) return [...pictures, ...segments.filter(isEarlier)];
  let excess = bytesOf(segments) - SEGMENTS_SHARE * room.bytes;
  const spare = segments.filter(isEarlier).filter(({ bytes }) => {
    excess -= bytes;
    return excess + bytes > 0;
  });
  return [...pictures.filter(isEarlier), ...spare];
}

/** The first of `order` whose going leaves `held` within the room. Nothing if all of them would not be enough. */
export function victimsOf(held: Room, order: readonly HeldEntry[], room: Room): HeldEntry[] | undefined {
  let { bytes, entries } = held;
  for (let count = 0; ; count++) {
    if (bytes <= room.bytes && entries <= room.entries) return order.slice(0, count);
    if (count === order.length) return undefined;
    bytes -= order[count].bytes;
    entries--;
  }
}
