// Draws a whole film for the studio: each scene that a frame shows, and then what a render does to their pictures.
import type { Cache } from "../../cache/cache.js";
import type { SceneRenderer } from "../../render/scene-renderer.js";
import type { SharedEngine } from "../../render/shared-engine.js";
import { ShownScenes } from "../../render/shown-scenes.js";
import type { Picture } from "../../scene/picture.js";
import type { Settings } from "../../scene/settings.js";
import type { LoadedScene } from "../../script/index.js";
import { keepPicture, pictureName, readPicture } from "./cached-pictures.js";
import type { QualityLevel } from "./quality-levels.js";
import { shrink } from "./shrink.js";

/** Each scene has settings of its own, so a quality is worked out from them. It must give all scenes one size. */
export type SceneQuality = (settings: Settings) => Partial<QualityLevel>;

export class FilmPreview {
  private readonly scenes: ShownScenes;

  constructor(
    engine: SharedEngine,
    readonly film: LoadedScene,
    private readonly cache?: Cache,
  ) {
    this.scenes = new ShownScenes(engine, film, film.settings);
  }

  /** Whether the cache has the frame's pictures as a render gives them. */
  async isCached(frame: number): Promise<boolean> {
    const shown = await this.scenes.at(frame);
    return shown.every(({ renderer, start }) =>
      this.cache?.has(pictureName(renderer, frame - start, renderer.settings)),
    );
  }

  /** `samples` are those of the scene that is coming in. */
  async render(frame: number, quality: SceneQuality, signal: AbortSignal): Promise<Picture & { samples: number }> {
    const shown = await this.scenes.at(frame);
    const pictures: Picture[] = [];
    let samples = 0;
    for (const { renderer, start } of shown) {
      const { maxSamples: _, isKept = false, ...changes } = quality(renderer.settings);
      const settings = { ...renderer.settings, ...changes };
      const finished = await readPicture(
        this.cache,
        pictureName(renderer, frame - start, renderer.settings),
        frame - start,
      );
      pictures.push(
        finished
          ? shrink(finished, settings.size)
          : await this.trace(renderer, frame - start, settings, isKept, signal),
      );
      samples = (finished ? renderer.settings : settings).samples;
    }
    return { ...(await this.scenes.finish(frame, shown, pictures, signal)), samples };
  }

  release(): Promise<void> {
    return this.scenes.keepOnly([]);
  }

  private async trace(
    renderer: SceneRenderer,
    frame: number,
    settings: Settings,
    isKept: boolean,
    signal: AbortSignal,
  ): Promise<Picture> {
    const name = isKept ? pictureName(renderer, frame, settings) : undefined;
    const kept = name && (await readPicture(this.cache, name, frame));
    if (kept) return kept;
    const pictures: Picture[] = [];
    for await (const picture of renderer.pictures([frame], { signal }, settings)) pictures.push(picture);
    if (name) keepPicture(this.cache, name, pictures[0]);
    return pictures[0];
  }
}
