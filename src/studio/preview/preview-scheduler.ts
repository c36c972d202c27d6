// Decides which pictures answer a request: by late binding where there is a shot, else by ever better renders.
import type { Cache } from "../../cache/cache.js";
import type { Relit } from "../../render/binding/relighter.js";
import type { Picture } from "../../scene/picture.js";
import type { SceneControls } from "../controls/scene-controls.js";
import type { PreviewInfo, SeenFrame, Streams, Trial } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";
import { BakeCache } from "./bake-cache.js";
import { PreviewRenderer } from "./preview-renderer.js";
import { draftLevel, qualityLevels, type SceneQuality } from "./quality-levels.js";

export interface PreviewImage {
  info: PreviewInfo;
  pixels: Uint8Array;
}

interface PreviewRequest extends SeenFrame, Trial {
  controls: SceneControls;
  signal: AbortSignal;
}

/** While a picture is relit or baked, this many of the first quality levels stand in for it. */
const INTERIM_LEVELS = 2;

export class PreviewScheduler {
  readonly renderer: PreviewRenderer;
  private readonly bakeCache: BakeCache;
  /** Pages take turns, picture by picture, since each has its own edits. */
  private readonly queue = new SerialQueue();

  constructor(threads?: number, cache?: Cache) {
    this.renderer = new PreviewRenderer(threads, cache);
    this.bakeCache = new BakeCache(threads);
  }

  async *refine(controls: SceneControls, params: Streams["refine"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    const { bakeCache } = this;
    const [{ scene }, { frame }] = [controls, params];
    const request: PreviewRequest = { controls, ...params, signal };
    const levels = qualityLevels(scene.settings, params.view !== undefined);
    const isCached = (): Promise<boolean> => this.enqueue(request, () => this.renderer.isCached(scene, request));
    // A free view is soon left and a dragged node soon moves on, and a film has no lights of its own. None is worth a bake.
    if (params.view || params.posed || scene.scenes) {
      bakeCache.stopBaking();
      return yield* this.renderAll(request, (await isCached()) ? levels.slice(-1) : levels);
    }
    // A frame's first bake carries on while controls move. Any other has been overtaken.
    if (bakeCache.relighterFor(scene, frame) || !bakeCache.isBaking(scene, frame)) bakeCache.stopBaking();

    const remixed = await this.enqueue(request, () => bakeCache.remix(scene, frame));
    if (params.edits.length === 0) {
      // Nothing is laid over the script, so the last picture is the one that a render gives.
      const isFinished = await isCached();
      if (remixed && !isFinished) yield relitImage(remixed, controls, false);
      yield* this.renderAll(request, remixed || isFinished ? levels.slice(-1) : levels);
      // With the render done, the controls are made ready.
      if (!remixed || remixed.notes.length > 0) await this.startBake(request);
      return;
    }
    if (!remixed) {
      for (const level of levels.slice(0, -1).slice(0, INTERIM_LEVELS)) yield await this.render(request, level, false);
    }

    let relit = remixed ?? (await this.relight(request));
    // A shot that had to be patched is baked afresh, so that the last picture keeps nothing stale.
    for (let bakes = 0; bakes < 2 && (!relit || relit.notes.length > 0); bakes++) {
      if (relit) yield relitImage(relit, controls, false);
      const { succeeded } = await this.startBake(request);
      relit = (await succeeded) ? await this.relight(request) : undefined;
    }
    yield relit ? relitImage(relit, controls, true) : await this.render(request, levels[levels.length - 1], true);
  }

  async *drafts(
    controls: SceneControls,
    { frames, width, ...rest }: Streams["drafts"],
    signal: AbortSignal,
  ): AsyncGenerator<PreviewImage> {
    this.bakeCache.stopBaking();
    for (const frame of frames) {
      yield await this.render({ controls, frame, signal, ...rest }, (settings) => draftLevel(settings, width), false);
    }
  }

  /** The requests must have been aborted. The one in hand is let stop first, or it would report a closed renderer. */
  async close(): Promise<void> {
    this.bakeCache.stopBaking();
    await this.queue.run(async () => {});
    await Promise.all([this.renderer.close(), this.bakeCache.close()]);
  }

  private enqueue<Result>(request: PreviewRequest, work: () => Promise<Result>): Promise<Result> {
    return this.queue.run(() => {
      request.signal.throwIfAborted();
      request.controls.apply(request);
      return work();
    });
  }

  private async *renderAll(request: PreviewRequest, levels: readonly SceneQuality[]): AsyncGenerator<PreviewImage> {
    for (const level of levels) yield await this.render(request, level, level === levels.at(-1));
  }

  private async render(request: PreviewRequest, quality: SceneQuality, isFinal: boolean): Promise<PreviewImage> {
    const { controls, signal } = request;
    const picture = await this.enqueue(request, () => this.renderer.render(controls.scene, request, quality, signal));
    return previewImage(picture, { samples: picture.samples, isRelit: false, isFinal, notes: [] });
  }

  /** Starts a bake, and holds the queue only while the bake reads the scene. */
  private startBake(request: PreviewRequest): Promise<{ succeeded: Promise<boolean> }> {
    return this.enqueue(request, async () => ({
      succeeded: this.bakeCache.bake(request.controls.scene, request.frame),
    }));
  }

  private relight(request: PreviewRequest): Promise<Relit | undefined> {
    const { controls, frame, signal } = request;
    return this.enqueue(request, async () =>
      this.bakeCache.relighterFor(controls.scene, frame)?.relight(controls.scene, { signal }),
    );
  }
}

function previewImage({ frame, width, height, pixels }: Picture, rest: Omit<PreviewInfo, keyof Picture>): PreviewImage {
  return { info: { frame, width, height, ...rest }, pixels };
}

function relitImage({ picture, notes }: Relit, { scene }: SceneControls, isFinal: boolean): PreviewImage {
  return previewImage(picture, { samples: scene.settings.samples, isRelit: true, isFinal, notes });
}
