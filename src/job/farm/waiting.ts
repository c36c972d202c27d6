import { setTimeout as sleep } from "node:timers/promises";

/** Stops waiting on an abort, or after `limitMs`. A command to an absent Redis would wait for ever. */
export function unlessAborted<Value>(promise: Promise<Value>, signal?: AbortSignal, limitMs?: number): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = limitMs && setTimeout(() => fail(new Error(`no answer in ${limitMs / 1000} s`)), limitMs);
    const abort = (): void => fail(signal?.reason);
    function cleanUp(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
    function fail(error: unknown): void {
      cleanUp();
      reject(error);
    }
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    promise.then((value) => {
      cleanUp();
      resolve(value);
    }, fail);
  });
}

/** Asks again and again until there is an answer. */
export async function poll<Value>(
  ask: () => Promise<Value | null | undefined>,
  intervalMs: number,
  signal: AbortSignal,
): Promise<Value> {
  for (;;) {
    signal.throwIfAborted();
    const answer = await unlessAborted(ask(), signal);
    if (answer !== null && answer !== undefined) return answer;
    await unlessAborted(sleep(intervalMs), signal);
  }
}

/** Cleaning up may not hold up an exit. What it misses, the next client of the farm deletes. */
export async function bestEffort(cleanup: Promise<unknown>): Promise<void> {
  await unlessAborted(cleanup, undefined, 3000).catch(() => {});
}
