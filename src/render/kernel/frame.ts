// A `Frame` holds everything that the threads need to render one frame, and the film that they fill in.

import { World } from "../../accel/kernel/world";
import { Arena, create } from "../../base/kernel/arena";
import { exists, Records, Values } from "../../base/kernel/arrays";
import { Blend, Timeline } from "../../base/kernel/timeline";
import { Layer } from "../../film/kernel/denoise/convolution";
import { Film } from "../../film/kernel/film";
import { Fade } from "./fade";
import { FlatPatterns } from "./flat/patterns";
import { cameraMoves, ScenePose } from "./guides/motion";
import { Background } from "./light/background";
import { Light } from "./light/light";
import { LightTreeNode } from "./light/light-tree";
import { Drawable } from "./surface/drawable";
import { ALPHA_MASK, Material } from "./surface/material";
import { TileOrder } from "./tile-order";

/** This is the scene as it is while one frame's shutter is open. */
@unmanaged
export class FrameScene {
  world: World;
  frameInWindow: i32;
  drawables: Records<Drawable>;
  /** Each material has a timeline of its `MaterialParams` here, at the material's number. */
  materialParams: Values<Timeline<Blend>>;
  fades: Records<Fade>;
  /** Whether any surface lets light by, so that a shadow ray has to look at what it hits. */
  hasClearSurfaces: bool;
  cameraPlacement: Timeline<Blend>;
  lens: Timeline<Blend>;
  background: Background;
  /** Area lights come first, then other analytic lights that have a size: the ones that a bounce can run into. */
  lights: Records<Light>;
  areaLightCount: i32;
  sizedLightCount: i32;
  /** The light tree is absent if nothing shines. */
  lightTree: LightTreeNode;
  /** A shadow catcher needs the real lights. This is the scene itself, unless late binding has replaced its lights. */
  withTrueLights: FrameScene;
}

@unmanaged
export class Frame {
  scene: FrameScene;
  number: i32;
  width: i32;
  height: i32;
  samples: i32;
  noise: f32;
  bounces: i32;
  seed: u32;
  gaussian: bool;
  /** Exposure multiplies light by this factor. */
  gain: f32;
  /** The film is absent in late binding, which keeps its own sums. */
  film: Film;
  /** The denoiser will blend this many frames. It is 0 if the samples will be shown as they are. */
  period: i32;
  /** Each sample filters textures over this share of a pixel's width. */
  footprint: f32;
  /**
   * These are the scene's poses in the frame before, this one and the next. They are absent if nothing needs motion.
   */
  poses: Values<ScenePose>;
  cameraMoves: bool;
  /**
   * `tiles` deals the tiles out to the threads. `samplingMap` is the first of the three layers of the network that says
   * where more samples go. Late binding has neither.
   */
  tiles: TileOrder;
  samplingMap: Layer;
  /** The sampling map gives no pixel more samples than this in all. */
  maxSamples: i32;
  /** These are absent if no tile may be flat. */
  flatPatterns: FlatPatterns;
  /** Whether any of the picture is out of focus. */
  hasAperture: bool;

  /** Whether the camera moves or zooms while the shutter is open. */
  viewChanges(): bool {
    return this.scene.cameraPlacement.constant === 0 || this.scene.lens.constant === 0;
  }

  /** Whether a surface shows one colour all over, with sharp edges. An aperture's blur needs the denoiser. */
  isFlat(drawable: Drawable, material: Material): bool {
    if (!drawable.showsOnlyColor(material) || this.hasAperture) return false;
    return !material.hasMaps && !exists(drawable.colors) && material.alphaMode !== ALPHA_MASK;
  }

  /** Whether each sample is weighed into the pixels around it. With one sample a pixel, that would blur the picture. */
  usesFilmTiles(): bool {
    return this.gaussian && this.period > 0 && this.samples > 1 && exists(this.film);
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

export function setSampling(
  frame: Frame,
  samples: i32,
  noise: f32,
  bounces: i32,
  seed: u32,
  gaussian: bool,
  period: i32,
): void {
  // The samples themselves filter textures, so each needs to cover less of the pixel as there are more of them.
  frame.footprint = max<f32>(1 / Mathf.sqrt(<f32>(samples * max(period, 1))), 0.125);
  frame.period = period;
  frame.samples = samples;
  frame.noise = noise;
  frame.bounces = bounces;
  frame.seed = seed;
  frame.gaussian = gaussian;
}

/** Call this after `setSampling`, since it reads its settings. */
export function usesFilmTiles(frame: Frame): bool {
  return frame.usesFilmTiles();
}

export function setPoses(frame: Frame, poses: Values<ScenePose>): void {
  frame.poses = poses;
  frame.cameraMoves = cameraMoves(poses.get(0), poses.get(1)) || cameraMoves(poses.get(1), poses.get(2));
}

/** Cancels the frame: threads finish the tiles that they hold, and take no more. */
export function abandonFrame(frame: Frame): void {
  frame.tiles.abandon();
}
