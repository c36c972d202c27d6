// Motion vectors say where a pixel's surface is in the frames before and after.

import { DEFORMING_MESH, Piece } from "../../../accel/kernel/instance";
import { FIRST_CAP, sectionMoves } from "../../../accel/kernel/section";
import { Arena, create } from "../../../base/kernel/arena";
import { exists, Points, Values } from "../../../base/kernel/arrays";
import { Transform } from "../../../math/kernel/transform";
import { axesOf, combine, dot, fastMax, minus, scaled, vector, zero } from "../../../math/kernel/vector";
import { Lens } from "../camera";
import { GuideSums } from "./guide-sums";

/** A point behind the camera is taken to be at this depth in front, which projects it far outside the picture. */
const MIN_DEPTH: f32 = 1e-12;

/** A pose says where everything is half-way through one frame's shutter. */
@unmanaged
export class ScenePose {
  worldFromCamera: Transform;
  lens: Lens;
  /**
   * This is indexed by instance number. A moving instance's entry is the address of the three rows of its
   * object-to-world matrix or, if it is a deforming mesh, of its vertices in world space.
   */
  placements: Values<usize>;

  /**
   * Returns where a hit appears in this pose, in half-heights of the picture, right and down from its centre.
   * `objectPoint` is the hit in object space, and is read only if the hit's instance is rigid and moves.
   */
  project(hit: GuideSums, objectPoint: v128, scratch: Transform): v128 {
    const camera = this.worldFromCamera;
    const isFlat = this.lens.orthographic !== 0;
    if (isFlat && !exists(hit.piece)) return zero();
    const offset = exists(hit.piece) ? minus(this.pointOf(hit, objectPoint, scratch), camera.origin) : hit.point;
    const depth: f32 = isFlat ? 1 : fastMax(-dot(offset, camera.z), MIN_DEPTH);
    return scaled(vector(dot(offset, camera.x), -dot(offset, camera.y), 0), 1 / (depth * this.lens.halfHeight));
  }

  /** Returns the three rows of the matrix of a rigid instance that moves. */
  rowsOf(piece: Piece): Values<v128> {
    return changetype<Values<v128>>(this.placements.get(piece.number));
  }

  private pointOf(hit: GuideSums, objectPoint: v128, scratch: Transform): v128 {
    if (hit.piece.isStill()) return hit.point;
    const instance = hit.piece.instance;
    if (instance.kind === DEFORMING_MESH) {
      if (hit.primitive >= FIRST_CAP) return hit.point;
      const vertices = changetype<Points>(this.placements.get(instance.number));
      const a = vertices.get(instance.mesh.vertexOf(hit.primitive, 0));
      const b = vertices.get(instance.mesh.vertexOf(hit.primitive, 1));
      return combine(a, b, vertices.get(instance.mesh.vertexOf(hit.primitive, 2)), hit.localPoint);
    }
    const rows = this.rowsOf(hit.piece);
    scratch.setRows(rows.get(0), rows.get(1), rows.get(2));
    return scratch.point(objectPoint);
  }
}

export function newScenePose(
  arena: Arena,
  worldFromCamera: Transform,
  lens: Lens,
  placements: Values<usize>,
): ScenePose {
  const pose = create<ScenePose>(arena);
  pose.worldFromCamera = worldFromCamera;
  pose.lens = lens;
  pose.placements = placements;
  return pose;
}

export function cameraMoves(before: ScenePose, after: ScenePose): bool {
  const from = before.worldFromCamera;
  const to = after.worldFromCamera;
  const differs = v128.or(f32x4.ne(from.origin, to.origin), v128.or(f32x4.ne(from.x, to.x), f32x4.ne(from.z, to.z)));
  return axesOf(differs) !== 0 || before.lens.halfHeight !== after.lens.halfHeight;
}

/**
 * Whether an instance may be placed differently in the frame before or after this one. The matrices are compared
 * because an instance that is animated somewhere in the clip is often at rest in this frame.
 */
export function instanceMoves(piece: Piece, poses: Values<ScenePose>): bool {
  if (piece.isStill()) return false;
  if (!exists(poses) || piece.kind === DEFORMING_MESH || sectionMoves(piece.section)) return true;
  const before = poses.get(0).rowsOf(piece);
  const now = poses.get(1).rowsOf(piece);
  const after = poses.get(2).rowsOf(piece);
  let differs = zero();
  for (let row = 0; row < 3; row++) {
    differs = v128.or(
      differs,
      v128.or(f32x4.ne(before.get(row), now.get(row)), f32x4.ne(after.get(row), now.get(row))),
    );
  }
  return v128.any_true(differs);
}

/**
 * Returns how far a hit moves right and down, in halves of the picture's height. Lanes x and y lead to its place in the
 * previous frame, and lanes z and w to its place in the next. `poses` are for the previous, present and next frames.
 */
export function motionOf(hit: GuideSums, poses: Values<ScenePose>, scratch: Transform): v128 {
  let objectPoint = zero();
  if (exists(hit.piece) && !hit.piece.isStill()) {
    hit.piece.writeTransform(hit.piece.amountAt(hit.time), scratch);
    objectPoint = scratch.inversePoint(hit.point);
  }
  const now = poses.get(1).project(hit, objectPoint, scratch);
  const backward = minus(poses.get(0).project(hit, objectPoint, scratch), now);
  const forward = minus(poses.get(2).project(hit, objectPoint, scratch), now);
  return v128.shuffle<f32>(backward, forward, 0, 1, 4, 5);
}
