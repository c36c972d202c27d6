// Counts a render's frames, and works out from its pace what the rest will take.
import type { Output } from "../video/output.js";

export interface Progress {
  /** Finished frames, the reused ones among them. */
  done: number;
  total: number;
  /** Frames that an earlier, unfinished run had left. */
  reused: number;
}

/** What a render will take, judged by its frames so far. */
export interface Forecast {
  secondsLeft: number;
  /** The room that it needs beside its output, at its peak. */
  bytes: number;
  /** How many pictures have been traced so far. The more there are, the better the judgement. */
  traced: number;
}

/** For each format, the bytes that a traced frame needs beside the output, as a share of its packed picture's. */
const DISK_SHARES: Record<Output["format"], number> = { mp4: 0.1, webm: 0.1, mov: 2, gif: 2.5, png: 1, exr: 1 };
/** The pictures of two segments may be waiting in a video's checkpoint. */
const WAITING_PICTURES = 240;

export class ProgressCounter {
  private readonly done = new Set<number>();
  /** In a transition, one frame can have two pictures traced. */
  private readonly tracedFrames = new Set<number>();
  private reused = 0;
  private planned = 0;
  /** The pictures of the planned frames that have still to be traced. */
  private coming = 0;
  private readonly tracing = { count: 0, bytes: 0, firstAt: 0, lastAt: 0 };
  private startedAt?: number;

  constructor(
    private readonly output: Output,
    private readonly total: number,
    private readonly listeners: { onProgress?(progress: Progress): void; onForecast?(forecast: Forecast): void },
  ) {}

  get result(): { reused: number; traced: number } {
    return { reused: this.reused, traced: this.tracedFrames.size };
  }

  addPlanned(frames: number): void {
    this.planned += frames;
  }

  expectPictures(count: number): void {
    this.coming = count;
  }

  addReused(frames: readonly number[]): void {
    for (const frame of frames) {
      if (!this.done.has(frame)) this.reused++;
      this.done.add(frame);
    }
  }

  /** The picture of a scene with no nodes is made without rays, and so is not `traced`. */
  addPicture(traced?: { frame: number; bytes: number }): void {
    const { tracing } = this;
    this.coming = Math.max(0, this.coming - 1);
    if (!traced) return;
    tracing.lastAt = performance.now();
    if (tracing.count++ === 0) tracing.firstAt = tracing.lastAt;
    tracing.bytes += traced.bytes;
    this.tracedFrames.add(traced.frame);
  }

  /** The first report waits for the first new frame, so that it counts all that an earlier run had left before that. */
  start(): void {
    if (this.startedAt !== undefined) return;
    this.startedAt = performance.now();
    this.report();
  }

  addDone(frame: number): void {
    if (this.done.has(frame)) return;
    this.start();
    this.done.add(frame);
    this.report();
  }

  private report(): void {
    const { total, reused } = this;
    const forecast = this.forecast();
    if (forecast) this.listeners.onForecast?.(forecast);
    this.listeners.onProgress?.({ done: this.done.size, total, reused });
  }

  private forecast(): Forecast | undefined {
    const { total, reused, planned, coming, startedAt = 0, output } = this;
    const { count, bytes, firstAt, lastAt } = this.tracing;
    const [done, seconds] = [this.done.size, (performance.now() - startedAt) / 1000];
    if (done === reused) return undefined;
    // The scenes that are not planned yet are taken to need as many pictures for their length as the others.
    const left = coming + ((count + coming) * (total - planned)) / Math.max(1, planned - reused);
    if (count === 0 || left === 0)
      return { secondsLeft: (seconds * (total - done)) / (done - reused), bytes: 0, traced: count };
    // The first picture takes several times as long as the others, since it has no films to share.
    const pace = count > 1 ? (lastAt - firstAt) / 1000 / (count - 1) : seconds;
    const pictures = output.kind === "video" ? count + left : total - reused;
    const waiting = output.kind === "video" ? Math.min(pictures, WAITING_PICTURES) : 0;
    return {
      secondsLeft: pace * left,
      bytes: (bytes / count) * (pictures * DISK_SHARES[output.format] + waiting),
      traced: count,
    };
  }
}
