import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { Overlay } from "./overlay.js";
import { type FrameOptions, SceneRenderer } from "./scene-renderer.js";
import { type RendererOptions, SharedEngine } from "./shared-engine.js";
import type { RenderStats } from "./stats.js";

/** Renders the frames of one scene, and follows edits to its manager. Its threads never keep a process alive. */
export class Renderer {
  readonly settings: Settings;
  readonly #engine: SharedEngine;
  readonly #scene: SceneRenderer;
  readonly #overlay?: Overlay;

  static async create(scene: Scene, options: RendererOptions = {}): Promise<Renderer> {
    const renderer = new Renderer(scene, options);
    try {
      renderer.#scene.stage();
      return renderer;
    } catch (error) {
      await renderer.close();
      throw error;
    }
  }

  private constructor(scene: Scene, options: RendererOptions) {
    this.#engine = new SharedEngine(options);
    this.settings = resolveSettings(scene);
    this.#scene = new SceneRenderer(this.#engine, scene.manager, this.settings);
    this.#overlay = Overlay.of(scene);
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
    const pictures = this.#scene.pictures(numbers, { signal, linear });
    yield* this.#overlay?.drawAll(this.#engine.get(), pictures, signal) ?? pictures;
  }

  stats(): RenderStats {
    return this.#engine.stats();
  }

  /** Ends its threads. Frames that are under way are refused. */
  async close(): Promise<void> {
    await this.#engine.close();
  }
}
