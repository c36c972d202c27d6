// An aimed sample chooses a time, a point on the lens and a point on a small emitter, and so finds the place in the
// picture that shows that point: it is light tracing with no bounce (Veach, "Robust Monte Carlo Methods for Light
// Transport Simulation", 1997). It is then traced from the camera as any other path is, so the same things hide it.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, none, Records } from "../../../base/kernel/arrays";
import { valuesAt } from "../../../base/kernel/timeline";
import { Patch } from "../../../film/kernel/patches";
import { Transform } from "../../../math/kernel/transform";
import {
  allX,
  allY,
  along,
  dot,
  laneOf,
  length,
  minus,
  scaled,
  splat,
  square,
  sumOf,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { Lens } from "../camera";
import { aimCameraRay, leaveCamera, lensPoint } from "../camera-ray";
import { GuideSums } from "../guides/guide-sums";
import { followPaths } from "../integrator";
import { emitterPdf, sampleEmitterPoint } from "../light/emitter";
import { PathState } from "../path-state";
import { weightsAt } from "../reconstruction";
import { INDEX_BITS, shutterTime } from "../sampler";
import { describeOther } from "../visibility";
import { WAVEFRONT_PATHS, Wavefront } from "../wavefront";
import { Aim, centerOf, isAimedSide, SmallEmitter } from "./aim";

/** To sample an emitter, an orthographic camera is treated as a point that is this many pixel widths away from it. */
const FAR_PIXELS: f32 = 1000;

@unmanaged
export class AimedSamples {
  wavefront: Wavefront;
  /** Each of the wavefront's paths has an `Aim` here, which is the point on the emitter that it heads for. */
  aims: Records<Aim>;

  /**
   * Traces camera rays aimed at a small glowing object, and at those that are chained to it by `next`. Their light is
   * added to `Light.patch`, the rectangle of pixels around them.
   */
  trace(first: SmallEmitter): void {
    for (let emitter = first; exists(emitter); emitter = emitter.next) this.startPaths(emitter);
    this.finishPaths();
  }

  /** Starts the rays aimed at one emitter. Every frame uses the same random numbers, so that it does not flicker. */
  private startPaths(emitter: SmallEmitter): void {
    const wavefront = this.wavefront;
    for (let sample = 0; sample < emitter.samples; sample++) {
      if (wavefront.isFull()) this.finishPaths();
      const index = sample & ((1 << INDEX_BITS) - 1);
      if (index === 0) wavefront.sampler.startPixel(wavefront.frame.seed, -2, sample >> INDEX_BITS, 0);
      const aim = this.aims.at(wavefront.count);
      const path = wavefront.add(0, 0, index, none<GuideSums>());
      if (aimAtEmitter(path, emitter, aim)) wavefront.travelling.add(path);
      else wavefront.count--;
    }
  }

  private finishPaths(): void {
    const wavefront = this.wavefront;
    followPaths(wavefront);
    for (let i = 0; i < wavefront.count; i++) {
      const aim = this.aims.at(i);
      const light = withW(scaled(aim.found, aim.weight), 0);
      // Degenerate geometry can give NaN, and one such sample would spoil its pixel.
      if (sumOf(light) < Infinity) scatter(aim.light.patch, wavefront.paths.get(i), light);
    }
    wavefront.count = 0;
  }
}

export function newAimedSamples(arena: Arena, wavefront: Wavefront): AimedSamples {
  const samples = create<AimedSamples>(arena);
  samples.wavefront = wavefront;
  samples.aims = newRecords<Aim>(arena, WAVEFRONT_PATHS);
  return samples;
}

/**
 * Starts a camera path towards a random point on the glowing object. Returns false if the object is hidden, or if the
 * point is behind the camera, faces away, or appears outside `light.patch`, the pixels that collect its light.
 */
function aimAtEmitter(path: PathState, emitter: SmallEmitter, aim: Aim): bool {
  const frame = path.frame;
  const light = emitter.light;
  const first = path.sampler.getCamera4D();
  const second = path.sampler.getLens4D();
  // Lanes x and y of `first` are stratified together with the time, which is its lane z. So they make the choice that
  // spreads the light more in the picture: the point on the lens if the defocus blur is wider than the emitter, or else
  // the point on the emitter.
  const onLens = lensPoint(emitter.isDefocused ? first : second);
  const onEmitter = emitter.isDefocused ? second : first;
  const time = shutterTime(zOf(first));
  path.setTime(time);
  const piece = exists(light.stillPiece) ? light.stillPiece : light.pieces.at(time);
  if (!exists(piece.instance)) return false;
  const camera = valuesAt<Transform>(path.scene.cameraPlacement, time, path.placement);
  const lens = valuesAt<Lens>(path.scene.lens, time, path.lens);
  const isFlat = lens.orthographic !== 0;
  const pixel: f32 = (2 * lens.halfHeight) / <f32>frame.height;
  const shift = scaled(onLens, lens.radius);
  const from = isFlat
    ? along(centerOf(light, piece, time, path.otherSurface.worldFromObject), camera.z, FAR_PIXELS * pixel)
    : along(along(camera.origin, camera.x, xOf(shift)), camera.y, yOf(shift));

  const target = path.otherSurface;
  sampleEmitterPoint(target, light, from, time, xOf(onEmitter), yOf(onEmitter));
  describeOther(path, target);
  const offset = minus(target.point, from);
  const distance = length(offset);
  const direction = scaled(offset, 1 / distance);
  const depth = -dot(offset, camera.z);
  const pdf = emitterPdf(target, light, from, direction, distance);
  if (!(depth > 0 && pdf > 0 && isAimedSide(target, direction))) return false;

  const seen = isFlat ? minus(target.point, camera.origin) : scaled(offset, 1 / depth);
  let inView = vector(dot(seen, camera.x), dot(seen, camera.y), 0);
  if (lens.radius > 0) inView = along(inView, shift, 1 / lens.focus);
  const place = vector(0.5 * <f32>frame.width + xOf(inView) / pixel, 0.5 * <f32>frame.height - yOf(inView) / pixel, 0);
  const corner = f32x4.floor(place);
  path.x = <i32>xOf(corner);
  path.y = <i32>yOf(corner);
  if (!light.patch.surrounds(path.x, path.y)) return false;

  aim.found = zero();
  aim.light = light;
  aim.primitive = target.primitive;
  aim.distance = isFlat ? -dot(seen, camera.z) : distance;
  // A solid angle covers more of the picture the farther it is from the camera's axis.
  const secant = distance / depth;
  aim.weight = (isFlat ? square(distance) : secant * square(secant)) / (pdf * square(pixel));
  aim.weight *= light.aimedShare / <f32>emitter.samples;
  aimCameraRay(path, minus(minus(place, corner), splat(0.5)), time);
  path.opacitySample = wOf(first);
  path.random = onLens;
  leaveCamera(path);
  path.aim = aim;
  return true;
}

/**
 * Adds a sample's light to the rectangle of pixels `patch`, spread by the pixel filter with weights that sum to one.
 */
function scatter(patch: Patch, path: PathState, light: v128): void {
  if (!path.frame.plan.gaussian) {
    patch.add(path.x, path.y, light);
    return;
  }
  const across = weightsAt(allX(path.filterOffset));
  const down = weightsAt(allY(path.filterOffset));
  const share: f32 = 1 / (sumOf(across) * sumOf(down));
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) {
      patch.add(
        path.x + column - 1,
        path.y + row - 1,
        scaled(light, share * laneOf(across, column) * laneOf(down, row)),
      );
    }
  }
}
