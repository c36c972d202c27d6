// These are the nodes of every four-wide BVH, and the references that join them.

import { Values } from "../../base/kernel/arrays";
import { absolute, minus, plus, scaled, splat, vector, xOf, yOf, zOf } from "../../math/kernel/vector";
import { Box, MovingBox } from "./box";

/** A reference is an address with a tag in its low four bits, which says what kind of node or leaf lies there. */
export type NodeRef = u32;

export const EMPTY_NODE: NodeRef = 0;
// These tags are for inner nodes. The scene's BVH has still nodes, moving nodes, and timed nodes, whose children cover
// different spans of time. `MESH_NODE` is in a rigid mesh's BVH, and `GRID_NODE` is in a deforming mesh's.
export const STILL_NODE: u32 = 0;
export const MOVING_NODE: u32 = 1;
export const TIMED_NODE: u32 = 2;
export const MESH_NODE: u32 = 3;
export const GRID_NODE: u32 = 4;
// These tags are for a mesh's leaves, which are triangles.
export const RIGID_LEAF: u32 = 5;
export const DEFORMING_LEAF: u32 = 6;
// These tags are for the leaves of the scene's BVH, which are instances. A still instance's reference points to its one
// placement (a `Piece`), and a moving instance's to its placements over time (a `Mover`).
export const STILL_MESH: u32 = 7;
export const STILL_PLANE: u32 = 8;
export const STILL_SOLID: u32 = 9;
export const MOVING_MESH: u32 = 10;
export const MOVING_SHAPE: u32 = 11;
/** This tag lies at the bottom of a traversal's stack, and ends the search. */
export const DONE: u32 = 15;
const TAG_BITS: u32 = 15;

export function refTo<T>(target: T, tag: u32): NodeRef {
  return changetype<u32>(target) | tag;
}

export function tagOf(ref: NodeRef): u32 {
  return ref & TAG_BITS;
}

export function targetOf<T>(ref: NodeRef): T {
  return changetype<T>(ref & ~TAG_BITS);
}

export function isLeaf(ref: NodeRef): bool {
  return tagOf(ref) >= RIGID_LEAF;
}

export function isTimedNode(ref: NodeRef): bool {
  return tagOf(ref) === TIMED_NODE;
}

/** A node has four children. Each of its first six vectors holds one face of all four children's boxes. */
@unmanaged
export class Node {
  lowerX: v128;
  upperX: v128;
  lowerY: v128;
  upperY: v128;
  lowerZ: v128;
  upperZ: v128;
  children: v128;

  private siblings(): Values<NodeRef> {
    return changetype<Values<NodeRef>>(changetype<usize>(this) + offsetof<Node>("children"));
  }

  child(slot: i32): NodeRef {
    return this.siblings().get(slot);
  }

  setChild(slot: i32, ref: NodeRef): void {
    this.siblings().set(slot, ref);
  }

  /** Empties all four children by turning their boxes inside out, so that no ray enters them. */
  clear(): void {
    for (let slot = 0; slot < 4; slot++) setFaces(changetype<usize>(this), slot, splat(Infinity), splat(-Infinity));
  }

  setFaces(slot: i32, lower: v128, upper: v128): void {
    setFaces(changetype<usize>(this), slot, lower, upper);
  }

  readBox(slot: i32, box: Box): void {
    // `faces` views the node from `slot` floats further on in memory, so the first lane of each of its vectors belongs
    // to the child in `slot`.
    const faces = changetype<Node>(changetype<usize>(this) + slot * sizeof<f32>());
    box.lower = vector(xOf(faces.lowerX), xOf(faces.lowerY), xOf(faces.lowerZ));
    box.upper = vector(xOf(faces.upperX), xOf(faces.upperY), xOf(faces.upperZ));
  }
}

/**
 * A moving node's boxes move linearly. A face's position is its value in `Node`, plus its speed here times the ray's
 * clock, which is the ray's time counted in frames.
 */
@unmanaged
export class MovingNode extends Node {
  lowerXSpeed: v128;
  upperXSpeed: v128;
  lowerYSpeed: v128;
  upperYSpeed: v128;
  lowerZSpeed: v128;
  upperZSpeed: v128;

  setMovingBox(slot: i32, box: MovingBox, startClock: f32, endClock: f32): void {
    const rate: f32 = 1 / (endClock - startClock);
    const lowerSpeed = scaled(minus(box.endLower, box.lower), rate);
    const upperSpeed = scaled(minus(box.endUpper, box.upper), rate);
    // Each face is extrapolated back to time 0 and stored. The margin covers the rounding error that this causes at
    // late times.
    const margin = scaled(plus(absolute(lowerSpeed), absolute(upperSpeed)), endClock * CLOCK_ROUNDING);
    const lower = minus(minus(box.lower, scaled(lowerSpeed, startClock)), margin);
    const upper = plus(minus(box.upper, scaled(upperSpeed, startClock)), margin);
    setFaces(changetype<usize>(this), slot, lower, upper);
    setFaces(changetype<usize>(this) + SPEEDS, slot, lowerSpeed, upperSpeed);
  }
}

/**
 * A timed node's children may cover different spans of time. A ray visits a child only if the ray's frame index plus
 * its time in the shutter (0 to 1) is between that child's `from` and `to`.
 */
@unmanaged
export class TimedNode extends MovingNode {
  from: v128;
  to: v128;

  /** Returns a bit for each child that exists at some time in a frame. */
  slotsInFrame(frame: f32): i32 {
    return i32x4.bitmask(v128.and(f32x4.lt(this.from, splat(frame + 1)), f32x4.gt(this.to, splat(frame))));
  }

  /** Returns a bit for each child that does not exist for the whole of a frame. */
  partialSlots(frame: f32): i32 {
    return i32x4.bitmask(v128.or(f32x4.gt(this.from, splat(frame)), f32x4.lt(this.to, splat(frame + 1))));
  }

  /**
   * Copies a child from another node of the scene's BVH: its reference and box, and also its faces' speeds and its
   * `from` and `to` if the source node has them.
   */
  copyChild(slot: i32, source: NodeRef, sourceSlot: i32): void {
    const movingBytes = isTimedNode(source) ? offsetof<TimedNode>() : offsetof<MovingNode>();
    const bytes = tagOf(source) === STILL_NODE ? offsetof<Node>() : movingBytes;
    const to = changetype<Values<u32>>(this).from(slot);
    const from = targetOf<Values<u32>>(source).from(sourceSlot);
    for (let lane = 0; lane < <i32>(bytes / sizeof<u32>()); lane += 4) to.set(lane, from.get(lane));
  }

  setMoments(slot: i32, from: f32, to: f32): void {
    changetype<Values<f32>>(changetype<usize>(this) + offsetof<TimedNode>("from")).set(slot, from);
    changetype<Values<f32>>(changetype<usize>(this) + offsetof<TimedNode>("to")).set(slot, to);
  }
}

const CLOCK_ROUNDING: f32 = 1e-6;
const SPEEDS: usize = offsetof<MovingNode>("lowerXSpeed");
const FACE: usize = sizeof<v128>();

/** Returns the byte offset in a node of an axis's lower face. `stillFace` and `movingFace` take such offsets. */
export function lowerFace(axis: i32): usize {
  return <usize>axis * 2 * FACE;
}

/** Returns, for each axis, the byte offset in a node of the face through which a ray in this direction enters boxes. */
export function entryFaces(direction: v128): v128 {
  return v128.or(i32x4.shl(i32x4.shr_u(direction, 31), 4), i32x4(0, 32, 64, 0));
}

export function oppositeFace(face: usize): usize {
  return face ^ FACE;
}

export function stillFace(node: Node, face: usize): v128 {
  return v128.load(changetype<usize>(node) + face);
}

export function movingFace(node: Node, face: usize, clock: v128): v128 {
  const address = changetype<usize>(node) + face;
  return plus(v128.load(address), f32x4.mul(v128.load(address, SPEEDS), clock));
}

function setFaces(first: usize, slot: i32, lower: v128, upper: v128): void {
  const address = first + slot * sizeof<f32>();
  store<f32>(address, xOf(lower), offsetof<Node>("lowerX"));
  store<f32>(address, xOf(upper), offsetof<Node>("upperX"));
  store<f32>(address, yOf(lower), offsetof<Node>("lowerY"));
  store<f32>(address, yOf(upper), offsetof<Node>("upperY"));
  store<f32>(address, zOf(lower), offsetof<Node>("lowerZ"));
  store<f32>(address, zOf(upper), offsetof<Node>("upperZ"));
}
