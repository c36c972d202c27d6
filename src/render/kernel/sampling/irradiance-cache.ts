// The irradiance cache lets a sample skip tracing its diffuse bounce, so that it only refines edges and direct light.
// The sample takes its bounced light from the fully traced paths that met the same surface in the 3×3 pixels around.
// That about halves its cost, and bounced light varies slowly enough to share.

import { Piece } from "../../../accel/kernel/instance";
import { Arena, create } from "../../../base/kernel/arena";
import { newRecords, newValues, none, Records, Values } from "../../../base/kernel/arrays";
import { along, dot, fastMax, maxLanes, over, plus, splat, sumOf, withW, wOf, zero } from "../../../math/kernel/vector";

/** In the cache, each pixel keeps bounced light for at most this many different surfaces. */
const RECORDS = 4;
/**
 * Light that was cached at one point is not reused at another if the cosine between their normals is under
 * `LEAST_COSINE`, or if their distances from the camera differ by more than the share `MOST_APART`.
 */
const LEAST_COSINE: f32 = 0.8;
const MOST_APART: f32 = 0.05;
/**
 * A path traces its own bounce if the 3×3 pixels around it hold fewer cached bounces than this. Each bounce counts from
 * 0 to 1 by how well its object, normal and distance match the path's, and double in the path's own pixel.
 */
const LEAST_BOUNCES: f32 = 3;

/**
 * A record sums the first diffuse bounces in one pixel that left the same object with a similar normal and distance.
 */
@unmanaged
export class IrradianceRecord {
  normal: v128;
  /**
   * `light` sums the light that the bounces found, and `weight` the throughput by which that light was multiplied. The
   * fourth lane of `weight` counts the bounces.
   */
  light: v128;
  weight: v128;
  piece: Piece;
  distance: f32;

  addLight(light: v128): void {
    this.light = plus(this.light, maxLanes(zero(), light));
  }

  /**
   * Returns how well a hit matches this record: 0 on another object or at too different a distance from the camera, and
   * otherwise from 0 up to 1 as the two normals come to agree.
   */
  likeness(piece: Piece, normal: v128, distance: f32): f32 {
    if (piece !== this.piece || abs(distance - this.distance) > MOST_APART * distance) return 0;
    return fastMax(dot(normal, this.normal) - LEAST_COSINE, 0) / (1 - LEAST_COSINE);
  }
}

@unmanaged
export class IrradianceCache {
  /** This is the mean bounced light, per unit of throughput, from the last `find` that returned true. */
  irradiance: v128;
  side: i32;
  left: i32;
  top: i32;
  counts: Values<u8>;
  records: Records<IrradianceRecord>;

  /** Empties the cache for the tile that starts at this pixel. */
  clear(left: i32, top: i32): void {
    this.left = left;
    this.top = top;
    memory.fill(changetype<usize>(this.counts), 0, (this.side + 2) * (this.side + 2));
  }

  /** Returns the record that a bounce should add its light to, or none if its pixel has too many surfaces. */
  add(x: i32, y: i32, piece: Piece, normal: v128, distance: f32, throughput: v128): IrradianceRecord {
    const pixel = this.pixelAt(x, y);
    const count = <i32>this.counts.get(pixel);
    let i = 0;
    while (i < count && this.records.at(RECORDS * pixel + i).likeness(piece, normal, distance) < 0.5) i++;
    if (i === RECORDS) return none<IrradianceRecord>();
    const record = this.records.at(RECORDS * pixel + i);
    if (i === count) {
      this.counts.set(pixel, <u8>(count + 1));
      record.normal = normal;
      record.light = zero();
      record.weight = zero();
      record.piece = piece;
      record.distance = distance;
    }
    record.weight = plus(record.weight, withW(throughput, 1));
    return record;
  }

  /** Sets `irradiance` for a point. Returns false if too few nearby bounces match its object, normal and distance. */
  find(x: i32, y: i32, piece: Piece, normal: v128, distance: f32): bool {
    let light = zero();
    let weight = zero();
    for (let row = -1; row <= 1; row++) {
      for (let column = -1; column <= 1; column++) {
        const pixel = this.pixelAt(x + column, y + row);
        const nearness: f32 = (row | column) === 0 ? 2 : 1;
        for (let i = 0, count = <i32>this.counts.get(pixel); i < count; i++) {
          const record = this.records.at(RECORDS * pixel + i);
          const share = nearness * record.likeness(piece, normal, distance);
          light = along(light, record.light, share);
          weight = along(weight, record.weight, share);
        }
      }
    }
    if (wOf(weight) < LEAST_BOUNCES || !(sumOf(weight) > 0)) return false;
    // A colour channel that none of these surfaces reflects takes the mean light of the other channels.
    this.irradiance = over(along(light, splat(sumOf(light)), 1e-3), along(weight, splat(sumOf(weight)), 1e-3));
    return true;
  }

  /** Returns a pixel's index in the cache, which has a border of empty pixels all round the tile. */
  private pixelAt(x: i32, y: i32): i32 {
    return (y - this.top + 1) * (this.side + 2) + x - this.left + 1;
  }
}

export function newIrradianceCache(arena: Arena, side: i32): IrradianceCache {
  const cache = create<IrradianceCache>(arena);
  cache.side = side;
  cache.counts = newValues<u8>(arena, (side + 2) * (side + 2));
  cache.records = newRecords<IrradianceRecord>(arena, RECORDS * (side + 2) * (side + 2));
  return cache;
}
