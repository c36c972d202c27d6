// What an unfinished render leaves beside its output NAME, in version 1:
//   .NAME.keyray/v1.KEY.FIRST-LAST/journal   a line "FRAME SHA-256" for each finished frame
//   .NAME.keyray/v1.KEY.FIRST-LAST/FRAME.png a video's frames; a sequence's are the output's own files
// Each such folder is a checkpoint. KEY names the render's content,
// and FIRST-LAST the frames of the output that it replaces.
import { appendFile, readdir, readFile, rm, rmdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { framePath, type Output } from "../video/output.js";
import { makeFolder, prepareOutput, unwritable, writeAtomically } from "../video/output-files.js";
import { type Claim, claimFrames } from "./claim.js";
import { digest } from "./digest.js";
import type { FrameRange } from "./frame-range.js";

const CHECKPOINT_NAME = /^v1\.(\w+)\.(\d+)-(\d+)$/;
const JOURNAL_LINE = /^(\d+) ([0-9a-f]{64})$/gm;
const MAX_NAME_BYTES = 200;
const EVERY_FRAME: FrameRange = [0, 999_999_999];

export function storeFolder(output: string): string {
  const name = basename(output);
  return join(dirname(output), `.${Buffer.byteLength(name) > MAX_NAME_BYTES ? digest(name) : name}.keyray`);
}

/** The finished frames of one render. A frame counts only while its file has the digest that the journal gives. */
export class FrameStore {
  private readonly folder: string;
  private readonly checkpoint: string;
  private readonly digests = new Map<number, string>();

  private constructor(
    private readonly output: Output,
    private readonly span: FrameRange,
    private key: string | undefined,
    private readonly claim: Claim,
  ) {
    this.folder = storeFolder(output.path);
    this.checkpoint = join(this.folder, `v1.${key}.${span.join("-")}`);
  }

  /** With no key, nothing is kept or reused. Throws an InputError if the output is unwritable or being written. */
  static async open(output: Output, range: FrameRange, key: string | undefined): Promise<FrameStore> {
    await prepareOutput(framePath(output, range[0]));
    // Renders of different frames may share a sequence.
    const span: FrameRange = output.kind === "sequence" ? range : EVERY_FRAME;
    const claim = await claimFrames(storeFolder(output.path), span, output.path).catch((error) => {
      throw unwritable(output.path, error);
    });
    return new FrameStore(output, span, key, claim);
  }

  /** A folder on the output's disk that lasts until `close`. */
  get scratch(): string {
    return this.claim.scratch;
  }

  /** Those of `frames` that earlier runs finished, and that are still whole. */
  async findFinished(frames: readonly number[], signal?: AbortSignal): Promise<Set<number>> {
    for (const { path } of (await this.checkpoints()).filter(({ key }) => key === this.key)) {
      const journal = await readFile(join(path, "journal"), "latin1").catch(() => "");
      for (const [, frame, content] of journal.matchAll(JOURNAL_LINE)) this.digests.set(Number(frame), content);
    }
    const finished = new Set<number>();
    for (const frame of frames.filter((frame) => this.digests.has(frame))) {
      signal?.throwIfAborted();
      if (await this.readVerified(frame)) finished.add(frame);
    }
    return finished;
  }

  async read(frame: number): Promise<Uint8Array> {
    const image = await this.readVerified(frame);
    if (!image) throw new Error(`${this.pathOf(frame)} changed during the render. Run it again to redo that frame.`);
    return image;
  }

  /** Writes a still's or a sequence's frame into place, and keeps a video's. */
  async save(frame: number, image: Uint8Array): Promise<void> {
    if (this.key) await makeFolder(this.checkpoint);
    if (this.key || this.output.kind !== "video") await writeAtomically(this.pathOf(frame), image, this.scratch);
    // The line break comes first, to close any line that a crash cut off.
    if (this.key) await appendFile(join(this.checkpoint, "journal"), `\n${frame} ${digest(image)}`);
  }

  /** For when the key no longer describes the frames that are coming. */
  stopCheckpointing(): void {
    this.key = undefined;
  }

  /** The output is whole, so unfinished renders of these frames have no more use. */
  async clear(): Promise<void> {
    for (const { path, first, last } of await this.checkpoints()) {
      if (first >= this.span[0] && last <= this.span[1]) await rm(path, { recursive: true, force: true });
    }
  }

  async close(): Promise<void> {
    await this.claim.release();
    await rmdir(this.folder).catch(() => {}); // It stays while anything is in it.
  }

  private pathOf(frame: number): string {
    return this.output.kind === "video" ? join(this.checkpoint, `${frame}.png`) : framePath(this.output, frame);
  }

  private async readVerified(frame: number): Promise<Uint8Array | undefined> {
    const image = await readFile(this.pathOf(frame)).catch(() => undefined);
    return image && digest(image) === this.digests.get(frame) ? image : undefined;
  }

  private async checkpoints(): Promise<{ path: string; key: string; first: number; last: number }[]> {
    return (await readdir(this.folder)).flatMap((name) => {
      const [matched, key, first, last] = name.match(CHECKPOINT_NAME) ?? [];
      return matched ? [{ path: join(this.folder, name), key, first: Number(first), last: Number(last) }] : [];
    });
  }
}
