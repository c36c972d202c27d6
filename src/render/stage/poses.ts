// Where everything is in a frame and in the two beside it, from which the kernel finds each pixel's motion.
import type { Address } from "../../base/address.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import type { StagedScene } from "./staged-scene.js";
import { lensRecord, placementRecord } from "./view.js";

const MATRIX_NUMBERS = 12;

/** The kernel's three `ScenePose`s. All are seen by the frame's own camera, even across a cut. */
export function uploadPoses(
  arena: RenderArena,
  scene: StagedScene,
  frame: number,
): Address<kernel.Values<kernel.ScenePose>> {
  const { manager, instances, cameras, settings } = scene;
  const movers = [...instances.entries()].filter(([, { worldFromObject }]) => !worldFromObject);

  function poseOf(posed: number): Address<kernel.ScenePose> {
    const { open, close } = shutterInterval(posed, settings);
    const time = (open + close) / 2;
    const placements = new Uint32Array(instances.length);
    const matrices = arena.allocate(Float32Array, movers.length * MATRIX_NUMBERS);
    for (const [mover, [number, { node, deforms }]] of movers.entries()) {
      const first = mover * MATRIX_NUMBERS;
      if (!deforms) matrices.set(manager.worldAffine(node, time), first);
      placements[number] = deforms
        ? arena.copy(manager.vertices(node, time).positions)
        : matrices.byteOffset + first * Float32Array.BYTES_PER_ELEMENT;
    }
    const view = cameras.viewDuring({ time: frameTime(frame, settings.fps), open: time, close: time });
    const camera = [placementRecord(arena, view.placement[0].start), lensRecord(arena, view.lens[0].start)] as const;
    return arena.exports.newScenePose(arena.address, ...camera, arena.copy(placements));
  }

  return arena.copyAddresses([frame - 1, frame, frame + 1].map(poseOf));
}
