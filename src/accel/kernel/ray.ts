import { exists, none } from "../../base/kernel/arrays";
import { NOTHING, Piece } from "./instance";
import { FIRST_CAP, isCutAway } from "./section";

/** This type argument asks a search for the nearest hit. */
export class ClosestHit {}
/** This type argument asks for a search that any hit will end. */
export class AnyHit {}

export function wantsAny<Search>(): bool {
  return idof<Search>() === idof<AnyHit>();
}

/** A hit records the instance, the primitive and the point at which a ray met a surface. */
@unmanaged
export class Hit {
  /**
   * On an analytic shape, this is the hit point in object space. On a cap (the face left by a cutting plane), it is the
   * hit point in world space. On a mesh, it holds the barycentric coordinates.
   */
  localPoint: v128;
  piece: Piece;
  /** On a mesh, this is the triangle's number. On a solid shape, it is 0 where the ray enters and 1 where it leaves. */
  primitive: i32;

  isCap(): bool {
    return this.primitive >= FIRST_CAP;
  }

  /** A hit on a mesh has barycentric coordinates, which are the weights of the triangle's three corners. */
  get barycentrics(): v128 {
    return this.localPoint;
  }

  set barycentrics(weights: v128) {
    this.localPoint = weights;
  }
}

/** A ray also holds its best hit so far, and the scratch memory that tracing needs. */
@unmanaged
export class Ray extends Hit {
  origin: v128;
  direction: v128;
  /**
   * These are the ray's origin and direction in the space of the instance under test. Distances along the ray are the
   * same as in the world.
   */
  localOrigin: v128;
  localDirection: v128;
  /**
   * `prepareForTriangles` sets these two for the watertight triangle test: a shear that makes the ray run along an
   * axis, and the ray's origin with the axes renamed to suit.
   */
  shear: v128;
  shearedOrigin: v128;
  /**
   * `crossesTriangle4` sets these for the four triangles that it last tested, one in each lane. They are each corner's
   * barycentric weight, not yet divided by the three's total, and the sum of each weight times its corner's depth.
   */
  weightA: v128;
  weightB: v128;
  weightC: v128;
  weightedDepth: v128;
  crossedLanes: i32;
  acrossAxis: i32;
  upAxis: i32;
  forwardAxis: i32;
  /** This is the kind of instance that the ray has hit, or `NOTHING`. */
  kind: i32;

  /**
   * Hits count from just after (`near`, `nearRank`) to just before (`distance`, `rank`). A rank orders hits at equal
   * distances, by instance and then by primitive.
   */
  near: f32;
  distance: f32;
  nearRank: i64;
  rank: i64;
  /**
   * The ray is not tested against this instance. The instance is convex and the ray is leaving it, so they cannot meet
   * again.
   */
  skipped: Piece;

  /**
   * `frame` is the index of the ray's frame, among the few consecutive frames that share one BVH. `time` runs from 0 to
   * 1 while that frame's shutter is open.
   */
  frame: i32;
  time: f32;

  /** This is the address of a scratch packet of four triangles (`Triangle4`), for testing one triangle by itself. */
  lonePacket: usize;

  /** These count the work done, but only in the kernel's instrumented build, which is used for measuring. */
  nodesVisited: f64;
  objectTests: f64;

  aim(origin: v128, direction: v128, distance: f32, skipped: Piece): void {
    this.origin = origin;
    this.direction = direction;
    this.skipped = skipped;
    this.near = 0;
    this.nearRank = i64.MAX_VALUE;
    this.forgetHit(distance);
  }

  /** Prepares to find the next hit along the same line, even one at the same distance. */
  passHit(distance: f32): void {
    this.near = this.distance;
    this.nearRank = this.rank;
    this.forgetHit(distance);
  }

  hasHit(): bool {
    return exists(this.piece);
  }

  forgetHit(distance: f32): void {
    this.distance = distance;
    this.rank = -1;
    this.piece = none<Piece>();
    this.kind = NOTHING;
  }

  /**
   * Records a candidate as the ray's hit, and returns true, if it is in range, is the nearest so far and is not removed
   * by a cutting plane. Of hits at equal distances, the lowest instance number wins, then the lowest primitive, so the
   * order of testing does not matter.
   */
  @inline
  offer(distance: f32, piece: Piece, primitive: i32): bool {
    if (!(distance <= this.distance && distance >= this.near)) return false;
    const rank = ((<i64>piece.number) << 32) | <i64>primitive;
    if (distance === this.distance && rank >= this.rank) return false;
    if (distance === this.near && rank <= this.nearRank) return false;
    if (exists(piece.section) && isCutAway(piece.section, this.origin, this.direction, distance, this.time))
      return false;
    this.distance = distance;
    this.rank = rank;
    this.piece = piece;
    this.kind = piece.kind;
    this.primitive = primitive;
    return true;
  }
}
