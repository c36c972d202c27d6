// One engine for the studio's whole life, and the scene that is staged in it.
import type { NodeId } from "../../anim/types.js";
import { denoiseRadiusOf } from "../../film/denoise-window.js";
import { Engine } from "../../render/engine.js";
import { renderFrames } from "../../render/frame-pipeline.js";
import { Overlay } from "../../render/overlay.js";
import { WindowRayCaster } from "../../render/ray-caster.js";
import type { FixedCamera } from "../../render/stage/default-camera.js";
import { StagedScene } from "../../render/stage/staged-scene.js";
import { frameShutterOf, Window } from "../../render/stage/window.js";
import { renderAlone } from "../../render/trace-film.js";
import { DEFAULT_CAMERA } from "../../scene/camera.js";
import type { Picture } from "../../scene/picture.js";
import type { LoadedScene } from "../../script/index.js";
import { type FreeView, worldFromView } from "../free-view.js";
import { CameraProjection } from "../inspect/camera-projection.js";
import type { SeenFrame } from "../protocol.js";
import type { QualityLevel } from "./quality-levels.js";

const cameraOf = (view?: FreeView): FixedCamera | undefined =>
  view && { worldFromCamera: worldFromView(view), values: { ...DEFAULT_CAMERA, fov: view.fov, ortho: view.ortho } };

export class PreviewRenderer {
  readonly engine: Engine;
  private readonly probe: WindowRayCaster;
  private staged?: StagedScene;
  /** All quality levels of one frame share its motion. */
  private current?: { frame: number; view?: FreeView; window: Window };

  constructor(threads?: number) {
    this.engine = new Engine("kernel", threads);
    this.probe = new WindowRayCaster(this.engine);
  }

  /** `quality` is laid over the scene's settings. */
  async render(
    scene: LoadedScene,
    seen: SeenFrame,
    quality: Partial<QualityLevel>,
    signal: AbortSignal,
  ): Promise<Picture> {
    const picture = await this.trace(scene, seen, quality, signal);
    return (await Overlay.of(scene)?.draw(this.engine, picture, seen.frame, signal)) ?? picture;
  }

  private async trace(
    scene: LoadedScene,
    { frame, view }: SeenFrame,
    { maxSamples, ...quality }: Partial<QualityLevel>,
    signal: AbortSignal,
  ): Promise<Picture> {
    const settings = { ...scene.settings, ...quality };
    if (!view && denoiseRadiusOf(settings) > 0) {
      const stage = (): StagedScene => this.stage(scene);
      for await (const picture of renderFrames(this.engine, [frame], { settings, stage, signal })) return picture;
    }
    const window = this.windowOf(scene, frame, view);
    return renderAlone(this.engine, window, { frame, index: 0, settings, maxSamples, signal });
  }

  projection(scene: LoadedScene, time: number, view?: FreeView): CameraProjection {
    return new CameraProjection(this.shapesOf(scene), time, cameraOf(view));
  }

  /** The node under a point of the picture. */
  pick(scene: LoadedScene, time: number, x: number, y: number, view?: FreeView): NodeId | undefined {
    const { origin, direction } = this.projection(scene, time, view).rayThrough(x, y);
    const window = Window.create(this.shapesOf(scene), [{ time, open: time, close: time, camera: cameraOf(view) }]);
    try {
      return this.probe.cast(window, 0, 0, origin, direction)?.node;
    } finally {
      window.arena.release();
    }
  }

  close(): Promise<void> {
    return this.engine.close();
  }

  private windowOf(scene: LoadedScene, frame: number, view?: FreeView): Window {
    const staged = this.stage(scene);
    if (this.current?.frame === frame && this.current.view === view) return this.current.window;
    this.releaseWindow();
    const shutter = { ...frameShutterOf(frame, scene.settings), camera: cameraOf(view) };
    this.current = { frame, view, window: Window.create(staged, [shutter]) };
    return this.current.window;
  }

  /** Controls move nothing, so any staging of the scene will do. */
  private shapesOf(scene: LoadedScene): StagedScene {
    return this.staged?.manager === scene.manager ? this.staged : this.stage(scene);
  }

  private stage({ manager, settings }: LoadedScene): StagedScene {
    const { staged } = this;
    const isCurrent = staged?.manager === manager && staged.revision === manager.revision;
    if (isCurrent && staged.settings === settings) return staged;
    this.releaseWindow();
    staged?.arena.release();
    this.staged = undefined;
    this.staged = StagedScene.create(this.engine.arena, manager, settings, {});
    return this.staged;
  }

  private releaseWindow(): void {
    this.current?.window.arena.release();
    this.current = undefined;
  }
}
