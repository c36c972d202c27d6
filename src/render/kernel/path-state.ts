// A `PathState` is one path through the scene, with all the scratch memory that following it needs.

import { Instance } from "../../accel/kernel/instance";
import { Ray } from "../../accel/kernel/ray";
import { Arena, allocate, create } from "../../base/kernel/arena";
import { after, exists, none } from "../../base/kernel/arrays";
import { instrumented } from "../../base/kernel/build";
import { Transform } from "../../math/kernel/transform";
import { fastMax, maxComponent, plus, scaled, sumOf, times, withW, wOf, zero } from "../../math/kernel/vector";
import { LightGroupSums } from "./binding/light-groups";
import { Replay } from "./binding/replay";
import { CameraRay, Lens } from "./camera";
import { FadeChances, newFadeChances } from "./fade";
import { Frame, FrameScene } from "./frame";
import { GuideSums } from "./guides/guide-sums";
import { AnalyticLight } from "./light/analytic";
import { LightSample } from "./light/light";
import { LightSampler } from "./light/light-tree";
import { RectangleSampler } from "./light/rectangle";
import { Boundary, MediumStack, newBoundary, newMediumStack } from "./media";
import { FIRST_LIGHT_SET, Sampler } from "./sampler";
import { Aim } from "./sampling/aim";
import { IrradianceRecord } from "./sampling/irradiance-cache";
import { Bsdf } from "./scatter/bsdf";
import { AlbedoTable } from "./scatter/ggx";
import { Surface } from "./surface/surface";

/**
 * A sample of indirect light is limited to `INDIRECT_CLAMP` times white, or to `INDIRECT_CLAMP_PER_SAMPLE` times white
 * times the `samples` setting if that is more. So the limit darkens the picture less as `samples` rises. This is the
 * renderer's only clamp.
 */
const INDIRECT_CLAMP: f32 = 4;
const INDIRECT_CLAMP_PER_SAMPLE: f32 = 1.0 / 32;

/**
 * Returns the index, for `Sampler.get4D`, of the four random numbers that pick the direction and the light at bounce
 * number `depth`. Each bounce uses two such indices, and `choiceSet` gives the other.
 */
export function bounceSet(depth: i32): i32 {
  return FIRST_LIGHT_SET + 2 * depth;
}

/**
 * Returns the index, for `Sampler.get4D`, of four more random numbers for bounce number `depth`. Lane x decides which
 * partly transparent surfaces the next ray passes, and lane y decides between reflection and refraction.
 */
export function choiceSet(depth: i32): i32 {
  return FIRST_LIGHT_SET + 1 + 2 * depth;
}

@unmanaged
export class PathState {
  /**
   * `radiance` is the light gathered so far. `throughput` is the share of any further light that reaches the camera.
   */
  radiance: v128;
  throughput: v128;
  /** These are the point and shading normal of the last bounce. `lastPdf` is the pdf of the direction that it took. */
  lastPoint: v128;
  lastNormal: v128;
  /** `random` holds the random numbers now in use. `front` is the geometric normal, turned to face the arriving ray. */
  random: v128;
  front: v128;
  /** The light sample will add this light, if nothing blocks its shadow ray. */
  response: v128;
  /** This is the share of light that has passed along the shadow ray. */
  transmittance: v128;
  /** This is the light that the path had gathered before its first bounce. It is set only if `hasBouncedDiffusely`. */
  lightBeforeBounce: v128;
  /**
   * These are the irradiance at a shadow catcher (a surface that shows only its shadows), without and with the objects
   * that block light. Their ratio gives the shadow's darkness.
   */
  openIrradiance: v128;
  irradiance: v128;
  /** This is the sample's offset from the middle of its pixel, in pixels. */
  filterOffset: v128;
  /**
   * These are the albedo and normals that the path gives the denoiser. Albedo's fourth lane is the share of the sample
   * that saw a transparent background, whose albedo is taken to be `MATTE_GREY`.
   */
  albedo: v128;
  viewNormal: v128;
  worldNormal: v128;
  /**
   * This is the blended colour of the partly transparent unlit surfaces that the camera's ray has passed through. It is
   * premultiplied by their combined alpha, which is in lane w.
   */
  unlit: v128;
  /**
   * These are set only in a tile that shows nothing but unlit surfaces and background. `layers` is a hash of the
   * surfaces that the ray met, or 0 for none, and `sawMotion` says whether any of them moves.
   */
  layers: u32;
  sawMotion: bool;
  /** Whether the path has met only unlit, one-colour surfaces and the background, so that it has no noise to remove. */
  isFlat: bool;
  /** Whether the camera's ray itself ended at an unlit surface. */
  endsAtUnlit: bool;
  x: i32;
  y: i32;
  coverage: f32;
  /** This is the lobe that the BSDF sampled at this bounce. */
  lobe: i32;
  lastPdf: f32;
  lastWasDiffuse: bool;
  /** Whether the path is scattering from a surface that it reached after a diffuse bounce. */
  isIndirect: bool;
  depth: i32;
  diffuseBounces: i32;
  /**
   * Surfaces are made at least this rough (GGX alpha), to match the path's bounces so far. Otherwise a small light seen
   * in them would be a firefly.
   */
  minAlpha: f32;
  travelled: f32;
  time: f32;
  /**
   * This random number is compared with opacity, to decide which partly transparent surfaces the ray passes through.
   */
  opacitySample: f32;
  /**
   * This is the last single-sided instance that the camera's ray passed through from behind. Its back faces are
   * invisible to the camera, so they must not cast a shadow for this path either.
   */
  culledInstance: Instance;
  /**
   * `reached` is the distance along the present ray to the last face that it passed unbent, such as glass or a surface
   * that casts no shadow. `straightPasses` counts such faces along the whole path.
   */
  reached: f32;
  straightPasses: i32;
  /** Whether the path has had a rough bounce, after which it goes straight through glass. */
  isBlurred: bool;
  /** Whether an earlier bounce has sampled point-sized lights through the glass ahead, so they must not count again. */
  hasSampledDeltaLights: bool;
  hasCaughtShadow: bool;
  /** Whether the path has come from the camera through nothing but glass, so that it sees what the camera would. */
  isSeenThrough: bool;
  /** Whether the last shadow ray went straight through glass, or through a surface that is set to cast no shadow. */
  shadowCrossedGlass: bool;
  /** Whether the path ended at an unlit surface or a plain background whose colour is shown with no tone mapping. */
  isExact: bool;
  /** Whether the path has yet to meet the surface whose albedo and normal will guide the denoiser. */
  needsGuides: bool;
  hasBouncedDiffusely: bool;
  /** Whether the shadow ray leaves the surface on the viewer's side. */
  shadowReflects: bool;
  /** The shadow ray ends at `shadowDistance`, and its transmittance is known as far as `shadowReached`. */
  shadowDistance: f32;
  shadowReached: f32;
  /** This counts the surfaces that the present ray has passed because of their opacity. */
  transparentHits: i32;

  frame: Frame;
  scene: FrameScene;
  /** These sum the albedo, normal and depth of the path's pixel, for the denoiser. They are absent if not needed. */
  guides: GuideSums;
  /**
   * The irradiance cache keeps bounced light for nearby samples to reuse. If the path is to add to that cache, the
   * light that it finds after its first bounce goes into this record.
   */
  cacheRecord: IrradianceRecord;
  /**
   * This is set only if the camera's ray was aimed at a point on a glowing object that is small in the picture. Such a
   * path gathers only that object's emission, and does not bounce.
   */
  aim: Aim;
  boundary: Boundary;
  shadowMedia: MediumStack;
  shadowBoundary: Boundary;
  fades: FadeChances;
  placement: Transform;
  analyticLight: AnalyticLight;
  lens: Lens;

  /**
   * These count the rays traced. They are kept only in the kernel's instrumented build, which measures its own work.
   */
  cameraRays: f64;
  bounceRays: f64;
  shadowRays: f64;
  /**
   * `groupSums` sums each group of lights apart, and `replay` supplies stored camera hits. Both are set only in late
   * binding (relighting a traced shot), which runs only in the kernel's instrumented build.
   */
  groupSums: LightGroupSums;
  replay: Replay;

  // The records that every bounce uses follow the `PathState` in memory, in this order.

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

  /** This second surface describes a point on a light, or on something in the light's way. */
  get otherSurface(): Surface {
    return changetype<Surface>(this.surface.end());
  }

  end(): usize {
    return this.otherSurface.end();
  }

  /**
   * Whether the light from each group of sources is summed apart, so that the shot can be relit later. If so, a
   * `select` method of `groupSums` must name the source before each call of `addRadiance`.
   */
  splitsLightGroups(): bool {
    return instrumented() && exists(this.groupSums);
  }

  /** Whether the camera's ray reads hits that an earlier render stored for relighting, rather than being traced. */
  isReplayed(): bool {
    return instrumented() && exists(this.replay);
  }

  /** Adds light that arrives at the path's present end, weighed by its throughput and clamped if it is indirect. */
  addRadiance(light: v128): void {
    let arriving = times(this.throughput, light);
    if (this.isIndirect) {
      const limit = fastMax(INDIRECT_CLAMP, INDIRECT_CLAMP_PER_SAMPLE * <f32>this.frame.plan.samples);
      const peak = maxComponent(arriving) * this.frame.gain;
      if (peak > limit) arriving = scaled(arriving, limit / peak);
    }
    this.radiance = plus(this.radiance, arriving);
    if (this.splitsLightGroups()) this.groupSums.add(arriving);
  }

  /** Returns the result of a path that has ended: linear RGB, premultiplied, with coverage in the fourth lane. */
  sample(): v128 {
    // Degenerate geometry can give NaN, and one such sample would spoil its pixel.
    return withW(sumOf(this.radiance) < Infinity ? this.radiance : zero(), this.coverage);
  }

  /**
   * Returns the share of the sample, from 0 to 1, not covered by the partly transparent unlit surfaces passed so far.
   */
  openShare(): f32 {
    return 1 - wOf(this.unlit);
  }

  /** Returns the share of the sample that is an exact colour, which is shown with no tone mapping. */
  exactShare(): f32 {
    return this.isExact ? 1 : wOf(this.unlit);
  }

  /** Returns the share of the sample that is an unlit surface, seen directly. */
  unlitShare(): f32 {
    return this.endsAtUnlit ? 1 : wOf(this.unlit);
  }

  /**
   * Whether a node that its `opacity` may fade out is present. Each sample sees such a node wholly or not at all.
   * `fade` is the node's index in `scene.fades`, or 0 for a node that never fades.
   */
  @inline
  isPresent(fade: i32): bool {
    return fade === 0 || this.fades.isPresent(fade);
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
  path.fades = newFadeChances(arena, path.sampler);
  path.bsdf.reserve(arena, albedos);
  path.lightSample.rectangle = create<RectangleSampler>(arena);
  path.placement = create<Transform>(arena);
  path.analyticLight = create<AnalyticLight>(arena);
  path.lens = create<Lens>(arena);
  return path;
}
