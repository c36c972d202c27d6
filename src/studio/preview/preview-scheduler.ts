// Decides which pictures answer a request: by late binding where there is a shot, else by ever better renders.
import type { Cache } from "../../cache/cache.js";
import type { Relit } from "../../render/binding/relighter.js";
import type { Picture } from "../../scene/picture.js";
import type { SceneControls } from "../controls/scene-controls.js";
import type { Edit, PreviewInfo, SeenFrame, Streams } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";
import { BakeCache } from "./bake-cache.js";
import type { SceneQuality } from "./film-preview.js";
import { PreviewRenderer } from "./preview-renderer.js";
import { draftLevel, type QualityLevel, qualityLevels } from "./quality-levels.js";

export interface PreviewImage {
  info: PreviewInfo;
  pixels: Uint8Array;
}

interface PreviewRequest extends SeenFrame {
  controls: SceneControls;
  edits: Edit[];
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
    if (scene.scenes) return yield* this.refineFilm(request);
    const levels = qualityLevels(scene.settings, params.view !== undefined);
    // A free view is soon left, so it is never worth a bake.
    if (params.view) {
      bakeCache.stopBaking();
      for (const level of levels) yield await this.render(request, level, level === levels.at(-1));
      return;
    }
    // A frame's first bake carries on while controls move. Any other has been overtaken.
    if (bakeCache.relighterFor(scene, frame) || !bakeCache.isBaking(scene, frame)) bakeCache.stopBaking();

    const remixed = await this.enqueue(request, () => bakeCache.remix(scene, frame));
    if (params.edits.length === 0) {
      // The script is as it was saved, so the last picture is the one that a render gives.
      const isCached = await this.enqueue(request, async () => this.renderer.isCached(scene, frame));
      if (remixed && !isCached) yield relitImage(remixed, controls, false);
      for (const level of remixed || isCached ? levels.slice(-1) : levels)
        yield await this.render(request, level, level === levels.at(-1));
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
    { frames, width, edits, view }: Streams["drafts"],
    signal: AbortSignal,
  ): AsyncGenerator<PreviewImage> {
    this.bakeCache.stopBaking();
    const level = draftLevel(controls.scene.settings, width);
    for (const frame of frames) {
      const request = { controls, frame, view, edits, signal };
      const { scene } = controls;
      if (scene.scenes) {
        yield await this.renderFilm(request, (settings) => draftLevel(settings, width), false);
        continue;
      }
      const finished =
        !view && (await this.enqueue(request, () => this.renderer.shrunk(scene, frame, level.size, signal)));
      const info = { samples: scene.settings.samples, isRelit: false, isFinal: false, notes: [] };
      yield finished ? previewImage(finished, info) : await this.render(request, level, false);
    }
  }

  /** The requests must have been aborted. The one in hand is let stop first, or it would report a closed renderer. */
  async close(): Promise<void> {
    this.bakeCache.stopBaking();
    await this.queue.run(async () => {});
    await Promise.all([this.renderer.close(), this.bakeCache.close()]);
  }

  private enqueue<Result>({ controls, edits, signal }: PreviewRequest, work: () => Promise<Result>): Promise<Result> {
    return this.queue.run(() => {
      signal.throwIfAborted();
      controls.apply(edits);
      return work();
    });
  }

  private async render(request: PreviewRequest, level: QualityLevel, isFinal: boolean): Promise<PreviewImage> {
    const { controls, signal } = request;
    const picture = await this.enqueue(request, () => this.renderer.render(controls.scene, request, level, signal));
    return previewImage(picture, { samples: level.samples, isRelit: false, isFinal, notes: [] });
  }

  /** A film has no lights or materials of its own to tune, so nothing is baked. */
  private async *refineFilm(request: PreviewRequest): AsyncGenerator<PreviewImage> {
    const { controls, frame } = request;
    const isCached = await this.enqueue(request, async () =>
      (await this.renderer.previewOf(controls.scene)).isCached(frame),
    );
    for (const level of isCached ? [] : qualityLevels(controls.scene.settings).slice(0, -1)) {
      yield await this.renderFilm(request, () => level, false);
    }
    yield await this.renderFilm(request, () => ({ isKept: true }), true);
  }

  private async renderFilm(request: PreviewRequest, quality: SceneQuality, isFinal: boolean): Promise<PreviewImage> {
    const { controls, frame, signal } = request;
    const picture = await this.enqueue(request, async () =>
      (await this.renderer.previewOf(controls.scene)).render(frame, quality, signal),
    );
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
