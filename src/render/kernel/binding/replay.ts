// A baked shot stores the list of surfaces that each camera ray hit. A replay intersects the ray with just those
// surfaces, in order, instead of searching the scene for its hits.

import { offerCap } from "../../../accel/kernel/caps";
import { DEFORMING_MESH, Piece } from "../../../accel/kernel/instance";
import { localizeMoving } from "../../../accel/kernel/localize";
import { enterPiece } from "../../../accel/kernel/primitive";
import { Ray } from "../../../accel/kernel/ray";
import { FIRST_CAP } from "../../../accel/kernel/section";
import { intersectShape } from "../../../accel/kernel/shapes";
import { Arena } from "../../../base/kernel/arena";
import { exists, newRecords, newValues, none, Records, Values } from "../../../base/kernel/arrays";
import { Timeline } from "../../../base/kernel/timeline";
import { along, cross, dot, length, minus, mix, vector } from "../../../math/kernel/vector";
import { Material } from "../surface/material";
import {
  instanceOf,
  NOTHING_BEHIND,
  primitiveOf,
  StoredRayStream,
  SurfaceKey,
  UNKNOWN_BEHIND,
} from "./stored-ray-stream";

/** Five numbers define a stored camera ray: its x and y in the pixel, its x and y on the lens, and its time. */
export const POINT_NUMBERS = 5;
/** One stored ray holds at most this many surfaces. */
export const MAX_SURFACES = 16;
/** After its last stored surface, a ray restarts at this multiple of that hit's distance, so as not to hit it again. */
const PAST: f32 = 1.00002;

/**
 * This holds the present scene's instances, indexed by the numbers that they had when the camera's hits were stored.
 */
@unmanaged
export class ShotInstances {
  count: u32;
  /**
   * A piece is an instance over a span of time in which it moves linearly. An instance that never moves has its one
   * piece in `stillPieces`, and one that moves has its pieces in `timelines`. One removed since the bake has neither.
   */
  stillPieces: Values<Piece>;
  timelines: Values<Timeline<Piece>>;

  pieceOf(instance: u32, time: f32): Piece {
    if (instance >= this.count) return none<Piece>();
    const timeline = this.timelines.get(instance);
    return exists(timeline) ? timeline.at(time) : this.stillPieces.get(instance);
  }
}

@unmanaged
export class Replay {
  point: Values<f32>;
  shotInstances: ShotInstances;
  /** These are the surfaces that the stored ray hit, nearest first. */
  surfaces: Values<SurfaceKey>;
  count: i32;
  /** Whether the ray leaves the scene after its stored surfaces, so that nothing behind them needs tracing. */
  isWhole: bool;
  /** This is the first opaque material that the ray met. It is used only while the ray's hits are first recorded. */
  firstOpaque: Material;
  private next: i32;

  offset(): v128 {
    return vector(this.point.get(0), this.point.get(1), 0);
  }

  onLens(): v128 {
    return vector(this.point.get(2), this.point.get(3), 0);
  }

  time(): f32 {
    return this.point.get(4);
  }

  /** Reads the surfaces of the next stored ray from the stream. */
  load(stream: StoredRayStream): void {
    let code = stream.read();
    let count = 0;
    for (; code > UNKNOWN_BEHIND; code = stream.read()) {
      if (count < MAX_SURFACES) this.surfaces.set(count, stream.surface);
      count++;
    }
    this.count = min(count, MAX_SURFACES);
    this.isWhole = code !== UNKNOWN_BEHIND && count <= MAX_SURFACES;
    this.next = 0;
  }

  save(stream: StoredRayStream): void {
    for (let i = 0; i < this.count; i++) stream.writeSurface(this.surfaces.get(i));
    stream.writeByte(this.isWhole ? NOTHING_BEHIND : UNKNOWN_BEHIND);
  }

  /**
   * Makes the next stored surface the ray's hit, and returns true. If none is left, it returns false, and sets the ray
   * to start just past its last hit, so that the caller can trace it through the scene from there.
   */
  meetNext(ray: Ray): bool {
    const reached = ray.near;
    while (this.next < this.count) {
      const key = this.surfaces.get(this.next++);
      const piece = this.shotInstances.pieceOf(instanceOf(key), ray.time);
      if (!exists(piece) || !exists(piece.instance)) continue;
      ray.aim(ray.origin, ray.direction, Infinity, ray.skipped);
      const primitive = primitiveOf(key);
      if (meetSurface(ray, piece, primitive)) return true;
    }
    if (this.next++ === this.count) {
      ray.aim(ray.origin, ray.direction, Infinity, ray.skipped);
      ray.near = reached * PAST;
    }
    return false;
  }
}

export function newReplays(arena: Arena, count: i32): Records<Replay> {
  const replays = newRecords<Replay>(arena, count);
  for (let i = 0; i < count; i++) replays.at(i).surfaces = newValues<SurfaceKey>(arena, MAX_SURFACES);
  return replays;
}

function meetSurface(ray: Ray, piece: Piece, primitive: i32): bool {
  if (primitive >= FIRST_CAP) return offerCap(ray, piece, primitive);
  return piece.isMesh() ? meetTriangle(ray, piece, primitive) : meetShape(ray, piece, primitive);
}

function meetShape(ray: Ray, piece: Piece, primitive: i32): bool {
  enterPiece(ray, piece, piece.isStill());
  if (!intersectShape(ray, piece)) return false;
  if (ray.primitive >= primitive) return true;
  ray.passHit(Infinity);
  return intersectShape(ray, piece);
}

/**
 * Makes a stored triangle the ray's hit. It returns false only if the mesh has no triangle of that number. If rounding
 * makes the ray pass just outside the triangle, the hit is moved onto the triangle's edge.
 */
function meetTriangle(ray: Ray, piece: Piece, triangle: u32): bool {
  if (triangle >= <u32>piece.instance.mesh.triangleCount) return false;
  localizeMoving(ray, piece);
  const a = cornerOf(piece, triangle, 0, ray.time);
  const toB = minus(cornerOf(piece, triangle, 1, ray.time), a);
  const toC = minus(cornerOf(piece, triangle, 2, ray.time), a);
  const fromA = minus(ray.localOrigin, a);
  const sweep = cross(fromA, ray.localDirection);
  const inverseVolume: f32 = 1 / dot(cross(ray.localDirection, toC), toB);
  const b = clampWeight(dot(sweep, toC) * inverseVolume, 1);
  const c = clampWeight(-dot(sweep, toB) * inverseVolume, 1 - b);
  ray.barycentrics = vector(1 - b - c, b, c);
  ray.distance = length(minus(along(along(a, toB, b), toC, c), ray.localOrigin)) / length(ray.localDirection);
  ray.piece = piece;
  ray.kind = piece.kind;
  ray.primitive = triangle;
  return true;
}

function cornerOf(piece: Piece, triangle: i32, corner: i32, time: f32): v128 {
  const mesh = piece.instance.mesh;
  const vertex = mesh.vertexOf(triangle, corner);
  if (piece.kind !== DEFORMING_MESH) return mesh.positions.get(vertex);
  return mix(piece.startPositions.get(vertex), piece.endPositions.get(vertex), piece.amountAt(time));
}

/** Clamps a barycentric weight between 0 and `most`. NaN gives 0. */
function clampWeight(weight: f32, most: f32): f32 {
  return weight > 0 ? min(weight, most) : 0;
}
