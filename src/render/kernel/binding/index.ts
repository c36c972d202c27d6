// JavaScript calls these functions to bake a shot (store what its camera rays hit), and to shade it again later. Those
// that trace or sample rays do nothing unless the kernel was compiled with `instrumented()` true.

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
