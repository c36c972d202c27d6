// This is the kernel's entry, which exports everything that JavaScript calls.

export * from "../../accel/kernel";
export { allocate, arenaBytes, freeArena, newArena } from "../../base/kernel/arena";
export { newBlends, setBlend } from "../../base/kernel/timeline";
export * from "../../film/kernel";
export * from "../../overlay/kernel";
export * from "./binding";
export { newLens, newTransform } from "./camera";
export { newFades, setFade } from "./fade";
export {
  abandonFrame,
  newFrame,
  newFrameScene,
  setLighting,
  setPoses,
  setSampling,
  setTrueLights,
  setVideoFrames,
} from "./frame";
export { newScenePose } from "./guides/motion";
export { newAnalyticLight } from "./light/analytic";
export { newBackground, sampledRadianceOf, showExactly } from "./light/background";
export {
  AREA,
  newLights,
  POINT,
  SPOT,
  SUN,
  setAnalyticLight,
  setEmitter,
  setEmitterReach,
  setLightFade,
  setPanoramaLight,
} from "./light/light";
export { addLightTo, addNodeTo, boundMember, newLightTreeNode } from "./light/light-tree";
export { newPanorama } from "./panorama";
export { addCounts, castRay, countHits } from "./probe";
export { newSobolTable } from "./sampler";
export { newSamplingPlan } from "./sampling/plan";
export { findSmallEmitters } from "./sampling/small-emitters";
export { ALBEDO_TABLE_BYTES, newAlbedoTable } from "./scatter/ggx";
export { setTiles } from "./set-tiles";
export {
  copyDrawable,
  newDrawables,
  setCapMaterials,
  setDrawable,
  setMergedOwner,
  setVisibility,
} from "./surface/drawable";
export {
  ALPHA_BLEND,
  ALPHA_MASK,
  ALPHA_OPAQUE,
  newMaterial,
  setAbsorption,
  setMap,
  setMapScales,
  setPatternMap,
} from "./surface/material";
export * from "./texture";
export { developNextBand, drawOverlayBands, newTile, renderNextTile } from "./tile";
