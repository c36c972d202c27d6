// Keeps one bake of the frame that the page rests on, so that controls need no new render.
import { InputError } from "../../base/errors.js";
import { samplesAlone } from "../../film/denoise-window.js";
import { BINDING_BUILD, Relighter, type Relit } from "../../render/binding/relighter.js";
import { Engine } from "../../render/engine.js";
import type { LoadedScene } from "../../script/index.js";

interface BakeInProgress {
  scene: LoadedScene;
  frame: number;
  controller: AbortController;
  /** This gives false if the bake was abandoned, or the scene is too large to bake. */
  succeeded: Promise<boolean>;
}

/** What a shot keeps as it was, whatever the script says later. */
function samplingOf({ settings }: LoadedScene, frame: number): string {
  const { size, bounces, seed, filter, denoise } = settings;
  return JSON.stringify([frame, size, samplesAlone(settings), bounces, seed, filter, denoise]);
}

export class BakeCache {
  /** Bakes have an engine of their own, so that no quick picture ever queues behind one. */
  private engine?: Engine;
  private shot?: { sampling: string; relighter: Relighter };
  private baking?: BakeInProgress;

  constructor(private readonly threads?: number) {}

  /** Returns the picture, if the shot gives it with no rays at all. */
  async remix(scene: LoadedScene, frame: number): Promise<Relit | undefined> {
    try {
      return await this.relighterFor(scene, frame)?.remix(scene);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.discard(); // Geometry, motion or the camera has changed.
      return undefined;
    }
  }

  relighterFor(scene: LoadedScene, frame: number): Relighter | undefined {
    return this.shot?.sampling === samplingOf(scene, frame) ? this.shot.relighter : undefined;
  }

  /** Bakes the scene as it is now, or joins a bake of this frame that is under way. */
  bake(scene: LoadedScene, frame: number): Promise<boolean> {
    if (this.isBaking(scene, frame) && this.baking) return this.baking.succeeded;
    this.stopBaking();
    const controller = new AbortController();
    this.baking = { scene, frame, controller, succeeded: this.runBake(scene, frame, controller) };
    return this.baking.succeeded;
  }

  isBaking(scene: LoadedScene, frame: number): boolean {
    return this.baking?.scene === scene && this.baking.frame === frame && !this.baking.controller.signal.aborted;
  }

  stopBaking(): void {
    this.baking?.controller.abort();
    this.baking = undefined;
  }

  async close(): Promise<void> {
    this.stopBaking();
    await this.engine?.close();
  }

  private async runBake(scene: LoadedScene, frame: number, controller: AbortController): Promise<boolean> {
    const { signal } = controller;
    const sampling = samplingOf(scene, frame);
    try {
      this.engine ??= new Engine(BINDING_BUILD, this.threads);
      const relighter = await Relighter.bake(this.engine, scene, { frame, signal });
      signal.throwIfAborted();
      this.discard();
      this.shot = { sampling, relighter };
      return true;
    } catch (error) {
      if (!signal.aborted && !(error instanceof InputError)) console.error(error);
      return false;
    } finally {
      controller.abort();
    }
  }

  private discard(): void {
    this.shot?.relighter.release();
    this.shot = undefined;
  }
}
