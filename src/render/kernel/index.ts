// The kernel's entry: everything that JavaScript calls. src/render/kernel-exports.ts gives the same list its types.

export * from "../../accel/kernel";
export { allocate, arenaBytes, freeArena, newArena } from "../../base/kernel/arena";
export { newBlends, setBlend } from "../../base/kernel/timeline";
export * from "../../film/kernel";
export * from "./binding";
export { newLens, newTransform } from "./camera";
export { abandonFrame, newFrame, newFrameScene, setLighting, setPoses, setSampling } from "./frame";
export { newScenePose } from "./guides/motion";
export { newAnalyticLight } from "./light/analytic";
export { meanRadianceOf, newBackground } from "./light/background";
export { AREA, newLights, POINT, SPOT, SUN, setAnalyticLight, setEmitter, setPanoramaLight } from "./light/light";
export { addLightTo, addNodeTo, boundMember, newLightTreeNode } from "./light/light-tree";
export { newPanorama } from "./panorama";
export { castRay, countHits, readCounts } from "./probe";
export { newSobolTable } from "./sampler";
export { ALBEDO_TABLE_BYTES, newAlbedoTable } from "./scatter/ggx";
export { newDrawables, setDrawable, setMergedOwner } from "./surface/drawable";
export { ALPHA_BLEND, ALPHA_MASK, ALPHA_OPAQUE, newMaterial, setMaps } from "./surface/material";
export * from "./texture";
export { developNextBand, newTile, renderNextTile } from "./tile";
