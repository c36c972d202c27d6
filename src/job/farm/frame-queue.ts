import type { TracedPicture } from "../picture-source.js";
import { Queue } from "./clients.js";
import type { FarmStore, QueuedRun } from "./farm-store.js";
import type { Run, RunPlan } from "./run-plan.js";

const JOB_OPTIONS = { attempts: 3, removeOnComplete: true };

/** The submitter's side of the queue. It keeps a job there for each of the plan's runs. */
export class FrameQueue {
  private readonly queue: Queue<QueuedRun>;

  constructor(
    private readonly store: FarmStore,
    private readonly plan: RunPlan,
  ) {
    this.queue = new Queue(store.id, { ...store.queueOptions, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", () => {}); // The connection reports its own troubles.
  }

  /** Takes over from any earlier submitter, whose runs end and whose failed frames get another chance. */
  async open(): Promise<void> {
    await this.store.endRuns();
    await this.queue.clean(0, 0, "failed");
  }

  /** Queues the runs that are new, or that Redis has forgotten. Throws if a frame has failed for good. */
  async fill(workers: number): Promise<void> {
    await Promise.all(this.plan.share(workers).map((run) => this.store.putRun(run)));
    const queued = new Set(await this.queue.getRanges(["waiting", "active"], 0, -1));
    for (const run of this.plan.runs.filter((run) => !queued.has(jobId(run)))) await this.add(run);
  }

  /** The earliest frame that has come back, if there is one. */
  async take(): Promise<TracedPicture | null> {
    const { store, plan } = this;
    for (const frame of (await store.waitingFrames()).sort((a, b) => a - b)) {
      // A worker that was given up for dead may deliver after all.
      const packed = plan.lacks(frame) && (await store.frame(frame));
      const run = packed && plan.receive(frame);
      if (run) await store.putRun(run);
      await store.dropFrame(frame);
      if (packed) return { frame, packed };
    }
    return null;
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  /** BullMQ ignores a job whose id it already has. */
  private async add(run: Run): Promise<void> {
    const job = await this.queue.getJob(jobId(run));
    const hasFailed = await job?.isFailed();
    const waiting = await this.store.waitingFrames();
    const frame = this.plan.lackedBy(run).find((each) => !waiting.includes(each));
    if (frame === undefined) return;
    if (hasFailed) throw new Error(`Frame ${frame} failed on the farm: ${job?.failedReason}`);
    await this.store.putRun(run);
    await this.queue.add("run", { run: run.id }, { ...JOB_OPTIONS, jobId: jobId(run) });
  }
}

const jobId = ({ id }: Run): string => `run-${id}`;
