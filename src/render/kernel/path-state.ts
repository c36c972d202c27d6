// One path through the scene, with all the scratch that following it needs.

import { Instance } from "../../accel/kernel/instance";
import { Ray } from "../../accel/kernel/ray";
import { Arena, allocate, create } from "../../base/kernel/arena";
import { after, exists, newRecords, none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { Transform } from "../../math/kernel/transform";
import { fastMax, maxComponent, plus, scaled, sumOf, times, withW, zero } from "../../math/kernel/vector";
import { LightGroupSums } from "./binding/light-groups";
import { Replay } from "./binding/replay";
import { CameraRay, Lens } from "./camera";
import { FadeValues, isPresent } from "./fade";
import { Frame, FrameScene } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { IrradianceRecord } from "./guides/irradiance-cache";
import { AnalyticLight } from "./light/analytic";
import { LightSample } from "./light/light";
import { LightSampler } from "./light/light-tree";
import { RectangleSampler } from "./light/rectangle";
import { Boundary, MediumStack, newBoundary, newMediumStack } from "./media";
import { FIRST_LIGHT_SET, Sampler } from "./sampler";
import { Bsdf } from "./scatter/bsdf";
import { AlbedoTable } from "./scatter/ggx";
import { Surface } from "./surface/surface";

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
  /** The present step's numbers from the sampler, and the surface's true normal on the viewer's side. */
  random: v128;
  front: v128;
  /** What the light sample will add, if nothing is in its way. */
  response: v128;
  /** The share of light that has passed along the shadow ray. */
  transmittance: v128;
  /** What it had gathered before its first bounce, if `hasBouncedDiffusely` there. */
  lightBeforeBounce: v128;
  /** At a shadow catcher: the irradiance with nothing in the way, and as it is. */
  openIrradiance: v128;
  irradiance: v128;
  /** From the middle of its pixel. */
  filterOffset: v128;
  /** Its guides. Albedo's fourth lane is 1 if it saw a transparent background, and so took `MATTE_GREY`. */
  albedo: v128;
  viewNormal: v128;
  worldNormal: v128;
  x: i32;
  y: i32;
  coverage: f32;
  /** The one that the BSDF has sampled. */
  lobe: i32;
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
  /** Whether it saw an exact colour. */
  isExact: bool;
  /** Whether it has yet to meet the surface that its guides are taken from. */
  needsGuides: bool;
  hasBouncedDiffusely: bool;
  /** Whether the shadow ray leaves on the viewer's side. */
  shadowReflects: bool;
  /** Where the shadow ray ends, and how far its transmittance has been found. */
  shadowDistance: f32;
  shadowReached: f32;
  /** The clear surfaces that the present ray has gone through by their opacity. */
  transparentHits: i32;

  frame: Frame;
  scene: FrameScene;
  /** Those of its pixel. Absent if nothing reads them. */
  guides: GuideSums;
  /** Where the light of its first bounce goes, if that fills the irradiance cache. */
  cacheRecord: IrradianceRecord;
  boundary: Boundary;
  shadowMedia: MediumStack;
  shadowBoundary: Boundary;
  fadeValues: FadeValues;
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

  // The parts that every bounce uses follow it in memory.

  get sampler(): Sampler {
    return changetype<Sampler>(after<PathState>(this));
  }

  get ray(): Ray {
    return changetype<Ray>(after<Sampler>(this.sampler));
  }

  get shadowRay(): Ray {
    return changetype<Ray>(after<Ray>(this.ray));
  }

  get media(): MediumStack {
    return changetype<MediumStack>(after<Ray>(this.shadowRay));
  }

  get lightSampler(): LightSampler {
    return changetype<LightSampler>(after<MediumStack>(this.media));
  }

  get lightSample(): LightSample {
    return changetype<LightSample>(after<LightSampler>(this.lightSampler));
  }

  get cameraRay(): CameraRay {
    return changetype<CameraRay>(after<LightSample>(this.lightSample));
  }

  get bsdf(): Bsdf {
    return changetype<Bsdf>(after<CameraRay>(this.cameraRay));
  }

  get surface(): Surface {
    return changetype<Surface>(this.bsdf.end());
  }

  /** A point on a light, or in its way. */
  get otherSurface(): Surface {
    return changetype<Surface>(this.surface.end());
  }

  end(): usize {
    return this.otherSurface.end();
  }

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

  /** Of a path that has ended: linear RGB, premultiplied, with coverage in the fourth lane. */
  sample(): v128 {
    // Degenerate geometry can give NaN, and one such sample would spoil its pixel.
    return withW(sumOf(this.radiance) < Infinity ? this.radiance : zero(), this.coverage);
  }

  /** Adds a colour that the camera sees as it is, with no tone mapping, unless that is in a reflection. */
  addExact(color: v128): void {
    this.addRadiance(color);
    this.isExact = this.isSeenThrough;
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
    this.scene = frame.scene;
  }
}

export function newPathState(arena: Arena, albedos: AlbedoTable): PathState {
  const path = changetype<PathState>(allocate(arena, (none<PathState>().end() + 63) & ~63));
  path.surface.reserve(arena);
  path.otherSurface.reserve(arena);
  path.media.reserve(arena);
  path.boundary = newBoundary(arena);
  path.shadowMedia = newMediumStack(arena);
  path.shadowBoundary = newBoundary(arena);
  path.fadeValues = newRecords<FadeValues>(arena, 1).at(0);
  path.bsdf.reserve(arena, albedos);
  path.lightSample.rectangle = create<RectangleSampler>(arena);
  path.placement = create<Transform>(arena);
  path.analyticLight = create<AnalyticLight>(arena);
  path.lens = create<Lens>(arena);
  return path;
}
