// One engine for the studio's whole life. It draws a frame as a render does, so a script of one scene is a film of one.
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import type { NodeId } from "../../anim/types.js";
import type { Cache } from "../../cache/cache.js";
import type { EntryName } from "../../cache/entries.js";
import { packPicture, unpackPicture } from "../../cache/packed-picture.js";
import { denoiseRadiusOf } from "../../film/denoise-window.js";
import { WindowRayCaster } from "../../render/ray-caster.js";
import type { SceneRenderer } from "../../render/scene-renderer.js";
import { SharedEngine } from "../../render/shared-engine.js";
import { ShownScenes } from "../../render/shown-scenes.js";
import type { FixedCamera } from "../../render/stage/default-camera.js";
import { frameShutterOf } from "../../render/stage/frame-description.js";
import { SceneDescription } from "../../render/stage/scene-description.js";
import { Window } from "../../render/stage/window.js";
import { renderAlone } from "../../render/trace-film.js";
import { DEFAULT_CAMERA } from "../../scene/camera.js";
import type { Picture } from "../../scene/picture.js";
import type { Settings } from "../../scene/settings.js";
import type { LoadedScene } from "../../script/index.js";
import { type FreeView, worldFromView } from "../free-view.js";
import { CameraProjection } from "../inspect/camera-projection.js";
import type { SeenFrame, Trial } from "../protocol.js";
import type { QualityLevel, SceneQuality } from "./quality-levels.js";
import { shrink } from "./shrink.js";

type Seen = SeenFrame & Pick<Trial, "posed">;
type Sampled = Picture & { samples: number };

const cameraOf = (view?: FreeView): FixedCamera | undefined =>
  view && { worldFromCamera: worldFromView(view), values: { ...DEFAULT_CAMERA, fov: view.fov, ortho: view.ortho } };

export class PreviewRenderer {
  private readonly engine: SharedEngine;
  private readonly probe: WindowRayCaster;
  private open?: { scene: LoadedScene; settings: Settings; scenes: ShownScenes };
  /** All quality levels of one frame share its motion. */
  private current?: SeenFrame & { window: Window };

  constructor(
    threads?: number,
    private readonly cache?: Cache,
  ) {
    this.engine = new SharedEngine({ threads });
    this.probe = new WindowRayCaster(this.engine.get());
  }

  /** Calls must not overlap. `samples` are those of the scene that is coming in. */
  async render(scene: LoadedScene, seen: Seen, quality: SceneQuality, signal: AbortSignal): Promise<Sampled> {
    const { frame, view } = seen;
    const scenes = this.scenesOf(scene);
    const shown = await scenes.at(frame);
    try {
      const pictures: Sampled[] = [];
      for (const { renderer, start } of shown) {
        pictures.push(
          await this.pictureOf(renderer, { ...seen, frame: frame - start }, quality(renderer.settings), signal),
        );
      }
      const last = pictures[pictures.length - 1];
      // A free view is for looking round the scene, and what is pinned would not follow it.
      return view
        ? { ...last, frame }
        : { ...(await scenes.finish(frame, shown, pictures, signal)), samples: last.samples };
    } finally {
      // A newer load has been opened meanwhile, and this one may have been staged again since it was let go.
      if (scenes !== this.open?.scenes) for (const { renderer } of shown) renderer.release();
    }
  }

  /** Whether the cache has the frame as a render gives it. Calls must not overlap those of `render`. */
  async isCached(scene: LoadedScene, seen: Seen): Promise<boolean> {
    const [cache, { frame }] = [this.cacheFor(seen), seen];
    if (!cache) return false;
    const shown = await this.scenesOf(scene).at(frame);
    return shown.every(({ renderer, start }) => cache.has(nameOf(renderer, frame - start, renderer.settings)));
  }

  /** A film has no nodes of its own, so its description is empty. */
  async describe(scene: LoadedScene): Promise<SceneDescription> {
    return (await this.rendererOf(scene))?.planner.scene ?? new SceneDescription(scene.manager, scene.settings);
  }

  async projection(scene: LoadedScene, time: number, view?: FreeView): Promise<CameraProjection> {
    return new CameraProjection(await this.describe(scene), time, cameraOf(view));
  }

  /** The node under a point of the picture. */
  async pick(scene: LoadedScene, time: number, x: number, y: number, view?: FreeView): Promise<NodeId | undefined> {
    const renderer = await this.rendererOf(scene);
    if (!renderer) return undefined;
    const camera = cameraOf(view);
    const { origin, direction } = new CameraProjection(renderer.planner.scene, time, camera).rayThrough(x, y);
    const window = Window.create(renderer.stage(), [{ time, open: time, close: time, camera }]);
    try {
      return this.probe.cast(window, 0, 0, origin, direction)?.node;
    } finally {
      window.arena.release();
    }
  }

  async close(): Promise<void> {
    await this.engine.close();
    await this.cache?.trim();
  }

  /** A free view is never seen twice, and nor is a scene in mid-drag, so their pictures are not worth naming. */
  private cacheFor({ view, posed }: Seen): Cache | undefined {
    return view || (posed && !posed.node.startsWith(OVERLAY_PREFIX)) ? undefined : this.cache;
  }

  /** One scene's picture, from before its overlay. A finished one in the cache serves for any level. */
  private async pictureOf(
    renderer: SceneRenderer,
    seen: Seen,
    { maxSamples, isKept, ...changes }: Partial<QualityLevel>,
    signal: AbortSignal,
  ): Promise<Sampled> {
    const { frame } = seen;
    const [cache, own, settings] = [this.cacheFor(seen), renderer.settings, { ...renderer.settings, ...changes }];
    async function read(name: EntryName): Promise<Picture | undefined> {
      const packed = cache?.has(name) && (await cache.read(name));
      return packed ? unpackPicture(packed, frame) : undefined;
    }
    const finished = cache && (await read(nameOf(renderer, frame, own)));
    if (finished)
      return {
        ...(`${own.size}` === `${settings.size}` ? finished : shrink(finished, settings.size)),
        samples: own.samples,
      };
    const name = cache && isKept ? nameOf(renderer, frame, settings) : undefined;
    const kept = name && (await read(name));
    const picture = kept || (await this.trace(renderer, seen, { settings, maxSamples, signal }));
    // The page does not wait for the disk.
    if (name && !kept) packPicture(picture).then((packed) => cache?.write(name, packed), console.error);
    return { ...picture, samples: settings.samples };
  }

  private async trace(
    renderer: SceneRenderer,
    { frame, view }: SeenFrame,
    options: { settings: Settings; maxSamples?: number; signal: AbortSignal },
  ): Promise<Picture> {
    const { settings, signal } = options;
    if (!view && denoiseRadiusOf(settings) > 0) {
      for await (const picture of renderer.pictures([frame], { signal }, settings)) return picture;
    }
    const pattern = settings.denoise ? 0 : renderer.planner.films(frame, settings)[0].pattern;
    return renderAlone(this.engine.get(), this.windowOf(renderer, frame, view), {
      ...options,
      frame,
      pattern,
      index: 0,
    });
  }

  private windowOf(renderer: SceneRenderer, frame: number, view?: FreeView): Window {
    const { current } = this;
    const isCurrent = current?.window.scene.description === renderer.planner.scene;
    if (isCurrent && current.frame === frame && current.view === view) return current.window;
    this.current = undefined;
    current?.window.arena.release();
    const shutter = { ...frameShutterOf(frame, renderer.settings), camera: cameraOf(view) };
    this.current = { frame, view, window: Window.create(renderer.stage(), [shutter]) };
    return this.current.window;
  }

  private async rendererOf(scene: LoadedScene): Promise<SceneRenderer | undefined> {
    return scene.scenes ? undefined : (await this.scenesOf(scene).at(0))[0].renderer;
  }

  private scenesOf(scene: LoadedScene): ShownScenes {
    const { settings } = scene;
    if (this.open?.scene === scene && this.open.settings === settings) return this.open.scenes;
    void this.open?.scenes.keepOnly([]);
    this.cache?.startAfresh();
    this.open = { scene, settings, scenes: new ShownScenes(this.engine, scene, settings) };
    return this.open.scenes;
  }
}

/** The name that a render gives a picture. */
const nameOf = (renderer: SceneRenderer, frame: number, settings: Settings): EntryName =>
  `${renderer.planner.fingerprint(frame, settings)}.picture`;
