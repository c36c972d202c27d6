// These records say what rays can hit, and where it is at each time.

import { Arena, create } from "../../base/kernel/arena";
import { Points, Records, Values } from "../../base/kernel/arrays";
import { Timeline } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import { along, vector, zero } from "../../math/kernel/vector";
import { MovingBox } from "./box";
import { NodeRef } from "./node";
import { Section } from "./section";

export const MESH = 0;
export const DEFORMING_MESH = 1;
export const PLANE = 2;
export const BOX = 3;
export const SPHERE = 4;
export const CYLINDER = 5;
export const CONE = 6;
export const CAPSULE = 7;
/** A ray that has hit no instance has this as its `kind`. */
export const NOTHING = 8;

@unmanaged
export class Mesh {
  positions: Points;
  indices: Values<i32>;
  triangleCount: i32;
  /**
   * This is the root of the mesh's BVH. A deforming mesh gets a BVH for each step of its motion. For such a mesh this
   * is the root of the latest BVH, whose tree structure the next BVH copies, with new boxes.
   */
  root: NodeRef;
  /** This is the surface area cost of a deforming mesh's BVH when it was last built from scratch, not refitted. */
  builtCost: f32;

  /** Returns the indices of a triangle's three vertices. The fourth lane is whatever follows them in memory. */
  verticesOf(triangle: i32): v128 {
    return v128.load(changetype<usize>(this.indices.from(triangle * 3)));
  }

  vertexOf(triangle: i32, corner: i32): i32 {
    return this.indices.get(triangle * 3 + corner);
  }
}

/** An instance is one object in the scene: an analytic shape, such as a sphere or a box, or one use of a mesh. */
@unmanaged
export class Instance {
  /**
   * This is half a shape's size on each axis. A round shape's radius is its half-size along the x and z axes. A mesh
   * does not use this field.
   */
  halfSize: v128;
  kind: i32;
  /** Of two hits at the same distance, the instance with the lower number wins. */
  number: i32;
  mesh: Mesh;

  isMesh(): bool {
    return this.kind <= DEFORMING_MESH;
  }
}

/**
 * A piece is an instance over a segment of time in which its matrix, or each of its vertices, moves linearly. Its box
 * is in world space.
 */
@unmanaged
export class Piece extends MovingBox {
  row0: v128;
  row1: v128;
  row2: v128;
  row0Change: v128;
  row1Change: v128;
  row2Change: v128;
  /**
   * A deforming mesh's BVH stores its boxes on an integer grid. A world point is mapped to that grid by subtracting
   * `gridCenter`, and multiplying by `gridScale`.
   */
  gridCenter: v128;
  gridScale: v128;
  from: f32;
  rate: f32;
  /** This is the instance that the piece places, or none if the instance is hidden during the piece's span of time. */
  instance: Instance;
  /** These are copies of `instance.kind` and `instance.number`, so that reading them takes one memory load, not two. */
  kind: i32;
  number: i32;
  root: NodeRef;
  /** This is the reference by which the scene's BVH holds this instance as a leaf. */
  leaf: NodeRef;
  /** These are a deforming mesh's world-space vertices and normals, at the start and the end of this linear motion. */
  startPositions: Points;
  endPositions: Points;
  startNormals: Points;
  endNormals: Points;
  /**
   * This is the cutting plane of the instance's nearest ancestor in the scene graph that has one, or none. An instance
   * that is cut is always stored as a moving instance.
   */
  section: Section;

  setInstance(instance: Instance): void {
    this.instance = instance;
    this.kind = instance.kind;
    this.number = instance.number;
  }

  isMesh(): bool {
    return this.kind <= DEFORMING_MESH;
  }

  isStill(): bool {
    return this.rate === 0;
  }

  /**
   * Whether the instance's matrix changes during this segment of time. `isStill` does not tell this, since it is false
   * for every segment of an animated instance, even one during which the instance rests.
   */
  matrixChanges(): bool {
    return v128.any_true(f32x4.ne(v128.or(v128.or(this.row0Change, this.row1Change), this.row2Change), zero()));
  }

  /** Returns how far `time` is through this segment of the instance's motion, from 0 to 1. */
  amountAt(time: f32): f32 {
    return (time - this.from) * this.rate;
  }

  writeTransform(amount: f32, worldFromObject: Transform): void {
    worldFromObject.setRows(
      along(this.row0, this.row0Change, amount),
      along(this.row1, this.row1Change, amount),
      along(this.row2, this.row2Change, amount),
    );
  }
}

/** An instance that never moves has one `StillPiece`, which also holds the columns of its inverse matrix. */
@unmanaged
export class StillPiece extends Piece {
  inverseX: v128;
  inverseY: v128;
  inverseZ: v128;
  origin: v128;
  /**
   * A plane's unit normal is kept ready, since floors and walls are hit so often. The fourth lane is the factor by
   * which the matrix grows the plane's area.
   */
  planeNormal: v128;
}

/**
 * A mover is an instance that is not still. For each frame in the run of frames being rendered, it has a timeline of
 * `Piece`s, which are the segments of its motion while the shutter is open.
 */
export type Mover = Records<Timeline<Piece>>;

export function newMesh(arena: Arena, positions: Points, indices: Values<i32>, triangleCount: i32): Mesh {
  const mesh = create<Mesh>(arena);
  mesh.positions = positions;
  mesh.indices = indices;
  mesh.triangleCount = triangleCount;
  return mesh;
}

export function newInstance(
  arena: Arena,
  number: i32,
  kind: i32,
  mesh: Mesh,
  halfX: f32,
  halfY: f32,
  halfZ: f32,
): Instance {
  const instance = create<Instance>(arena);
  instance.halfSize = vector(halfX, halfY, halfZ);
  instance.kind = kind;
  instance.number = number;
  instance.mesh = mesh;
  return instance;
}
