// Where a film is cut depends only on the frames nearby, so that an edit leaves the other segments as they were.
import type { PictureSpec } from "./video-spec.js";

/** A run of frames that is encoded by itself. */
export interface Segment {
  first: number;
  count: number;
}

/** Each segment starts with a key frame, so shorter ones make a larger file, and longer ones a slower edit. */
const LONGEST_MOVING = 120;
/** A hold is encoded as one frame, so its segments are as long as players like key frames to be apart. */
const LONGEST_HOLD = 240;
/** A shorter pause is not worth two more key frames. */
const SHORTEST_HOLD = 24;
const SEGMENT_BYTES = 128 * 2 ** 20;
/** For a very noisy picture. */
const BYTES_PER_PIXEL = { mp4: 0.25, webm: 0.25, mov: 3 };

/**
 * Cuts a film into segments, in order. `fingerprints[i]` names the pixels of frame i, and `clock[i]` is that frame's
 * number in its own scene. Segments with equal lists of fingerprints have the same bytes.
 */
export function cutSegments(fingerprints: readonly string[], clock: readonly number[], spec: PictureSpec): Segment[] {
  const total = fingerprints.length;
  if (total === 0) return [];
  if (spec.format === "gif") return [{ first: 0, count: total }];
  const frameBytes = spec.size[0] * spec.size[1] * BYTES_PER_PIXEL[spec.format];
  const longest = Math.max(3, Math.min(LONGEST_MOVING, Math.floor(SEGMENT_BYTES / frameBytes)));
  const starts: number[] = [];
  for (const { first, end, isHold } of spans(fingerprints, clock)) {
    const anchors = isHold ? [] : lowestNearby(fingerprints, first, end, Math.floor(longest / 3));
    [first, ...anchors].forEach((from, index) => {
      const to = anchors[index] ?? end;
      const parts = Math.ceil((to - from) / longest);
      const step = isHold ? LONGEST_HOLD : (to - from) / parts;
      // H.264 forbids two key frames in a row with one number, so a frame stands alone only where it must.
      for (let part = 0; part === 0 || from + part * step < to - 1; part++) starts.push(from + Math.floor(part * step));
    });
  }
  return starts.map((first, index) => ({ first, count: (starts[index + 1] ?? total) - first }));
}

interface Span {
  first: number;
  end: number;
  isHold: boolean;
}

/** The holds of each scene, and the motion between them. */
function* spans(fingerprints: readonly string[], clock: readonly number[]): Generator<Span> {
  const startsScene = (frame: number): boolean => frame === fingerprints.length || clock[frame] <= clock[frame - 1];
  let done = 0;
  for (let first = 0, end = 1; first < fingerprints.length; first = end++) {
    while (!startsScene(end) && fingerprints[end] === fingerprints[first]) end++;
    if (end - first >= SHORTEST_HOLD) {
      // A single frame before a hold takes the hold's first for company.
      const start = first - done === 1 ? first + 1 : first;
      if (start > done) yield { first: done, end: start, isHold: false };
      yield { first: start, end, isHold: true };
      done = end;
    } else if (startsScene(end)) {
      yield { first: done, end, isHold: false };
      done = end;
    }
  }
}

/** The frames whose hash is lower than all others within `reach`. They move with the content, wherever it is put. */
function lowestNearby(fingerprints: readonly string[], first: number, end: number, reach: number): number[] {
  const hashes = Uint32Array.from(fingerprints.slice(first, end), hash);
  const found: number[] = [];
  for (let at = reach + 1; at < hashes.length - reach; at++) {
    let apart = 1;
    while (apart <= reach && hashes[at] < hashes[at - apart] && hashes[at] < hashes[at + apart]) apart++;
    if (apart > reach) found.push(first + at);
  }
  return found;
}

/** Scatters names that count up, too. */
function hash(text: string): number {
  let state = 0;
  for (let index = 0; index < text.length; index++) {
    state = Math.imul(state ^ text.charCodeAt(index), 0x9e3779b1);
    state ^= state >>> 15;
  }
  return Math.imul(state, 0x85ebca6b) >>> 0;
}
