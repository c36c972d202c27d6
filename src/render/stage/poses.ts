// Where everything is in a frame and in the two beside it, from which the kernel finds each pixel's motion.

import { followsAnother, worldOf } from "../../anim/instances.js";
import { placePart } from "../../anim/particles.js";
import { pointsOf } from "../../anim/runs.js";
import type { Address } from "../../base/address.js";
import { identity, translated } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import type { CameraValues } from "../../scene/camera.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { ifDefined } from "./outside-clip.js";
import { MATRIX_NUMBERS } from "./packed-motion.js";
import type { Copies } from "./particle-copies.js";
import type { ParticleMotion } from "./particle-motion.js";
import type { Placement } from "./recent-placements.js";
import type { SceneDescription } from "./scene-description.js";
import { lensRecord, placementRecord } from "./view.js";

/** Where things are half-way through one frame's shutter. */
export interface Pose {
  worldFromCamera: Affine;
  lens: CameraValues;
  /** Only the movers that are in the frame have one. */
  placements: (Placement | undefined)[];
}

/** The poses of the frame before, this one and the next. All are seen by the frame's own camera, even across a cut. */
export function describePoses(scene: SceneDescription, frame: number, isPresent: readonly boolean[]): Pose[] {
  const { manager, cameras, settings } = scene;
  const ownTime = frameTime(frame, settings.fps);
  const camera = manager.activeCamera(ownTime);
  function poseOf(posed: number): Pose {
    const { open, close } = shutterInterval(posed, settings);
    const time = (open + close) / 2;
    const { movers: known, views } = scene.recentPlacements.at(posed);
    const view = views.get(camera) ?? cameras.viewDuring({ time: ownTime, open: time, close: time });
    views.set(camera, view);
    const placements = scene.movers.map(({ instance }, mover) => {
      const { node, deforms, worldFromObject, particles } = instance;
      if (!isPresent[mover]) return undefined;
      if (followsAnother(instance)) known[mover] = known[mover - 1];
      known[mover] ??= particles?.system.settled(time, time).open;
      known[mover] ??= deforms
        ? pointsOf(manager, instance, time).positions
        : (worldFromObject ?? worldOf(manager, node, time));
      return known[mover];
    });
    return { worldFromCamera: view.placement[0].start, lens: view.lens[0].start, placements };
  }
  return [frame - 1, frame, frame + 1].map((posed) => ifDefined(posed, settings, () => poseOf(posed)) ?? poseOf(frame));
}

export function uploadPoses(
  arena: RenderArena,
  { instances, movers, copies, copyCount }: SceneDescription,
  poses: readonly Pose[],
  particles: readonly (ParticleMotion | undefined)[],
): Address<kernel.Values<kernel.ScenePose>> {
  const shifted = identity();
  function upload({ worldFromCamera, lens, placements }: Pose): Address<kernel.ScenePose> {
    const addresses = new Uint32Array(instances.length + 1 + copyCount);
    const matrices = arena.allocate(Float32Array, movers.length * MATRIX_NUMBERS);
    for (const [mover, { number, instance }] of movers.entries()) {
      const [placement, first] = [placements[mover], mover * MATRIX_NUMBERS];
      if (typeof placement !== "object") continue;
      if (!instance.deforms)
        matrices.set(instance.offset ? translated(shifted, placement as Affine, instance.offset) : placement, first);
      addresses[number] = instance.deforms
        ? arena.copy(placement)
        : matrices.byteOffset + first * Float32Array.BYTES_PER_ELEMENT;
    }
    for (const each of copies) {
      const [time, motion] = [placements[each.mover], particles[each.mover]];
      if (typeof time === "number" && motion) poseCopies(arena, addresses, each, motion, time);
    }
    const camera = [placementRecord(arena, worldFromCamera), lensRecord(arena, lens)] as const;
    return arena.exports.newScenePose(arena.address, ...camera, arena.copy(addresses));
  }
  return arena.copyAddresses(poses.map(upload));
}

/** Uploads the matrix at `time` of each copy that is in the frame, and writes its address at the copy's number. */
function poseCopies(
  arena: RenderArena,
  addresses: Uint32Array,
  { part, first, count }: Copies,
  { open, close }: ParticleMotion,
  time: number,
): void {
  const matrices = arena.allocate(Float32Array, part.system.countDuring(open, close) * MATRIX_NUMBERS);
  const matrix = identity();
  for (let copy = 0, at = 0; copy < count; copy++) {
    if (!part.system.livesDuring(copy, open, close)) continue;
    placePart(matrix, part, copy, time);
    for (let i = 0; i < MATRIX_NUMBERS; i++) matrices[at + i] = matrix[i];
    addresses[first + copy] = matrices.byteOffset + at * Float32Array.BYTES_PER_ELEMENT;
    at += MATRIX_NUMBERS;
  }
}
