// The camera during one shutter, and the size of a tenth of its pixels.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import { holding, type Linear, type Shutter } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import { boxCenter, boxOfPoints, boxRadius } from "../../math/box.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Affine, Box, Vec3 } from "../../math/types.js";
import { length } from "../../math/vector.js";
import type { CameraValues } from "../../scene/camera.js";
import type { Settings } from "../../scene/settings.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { subdivided, uploadBlends } from "./blends.js";
import { closeRange } from "./close-range.js";
import { defaultCamera, type FixedCamera } from "./default-camera.js";

/** How far, in pixels, drawn motion may stray from the true one. */
const PIXEL_TOLERANCE = 0.1;

/** One frame's shutter. `time` is the frame's own, which alone picks the camera: no frame mixes two. */
export interface FrameShutter extends Shutter {
  time: number;
  /** Sees in place of the scene's own camera. */
  camera?: FixedCamera;
}

export interface View {
  placement: Linear<Affine>[];
  lens: Linear<CameraValues>[];
  /** A ball that holds the eye while the shutter is open. */
  eye: Vec3;
  eyeTravel: number;
  /** How far a point may stray, at a distance from the eye. */
  toleranceAt(distance: number): number;
}

/** Answers for the script's cameras, or for the default one. */
export class Cameras {
  private range?: number;
  private readonly fixed = new Map<NodeId | undefined, FixedCamera>();

  constructor(
    private readonly manager: AnimationManager,
    private readonly instances: readonly SceneInstance[],
    private readonly settings: Settings,
  ) {}

  viewDuring(shutter: FrameShutter): View {
    const { manager, settings } = this;
    const node = manager.activeCamera(shutter.time);
    if (shutter.camera || node === undefined || manager.isCameraStill(node)) {
      const { values, worldFromCamera } = shutter.camera ?? this.fixedCamera(node);
      const lens = holding(values, shutter);
      return viewOf(holding(worldFromCamera, shutter), lens, toleranceOf(lens, settings));
    }
    const lens = subdivided(manager.cameraPieces(node, shutter.open, shutter.close), (start, end) =>
      zoomParts(start.fov, end.fov, settings),
    );
    const toleranceAt = toleranceOf(lens, settings);
    const pieces = this.follow(node, shutter, toleranceAt, { reach: lens[0].start.ortho, evenIfHidden: true });
    const placement = pieces.map((piece) => ({ ...piece, start: rigidPart(piece.start), end: rigidPart(piece.end) }));
    return viewOf(placement, lens, toleranceAt);
  }

  /** The pieces of a camera or a light, fine enough for what is close to it, or `reach` from it. */
  follow(
    node: NodeId,
    { open, close }: Shutter,
    toleranceAt: View["toleranceAt"],
    { reach = 0, evenIfHidden = false } = {},
  ): Linear<Affine>[] {
    const { manager } = this;
    const worldFromNode = manager.worldAffine(node, open);
    if (manager.isStill(node))
      return evenIfHidden || manager.isVisible(node, open) ? holding(worldFromNode, { open, close }) : [];
    this.range ??= closeRange(manager, this.instances);
    const distance = Math.max(this.range, reach);
    const half = distance / (length(column(worldFromNode, 2)) || 1);
    const box: Box = { min: [-half, -half, -half], max: [half, half, half] };
    return manager.motion(node, open, close, { box, tolerance: toleranceAt(distance), evenIfHidden });
  }

  /** Gives a camera that never changes. The default one has no node. */
  private fixedCamera(node: NodeId | undefined): FixedCamera {
    const { manager } = this;
    const camera =
      this.fixed.get(node) ??
      (node === undefined
        ? defaultCamera(manager, this.instances, this.settings)
        : {
            worldFromCamera: rigidPart(manager.worldAffine(node, 0)),
            values: manager.cameraPieces(node, 0, 0)[0].start,
          });
    this.fixed.set(node, camera);
    return camera;
  }
}

function viewOf(placement: View["placement"], lens: View["lens"], toleranceAt: View["toleranceAt"]): View {
  const eyes: number[] = [];
  for (const { start, end } of placement) eyes.push(start[3], start[7], start[11], end[3], end[7], end[11]);
  const path = boxOfPoints(eyes);
  return { placement, lens, eye: boxCenter(path), eyeTravel: boxRadius(path), toleranceAt };
}

function toleranceOf(lens: View["lens"], { size: [width, height] }: Settings): View["toleranceAt"] {
  const closer = (a: CameraValues, b: CameraValues): CameraValues => (halfHeightOf(b) < halfHeightOf(a) ? b : a);
  const { ortho, fov } = lens.reduce((closest, { start, end }) => closer(closer(closest, start), end), lens[0].start);
  if (ortho > 0) return () => (PIXEL_TOLERANCE * ortho) / height;
  const slope = halfHeightOf({ ortho, fov });
  // Pixels in the corners take up a smaller angle than the one in the middle.
  const corner = 1 + slope ** 2 * (1 + (width / height) ** 2);
  const angle = (PIXEL_TOLERANCE * 2 * slope) / height / Math.min(corner, 16);
  return (distance) => angle * distance;
}

/** The kernel blends tan θ, whose chord over a step h strays by a share of about (h sec θ)² / 4. */
function zoomParts(from: number, to: number, { size }: Settings): number {
  const [step, widest] = [Math.abs(to - from), Math.max(from, to)].map((degrees) => (degrees / 360) * Math.PI);
  const cornerPixels = Math.hypot(...size) / 2;
  return (step / Math.cos(widest)) * Math.sqrt(cornerPixels / (4 * PIXEL_TOLERANCE));
}

function halfHeightOf({ ortho, fov }: Pick<CameraValues, "ortho" | "fov">): number {
  return ortho > 0 ? ortho / 2 : Math.tan((fov / 360) * Math.PI);
}

export function lensRecord({ address, exports }: RenderArena, values: CameraValues): Address<kernel.Lens> {
  return exports.newLens(
    address,
    halfHeightOf(values),
    values.aperture / 2,
    values.focus,
    Number(values.ortho > 0),
    values.near ?? 0,
  );
}

export function placementRecord(arena: RenderArena, matrix: Affine): Address<kernel.Transform> {
  return arena.exports.newTransform(arena.address, arena.copy(Float32Array.from(matrix)));
}

export function uploadLens(arena: RenderArena, lens: View["lens"]): Address<kernel.Timeline<kernel.Blend>> {
  return uploadBlends(arena, lens, (values) => lensRecord(arena, values));
}

export function uploadPlacement(
  arena: RenderArena,
  pieces: readonly Linear<Affine>[],
): Address<kernel.Timeline<kernel.Blend>> {
  return uploadBlends(arena, pieces, (matrix) => placementRecord(arena, matrix));
}
