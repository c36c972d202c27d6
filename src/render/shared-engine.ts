// The engine that all the scenes of one render share, and its totals. It starts when a frame is first traced or an
// overlay drawn, so a render that finds all its segments in the cache never starts it.
import { type AcceleratorOptions, resolveAccelerator } from "../accel/accelerators.js";
import { InputError } from "../base/errors.js";
import { Engine } from "./engine.js";
import { trackingMemory } from "./kernel-memory.js";
import type { StagedScene } from "./stage/staged-scene.js";
import type { Window } from "./stage/window.js";
import type { RenderStats } from "./stats.js";

export interface RendererOptions extends AcceleratorOptions {
  /** One for each core by default. */
  threads?: number;
  /** Counts rays and tests, which slows it a little. */
  stats?: boolean;
}

export class SharedEngine {
  readonly accelerator: AcceleratorOptions;
  private readonly start: () => Engine;
  private running?: { started: Engine; recycle(): void };
  private readonly totals = { frames: 0, motionPieces: 0, structureBytes: 0, buildSeconds: 0 };

  constructor({ threads, stats, accel = "spacetime", mailboxes }: RendererOptions) {
    if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
      throw new InputError("threads must be a whole number, 1 or more.");
    }
    this.accelerator = resolveAccelerator({ accel, mailboxes });
    this.start = () => new Engine(stats || accel !== "spacetime" ? "instrumented" : "kernel", threads);
  }

  get isStarted(): boolean {
    return this.running !== undefined;
  }

  get(): Engine {
    this.running ??= trackingMemory(this.start);
    return this.running.started;
  }

  countFrame(): void {
    this.totals.frames++;
  }

  countStaging({ structure }: StagedScene): void {
    this.totals.buildSeconds += structure.cost.seconds;
  }

  countWindow({ world, scene }: Window): void {
    const { totals } = this;
    totals.motionPieces += world.pieceCount;
    totals.buildSeconds += world.cost.seconds;
    totals.structureBytes = Math.max(totals.structureBytes, scene.structure.cost.bytes + world.cost.bytes);
  }

  stats(): RenderStats {
    const [engine, accel] = [this.get(), this.accelerator.accel ?? "spacetime"];
    return { accel, ...this.totals, ...engine.counts(), traceSeconds: engine.busySeconds };
  }

  /** Ends its threads. Frames that are under way are refused. */
  async close(): Promise<void> {
    await this.running?.started.close();
  }

  /** Lets a later engine use its memory. Call it after `close`, and only if no work failed and nothing will use it again. */
  recycle(): void {
    this.running?.recycle();
  }
}
