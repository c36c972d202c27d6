import { hostname } from "node:os";
import { resolve } from "node:path";
import type { AcceleratorOptions } from "../../accel/accelerators.js";
import type { AnimationManager } from "../../anim/manager.js";
import { InputError } from "../../base/errors.js";
import { fingerprintOf } from "../../base/fingerprint.js";
import { denoiseRadiusOf } from "../../film/denoise-window.js";
import type { Settings } from "../../scene/settings.js";
import type { ClipPlan } from "../clip-plan.js";
import type { PictureRequest, TracedPicture } from "../picture-source.js";
import { panoramaDigest, provenanceOf } from "../provenance.js";
import { connect } from "./connection.js";
import { FarmStore, liveRenders } from "./farm-store.js";
import { FrameQueue } from "./frame-queue.js";
import { farmVersion, type RenderSpec } from "./messages.js";
import { RunPlan } from "./run-plan.js";
import { packFiles, portable } from "./transfer.js";
import { bestEffort, poll, unlessAborted } from "./waiting.js";
import { WorkerRegistry } from "./worker-registry.js";

const FRAME_POLL_MS = 25;
const MAINTENANCE_MS = 100;
const DEFAULT_LOCK_SECONDS = 15;
/** How long the submitter waits, at the end, for its workers to let go of the queue. */
const SHUTDOWN_MS = 1000;
const MAX_WAITING = { frames: 32, bytes: 256 << 20 };

export interface FarmOptions extends AcceleratorOptions {
  url: string;
  plan: ClipPlan;
  warn(message: string): void;
}

interface SentScene {
  manager: AnimationManager;
  settings: Settings;
}

/** Has the workers at `url` trace the pictures. */
export async function* farmPictures(
  scene: SentScene,
  request: PictureRequest,
  options: FarmOptions,
): AsyncGenerator<TracedPicture, void> {
  const { url, plan, warn } = options;
  const { spec, chunks } = await buildSpec(scene, request.linear, options);
  const specText = JSON.stringify(spec);
  const { redis, address } = await connect(url, warn, request.signal);
  // The same command gets the same id, and so takes over what it had out when it was killed.
  const store = new FarmStore(
    redis,
    fingerprintOf([specText, hostname(), resolve(plan.output.path), plan.range]).slice(0, 24),
  );
  const queue = new FrameQueue(store, new RunPlan(request.frames, 2 * denoiseRadiusOf(scene.settings)));
  const registry = new WorkerRegistry(address, spec.lockMs, warn);
  const ending = new AbortController();
  const signal = AbortSignal.any([request.signal, ending.signal]);

  async function open(): Promise<void> {
    await liveRenders(redis);
    await store.publish(specText);
    await queue.open();
  }

  // This runs apart from the frames, which stand still whenever ffmpeg is behind.
  async function maintain(): Promise<undefined> {
    await store.publish(specText);
    registry.update(await store.workers());
    await queue.fill(registry.readyCount);
    for (
      let name = await store.nextRequestedChunk();
      name !== null && !signal.aborted;
      name = await store.nextRequestedChunk()
    ) {
      const bytes = chunks.get(name);
      if (bytes) await Promise.all([store.publish(specText), store.putChunk(name, bytes)]);
    }
  }

  let maintenance = Promise.resolve();
  try {
    await unlessAborted(open(), signal);
    const round = (): Promise<undefined> => {
      const work = maintain();
      maintenance = work.catch(() => {});
      return work;
    };
    poll(round, MAINTENANCE_MS, signal).catch((error) => ending.abort(error));
    for (let count = 0; count < request.frames.length; count++) {
      yield await poll(() => queue.take(), FRAME_POLL_MS, signal);
    }
  } finally {
    ending.abort();
    if (redis.status === "ready") await bestEffort(maintenance.then(() => cleanUp(store)));
    await bestEffort(queue.close());
    redis.disconnect();
  }
}

async function buildSpec(
  { manager, settings }: SentScene,
  linear: boolean,
  { accel, mailboxes }: FarmOptions,
): Promise<{ spec: RenderSpec; chunks: Map<string, Uint8Array> }> {
  const provenance = provenanceOf(manager);
  if (!provenance || provenance.panorama !== panoramaDigest(settings)) {
    throw new InputError(
      "A farm renders scripts, and this scene was built or edited by a program. " +
        "Pass it just as loadScript gave it, with any changes in `set`, or render it locally.",
    );
  }
  const lockSeconds = Number(process.env.KEYRAY_FARM_LOCK_SECONDS || DEFAULT_LOCK_SECONDS);
  if (!(lockSeconds >= 1 && lockSeconds <= 86_400)) {
    throw new InputError("KEYRAY_FARM_LOCK_SECONDS must be a number from 1 to 86400.");
  }
  const { files, chunks } = await packFiles(provenance);
  const background = settings.background && { ...settings.background, image: undefined };
  const spec = {
    ...{
      version: farmVersion(),
      script: portable(provenance.script),
      set: provenance.set,
      clip: provenance.clip,
      scene: provenance.scene,
      size: provenance.size,
      files,
    },
    ...{
      settings: {
        ...settings,
        background,
        audio: undefined,
        sounds: undefined,
        subtitles: undefined,
        captions: undefined,
      },
      linear,
      accel,
      mailboxes,
      lockMs: Math.round(1000 * lockSeconds),
    },
    maxWaiting: maxWaiting(settings, linear),
  };
  return { spec, chunks };
}

/** Enough frames to keep the workers busy while ffmpeg catches up, and fewer when frames are large. */
function maxWaiting({ size }: RenderSpec["settings"], linear: boolean): number {
  const fitting = Math.floor(MAX_WAITING.bytes / (size[0] * size[1] * (linear ? 20 : 4)));
  return Math.max(1, Math.min(MAX_WAITING.frames, fitting));
}

async function cleanUp(store: FarmStore): Promise<void> {
  await store.withdraw();
  const allGone = async (): Promise<true | null> => (await store.workers()).size === 0 || null;
  await poll(allGone, FRAME_POLL_MS, AbortSignal.timeout(SHUTDOWN_MS)).catch(() => {});
  await store.deleteIfWithdrawn();
}
