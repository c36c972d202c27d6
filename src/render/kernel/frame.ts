// A `Frame` holds everything that the threads need to render one frame, and the film that they fill in.

import { World } from "../../accel/kernel/world";
import { Arena, create } from "../../base/kernel/arena";
import { exists, Records, Values } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import { Film } from "../../film/kernel/film";
import { Layer } from "../../film/kernel/network/convolution";
import { Fade } from "./fade";
import { FlatPatterns } from "./flat/patterns";
import { cameraMoves, ScenePose } from "./guides/motion";
import { Background } from "./light/background";
import { Light } from "./light/light";
import { LightTreeNode } from "./light/light-tree";
import { SmallEmitters } from "./sampling/aim";
import { SamplingPlan } from "./sampling/plan";
import { Drawable } from "./surface/drawable";
import { ALPHA_MASK, Material } from "./surface/material";
import { Texture } from "./texture/texture";
import { TileOrder } from "./tile-order";

/** This is the scene as it is while one frame's shutter is open. */
@unmanaged
export class FrameScene {
  world: World;
  frameInWindow: i32;
  drawables: Records<Drawable>;
  /**
   * This holds, at each material's number, that material's `MaterialParams` as they change while the shutter is open.
   */
  materialParams: Values<Timeline<Blend>>;
  /**
   * This holds the picture that each video texture shows in this frame. Each video texture keeps its index in this
   * array, plus 1, in its `video` field.
   */
  videoFrames: Values<Texture>;
  fades: Records<Fade>;
  /** Whether light may pass through any surface of the scene, so that a shadow ray must examine what it hits. */
  hasClearSurfaces: bool;
  cameraPlacement: Timeline<Blend>;
  lens: Timeline<Blend>;
  background: Background;
  /**
   * Area lights come first in this list, and end at `areaLightCount`. Then come the suns, points and spots whose radius
   * is not 0, which end at `sizedLightCount`. Bounced rays are tested against the lights of those two groups only.
   */
  lights: Records<Light>;
  areaLightCount: i32;
  sizedLightCount: i32;
  /** The light tree is absent if nothing shines. */
  lightTree: LightTreeNode;
  /**
   * A shadow catcher (a surface that shows only the shadows on it) takes its lights from this scene. It is this same
   * scene, unless late binding (relighting a shot after it is traced) has replaced the lights.
   */
  withTrueLights: FrameScene;
}

@unmanaged
export class Frame {
  scene: FrameScene;
  number: i32;
  width: i32;
  height: i32;
  plan: SamplingPlan;
  bounces: i32;
  seed: u32;
  /** Exposure multiplies light by this factor. */
  gain: f32;
  /**
   * The film holds the frame's output pixels. It is absent in late binding (relighting), which has buffers of its own.
   */
  film: Film;
  /**
   * Motion vectors are worked out from these three records of where the camera and the moving objects are: in the
   * previous frame, this frame and the next. The array is absent if no motion vectors are needed.
   */
  poses: Values<ScenePose>;
  cameraMoves: bool;
  /**
   * `tiles` tells each thread which tile of the picture to render next. `samplingMap` is the first of the three layers
   * of the neural network that chooses how many more samples each pixel takes. Both are absent when a shot is relit.
   */
  tiles: TileOrder;
  samplingMap: Layer;
  /**
   * These are the sample positions for tiles that show only unlit, one-colour surfaces and background. They are absent
   * if every tile is to be path traced, whatever it shows.
   */
  flatPatterns: FlatPatterns;
  /** This lists the glowing objects so small in the picture that camera rays are aimed at them. It may be absent. */
  smallEmitters: SmallEmitters;
  /** Whether any of the picture is out of focus. */
  hasAperture: bool;

  /** Whether the camera moves or zooms while the shutter is open. */
  viewChanges(): bool {
    return this.scene.cameraPlacement.constant === 0 || this.scene.lens.constant === 0;
  }

  /**
   * Whether a surface is unlit and of one colour, with sharp edges. It returns false for every surface if the camera
   * has depth of field, because defocus blur is noisy and must be denoised.
   */
  isFlat(drawable: Drawable, material: Material): bool {
    if (!drawable.showsOnlyColor(material) || this.hasAperture) return false;
    return !material.hasMaps && !exists(drawable.colors) && material.alphaMode !== ALPHA_MASK;
  }

  /** Whether the camera moves and the denoiser blends several frames, so that it must reproject every pixel. */
  pans(): bool {
    return this.plan.period > 1 && this.cameraMoves;
  }
}

export function newFrameScene(
  arena: Arena,
  world: World,
  frameInWindow: i32,
  drawables: Records<Drawable>,
  materialParams: Values<Timeline<Blend>>,
  fades: Records<Fade>,
  hasClearSurfaces: bool,
  cameraPlacement: Timeline<Blend>,
  lens: Timeline<Blend>,
): FrameScene {
  const scene = create<FrameScene>(arena);
  scene.world = world;
  scene.frameInWindow = frameInWindow;
  scene.drawables = drawables;
  scene.materialParams = materialParams;
  scene.fades = fades;
  scene.withTrueLights = scene;
  scene.hasClearSurfaces = hasClearSurfaces;
  scene.cameraPlacement = cameraPlacement;
  scene.lens = lens;
  return scene;
}

export function setVideoFrames(scene: FrameScene, videoFrames: Values<Texture>): void {
  scene.videoFrames = videoFrames;
}

export function setTrueLights(scene: FrameScene, withTrueLights: FrameScene): void {
  scene.withTrueLights = withTrueLights;
}

export function setLighting(
  scene: FrameScene,
  background: Background,
  lights: Records<Light>,
  areaLightCount: i32,
  sizedLightCount: i32,
  lightTree: LightTreeNode,
): void {
  scene.background = background;
  scene.lights = lights;
  scene.areaLightCount = areaLightCount;
  scene.sizedLightCount = sizedLightCount;
  scene.lightTree = lightTree;
}

export function newFrame(
  arena: Arena,
  scene: FrameScene,
  number: i32,
  width: i32,
  height: i32,
  gain: f32,
  film: Film,
): Frame {
  const frame = create<Frame>(arena);
  frame.scene = scene;
  frame.number = number;
  frame.width = width;
  frame.height = height;
  frame.gain = gain;
  frame.film = film;
  return frame;
}

export function setSampling(frame: Frame, plan: SamplingPlan, bounces: i32, seed: u32): void {
  frame.plan = plan;
  frame.bounces = bounces;
  frame.seed = seed;
}

export function setPoses(frame: Frame, poses: Values<ScenePose>): void {
  frame.poses = poses;
  frame.cameraMoves = cameraMoves(poses.get(0), poses.get(1)) || cameraMoves(poses.get(1), poses.get(2));
}

/** Cancels the frame: threads finish the tiles that they hold, and take no more. */
export function abandonFrame(frame: Frame): void {
  frame.tiles.abandon();
  if (exists(frame.smallEmitters)) frame.smallEmitters.abandon();
}
