// The types of what kernel/index.ts exports. Each is described where the kernel defines it.
import type { Address, Arena, HeapExports } from "../base/arena.js";

type InstanceKind = "MESH" | "DEFORMING_MESH" | "PLANE" | "BOX" | "SPHERE" | "CYLINDER" | "CONE" | "CAPSULE";
type AcceleratorKind = "SPACETIME" | "EXHAUSTIVE" | "OCTREE" | "PARAMETRIC_OCTREE" | "LOOSE_OCTREE";

export interface AccelExports extends HeapExports, Record<InstanceKind | AcceleratorKind, { value: number }> {
  newMesh(arena: Address, positions: Address, indices: Address, triangleCount: number): Address;
  newInstance(arena: Address, number: number, kind: number, mesh: Address, ...halfSize: number[]): Address;
  buildRigidBvh(arena: Address, mesh: Address): void;
  buildDeformingBvh(arena: Address, piece: Address): void;
  forgetBvh(mesh: Address): void;

  newStillInstances(arena: Address, capacity: number): Address;
  addStillPiece(arena: Address, still: Address, instance: Address, rows: Address): Address;
  newStillPiece(arena: Address, instance: Address, rows: Address): Address;
  buildStillBvh(arena: Address, still: Address): void;

  newWorld(arena: Address, still: Address, moverCount: number, frameCount: number, openShare: number): Address;
  reservePieces(arena: Address, world: Address, mover: number, frame: number, count: number): Address;
  timePiece(timeline: Address, index: number, to: number): Address;
  placeRigid(piece: Address, instance: Address, startRows: Address, endRows: Address): void;
  placeDeforming(piece: Address, instance: Address, start: Address, end: Address, ...normals: Address[]): void;
  buildMovingBvh(arena: Address, world: Address): void;
  useAccelerator(world: Address, accelerator: number): void;

  // These work in the instrumented build only.
  newStillObjects(arena: Address, still: Address, count: number): Address;
  newMovingObjects(arena: Address, stillObjects: Address, instanceSet: Address, count: number): Address;
  newOctree(arena: Address, objects: Address, world: Address, frame: number, perVoxel: number): Address;
  newLooseOctree(arena: Address, objects: Address): Address;
  updateLooseOctree(tree: Address, world: Address, frame: number): void;
  copyLooseOctree(arena: Address, tree: Address): Address;
  newOctreeSet(
    arena: Address,
    world: Address,
    still: Address,
    movers: Address,
    tree: Address,
    mailboxes: boolean,
  ): void;
  setFrameTree(world: Address, frame: number, tree: Address): void;
  buildSweptBvhs(arena: Address, world: Address): void;
}

export type AccelArena = Arena<AccelExports>;
