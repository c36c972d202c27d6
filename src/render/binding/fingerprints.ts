// Fingerprints and digests of a scene's numbers, by which an edit is noticed. They are part of the shot format.
import { createHash } from "node:crypto";
import { bandsOf, isLazyImage } from "../../scene/texels.js";

/** The length of a list of numbers, then two weighted sums of them. Unlike a digest, it can forgive rounding. */
export type Fingerprint = [size: number, sum: number, otherSum: number];

const TOLERANCE = 1e-6;
/** Irrational, so that no round number lies where rounding could go either way. */
const STEPS = 1e6 * Math.PI;

const arrayDigests = new WeakMap<object, string>();

export function fingerprintOf(lists: readonly ArrayLike<number>[]): Fingerprint {
  let [squares, sum, otherSum, state] = [0, 0, 0, 1];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0;
      squares += list[i] * list[i];
      sum += (list[i] * state) / 2 ** 31;
      otherSum += (list[i] * Math.imul(state ^ (state >>> 15), 0x2c1b3c6d)) / 2 ** 31;
    }
  }
  return [Math.sqrt(squares), sum, otherSum];
}

export function isSameFingerprint(a: Fingerprint, b: Fingerprint): boolean {
  return a.every((value, i) => Math.abs(value - b[i]) <= TOLERANCE * a[0]);
}

/** Of plain data, whatever the order of its fields. Numbers count to about 3e-7, and typed arrays by their bytes. */
export function digestOf(data: unknown): string {
  return hash([JSON.stringify(data, (_, value) => canonical(value))]);
}

function canonical(value: unknown): unknown {
  if (typeof value === "number") return Math.round(value * STEPS);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (isLazyImage(value)) {
    // The same as for any image, without bringing all its texels into memory.
    const data = arrayDigests.get(value) ?? hash(bandsOf(value));
    arrayDigests.set(value, data);
    return { data, height: value.height, width: value.width };
  }
  if (!ArrayBuffer.isView(value)) return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  const digest = arrayDigests.get(value) ?? hash([new Uint8Array(value.buffer, value.byteOffset, value.byteLength)]);
  arrayDigests.set(value, digest);
  return digest;
}

function hash(parts: Iterable<string | Uint8Array>): string {
  const sha = createHash("sha256");
  for (const part of parts) sha.update(part);
  return sha.digest("hex").slice(0, 16);
}
