// What rays can hit, and where it is at each time.

import { Arena, create } from "../../base/kernel/arena";
import { Points, Records, Values } from "../../base/kernel/arrays";
import { Timeline } from "../../base/kernel/timeline";
import { Transform } from "../../math/kernel/transform";
import { along, vector } from "../../math/kernel/vector";
import { MovingBox } from "./box";
import { NodeRef } from "./node";

export const MESH = 0;
export const DEFORMING_MESH = 1;
export const PLANE = 2;
export const BOX = 3;
export const SPHERE = 4;
export const CYLINDER = 5;
export const CONE = 6;
export const CAPSULE = 7;
/** What a ray hits when it misses. */
export const NOTHING = 8;

@unmanaged
export class Mesh {
  positions: Points;
  indices: Values<i32>;
  triangleCount: i32;
  /** A rigid mesh's BVH. A deforming one's latest, from which the next is refitted. */
  root: NodeRef;
  /** The cost of a deforming mesh's BVH when it was last built afresh. */
  builtCost: f32;

  /** The fourth lane is whatever follows them. */
  verticesOf(triangle: i32): v128 {
    return v128.load(changetype<usize>(this.indices.from(triangle * 3)));
  }

  vertexOf(triangle: i32, corner: i32): i32 {
    return this.indices.get(triangle * 3 + corner);
  }
}

/** A shape, or one use of a mesh. */
@unmanaged
export class Instance {
  /** Of a shape. Round ones have their radius in x and z. */
  halfSize: v128;
  kind: i32;
  /** Settles hits at equal distances. */
  number: i32;
  mesh: Mesh;

  isMesh(): bool {
    return this.kind <= DEFORMING_MESH;
  }
}

/** An instance over a segment of time in which its matrix, or each of its vertices, moves linearly. The box is the world's. */
@unmanaged
export class Piece extends MovingBox {
  row0: v128;
  row1: v128;
  row2: v128;
  row0Change: v128;
  row1Change: v128;
  row2Change: v128;
  /** From the world to the grid that a deforming mesh's nodes are on. */
  gridCenter: v128;
  gridScale: v128;
  from: f32;
  rate: f32;
  /** None while the instance is hidden. */
  instance: Instance;
  /** The instance's, one load nearer. */
  kind: i32;
  number: i32;
  root: NodeRef;
  /** What refers to it in the scene's BVH. */
  leaf: NodeRef;
  /** A deforming mesh's vertices at both ends, in world space. The normals are only carried, for shading. */
  startPositions: Points;
  endPositions: Points;
  startNormals: Points;
  endNormals: Points;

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

  /** How far through the piece a time is. */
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

/** The one piece of an instance that never moves, with the columns of its inverse ready. */
@unmanaged
export class StillPiece extends Piece {
  inverseX: v128;
  inverseY: v128;
  inverseZ: v128;
  origin: v128;
  /** Of a plane, as a floor or a wall is hit so often: its unit normal, with its growth in area in the fourth lane. */
  planeNormal: v128;
}

/** A moving instance's pieces, for each frame of a window. */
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
