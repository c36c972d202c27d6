// These functions count this thread's reads of images' summed-area and variance tables. They count only in the kernel's
// instrumented build, which measures its own work.

import { instrumented } from "../../../base/kernel/build";

let sumReads: i32 = 0;
let varianceReads: i32 = 0;

export function countSumRead(): void {
  if (instrumented()) sumReads++;
}

export function countVarianceRead(): void {
  if (instrumented()) varianceReads++;
}

export function sumTableReads(): i32 {
  return sumReads;
}

export function varianceTableReads(): i32 {
  return varianceReads;
}
