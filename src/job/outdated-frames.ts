// The frames that an unfinished render left, and that the script, its settings or keyray no longer give. They are used only
// on request, and the user is told of them.
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeImage } from "../assets/images/decode.js";
import { counted } from "../base/wording.js";
import type { EntryName } from "../cache/entries.js";
import { unpackPicture } from "../cache/packed-picture.js";
import type { Picture } from "../scene/picture.js";
import { extractFrames } from "../video/extract-frames.js";
import { layoutOf } from "../video/image-header.js";
import { framePath, type Output } from "../video/output.js";
import { writeAtomically } from "../video/output-files.js";
import { leftFile } from "./image-files.js";
import type { Checkpoint } from "./journal.js";
import { fits, isFiner, type Quality } from "./quality.js";
import type { UnfinishedRender } from "./unfinished-render.js";

interface OutdatedOptions {
  output: Output;
  quality: Quality;
  resumeAnyway?: boolean;
  warn(message: string): void;
}

/** A picture still needs the overlay, and a finished frame does not. A sequence's file needs nothing at all. */
export type OutdatedFrame = { picture: Picture; isFinished: boolean } | "in place";

export class OutdatedFrames {
  /** The checkpoints of finer renders, which outlast this one. */
  readonly spared = new Set<Checkpoint>();
  private readonly fitting = new Set<Checkpoint>();
  private readonly chosen = new Map<number, Checkpoint>();
  private readonly wholeEntries = new Map<string, boolean>();
  private extracted?: { name: EntryName; files: string[] };
  private hasWarned = false;

  private constructor(
    private readonly unfinished: UnfinishedRender,
    private readonly options: OutdatedOptions,
  ) {}

  static async open(unfinished: UnfinishedRender, options: OutdatedOptions): Promise<OutdatedFrames> {
    const outdated = new OutdatedFrames(unfinished, options);
    for (const checkpoint of unfinished.checkpoints) {
      const theirs = checkpoint.quality ?? (await qualityOfFiles(checkpoint, options.output));
      const isFitting = theirs !== undefined && fits(theirs, options.quality);
      if (isFitting) outdated.fitting.add(checkpoint);
      if (theirs && isFiner(theirs, options.quality) && !(isFitting && options.resumeAnyway))
        outdated.spared.add(checkpoint);
    }
    return outdated;
  }

  /** Gives those of `frames`, which would else be traced, that `read` is to stand in for. */
  async choose(frames: readonly number[]): Promise<Set<number>> {
    const { resumeAnyway } = this.options;
    const found = new Map<number, Checkpoint>();
    if (this.hasWarned && !resumeAnyway) return new Set();
    const { checkpoints } = this.unfinished;
    for (const checkpoint of [...this.fitting, ...checkpoints.filter((each) => !this.fitting.has(each))]) {
      for (const frame of frames) {
        if (!found.has(frame) && (await this.isWhole(checkpoint, frame))) found.set(frame, checkpoint);
      }
    }
    const usable = [...found].filter(([, checkpoint]) => this.fitting.has(checkpoint));
    if (!resumeAnyway || usable.length === 0) this.warn(usable.length > 0 ? new Map(usable) : found);
    if (!resumeAnyway) return new Set();
    for (const [frame, checkpoint] of usable) this.chosen.set(frame, checkpoint);
    return new Set(usable.map(([frame]) => frame));
  }

  /** Gives nothing for a frame that was not chosen, or that has gone since. `ffmpeg` decodes segments. */
  async read(frame: number, ffmpeg = "ffmpeg"): Promise<OutdatedFrame | undefined> {
    const checkpoint = this.chosen.get(frame);
    const left = checkpoint?.frames.get(frame);
    if (!checkpoint || !left) return undefined;
    const { output } = this.options;
    const { scratch } = this.unfinished;
    if (left.kind === "file") {
      const file = await leftFile(checkpoint, output, frame);
      if (!file || output.kind === "video") return file && finishedFrame(file.bytes, file.path, frame);
      if (file.path !== framePath(output, frame))
        await writeAtomically(framePath(output, frame), file.bytes, { scratch });
      return "in place";
    }
    if (this.extracted?.name !== left.name) {
      const content = await checkpoint.entries.read(left.name);
      if (!content) return undefined;
      if (left.kind === "picture") return { picture: await unpackPicture(content, frame), isFinished: false };
      this.extracted = {
        name: left.name,
        files: await extractFrames(ffmpeg, output.format, content, join(scratch, "outdated")),
      };
    }
    const { files } = this.extracted;
    // A hold's segment has one frame, however long it is.
    const path = files[left.kind === "segment" && files.length > 1 ? left.index : 0];
    return finishedFrame(await readFile(path), path, frame);
  }

  private async isWhole(checkpoint: Checkpoint, frame: number): Promise<boolean> {
    const left = checkpoint.frames.get(frame);
    if (!left) return false;
    if (left.kind === "file") return (await leftFile(checkpoint, this.options.output, frame)) !== undefined;
    const path = checkpoint.entries.pathOf(left.name);
    const isWhole = this.wholeEntries.get(path) ?? (await checkpoint.entries.read(left.name)) !== undefined;
    this.wholeEntries.set(path, isWhole);
    return isWhole;
  }

  private warn(found: ReadonlyMap<number, Checkpoint>): void {
    const [checkpoint] = found.values();
    if (!checkpoint || this.hasWarned) return;
    this.hasWarned = true;
    const left = `An unfinished render of ${this.options.output.path} left ${counted(found.size, "finished frame")}`;
    const isFitting = this.fitting.has(checkpoint);
    const why = isFitting
      ? ", but the script, its settings or keyray has changed since."
      : " of another size, rate or transparency, so the script or its settings have changed.";
    const advice = isFitting
      ? "To use them instead, stop it and add --resume-anyway."
      : "To keep them, stop it and choose another output.";
    const fate = this.spared.has(checkpoint)
      ? `This render is a quicker look, so they stay in ${dirname(checkpoint.entries.folder)} for their own command.`
      : `This render replaces them. ${advice}`;
    this.options.warn(`${left}${why} ${fate}`);
  }
}

async function finishedFrame(png: Uint8Array, path: string, frame: number): Promise<OutdatedFrame> {
  const { width, height, data } = await decodeImage(png, path);
  return { picture: { frame, width, height, pixels: data }, isFinished: true };
}

/** Version 1 kept only image files, whose headers tell their size and transparency. */
async function qualityOfFiles(checkpoint: Checkpoint, output: Output): Promise<Quality | undefined> {
  for (const frame of checkpoint.frames.keys()) {
    const file = await leftFile(checkpoint, output, frame);
    if (file) return layoutOf(file.bytes, output.kind === "video" ? "png" : output.format);
  }
  return undefined;
}
