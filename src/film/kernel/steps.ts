// All threads work through a film's list of steps together, a band of rows at a time.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";

/** A band is this many rows, which is few enough that the threads finish a step at nearly the same time. */
const BAND_ROWS = 4;

// A thread that asks for a band or a tile gets one of these answers. `BLOCKED` means that it must wait for another.
export const NONE_LEFT = 0;
export const CALL_AGAIN = 1;
export const BLOCKED = 2;

export const SCRATCH_BYTES = 40960;
/** The address of this thread's scratch memory can be a global, because each thread has its own globals. */
let scratch: usize = 0;

/** Returns this thread's scratch memory, which a step may use while it does one row. */
export function bandScratch(): usize {
  return scratch;
}

@unmanaged
class Step {
  /** This is the index of a function that takes `job` and a row's number. */
  doRow: u32;
  job: usize;
  firstRow: i32;
  endRow: i32;
  /** This numbers the step's first band of rows. Bands are numbered through the whole list of steps. */
  firstBand: i32;
  next: Step;
}

@unmanaged
export class StepList {
  last: Step;
  /** This is a step that some thread has started. The search for the next band's step begins here. */
  reached: Step;
  bandCount: i32;
  taken: i32;
  finished: i32;
  isAbandoned: i32;

  /** Calls `doRow` for each row from `firstRow` up to `endRow`, in any order, once all earlier steps are finished. */
  add<Job>(arena: Arena, doRow: (job: Job, y: i32) => void, job: Job, firstRow: i32, endRow: i32): void {
    const step = create<Step>(arena);
    step.doRow = doRow.index;
    step.job = changetype<usize>(job);
    step.firstRow = firstRow;
    step.endRow = endRow;
    step.firstBand = this.bandCount;
    this.bandCount += (endRow - firstRow + BAND_ROWS - 1) / BAND_ROWS;
    if (exists(this.last)) this.last.next = step;
    else this.reached = step;
    this.last = step;
  }
}

export function newStepList(arena: Arena): StepList {
  return create<StepList>(arena);
}

/**
 * Takes one band of rows and runs its step on it, unless an earlier step is still under way on another thread. It
 * leaves the waiting to its caller, because `atomic.wait` can let a thread through too soon in the code that Node 20
 * first compiles.
 */
export function runNextBand(list: StepList, threadScratch: usize): i32 {
  scratch = threadScratch;
  const at = changetype<usize>(list);
  // The step is loaded before the band's number, so that the step is never past that band.
  let step = changetype<Step>(atomic.load<usize>(at, offsetof<StepList>("reached")));
  const band = atomic.load<i32>(at, offsetof<StepList>("taken"));
  if (band >= list.bandCount) return NONE_LEFT;
  while (exists(step.next) && step.next.firstBand <= band) step = step.next;
  if (atomic.load<i32>(at, offsetof<StepList>("finished")) < step.firstBand) return BLOCKED;
  if (atomic.cmpxchg<i32>(at, band, band + 1, offsetof<StepList>("taken")) !== band) return CALL_AGAIN;
  if (band === step.firstBand) atomic.store<usize>(at, changetype<usize>(step), offsetof<StepList>("reached"));

  if (atomic.load<i32>(at, offsetof<StepList>("isAbandoned")) === 0) {
    const first = step.firstRow + (band - step.firstBand) * BAND_ROWS;
    for (let y = first; y < min(first + BAND_ROWS, step.endRow); y++) call_indirect<void>(step.doRow, step.job, y);
  }
  atomic.add<i32>(at, 1, offsetof<StepList>("finished"));
  return CALL_AGAIN;
}

/** Cancels the list: threads finish the bands that they hold, and pass over the rest. */
export function abandonSteps(list: StepList): void {
  atomic.store<i32>(changetype<usize>(list), 1, offsetof<StepList>("isAbandoned"));
}
