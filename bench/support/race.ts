import { median } from "./report.js";

const ROUNDS = 15;

/** Milliseconds a call. The contestants take turns, so that a busy machine slows all alike. */
export function race(contestants: ((time: number) => unknown)[]): number[] {
  const results = contestants.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, pose] of contestants.entries()) {
      for (let frame = 0; frame < 8; frame++) {
        const start = performance.now();
        pose((8 * round + frame) / 24);
        if (round >= 3) results[i].push(performance.now() - start);
      }
    }
  }
  return results.map(median);
}
