// This file builds BVHs over triangles. A rigid mesh has one. A deforming mesh has one for each `Piece`, which is a
// span of time over which its vertices move linearly.

import { Arena, allocate, create, freeArena, newArena, reserve } from "../../base/kernel/arena";
import { newRecords, Points, Records, recordBytes } from "../../base/kernel/arrays";
import { maxLanes, minLanes } from "../../math/kernel/vector";
import { areaOf, asMoving, Box, clear, enclose, itemNumber, MovingBox, moves, pad, setItemNumber } from "./box";
import { BuildRecord } from "./build-record";
import { buildBvh, newNode, UnsplitTime } from "./bvh-builder";
import { clearGridBox, gridCenter, gridScale, setGridBox } from "./grid";
import { Mesh, Piece } from "./instance";
import {
  DEFORMING_LEAF,
  EMPTY_NODE,
  GRID_NODE,
  isLeaf,
  MESH_NODE,
  Node,
  NodeRef,
  RIGID_LEAF,
  refTo,
  targetOf,
} from "./node";
import { Triangle4 } from "./triangles";

const TRIANGLE_PADDING: f32 = 1e-6;
/**
 * A deforming mesh's BVH is rebuilt once refitting has raised its estimated cost by this factor since the last build.
 */
const REFIT_TOLERANCE: f32 = 1.3;
const MAX_DEPTH = 96;

export function buildRigidBvh(arena: Arena, mesh: Mesh): void {
  mesh.root = buildOverTriangles<Box>(arena, mesh, mesh.positions, mesh.positions);
}

/**
 * Builds a deforming mesh's BVH for `piece`, one linear segment of its motion. It refits a copy of the mesh's last BVH,
 * whose memory must not have been freed. If that copy would be too slow to trace, it builds a new one instead.
 */
export function buildDeformingBvh(arena: Arena, piece: Piece): void {
  const mesh = piece.instance.mesh;
  const scratch = newArena();
  const fitter = create<Refitter>(scratch);
  fitter.arena = arena;
  fitter.piece = piece;
  fitter.boxes = newRecords<MovingBox>(scratch, MAX_DEPTH);
  fitter.boundPiece();
  if (mesh.root !== EMPTY_NODE) fitter.fitTo(mesh.root);
  if (mesh.root === EMPTY_NODE || fitter.cost > mesh.builtCost * REFIT_TOLERANCE) {
    fitter.fitTo(buildOverTriangles<MovingBox>(scratch, mesh, piece.startPositions, piece.endPositions));
    mesh.builtCost = fitter.cost;
  }
  mesh.root = piece.root;
  freeArena(scratch);
}

/** Drops a deforming mesh's last BVH, so that it is not refitted. Call it when that BVH's arena is freed. */
export function forgetBvh(mesh: Mesh): void {
  mesh.root = EMPTY_NODE;
}

function boundTriangle<B>(box: Box, mesh: Mesh, triangle: i32, start: Points, end: Points): void {
  const a = mesh.vertexOf(triangle, 0);
  const b = mesh.vertexOf(triangle, 1);
  const c = mesh.vertexOf(triangle, 2);
  box.lower = minLanes(minLanes(start.get(a), start.get(b)), start.get(c));
  box.upper = maxLanes(maxLanes(start.get(a), start.get(b)), start.get(c));
  if (moves<B>()) {
    asMoving(box).endLower = minLanes(minLanes(end.get(a), end.get(b)), end.get(c));
    asMoving(box).endUpper = maxLanes(maxLanes(end.get(a), end.get(b)), end.get(c));
  }
  pad<B>(box, TRIANGLE_PADDING);
}

function buildOverTriangles<B>(arena: Arena, mesh: Mesh, start: Points, end: Points): NodeRef {
  const scratch = newArena();
  const items = changetype<Records<B>>(reserve(scratch, <usize>mesh.triangleCount * recordBytes<B>()));
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    const item = changetype<Box>(items.at(triangle));
    boundTriangle<B>(item, mesh, triangle, start, end);
    setItemNumber(item, triangle);
  }
  const leafMaker = create<TriangleLeafMaker<B>>(scratch);
  leafMaker.arena = arena;
  leafMaker.mesh = mesh;
  const root = buildBvh<B, TriangleLeafMaker<B>>(arena, leafMaker, items, mesh.triangleCount, 1);
  freeArena(scratch);
  return root;
}

@unmanaged
class TriangleLeafMaker<B> extends UnsplitTime<B> {
  arena: Arena;
  mesh: Mesh;

  nodeTag(): u32 {
    return MESH_NODE;
  }

  leafSize(): i32 {
    return 4;
  }

  /**
   * Makes a leaf of up to four triangles. For a deforming mesh it stores only their numbers, since the `Refitter` later
   * copies the tree and fills in their corners.
   */
  makeLeaf(record: BuildRecord<B>): NodeRef {
    const packet = changetype<Triangle4>(
      allocate(this.arena, moves<B>() ? offsetof<Triangle4>() : Triangle4.bytes(false)),
    );
    if (moves<B>()) packet.clearNumbers();
    else packet.clear();
    for (let lane = 0; lane < record.count; lane++) {
      const triangle = itemNumber(changetype<Box>(record.items.at(lane)));
      if (moves<B>()) packet.setNumber(lane, triangle);
      else packet.setTriangle(lane, this.mesh, triangle, this.mesh.positions);
    }
    return refTo(packet, moves<B>() ? DEFORMING_LEAF : RIGID_LEAF);
  }
}

/** A refitter copies a BVH's tree structure, and computes new boxes from the mesh's vertex positions in `piece`. */
@unmanaged
class Refitter {
  arena: Arena;
  piece: Piece;
  /** Each depth of the tree has one scratch box. */
  boxes: Records<MovingBox>;
  /**
   * This estimates the cost of tracing the BVH: the total surface area of the nodes' boxes, divided by that of the
   * triangles' boxes. As a ratio, it changes little when the whole mesh is scaled or rotated.
   */
  cost: f32;
  nodeArea: f64;
  triangleArea: f64;

  boundPiece(): void {
    const piece = this.piece;
    const part = this.boxes.at(0);
    clear<MovingBox>(piece);
    for (let triangle = 0; triangle < piece.instance.mesh.triangleCount; triangle++) {
      boundTriangle<MovingBox>(part, piece.instance.mesh, triangle, piece.startPositions, piece.endPositions);
      enclose<MovingBox>(piece, part);
    }
    piece.gridCenter = gridCenter(piece);
    piece.gridScale = gridScale(piece);
  }

  fitTo(shape: NodeRef): void {
    this.nodeArea = 0;
    this.triangleArea = 0;
    this.piece.root = this.fit(shape, this.boxes.at(0), 1);
    this.cost = <f32>(this.nodeArea / this.triangleArea);
  }

  private fit(shape: NodeRef, bounds: MovingBox, depth: i32): NodeRef {
    clear<MovingBox>(bounds);
    const part = this.boxes.at(depth);
    if (isLeaf(shape)) return this.fitLeaf(targetOf<Triangle4>(shape), bounds, part);
    const node = newNode<Node>(this.arena);
    for (let slot = 0; slot < 4; slot++) {
      const child = targetOf<Node>(shape).child(slot);
      clearGridBox(node, slot);
      if (child === EMPTY_NODE) continue;
      node.setChild(slot, this.fit(child, part, depth + 1));
      setGridBox(node, slot, part, this.piece.gridCenter, this.piece.gridScale);
      enclose<MovingBox>(bounds, part);
      this.nodeArea += areaOf<MovingBox>(part);
    }
    return refTo(node, GRID_NODE);
  }

  private fitLeaf(shape: Triangle4, bounds: MovingBox, part: MovingBox): NodeRef {
    const piece = this.piece;
    const packet = changetype<Triangle4>(allocate(this.arena, Triangle4.bytes(true)));
    packet.clear();
    for (let lane = 0; lane < 4 && shape.number(lane) >= 0; lane++) {
      packet.setMovingTriangle(lane, piece.instance.mesh, shape.number(lane), piece.startPositions, piece.endPositions);
      boundTriangle<MovingBox>(part, piece.instance.mesh, shape.number(lane), piece.startPositions, piece.endPositions);
      enclose<MovingBox>(bounds, part);
      this.triangleArea += areaOf<MovingBox>(part);
    }
    return refTo(packet, DEFORMING_LEAF);
  }
}
