// JavaScript calls these functions to place instances and to build the structures that rays search.

export { addCutSolid, cutPieces, newCaps, newSection } from "./caps";
export { BOX, CAPSULE, CONE, CYLINDER, DEFORMING_MESH, MESH, newInstance, newMesh, PLANE, SPHERE } from "./instance";
export { buildDeformingBvh, buildRigidBvh, forgetBvh } from "./mesh-bvh";
export * from "./octree";
export { addStillPiece, newStillPiece, placeDeforming, placeRigid, reservePieces, timePiece } from "./pieces";
export { buildMovingBvh, buildStillBvh } from "./scene-bvh";
export { buildSweptBvhs } from "./swept-bvh";
export { EXHAUSTIVE, SPACETIME, useAccelerator } from "./trace";
export { hideMover, newStillInstances, newWorld, piecesOf, setCaps } from "./world";
