// The part of three.js that is used. The build turns this module into one file (scripts/bundle.ts).
export { FloatType } from "three";
export { EXRLoader } from "three/addons/loaders/EXRLoader.js";
