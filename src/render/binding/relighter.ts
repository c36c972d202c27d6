// Late binding (Glassner, "Late Binding Images") on an engine that its caller keeps running.
import type { Scene } from "../../anim/scene-settings.js";
import type { Picture } from "../../scene/picture.js";
import type { Engine } from "../engine.js";
import type { KernelBuild } from "../load-kernel.js";
import { drawOverlays } from "../overlay-layer.js";
import { bakeContents } from "./bake.js";
import type { LayerSet, ShotContents } from "./contents.js";
import { mix } from "./mix.js";
import { tracePasses } from "./passes.js";
import { needsRays, type Plan, planRelight } from "./plan.js";
import { retrace, tracingKey } from "./retrace.js";

/** The build that the engine must have. It needs at least one thread. */
export const BINDING_BUILD: KernelBuild = "instrumented";

export interface Relit {
  picture: Picture;
  /** Sentences for the user: what had to be traced, and what is kept from the bake although the scene has changed. */
  notes: string[];
}

export interface BindOptions {
  signal?: AbortSignal;
  /** Also gives the picture's linear light. */
  linear?: boolean;
  /** After a surface's edit, traces every pixel, so that no bounced or reflected light is kept from the bake. */
  exact?: boolean;
}

/** Holds one bake. It keeps none of the engine's memory between calls, and the scene may be edited during them. */
export class Relighter {
  /** What was last traced, so that colours can be tuned on top of it with no more rays. */
  private traced?: { key: string; layerSet: LayerSet };

  /** The scene's own settings decide the size and the samples. */
  static async bake(
    engine: Engine,
    scene: Scene,
    { frame = 0, signal }: { frame?: number; signal?: AbortSignal } = {},
  ): Promise<Relighter> {
    return new Relighter(engine, await bakeContents(engine, scene, frame, signal));
  }

  constructor(
    private readonly engine: Engine,
    private shot: ShotContents | undefined,
  ) {}

  /** The scene may be another load of the script. If its geometry, motion or camera differs, an `InputError` says how. */
  async relight(scene: Scene, { signal, linear = false, exact = false }: BindOptions = {}): Promise<Relit> {
    const { engine, shot } = this;
    if (!shot) throw new Error("The bake has been released.");
    signal?.throwIfAborted();
    const plan = planRelight(shot, scene, exact);
    // Both read the scene before anything is awaited.
    const [layerSet, passes] = await Promise.all([
      this.layersFor(shot, plan, signal),
      tracePasses(engine, plan.snapshot, signal),
    ]);
    const picture = { ...(await mix(engine, layerSet, plan, { linear, signal })), ...passes };
    return this.withOverlay(scene, picture, plan, signal);
  }

  /** As `relight`, if that would take no rays. Otherwise it gives nothing. */
  async remix(scene: Scene): Promise<Relit | undefined> {
    const { engine, shot, traced } = this;
    if (!shot) throw new Error("The bake has been released.");
    const plan = planRelight(shot, scene, false);
    const kept: LayerSet = { ...shot.layerSet, layers: plan.kept };
    const layerSet = needsRays(plan) ? traced?.key === tracingKey(plan) && traced.layerSet : kept;
    return layerSet ? this.withOverlay(scene, await mix(engine, layerSet, plan), plan) : undefined;
  }

  release(): void {
    this.shot = undefined;
    this.traced = undefined;
  }

  private async withOverlay(scene: Scene, picture: Picture, plan: Plan, signal?: AbortSignal): Promise<Relit> {
    const drawn = { ...scene, settings: plan.snapshot.settings };
    return { picture: await drawOverlays(this.engine, drawn, picture, signal), notes: plan.notes };
  }

  private async layersFor(shot: ShotContents, plan: Plan, signal?: AbortSignal): Promise<LayerSet> {
    if (!needsRays(plan)) return { ...shot.layerSet, layers: plan.kept };
    const key = tracingKey(plan);
    const layerSet = this.traced?.key === key ? this.traced.layerSet : await retrace(this.engine, shot, plan, signal);
    if (this.shot) this.traced = { key, layerSet };
    return layerSet;
  }
}
