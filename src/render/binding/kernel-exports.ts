// The types of what kernel/binding/index.ts exports, but for the tasks.
import type { Address } from "../../base/arena.js";

export interface BindingExports {
  MAX_SURFACES: { value: number };
  newBatch(arena: Address, frame: Address, maxRuns: number): Address;
  setPatterns(batch: Address, patterns: Address, patternCount: number, raysPerPixel: number): void;
  setShotInstances(
    arena: Address,
    batch: Address,
    count: number,
    still: Address,
    moving: Address,
    wanted: Address,
  ): void;
  setLightGroups(
    arena: Address,
    batch: Address,
    count: number,
    ofAnalyticLight: Address,
    ofEmission: Address,
    ...fixed: number[]
  ): void;
  setRun(
    batch: Address,
    run: number,
    first: number,
    count: number,
    storedRays: Address,
    bytes: number,
    sums: Address,
  ): void;
  bytesStored(batch: Address, run: number): number;
  abandonBatch(batch: Address): void;
  samplePatterns(tile: Address, frame: Address, patterns: Address, count: number, raysPerPixel: number): void;
}
