// JavaScript calls these functions for late binding. They do their work only in the instrumented build.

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
