// A worker's part in one render.
import { once } from "node:events";
import { basename } from "node:path";
import { resolveSettings, type Scene } from "../../anim/scene-settings.js";
import { packPicture } from "../../cache/packed-picture.js";
import { SceneRenderer } from "../../render/scene-renderer.js";
import { SharedEngine } from "../../render/shared-engine.js";
import { loadScript } from "../../script/index.js";
import { checkRange } from "../frame-range.js";
import { type Job, WaitingError, Worker } from "./clients.js";
import type { FarmStore, QueuedRun } from "./farm-store.js";
import type { FileCache } from "./file-cache.js";
import type { RenderSpec } from "./messages.js";
import { fetchFiles } from "./transfer.js";
import { bestEffort, poll, unlessAborted } from "./waiting.js";

const ROOM_POLL_MS = 50;
/** A run that has outlived this many workers is probably what kills them. */
const MAX_STALLS = 8;

export interface SessionOptions {
  store: FarmStore;
  cache: FileCache;
  threads?: number;
  signal: AbortSignal;
  log(message: string): void;
  warn(message: string): void;
}

/** Renders the spec's frames until the signal. It takes none before the scene has loaded, and throws if it does not. */
export async function runSession(spec: RenderSpec, options: SessionOptions): Promise<void> {
  const { store, threads, signal, log, warn } = options;
  const title = basename(spec.script) + (spec.scene === undefined ? "" : `, ${spec.scene}`);
  const scene = await unlessAborted(loadSent(spec, options), signal);
  const engine = new SharedEngine({ threads, accel: spec.accel, mailboxes: spec.mailboxes });
  const renderer = new SceneRenderer(engine, scene.manager, resolveSettings(scene));

  /** The run's next frame, once Redis has room for it. The submitter may have shortened the run meanwhile. */
  async function frameAfter(previous: number, run: number): Promise<number | undefined> {
    async function unlessFull(): Promise<number[] | null> {
      const frames = await store.waitingFrames();
      return frames.length < spec.maxWaiting ? frames : null;
    }
    const waiting = await poll(unlessFull, ROOM_POLL_MS, signal);
    const [first, last] = (await store.run(run)) ?? [0, -1];
    let frame = Math.max(previous + 1, first);
    while (waiting.includes(frame)) frame++;
    return frame <= last ? frame : undefined;
  }

  async function renderJob(job: Job<QueuedRun>, token?: string): Promise<void> {
    const { run } = job.data;
    try {
      for (let frame = await frameAfter(-1, run); frame !== undefined; frame = await frameAfter(frame, run)) {
        checkRange([frame, frame], renderer.settings);
        // The renderer keeps the denoiser's window for the frame that follows.
        for await (const picture of renderer.pictures([frame], { signal, linear: spec.linear })) {
          // Frames go beside the queue, not through it: BullMQ keeps a job's result as JSON, and only while its lock holds.
          await store.putFrame(frame, await packPicture(picture));
        }
        log(`${title}: frame ${frame}`);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    }
  }

  try {
    signal.throwIfAborted();
    renderer.stage();
    let current: Promise<unknown> = Promise.resolve();
    const worker = new Worker<QueuedRun>(
      store.id,
      (job, token) => {
        current = renderJob(job, token);
        return current;
      },
      {
        ...store.queueOptions,
        lockDuration: spec.lockMs,
        lockRenewTime: spec.lockMs / 4,
        stalledInterval: Math.ceil(spec.lockMs / 4),
        maxStalledCount: MAX_STALLS,
        drainDelay: 1,
        runRetryDelay: 500,
      },
    );
    worker.on("error", () => {}); // The connection reports its own troubles, and a lost lock only repeats frames.
    worker.on("failed", (_, error) => signal.aborted || warn(`${title}: ${error.message}`));
    log(`${title}: joined`);
    await once(signal, "abort");
    await worker.pause(true);
    await bestEffort(current);
    await bestEffort(worker.close(true));
  } finally {
    await engine.close();
  }
}

async function loadSent(spec: RenderSpec, options: SessionOptions): Promise<Scene> {
  const files = await fetchFiles(spec.files, options);
  const { script, set, clip, scene, size } = spec;
  const loading = { set, clip, scene, isAlone: true, settings: size && { size }, files };
  const { manager, settings: own } = await loadScript(script, loading);
  const { background } = spec.settings;
  return {
    manager,
    settings: { ...spec.settings, background: background && { ...background, image: own.background?.image } },
  };
}
