import { Queue } from "./clients.js";
import type { FarmStore, QueuedFrame } from "./farm-store.js";

const JOB_OPTIONS = { attempts: 3, removeOnComplete: true };

/** The submitter's side of the queue. Only so many frames are in flight at once, which bounds the memory that Redis needs. */
export class FrameQueue {
  private readonly queue: Queue<QueuedFrame>;
  /** Frames before `taken` have come back, and those from there to `queued` are out. Both index `frames`. */
  private taken = 0;
  private queued = 0;

  constructor(
    private readonly store: FarmStore,
    private readonly frames: readonly number[],
  ) {
    this.queue = new Queue(store.id, { ...store.queueOptions, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", () => {}); // The connection reports its own troubles.
  }

  /** Takes over from any earlier run, whose failed frames get another chance. */
  async open(): Promise<void> {
    await this.store.rewind();
    await this.queue.clean(0, 0, "failed");
  }

  async fill(limit: number): Promise<void> {
    const from = this.queued;
    this.queued = Math.max(from, Math.min(this.frames.length, this.taken + limit));
    await this.add(this.frames.slice(from, this.queued));
  }

  /** The next frame in order, if it has come back. */
  async take(): Promise<Uint8Array | null> {
    const frame = this.frames[this.taken];
    const image = await this.store.frame(frame);
    if (!image) return null;
    this.queued = Math.max(this.queued, ++this.taken);
    await this.store.dropFrame(frame);
    return image;
  }

  /** Throws if the awaited frame has failed for good, and queues those in flight again if Redis has forgotten it. */
  async checkAwaited(): Promise<void> {
    const frame = this.frames[this.taken];
    if (frame === undefined) return;
    const job = await this.queue.getJob(jobId(frame));
    const isSettled = !job || (await job.isFailed());
    if (!isSettled || (await this.store.waitingFrames()).includes(frame) || frame !== this.frames[this.taken]) return;
    if (job) throw new Error(`Frame ${frame} failed on the farm: ${job.failedReason}`);
    await this.add(this.frames.slice(this.taken, this.queued));
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  /** BullMQ ignores a job whose id it already has. */
  private async add(frames: readonly number[]): Promise<void> {
    if (frames.length === 0) return;
    const finished = new Set(await this.store.waitingFrames());
    const needed = frames.filter((frame) => !finished.has(frame));
    await this.queue.addBulk(
      needed.map((frame) => ({ name: "frame", data: { frame }, opts: { ...JOB_OPTIONS, jobId: jobId(frame) } })),
    );
  }
}

const jobId = (frame: number): string => `frame-${frame}`;
