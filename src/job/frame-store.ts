// What an unfinished render leaves beside its output NAME, in version 1:
//   .NAME.keyray/v1.KEY.FIRST-LAST/journal   a line "FRAME SHA-256" for each finished frame
//   .NAME.keyray/v1.KEY.FIRST-LAST/FRAME.png a video's frames; a sequence's are the output's own files
// Each such folder is a checkpoint. KEY names the render's content,
// and FIRST-LAST the frames of the output that it replaces.
import { appendFile, readdir, readFile, rmdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { framePath, type Output } from "../video/output.js";
import { makeFolder, prepareOutput, unwritable, writeAtomically } from "../video/output-files.js";
import { type Claim, type ClaimOptions, claimFrames, removeFolder } from "./claim.js";
import { digest } from "./digest.js";
import type { FrameRange } from "./frame-range.js";

const CHECKPOINT_NAME = /^v1\.(\w+)\.(\d+)-(\d+)$/;
const JOURNAL_LINE = /^(\d+) ([0-9a-f]{64})$/gm;
const MAX_NAME_BYTES = 200;
const EVERY_FRAME: FrameRange = [0, 999_999_999];

/** Where a finished frame lies, and its digest. */
interface StoredFrame {
  path: string;
  content: string;
}

interface Checkpoint {
  path: string;
  key: string;
  span: FrameRange;
  frames: Map<number, StoredFrame>;
}

export function storeFolder(output: string): string {
  const name = basename(output);
  return join(dirname(output), `.${Buffer.byteLength(name) > MAX_NAME_BYTES ? digest(name) : name}.keyray`);
}

/** Renders of different frames may share a sequence. */
const spanOf = (output: Output, range: FrameRange): FrameRange => (output.kind === "sequence" ? range : EVERY_FRAME);

const isWithin = (frame: number, [first, last]: FrameRange): boolean => frame >= first && frame <= last;

/** The finished frames of one render. A frame counts only while its file has the digest that the journal gives. */
export class FrameStore {
  private readonly folder: string;
  private readonly checkpoint: string;
  private readonly found = new Map<number, StoredFrame>();

  private constructor(
    private readonly output: Output,
    private readonly range: FrameRange,
    private key: string | undefined,
    private readonly claim: Claim,
    private readonly warn: ClaimOptions["warn"],
  ) {
    this.folder = storeFolder(output.path);
    this.checkpoint = join(this.folder, `v1.${key}.${spanOf(output, range).join("-")}`);
  }

  /** With no key, nothing is kept or reused. Throws an InputError if the output is unwritable or being written. */
  static async open(
    output: Output,
    range: FrameRange,
    key: string | undefined,
    options: ClaimOptions = {},
  ): Promise<FrameStore> {
    await prepareOutput(framePath(output, range[0]));
    const span = spanOf(output, range);
    const claim = await claimFrames(storeFolder(output.path), span, output.path, options).catch((error) => {
      options.signal?.throwIfAborted();
      throw unwritable(output.path, error);
    });
    return new FrameStore(output, range, key, claim, options.warn);
  }

  /** A folder on the output's disk that lasts until `close`. */
  get scratch(): string {
    return this.claim.scratch;
  }

  /** Those of `frames` that earlier runs of this content finished, and that are still whole. */
  async findFinished(frames: readonly number[], signal?: AbortSignal): Promise<Set<number>> {
    const own = (await this.checkpoints()).filter(({ key }) => key === this.key);
    return (await this.find(own, frames, () => true, signal)).fitting;
  }

  /** The same for runs of any other content. Where several have a frame, the one that got furthest gives it. */
  async findOutdated(
    frames: readonly number[],
    fits: (image: Uint8Array) => boolean,
    signal?: AbortSignal,
  ): Promise<{ fitting: Set<number>; unfitting: Set<number> }> {
    const others = (await this.checkpoints()).filter(({ key }) => key !== this.key);
    others.sort((a, b) => b.frames.size - a.frames.size);
    return this.find(others, frames, fits, signal);
  }

  /** A frame that was found, or saved early. */
  async read(frame: number): Promise<Uint8Array> {
    const stored = this.found.get(frame);
    const image = stored && (await readVerified(stored));
    if (!image) throw new Error(`${stored?.path} changed during the render. Run it again to redo that frame.`);
    return image;
  }

  /** Writes a still's or a sequence's frame into place, and keeps a video's. An early one can then be `read`. */
  async save(frame: number, image: Uint8Array, { isEarly = false } = {}): Promise<void> {
    const { scratch, warn, key } = this;
    if (key) await makeFolder(this.checkpoint);
    const [path, content] = [this.pathOf(key ? this.checkpoint : scratch, frame), digest(image)];
    if (key || isEarly || this.output.kind !== "video") await writeAtomically(path, image, { scratch, warn });
    if (isEarly) this.found.set(frame, { path, content });
    // The line break comes first, to close any line that a crash cut off.
    if (key) await appendFile(join(this.checkpoint, "journal"), `\n${frame} ${content}`);
  }

  /** For when the key no longer describes the frames that are coming. */
  stopCheckpointing(): void {
    this.key = undefined;
  }

  /** The output is whole, so unfinished renders of it have no more use, unless they hold frames that it lacks. */
  async clear(): Promise<void> {
    const span = spanOf(this.output, this.range);
    for (const checkpoint of await this.checkpoints()) {
      const isReplaced = [...checkpoint.frames.keys()].every((frame) => isWithin(frame, this.range));
      if (isReplaced && checkpoint.span.every((end) => isWithin(end, span))) await removeFolder(checkpoint.path);
    }
  }

  async close(): Promise<void> {
    await this.claim.release();
    await rmdir(this.folder).catch(() => {}); // It stays while anything is in it.
  }

  private async find(
    checkpoints: readonly Checkpoint[],
    frames: readonly number[],
    fits: (image: Uint8Array) => boolean,
    signal?: AbortSignal,
  ): Promise<{ fitting: Set<number>; unfitting: Set<number> }> {
    const [fitting, unfitting] = [new Set<number>(), new Set<number>()];
    for (const checkpoint of checkpoints) {
      for (const frame of frames) {
        signal?.throwIfAborted();
        const stored = fitting.has(frame) ? undefined : checkpoint.frames.get(frame);
        const image = stored && (await readVerified(stored));
        if (!stored || !image) continue;
        (fits(image) ? fitting : unfitting).add(frame);
        if (fitting.has(frame)) this.found.set(frame, stored);
      }
    }
    return { fitting, unfitting };
  }

  private pathOf(checkpoint: string, frame: number): string {
    return this.output.kind === "video" ? join(checkpoint, `${frame}.png`) : framePath(this.output, frame);
  }

  private async checkpoints(): Promise<Checkpoint[]> {
    const checkpoints: Checkpoint[] = [];
    for (const name of (await readdir(this.folder)).sort()) {
      const [matched, key, first, last] = name.match(CHECKPOINT_NAME) ?? [];
      if (!matched) continue;
      const path = join(this.folder, name);
      const frames = new Map<number, StoredFrame>();
      const journal = await readFile(join(path, "journal"), "latin1").catch(() => "");
      for (const [, frame, content] of journal.matchAll(JOURNAL_LINE)) {
        frames.set(Number(frame), { path: this.pathOf(path, Number(frame)), content });
      }
      checkpoints.push({ path, key, span: [Number(first), Number(last)], frames });
    }
    return checkpoints;
  }
}

async function readVerified({ path, content }: StoredFrame): Promise<Uint8Array | undefined> {
  const image = await readFile(path).catch(() => undefined);
  return image && digest(image) === content ? image : undefined;
}
