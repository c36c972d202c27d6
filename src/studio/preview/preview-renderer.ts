// One engine for the studio's whole life, and the scene that is staged in it.
import type { NodeId } from "../../anim/types.js";
import type { Cache } from "../../cache/cache.js";
import type { EntryName } from "../../cache/entries.js";
import { denoiseRadiusOf } from "../../film/denoise-window.js";
import type { Engine } from "../../render/engine.js";
import { drawOverlays } from "../../render/overlay-layer.js";
import { WindowRayCaster } from "../../render/ray-caster.js";
import { SceneRenderer } from "../../render/scene-renderer.js";
import { SharedEngine } from "../../render/shared-engine.js";
import type { FixedCamera } from "../../render/stage/default-camera.js";
import { frameShutterOf } from "../../render/stage/frame-description.js";
import { Window } from "../../render/stage/window.js";
import { renderAlone } from "../../render/trace-film.js";
import { DEFAULT_CAMERA } from "../../scene/camera.js";
import type { Picture } from "../../scene/picture.js";
import type { Settings } from "../../scene/settings.js";
import type { LoadedScene } from "../../script/index.js";
import { type FreeView, worldFromView } from "../free-view.js";
import { CameraProjection } from "../inspect/camera-projection.js";
import type { SeenFrame } from "../protocol.js";
import { keepPicture, pictureName, readPicture } from "./cached-pictures.js";
import { FilmPreview } from "./film-preview.js";
import type { QualityLevel } from "./quality-levels.js";
import { shrink } from "./shrink.js";

const cameraOf = (view?: FreeView): FixedCamera | undefined =>
  view && { worldFromCamera: worldFromView(view), values: { ...DEFAULT_CAMERA, fov: view.fov, ortho: view.ortho } };

export class PreviewRenderer {
  readonly engine: Engine;
  private readonly shared: SharedEngine;
  private readonly probe: WindowRayCaster;
  private renderer?: SceneRenderer;
  private film?: FilmPreview;
  /** All quality levels of one frame share its motion. */
  private current?: { frame: number; view?: FreeView; window: Window };

  constructor(
    threads?: number,
    private readonly cache?: Cache,
  ) {
    this.shared = new SharedEngine({ threads });
    this.engine = this.shared.get();
    this.probe = new WindowRayCaster(this.engine);
  }

  /** `quality` is laid over the scene's settings. */
  async render(
    scene: LoadedScene,
    seen: SeenFrame,
    quality: Partial<QualityLevel>,
    signal: AbortSignal,
  ): Promise<Picture> {
    const { maxSamples, isKept, ...changes } = quality;
    const settings = { ...scene.settings, ...changes };
    const name = isKept && !seen.view ? this.nameOf(scene, seen.frame, settings) : undefined;
    let picture = await readPicture(this.cache, name, seen.frame);
    if (!picture) {
      picture = await this.trace(scene, seen, { settings, maxSamples, signal });
      if (name) keepPicture(this.cache, name, picture);
    }
    // A free view is for looking round the scene, and what is pinned would not follow it.
    return drawOverlays(
      this.engine,
      seen.view ? { ...scene, overlay: undefined, within: undefined } : scene,
      picture,
      signal,
    );
  }

  /** Whether the cache has the frame as a render gives it. */
  isCached(scene: LoadedScene, frame: number): boolean {
    const name = this.nameOf(scene, frame, scene.settings);
    return name !== undefined && this.cache?.has(name) === true;
  }

  /** The frame as a render gives it, made smaller, if the cache has it. */
  async shrunk(
    scene: LoadedScene,
    frame: number,
    size: Settings["size"],
    signal: AbortSignal,
  ): Promise<Picture | undefined> {
    const picture = await readPicture(this.cache, this.nameOf(scene, frame, scene.settings), frame);
    return picture && drawOverlays(this.engine, scene, shrink(picture, size), signal);
  }

  async previewOf(film: LoadedScene): Promise<FilmPreview> {
    if (this.film?.film === film) return this.film;
    await this.film?.release();
    this.cache?.startAfresh();
    this.film = new FilmPreview(this.shared, film, this.cache);
    return this.film;
  }

  projection(scene: LoadedScene, time: number, view?: FreeView): CameraProjection {
    return new CameraProjection(this.rendererOf(scene).planner.scene, time, cameraOf(view));
  }

  /** The node under a point of the picture. */
  pick(scene: LoadedScene, time: number, x: number, y: number, view?: FreeView): NodeId | undefined {
    const { origin, direction } = this.projection(scene, time, view).rayThrough(x, y);
    const shutter = { time, open: time, close: time, camera: cameraOf(view) };
    const window = Window.create(this.rendererOf(scene).stage(), [shutter]);
    try {
      return this.probe.cast(window, 0, 0, origin, direction)?.node;
    } finally {
      window.arena.release();
    }
  }

  async close(): Promise<void> {
    await this.shared.close();
    await this.cache?.trim();
  }

  private async trace(
    scene: LoadedScene,
    { frame, view }: SeenFrame,
    options: { settings: Settings; maxSamples?: number; signal: AbortSignal },
  ): Promise<Picture> {
    const { settings, signal } = options;
    const renderer = this.rendererOf(scene);
    if (!view && denoiseRadiusOf(settings) > 0) {
      for await (const picture of renderer.pictures([frame], { signal }, settings)) return picture;
    }
    const pattern = settings.denoise ? 0 : renderer.planner.films(frame, settings)[0].pattern;
    return renderAlone(this.engine, this.windowOf(renderer, frame, view), { ...options, frame, pattern, index: 0 });
  }

  private nameOf(scene: LoadedScene, frame: number, settings: Settings): EntryName | undefined {
    return this.cache && pictureName(this.rendererOf(scene), frame, settings);
  }

  private windowOf(renderer: SceneRenderer, frame: number, view?: FreeView): Window {
    const { current } = this;
    const isCurrent = current?.window.scene.description === renderer.planner.scene;
    if (isCurrent && current.frame === frame && current.view === view) return current.window;
    this.releaseWindow();
    const shutter = { ...frameShutterOf(frame, renderer.settings), camera: cameraOf(view) };
    this.current = { frame, view, window: Window.create(renderer.stage(), [shutter]) };
    return this.current.window;
  }

  private rendererOf({ manager, settings }: LoadedScene): SceneRenderer {
    if (this.renderer?.manager === manager && this.renderer.settings === settings) return this.renderer;
    this.releaseWindow();
    this.renderer?.release();
    this.cache?.startAfresh();
    this.renderer = new SceneRenderer(this.shared, manager, settings);
    return this.renderer;
  }

  private releaseWindow(): void {
    this.current?.window.arena.release();
    this.current = undefined;
  }
}
