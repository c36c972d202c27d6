// From where the labels of three axes are seen. They turn to face it, and must not cover each other from there.
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import { column, largestStretch, transformPoint, translationOf } from "../../math/affine.js";
import { rigidFrame } from "../../math/rigid-frame.js";
import type { Vec3 } from "../../math/types.js";
import { dot, normalized, scaled, subtract } from "../../math/vector.js";
import { DEFAULT_BEARING } from "../../scene/camera.js";
import type { Projection } from "./marks.js";

export interface Viewpoint {
  /** A camera, or a point that is far away. */
  eye: NodeId | Vec3;
  project: Projection;
}

const FAR = 1e6;

export const FACE_ON: Viewpoint = { eye: [0, 0, FAR], project: ([x, y]) => ({ center: [x, y], unit: 1 }) };

export function viewpointAt(manager: AnimationManager, node: NodeId, time: number, isOverlay: boolean): Viewpoint {
  const world = manager.worldAffine(node, time);
  const camera = manager.activeCamera(time);
  const bearing: Vec3 = isOverlay ? [0, 0, 1] : DEFAULT_BEARING;
  const frame = camera === undefined ? rigidFrame(bearing, [0, 1, 0], [0, 0, 0]) : manager.worldAffine(camera, time);
  const hasPerspective = camera !== undefined && !(manager.cameraAt(camera, time).ortho > 0);
  const [right, up, back] = [0, 1, 2].map((axis) => normalized(column(frame, axis)));
  const size = largestStretch(world);
  return {
    eye: camera ?? scaled(bearing, FAR),
    project(point) {
      const offset = subtract(transformPoint(world, point), translationOf(frame));
      const depth = hasPerspective ? -dot(offset, back) : 1;
      return depth > 0
        ? { center: [dot(offset, right) / depth, dot(offset, up) / depth], unit: size / depth }
        : undefined;
    },
  };
}
