// Late binding. Only the instrumented build does the work.

export {
  abandonBatch,
  bytesStored,
  newBatch,
  setLightGroups,
  setPatterns,
  setRun,
  setShotInstances,
} from "./batch";
export { MAX_SURFACES } from "./replay";
export { shadeNextRun } from "./shade";
export { samplePatterns, storeNextRun } from "./store-rays";
