// One thread's path through the scene, with all the scratch that following it needs.

import { Instance } from "../../accel/kernel/instance";
import { Ray } from "../../accel/kernel/ray";
import { newThreadRay } from "../../accel/kernel/trace";
import { Arena, create } from "../../base/kernel/arena";
import { exists, newRecords, none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { Transform } from "../../math/kernel/transform";
import { fastMax, maxComponent, plus, scaled, times } from "../../math/kernel/vector";
import { LightGroupSums } from "./binding/light-groups";
import { Replay } from "./binding/replay";
import { CameraRay, Lens } from "./camera";
import { FadeValues, isPresent } from "./fade";
import { Frame, FrameScene } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { AnalyticLight } from "./light/analytic";
import { LightSample, newLightSample } from "./light/light";
import { LightSampler } from "./light/light-tree";
import { Boundary, MediumStack, newBoundary, newMediumStack } from "./media";
import { BLOCK_BITS, FIRST_LIGHT_SET, Sampler, SobolTable } from "./sampler";
import { Bsdf, newBsdf } from "./scatter/bsdf";
import { AlbedoTable } from "./scatter/ggx";
import { newSurface, Surface } from "./surface/surface";

/**
 * A sample of bounced light is held to this many times white, or to that share of white in its pixel if that is more,
 * so the bias fades as samples rise. It is the renderer's only clamp.
 */
const INDIRECT_CLAMP: f32 = 4;
const INDIRECT_CLAMP_PER_SAMPLE: f32 = 1.0 / 32;

/** Each bounce has two of the sampler's sets. */
export function bounceSet(depth: i32): i32 {
  return FIRST_LIGHT_SET + 2 * depth;
}

/** For passing through clear surfaces on the way from a bounce (x), and for reflecting or refracting at it (y). */
export function choiceSet(depth: i32): i32 {
  return FIRST_LIGHT_SET + 1 + 2 * depth;
}

@unmanaged
export class PathState {
  /** The light gathered so far, and how much of what is found next will reach the camera. */
  radiance: v128;
  throughput: v128;
  /** The last bounce: where, its shading normal, and the pdf of the direction that it took. */
  lastPoint: v128;
  lastNormal: v128;
  lastPdf: f32;
  lastWasDiffuse: bool;
  /** Whether it is scattering from a surface that it reached after a diffuse bounce. */
  isIndirect: bool;
  depth: i32;
  diffuseBounces: i32;
  /** The roughest bounce so far. Later ones are made as rough, or a small light seen in them would be a firefly. */
  minAlpha: f32;
  travelled: f32;
  time: f32;
  /** Decides which clear surfaces the present ray passes. */
  opacitySample: f32;
  /** The last instance whose single-sided back the camera's ray passed through, if any. */
  culledInstance: Instance;
  /** How far the present ray has come, straight through glass and the like, and how many such faces the path has met. */
  reached: f32;
  straightPasses: i32;
  /** Whether it has had a rough bounce, after which it goes straight through glass. */
  isBlurred: bool;
  /** Whether lights of no size have been sampled through the glass that lies ahead. */
  hasSampledDeltaLights: bool;
  hasCaughtShadow: bool;
  /** Whether it has come from the camera by way of nothing but glass, so that it sees what the camera would. */
  isSeenThrough: bool;
  /** Whether the last shadow ray went through something that a sharp reflection would show. */
  shadowCrossedGlass: bool;
  /** Counts the samples that saw an exact colour. The tile sets it for each pixel. */
  exactSamples: i32;

  frame: Frame;
  scene: FrameScene;
  sampler: Sampler;
  /** Those of the present pixel. Absent if nothing reads them. */
  guides: GuideSums;
  cameraRay: CameraRay;
  ray: Ray;
  shadowRay: Ray;
  surface: Surface;
  /** A point on a light, or in its way. */
  otherSurface: Surface;
  media: MediumStack;
  boundary: Boundary;
  shadowMedia: MediumStack;
  shadowBoundary: Boundary;
  fadeValues: FadeValues;
  bsdf: Bsdf;
  lightSampler: LightSampler;
  lightSample: LightSample;
  placement: Transform;
  analyticLight: AnalyticLight;
  lens: Lens;

  /** Counted only in the instrumented build. */
  cameraRays: f64;
  bounceRays: f64;
  shadowRays: f64;
  /** Set only in late binding, which is in that build too. */
  groupSums: LightGroupSums;
  replay: Replay;

  /** Whether each source's light is kept apart, so that `groupSums` must be told the source before `addRadiance`. */
  splitsLightGroups(): bool {
    return instrumented() && exists(this.groupSums);
  }

  /** Whether the camera's ray is a stored one. */
  isReplayed(): bool {
    return instrumented() && exists(this.replay);
  }

  /** Adds light that reaches the path's end. */
  addRadiance(light: v128): void {
    let arriving = times(this.throughput, light);
    if (this.isIndirect) {
      const limit = fastMax(INDIRECT_CLAMP, INDIRECT_CLAMP_PER_SAMPLE * <f32>this.frame.samples);
      const peak = maxComponent(arriving) * this.frame.gain;
      if (peak > limit) arriving = scaled(arriving, limit / peak);
    }
    this.radiance = plus(this.radiance, arriving);
    if (this.splitsLightGroups()) this.groupSums.add(arriving);
  }

  /** `samples` are those that every pixel of the frame takes. */
  startPixel(x: i32, y: i32, samples: i32): void {
    const frame = this.frame;
    if (frame.period === 0) {
      this.sampler.startPixel(frame.seed, frame.number, x, y);
      return;
    }
    this.sampler.shareCameraSamples(frame.seed, frame.number % frame.period, x, y);
    this.sampler.shareLightSamples(frame.seed, frame.number, frame.period, samples, x, y, BLOCK_BITS);
  }

  /** Adds a colour that the camera sees as it is, with no tone mapping, unless that is in a reflection. */
  addExact(color: v128): void {
    this.addRadiance(color);
    this.exactSamples += <i32>this.isSeenThrough;
  }

  /** Whether what hangs from this fade is there, for this sample. */
  @inline
  isPresent(fade: i32): bool {
    return fade === 0 || isPresent(this.scene.fades, fade, this.sampler, this.time, this.fadeValues);
  }

  setTime(time: f32): void {
    this.time = time;
    this.ray.time = time;
    this.shadowRay.time = time;
  }

  enterFrame(frame: Frame): void {
    this.frame = frame;
    this.guides = none<GuideSums>();
    this.scene = frame.scene;
    this.ray.frame = frame.scene.frameInWindow;
    this.shadowRay.frame = frame.scene.frameInWindow;
  }
}

export function newPathState(arena: Arena, sobol: SobolTable, albedos: AlbedoTable): PathState {
  const path = create<PathState>(arena);
  path.sampler = create<Sampler>(arena);
  path.sampler.table = sobol;
  path.cameraRay = create<CameraRay>(arena);
  path.ray = newThreadRay(arena);
  path.shadowRay = newThreadRay(arena);
  path.surface = newSurface(arena);
  path.otherSurface = newSurface(arena);
  path.media = newMediumStack(arena);
  path.boundary = newBoundary(arena);
  path.shadowMedia = newMediumStack(arena);
  path.shadowBoundary = newBoundary(arena);
  path.fadeValues = newRecords<FadeValues>(arena, 1).at(0);
  path.bsdf = newBsdf(arena, albedos);
  path.lightSampler = create<LightSampler>(arena);
  path.lightSample = newLightSample(arena);
  path.placement = create<Transform>(arena);
  path.analyticLight = create<AnalyticLight>(arena);
  path.lens = create<Lens>(arena);
  return path;
}
