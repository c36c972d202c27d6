import { type AcceleratorOptions, resolveAccelerator } from "../accel/accelerators.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { CarriedFilms } from "./carried-films.js";
import { Engine } from "./engine.js";
import { renderFrames } from "./frame-pipeline.js";
import { Overlay } from "./overlay.js";
import { StagedScene } from "./stage/staged-scene.js";
import type { Window } from "./stage/window.js";
import type { RenderStats } from "./stats.js";

export interface RendererOptions extends AcceleratorOptions {
  /** One for each core by default. */
  threads?: number;
  /** Counts rays and tests, which slows it a little. */
  stats?: boolean;
}

export interface FrameOptions {
  signal?: AbortSignal;
  /** Also gives each picture's linear light. */
  linear?: boolean;
}

/** Renders the frames of one scene, and follows edits to its manager. Its threads never keep a process alive. */
export class Renderer {
  readonly settings: Settings;
  readonly #scene: Scene;
  readonly #options: AcceleratorOptions;
  readonly #engine: Engine;
  readonly #overlay?: Overlay;
  readonly #carried = new CarriedFilms();
  #staged?: StagedScene;
  readonly #totals = { frames: 0, motionPieces: 0, structureBytes: 0, buildSeconds: 0 };

  static async create(scene: Scene, options: RendererOptions = {}): Promise<Renderer> {
    const renderer = new Renderer(scene, options);
    try {
      renderer.#stage();
      return renderer;
    } catch (error) {
      await renderer.close();
      throw error;
    }
  }

  private constructor(scene: Scene, { threads, stats, accel = "spacetime", mailboxes }: RendererOptions) {
    if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
      throw new InputError("threads must be a whole number, 1 or more.");
    }
    this.settings = resolveSettings(scene);
    this.#scene = scene;
    this.#overlay = Overlay.of(scene);
    this.#options = resolveAccelerator({ accel, mailboxes });
    this.#engine = new Engine(stats || accel !== "spacetime" ? "instrumented" : "kernel", threads);
  }

  /** Frames count from 0. */
  async frame(frame: number, options?: FrameOptions): Promise<Picture> {
    const pictures: Picture[] = [];
    for await (const picture of this.frames([frame], options)) pictures.push(picture);
    return pictures[0];
  }

  /** Gives the frames in order, and renders the next few while the caller is busy with one. */
  async *frames(
    frames: Iterable<number>,
    { signal, linear = false }: FrameOptions = {},
  ): AsyncGenerator<Picture, void> {
    const { settings } = this;
    const numbers = [...frames];
    const stray = numbers.find((frame) => !Number.isInteger(frame) || frame < 0);
    if (stray !== undefined) throw new InputError(`There is no frame ${stray}. Frames are whole numbers from 0.`);
    const stage = (): StagedScene => this.#stage();
    const onWindow = (window: Window): void => this.#count(window);
    const options = { settings, linear, signal, stage, onWindow, carried: this.#carried };
    const pictures = renderFrames(this.#engine, numbers, options);
    for await (const picture of this.#overlay?.drawAll(this.#engine, pictures, signal) ?? pictures) {
      this.#totals.frames++;
      yield picture;
    }
  }

  stats(): RenderStats {
    const accel = this.#options.accel ?? "spacetime";
    return { accel, ...this.#totals, ...this.#engine.counts(), traceSeconds: this.#engine.busySeconds };
  }

  /** Ends its threads. Frames that are under way are refused. */
  async close(): Promise<void> {
    await this.#engine.close();
  }

  #stage(): StagedScene {
    const { manager } = this.#scene;
    if (this.#staged && this.#staged.revision === manager.revision) return this.#staged;
    this.#staged?.arena.release();
    this.#staged = undefined;
    this.#staged = StagedScene.create(this.#engine.arena, manager, this.settings, this.#options);
    this.#totals.buildSeconds += this.#staged.structure.cost.seconds;
    return this.#staged;
  }

  #count({ world, scene }: Window): void {
    const totals = this.#totals;
    totals.motionPieces += world.pieceCount;
    totals.buildSeconds += world.cost.seconds;
    totals.structureBytes = Math.max(totals.structureBytes, scene.structure.cost.bytes + world.cost.bytes);
  }
}
