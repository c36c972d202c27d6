// V8 does not count a shared WebAssembly memory as garbage worth collecting, so a program that renders in a loop would
// pile up gigabytes of dead ones. They are used again instead.

/** In pages of 64 KiB, as scripts/compile-kernel.ts declares them. The kernel's static data lies in the initial ones. */
const PAGES = { initial: 16, maximum: 65_536 };
const PAGE_BYTES = 65_536;

/** Held weakly, so that a program that has finished rendering gets its memory back. */
const spares: WeakRef<WebAssembly.Memory>[] = [];
let tracked: WebAssembly.Memory[] | undefined;

export function takeMemory(): WebAssembly.Memory {
  let memory: WebAssembly.Memory | undefined;
  while (!memory && spares.length > 0) memory = spares.pop()?.deref();
  // The heap needs no wiping, as its allocator starts afresh and never promised zeros.
  if (memory) new Uint8Array(memory.buffer, 0, PAGES.initial * PAGE_BYTES).fill(0);
  memory ??= new WebAssembly.Memory({ ...PAGES, shared: true });
  tracked?.push(memory);
  return memory;
}

/**
 * Notes the memories that `start` takes before it returns. Call `recycle` only once their engines are closed and nothing
 * can touch them again, which rules out any that a caller's own object holds, and any whose work failed half way.
 */
export function trackingMemory<Started>(start: () => Started): { started: Started; recycle(): void } {
  const taken: WebAssembly.Memory[] = [];
  const outer = tracked;
  tracked = taken;
  try {
    return { started: start(), recycle: () => void spares.push(...taken.splice(0).map((each) => new WeakRef(each))) };
  } finally {
    outer?.push(...taken);
    tracked = outer;
  }
}

/** For work that makes its engine at once and closes it before it ends, with a result that points nowhere into it. */
export async function recyclingMemory<Result>(work: () => Promise<Result>): Promise<Result> {
  const { started, recycle } = trackingMemory(work);
  const result = await started;
  recycle();
  return result;
}
