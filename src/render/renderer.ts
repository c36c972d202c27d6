// Gives a program finished frames in memory, with no cache. A render to a file goes through job/render-clip.ts instead.
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import type { FrameOptions } from "./scene-renderer.js";
import { type RendererOptions, SharedEngine } from "./shared-engine.js";
import { ShownScenes } from "./shown-scenes.js";
import type { RenderStats } from "./stats.js";

/** Renders the frames of one scene or film, and follows edits to its managers. Its threads never keep a process alive. */
export class Renderer {
  readonly settings: Settings;
  readonly #engine: SharedEngine;
  readonly #scenes: ShownScenes;

  static async create(scene: Scene, options: RendererOptions = {}): Promise<Renderer> {
    const renderer = new Renderer(scene, options);
    try {
      // A film's scenes are loaded only as their frames are asked for.
      for (const shown of scene.scenes ? [] : await renderer.#scenes.at(0)) shown.renderer.stage();
      return renderer;
    } catch (error) {
      await renderer.close();
      throw error;
    }
  }

  private constructor(scene: Scene, options: RendererOptions) {
    this.#engine = new SharedEngine(options);
    this.settings = resolveSettings(scene);
    this.#scenes = new ShownScenes(this.#engine, scene, this.settings);
    this.#engine.get();
  }

  /** Frames count from 0. */
  async frame(frame: number, options?: FrameOptions): Promise<Picture> {
    const pictures: Picture[] = [];
    for await (const picture of this.frames([frame], options)) pictures.push(picture);
    return pictures[0];
  }

  /** Gives the frames in order, and renders the next few while the caller is busy with one. */
  async *frames(frames: Iterable<number>, { signal, linear }: FrameOptions = {}): AsyncGenerator<Picture, void> {
    const numbers = [...frames];
    const stray = numbers.find((frame) => !Number.isInteger(frame) || frame < 0);
    if (stray !== undefined) throw new InputError(`There is no frame ${stray}. Frames are whole numbers from 0.`);
    for (const run of this.#scenes.divide(numbers)) {
      const shown = await this.#scenes.at(run[0]);
      const streams = shown.map(({ renderer, start }) =>
        renderer.pictures(
          run.map((frame) => frame - start),
          { signal, linear },
        ),
      );
      try {
        for (const frame of run) {
          const pictures: Picture[] = [];
          for (const stream of streams) pictures.push((await stream.next()).value as Picture);
          yield await this.#scenes.finish(frame, shown, pictures, signal);
        }
        // A stream that runs to its end leaves its films for the next call.
        for (const stream of streams) await stream.next();
      } finally {
        for (const stream of streams) await stream.return();
      }
    }
  }

  stats(): RenderStats {
    return this.#engine.stats();
  }

  /** Ends its threads. Frames that are under way are refused. */
  async close(): Promise<void> {
    await this.#engine.close();
  }
}
