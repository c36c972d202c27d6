// Shares a clip out in runs of consecutive frames, since each run has to trace the denoiser's window beyond its ends.

/** A run is this many times as long as what it traces beyond its ends, where the clip has the frames. */
const LENGTH_PER_OVERLAP = 16;
const MIN_LENGTH = 4;
/** One in hand and one waiting, so that no worker waits for the submitter. */
const RUNS_PER_WORKER = 2;

export interface Run {
  /** The frame that it began at. */
  readonly id: number;
  /** Its earliest frame that has not come back. */
  first: number;
  last: number;
  /** How many frames were missing in all when its first came back. */
  missingAtStart?: number;
}

const lengthOf = ({ first, last }: Run): number => last - first + 1;

export class RunPlan {
  /** Those that are out. */
  runs: Run[] = [];
  private readonly missing: Set<number>;
  /** The index in `frames` of the first that is in no run yet. */
  private cursor = 0;

  /** `frames` ascend. `overlap` is how many more frames a run traces than it gives. */
  constructor(
    private readonly frames: readonly number[],
    private readonly overlap: number,
  ) {
    this.missing = new Set(frames);
  }

  lacks(frame: number): boolean {
    return this.missing.has(frame);
  }

  /** The run's frames that have not come back. */
  lackedBy(run: Run): number[] {
    return Array.from({ length: lengthOf(run) }, (_, i) => run.first + i).filter((frame) => this.lacks(frame));
  }

  /** Notes that a frame has come back, and gives its run. One that is finished has `first` past `last`. */
  receive(frame: number): Run | undefined {
    const run = this.runs.find(({ first, last }) => first <= frame && frame <= last);
    if (run) run.missingAtStart ??= this.missing.size;
    this.missing.delete(frame);
    while (run && run.first <= run.last && !this.lacks(run.first)) run.first++;
    this.runs = this.runs.filter((each) => lengthOf(each) > 0);
    return run;
  }

  /** Makes runs for all the workers, at the last by splitting those that are out. Gives the runs that it shortened. */
  share(workers: number): Run[] {
    const { frames } = this;
    const longest = Math.max(MIN_LENGTH, LENGTH_PER_OVERLAP * this.overlap);
    while (this.runs.length < RUNS_PER_WORKER * Math.max(1, workers) && this.cursor < frames.length) {
      const first = frames[this.cursor++];
      if (!this.lacks(first)) continue;
      const run = { id: first, first, last: first };
      for (; frames[this.cursor] === run.last + 1 && lengthOf(run) < longest; this.cursor++) run.last++;
      this.runs.push(run);
    }
    const shortened = new Set<Run>();
    while (this.runs.length < workers) {
      const run = this.splitLongest(workers);
      if (!run) break;
      shortened.add(run);
    }
    return [...shortened];
  }

  /** How many times as fast as this run's worker the others have been since it began, and at least 1. */
  private advantageOver({ id, first, missingAtStart = 0 }: Run, workers: number): number {
    const own = first - id;
    return own === 0 ? 1 : Math.max(1, (missingAtStart - this.missing.size - own) / (workers - 1) / own);
  }

  /** Gives an idle worker as much of a run's end as lets both workers finish together. */
  private splitLongest(workers: number): Run | undefined {
    const [run] = this.runs.toSorted((a, b) => lengthOf(b) - lengthOf(a));
    if (!run) return undefined;
    const advantage = this.advantageOver(run, workers);
    const headStart = run.first > run.id || lengthOf(run) <= this.overlap ? this.overlap : 0;
    const fairShare = this.runs.reduce((sum, each) => sum + lengthOf(each), 0) / workers;
    const balanced = Math.floor((advantage * lengthOf(run) - headStart) / (advantage + 1));
    const count = Math.min(Math.ceil(advantage * fairShare), balanced);
    const first = this.lackedBy(run).find((frame) => frame > run.last - count);
    if (first === undefined) return undefined;
    this.runs.push({ id: first, first, last: run.last });
    run.last = first - 1;
    return run;
  }
}
