// One render's hold on its output, and the checkpoint in which it keeps its work until the output is whole.
import { appendFileSync, existsSync } from "node:fs";
import { rmdir } from "node:fs/promises";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { fingerprintOf } from "../base/fingerprint.js";
import { Entries, type EntryName } from "../cache/entries.js";
import { framePath, type Output } from "../video/output.js";
import { makeFolder, prepareOutput, unwritable } from "../video/output-files.js";
import { type Claim, type ClaimOptions, claimFrames, removeFolder } from "./claim.js";
import type { FrameRange } from "./frame-range.js";
import { type Checkpoint, journalLine, readCheckpoints, storeFolder } from "./journal.js";
import type { Quality } from "./quality.js";

const EVERY_FRAME: FrameRange = [0, 999_999_999];

/** Renders of different frames may share a sequence. */
const spanOf = (output: Output, range: FrameRange): FrameRange => (output.kind === "sequence" ? range : EVERY_FRAME);

const isWithin = (frame: number, [first, last]: FrameRange): boolean => frame >= first && frame <= last;

export interface RenderTarget {
  output: Output;
  range: FrameRange;
  quality: Quality;
}

export class UnfinishedRender {
  private readonly own: Entries;
  /** An entry is named by its content, so it serves whichever render made it. */
  private readonly all: Entries[];
  private hasQualityLine = false;

  private constructor(
    private readonly target: RenderTarget,
    private readonly claim: Claim,
    /** What earlier renders left, this one's earlier runs among them. */
    readonly checkpoints: readonly Checkpoint[],
  ) {
    const { output, range, quality } = target;
    const name = `v2.${fingerprintOf(quality)}.${spanOf(output, range).join("-")}`;
    this.own = new Entries(join(storeFolder(output.path), name));
    this.all = [
      this.own,
      ...checkpoints.map(({ entries }) => entries).filter(({ folder }) => folder !== this.own.folder),
    ];
  }

  /** Throws an InputError if the output is unwritable or being written. */
  static async open(target: RenderTarget, options: ClaimOptions = {}): Promise<UnfinishedRender> {
    const { output, range } = target;
    await prepareOutput(framePath(output, range[0]));
    const store = storeFolder(output.path);
    const claim = await claimFrames(store, spanOf(output, range), output.path, options).catch((error) => {
      options.signal?.throwIfAborted();
      throw unwritable(output.path, error);
    });
    return new UnfinishedRender(target, claim, await readCheckpoints(store));
  }

  /** A folder on the output's disk that lasts until `close`. */
  get scratch(): string {
    return this.claim.scratch;
  }

  has(name: EntryName): boolean {
    return this.all.some((entries) => entries.has(name));
  }

  async read(name: EntryName): Promise<Uint8Array | undefined> {
    for (const entries of this.all) {
      const content = entries.has(name) ? await entries.read(name) : undefined;
      if (content) return content;
    }
    return undefined;
  }

  async keep(name: EntryName, content: Uint8Array): Promise<void> {
    if (!this.hasQualityLine) await this.note();
    await writing(this.own.pathOf(name), () => this.own.write(name, content));
  }

  drop(name: EntryName): Promise<void> {
    return this.own.remove(name);
  }

  /** Adds lines to the journal. */
  async note(...lines: string[]): Promise<void> {
    const journal = this.own.pathOf("journal");
    const all = this.hasQualityLine ? lines : [journalLine.quality(this.target.quality), ...lines];
    this.hasQualityLine = true;
    await writing(journal, async () => {
      // A frame of a hold costs little but this, and handing it to other threads would take longer than doing it.
      if (!existsSync(journal)) await makeFolder(this.own.folder);
      // The line break comes first, to close any line that a crash cut off.
      appendFileSync(journal, all.map((line) => `\n${line}`).join(""));
    });
  }

  /** Whether the output, once it is whole, has every frame of the checkpoint. */
  covers({ frames, span }: Checkpoint): boolean {
    const { output, range } = this.target;
    const ours = spanOf(output, range);
    return [...frames.keys()].every((frame) => isWithin(frame, range)) && span.every((end) => isWithin(end, ours));
  }

  /** The output is whole, so the checkpoints that it covers have no more use, unless they are `spared`. */
  async clear(spared: ReadonlySet<Checkpoint>): Promise<void> {
    const kept = this.checkpoints.filter((checkpoint) => spared.has(checkpoint) || !this.covers(checkpoint));
    for (const { folder } of this.all) {
      if (!kept.some(({ entries }) => entries.folder === folder)) await removeFolder(folder);
    }
  }

  async close(): Promise<void> {
    await this.claim.release();
    await rmdir(storeFolder(this.target.output.path)).catch(() => {}); // It stays while anything is in it.
  }
}
