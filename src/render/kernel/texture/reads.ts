// These count this thread's reads of the texture tables, in the instrumented build only.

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
