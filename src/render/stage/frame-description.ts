// All that the kernel is told of one frame beyond its scene's description, as plain data, in the shutter's time.
import { followsAnother } from "../../anim/instances.js";
import { isSpareRun } from "../../anim/runs.js";
import { holding, type Linear } from "../../base/timeline.js";
import type { Affine } from "../../math/types.js";
import type { CameraValues } from "../../scene/camera.js";
import type { MaterialValues } from "../../scene/material.js";
import type { Settings } from "../../scene/settings.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { VideoFrame } from "../../scene/video.js";
import { type AnalyticLight, analyticLightsDuring } from "./analytic-lights.js";
import { type EmitterPlace, emitterPlace } from "./emitters.js";
import { deformation, type Motion, rigidMotion } from "./motion.js";
import { particleMotion } from "./particle-motion.js";
import type { DescribedInstance, SceneDescription } from "./scene-description.js";
import type { FrameSection } from "./sections.js";
import { inShutterTime, isSame, WHOLE_SHUTTER } from "./shutter-time.js";
import { videoFramesAt } from "./videos.js";
import type { FrameShutter } from "./view.js";

export interface FrameDescription {
  camera: { placement: Linear<Affine>[]; lens: Linear<CameraValues>[] };
  /** For each mover, its motion, or nothing if it is absent all through the shutter. */
  motions: (Motion | undefined)[];
  /** For each material, its numbers. */
  materials: Linear<MaterialValues>[][];
  /** For each fade, counted from 1, its opacity. */
  fades: Linear<number>[][];
  videos: VideoFrame[];
  /** For each section, its plane, unless all that it cuts is absent. */
  sections: (FrameSection | undefined)[];
  lights: AnalyticLight[];
  /** For each emitter, where it is, unless it is absent. */
  emitters: (EmitterPlace | undefined)[];
}

export interface DescribeOptions {
  /** Keeps an instance whose opacity is 0. A shot's stored rays meet such instances, and so do the library's rays. */
  evenIfFadedOut?: boolean;
}

export function frameShutterOf(frame: number, settings: Settings): FrameShutter {
  return { time: frameTime(frame, settings.fps), ...shutterInterval(frame, settings) };
}

/** A frame is often named and then staged at once, so the one that was named last waits here for the next question. */
const kept = new WeakMap<SceneDescription, { shutter: FrameShutter; frame: FrameDescription }>();

export function describeAndKeep(scene: SceneDescription, shutter: FrameShutter): FrameDescription {
  const frame = describeFrame(scene, shutter);
  kept.set(scene, { shutter, frame });
  return frame;
}

export function describeFrame(
  scene: SceneDescription,
  shutter: FrameShutter,
  { evenIfFadedOut = false }: DescribeOptions = {},
): FrameDescription {
  const last = kept.get(scene);
  kept.delete(scene);
  // `isSame` compares values of one shape, and only some shutters have a camera.
  const isKept = last && last.shutter.camera === shutter.camera && isSame(last.shutter, shutter);
  if (isKept && !evenIfFadedOut) return last.frame;

  const { manager } = scene;
  const view = scene.cameras.viewDuring(shutter);
  const fades = scene.fades.during(shutter);
  const isGone = (fade: number): boolean => fades[fade].every(({ start, end }) => start <= 0 && end <= 0);

  function motionOf({ instance, fade }: DescribedInstance): Motion | undefined {
    if (!evenIfFadedOut && scene.fades.chainFrom(fade).some(isGone)) return undefined;
    if (isSpareRun(manager, instance, shutter.open, shutter.close)) return undefined;
    if (instance.worldFromObject) return { matrices: holding(instance.worldFromObject, WHOLE_SHUTTER) };
    if (instance.particles) return particleMotion(manager, instance.particles, shutter, view);
    if (instance.deforms) {
      const vertices = inShutterTime(deformation(manager, instance, shutter, view), shutter);
      return vertices.length > 0 ? { vertices } : undefined;
    }
    const matrices = inShutterTime(rigidMotion(manager, instance, shutter, view), shutter);
    return matrices.length > 0 ? { matrices } : undefined;
  }

  const motions: (Motion | undefined)[] = [];
  for (const mover of scene.movers) motions.push(followsAnother(mover.instance) ? motions.at(-1) : motionOf(mover));
  return {
    camera: { placement: inShutterTime(view.placement, shutter), lens: inShutterTime(view.lens, shutter) },
    motions,
    materials: scene.materials.map(({ name = "", still }) =>
      still
        ? holding(still, WHOLE_SHUTTER)
        : inShutterTime(manager.materialPieces(name, shutter.open, shutter.close), shutter),
    ),
    fades,
    videos: videoFramesAt(scene, shutter.time, motions),
    sections: scene.sections.during(shutter, view, motions),
    lights: analyticLightsDuring(scene, shutter, view),
    emitters: scene.emitters.map(({ instance, mover, emitter }) =>
      mover === undefined || motions[mover] ? emitterPlace(manager, instance, emitter, shutter) : undefined,
    ),
  };
}
