// Late binding. Only the instrumented build does the work.

export {
  abandonBatch,
  bytesStored,
  MAX_SURFACES,
  newBatch,
  setLightGroups,
  setPatterns,
  setRun,
  setShotInstances,
} from "./batch";
export { shadeNextRun } from "./shade";
export { samplePatterns, storeNextRun } from "./store-rays";
