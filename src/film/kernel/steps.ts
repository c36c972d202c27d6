// A step is one pass over the rows of an image, such as tone mapping. All threads work through a list of steps in
// order, and each thread takes a band (a few adjacent rows) of the current step at a time.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";

/** A band is this many rows, which is few enough that the threads finish a step at nearly the same time. */
const BAND_ROWS = 4;

// A function that takes one unit of work for a thread (a band of rows, or a tile of pixels) returns one of these.
// `BLOCKED` means that work is left, but cannot start until another thread finishes its own.
export const NONE_LEFT = 0;
export const CALL_AGAIN = 1;
export const BLOCKED = 2;

export const SCRATCH_BYTES = 40960;
/** The address of this thread's scratch memory can be a global, because each thread has its own globals. */
let scratch: usize = 0;

/** Returns this thread's scratch memory, which an image-processing step may use while it works on one row. */
export function bandScratch(): usize {
  return scratch;
}

@unmanaged
class Step {
  /** This is the index, in WebAssembly's function table, of the function that takes `job` and a row's number. */
  doRow: u32;
  job: usize;
  firstRow: i32;
  endRow: i32;
  /**
   * A band is `BAND_ROWS` rows of one step. Bands are numbered from 0 through all the steps of the list, and this is
   * the number of this step's first band.
   */
  firstBand: i32;
  next: Step;
}

@unmanaged
export class StepList {
  last: Step;
  /**
   * This is the first step, or a later one that some thread has started. A thread that takes a band of rows searches
   * the list from here for the step that the band belongs to.
   */
  reached: Step;
  bandCount: i32;
  taken: i32;
  finished: i32;
  isAbandoned: i32;

  /**
   * Appends a step. Once all earlier steps are finished, the threads will call `doRow` for each row from `firstRow` up
   * to `endRow`, in any order.
   */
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
 * Takes the next band (a few rows of one step) and runs the step on those rows. If another thread is still working on
 * an earlier step, it returns `BLOCKED`, and the caller must wait. It does not wait here, because `atomic.wait` can
 * return too soon in the code that Node 20's baseline WebAssembly compiler makes.
 */
export function runNextBand(list: StepList, threadScratch: usize): i32 {
  scratch = threadScratch;
  const at = changetype<usize>(list);
  // Other threads advance both `reached` and `taken`. `reached` is read first, so that `step` is never later in the
  // list than the step that `band` belongs to.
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

/** Cancels the list. Each thread finishes the rows that it has already taken, and all other rows are skipped. */
export function abandonSteps(list: StepList): void {
  atomic.store<i32>(changetype<usize>(list), 1, offsetof<StepList>("isAbandoned"));
}
