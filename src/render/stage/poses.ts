// Where everything is in a frame and in the two beside it, from which the kernel finds each pixel's motion.
import type { Address } from "../../base/arena.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { RenderArena } from "../kernel-exports.js";
import type { StagedScene } from "./staged-scene.js";
import { lensRecord, placementRecord } from "./view.js";

const MATRIX_NUMBERS = 12;

/** The kernel's three `ScenePose`s. All are seen by the frame's own camera, even across a cut. */
export function uploadPoses(arena: RenderArena, scene: StagedScene, frame: number): Address {
  const { manager, instances, cameras, settings } = scene;
  const movers = [...instances.entries()].filter(([, { worldFromObject }]) => !worldFromObject);

  function poseOf(posed: number): Address {
    const { open, close } = shutterInterval(posed, settings);
    const time = (open + close) / 2;
    const placements = new Uint32Array(instances.length);
    const rows = arena.allocate(movers.length * MATRIX_NUMBERS * Float32Array.BYTES_PER_ELEMENT);
    const matrices = arena.view(Float32Array, rows, movers.length * MATRIX_NUMBERS);
    for (const [mover, [number, { node, deforms }]] of movers.entries()) {
      const first = mover * MATRIX_NUMBERS;
      if (!deforms) matrices.set(manager.worldAffine(node, time), first);
      placements[number] = deforms
        ? arena.copy(manager.vertices(node, time).positions)
        : rows + first * Float32Array.BYTES_PER_ELEMENT;
    }
    const view = cameras.viewDuring({ time: frameTime(frame, settings.fps), open: time, close: time });
    const camera = [placementRecord(arena, view.placement[0].start), lensRecord(arena, view.lens[0].start)] as const;
    return arena.exports.newScenePose(arena.address, ...camera, arena.copy(placements));
  }

  return arena.copy(Uint32Array.from([frame - 1, frame, frame + 1], poseOf));
}
