// Gives one scene's pictures, from before the overlay, and their fingerprints. It follows edits to the scene's manager.
import type { AnimationManager } from "../anim/manager.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { CarriedFilms } from "./carried-films.js";
import { renderFrames } from "./frame-pipeline.js";
import { PicturePlanner } from "./picture-plan.js";
import type { SharedEngine } from "./shared-engine.js";
import { SceneDescription } from "./stage/scene-description.js";
import { StagedScene } from "./stage/staged-scene.js";
import type { Window } from "./stage/window.js";

export interface FrameOptions {
  signal?: AbortSignal;
  /** Also gives each picture's linear light. */
  linear?: boolean;
}

export class SceneRenderer {
  private readonly carried = new CarriedFilms();
  private planned?: PicturePlanner;
  private staged?: StagedScene;

  /** The engine is started, and the scene staged in it, only when a picture is asked for. */
  constructor(
    private readonly engine: SharedEngine,
    readonly manager: AnimationManager,
    readonly settings: Settings,
  ) {}

  /** Throws an InputError if the manager has problems. */
  get planner(): PicturePlanner {
    if (this.planned?.scene.revision !== this.manager.revision) {
      this.planned = new PicturePlanner(new SceneDescription(this.manager, this.settings));
    }
    return this.planned;
  }

  fingerprint(frame: number): string {
    return this.planner.fingerprint(frame);
  }

  /** Gives the pictures in order, and renders the next few while the caller is busy with one. `settings` may be of another quality. */
  async *pictures(
    frames: readonly number[],
    { signal, linear = false }: FrameOptions,
    settings = this.settings,
  ): AsyncGenerator<Picture, void> {
    const { engine } = this;
    const carried = settings === this.settings ? this.carried : undefined;
    const stage = (): { staged: StagedScene; planner: PicturePlanner } => ({
      staged: this.stage(),
      planner: this.planner,
    });
    const onWindow = (window: Window): void => engine.countWindow(window);
    for await (const picture of renderFrames(engine.get(), frames, {
      settings,
      linear,
      signal,
      stage,
      onWindow,
      carried,
    })) {
      engine.countFrame();
      yield picture;
    }
  }

  stage(): StagedScene {
    const { scene } = this.planner;
    if (this.staged?.description === scene) return this.staged;
    this.staged?.arena.release();
    this.staged = undefined;
    this.staged = StagedScene.create(this.engine.get().arena, scene, this.engine.accelerator);
    this.engine.countStaging(this.staged);
    return this.staged;
  }

  /** Frees its part of the engine's memory. */
  release(): void {
    this.carried.release();
    this.staged?.arena.release();
    this.staged = undefined;
  }
}
