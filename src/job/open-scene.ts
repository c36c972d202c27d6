// A scene while its frames are being made: its pictures, traced here or on a farm, and its overlay.
import type { Scene } from "../anim/scene-settings.js";
import { fingerprintOf } from "../base/fingerprint.js";
import { packPicture } from "../cache/packed-picture.js";
import { Overlay } from "../render/overlay.js";
import { SceneRenderer } from "../render/scene-renderer.js";
import type { SharedEngine } from "../render/shared-engine.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import type { ClipPlan } from "./clip-plan.js";
import type { EntryStore } from "./entry-store.js";
import { journalLine } from "./journal.js";
import type { PictureRequest, TracedPicture } from "./picture-source.js";
import type { ProgressCounter } from "./progress.js";
import { ScenePictures } from "./scene-pictures.js";
import type { ShownScene } from "./stretch.js";

/** What all the scenes of one render share. */
export interface SceneContext {
  engine: SharedEngine;
  store: EntryStore;
  progress: ProgressCounter;
  farm?: string;
  signal: AbortSignal;
  warn(message: string): void;
}

export class OpenScene implements ShownScene {
  readonly pictures: ScenePictures;
  private readonly renderer: SceneRenderer;
  private readonly overlay?: Overlay;
  private last?: { beneath: Uint8Array; overlay: string; picture: Picture };

  constructor(
    private readonly scene: Scene & { settings: Settings },
    readonly start: number,
    private readonly plan: ClipPlan,
    private readonly context: SceneContext,
  ) {
    const { engine, store, progress, signal } = context;
    this.renderer = new SceneRenderer(engine, scene.manager, scene.settings);
    this.overlay = Overlay.of(scene);
    const hasRays = this.renderer.planner.scene.instances.length > 0;
    this.pictures = new ScenePictures(this.renderer, {
      ...{ store, signal, linear: plan.output.format === "exr" },
      source: (request) =>
        hasRays && context.farm !== undefined ? this.fromFarm(request, context.farm) : this.traced(request),
      async onTraced({ frame, name, bytes, isEarly }): Promise<void> {
        if (hasRays) progress.addTraced(bytes);
        if (!isEarly) return;
        await store.unfinished.note(journalLine.picture(start + frame, name));
        progress.addDone(start + frame);
      },
    });
  }

  /** Names the pixels that `finish` gives for a frame of the output. */
  fingerprint(frame: number): string {
    return fingerprintOf([
      this.pictures.nameOf(frame - this.start),
      this.overlay?.fingerprint(frame - this.start) ?? "",
    ]);
  }

  /** Draws the overlay over the picture of a frame of the output. */
  async finish(frame: number, beneath: Picture): Promise<Picture> {
    const { overlay, last, context } = this;
    const drawn = overlay?.fingerprint(frame - this.start);
    if (!overlay || !drawn) return { ...beneath, frame };
    if (last?.beneath === beneath.pixels && last.overlay === drawn) return { ...last.picture, frame };
    const picture = await overlay.draw(context.engine.get(), beneath, frame - this.start, context.signal);
    this.last = { beneath: beneath.pixels, overlay: drawn, picture };
    return { ...picture, frame };
  }

  async close(): Promise<void> {
    await this.pictures.close();
    this.renderer.release();
  }

  private async *traced({ frames, linear, signal }: PictureRequest): AsyncGenerator<TracedPicture, void> {
    for await (const picture of this.renderer.pictures(frames, { signal, linear })) {
      yield { frame: picture.frame, packed: await packPicture(picture), picture };
    }
  }

  private async *fromFarm(request: PictureRequest, url: string): AsyncGenerator<TracedPicture, void> {
    const { scene, plan, context } = this;
    const { farmPictures } = await import("./farm/submitter.js");
    yield* farmPictures(scene, request, { url, plan, ...context.engine.accelerator, warn: context.warn });
  }
}
