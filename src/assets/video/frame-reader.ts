// One playback's way to its frames: a stream while they are asked for in order, and a seek for any other.
import type { Image } from "../../scene/material.js";
import { damaged } from "./faults.js";
import type { Footage } from "./footage.js";
import { FrameStream } from "./frame-stream.js";
import { runFfmpeg } from "./run.js";
import { toRgba } from "./to-rgba.js";

/** The denoiser's widest window fits in these. */
const KEPT_FRAMES = 8;
/** A stream cannot run backwards, so there one seek fetches as many frames as fit in this. */
const BACKWARD_BYTES = 96 * 2 ** 20;
/** Reading past this many frames costs about what a seek does. */
const SEEK_FRAMES = 30;
/** Nobody closes a video, so one that is not used lets go of its stream and its frames. */
const IDLE_MS = 10_000;

export class FrameReader {
  /** These are as the decoder gave them, with the latest last. */
  private readonly kept = new Map<number, Uint8Array>();
  private shown?: { digest: string; image: Image };
  private stream?: FrameStream;
  private turn = Promise.resolve();
  private idle?: NodeJS.Timeout;

  constructor(private readonly footage: Footage) {}

  image(frame: number): Image {
    const { footage } = this;
    const digest = footage.digest(frame);
    if (this.shown?.digest !== digest) {
      const [width, height] = footage.size;
      const data = toRgba(this.kept.get(frame) ?? this.seek(frame), footage.size, footage.source.encoding);
      this.shown = { digest, image: { width, height, data } };
    }
    this.wake();
    return this.shown.image;
  }

  /** If the stream fails, `image` seeks the frame, and says what is wrong. */
  prefetch(frame: number): Promise<void> {
    const done = this.turn.then(() => this.readTo(frame)).finally(() => this.wake());
    this.turn = done.catch(() => {});
    return done;
  }

  private seek(frame: number): Uint8Array {
    const { footage } = this;
    const { output, complaint } = runFfmpeg(footage.ffmpeg, footage.rawArguments(frame, 1));
    if (output.length !== footage.frameBytes) throw damaged(footage.file, complaint ?? `frame ${frame} is missing`);
    return output;
  }

  private async readTo(frame: number): Promise<void> {
    const { footage, kept } = this;
    const known = kept.get(frame);
    if (known) {
      kept.delete(frame);
      kept.set(frame, known);
      return;
    }
    // The scan comes first, since it finds whether a seek can be trusted.
    footage.digest(frame);
    clearTimeout(this.idle);
    const room = Math.max(KEPT_FRAMES, Math.floor(BACKWARD_BYTES / footage.frameBytes));
    const isBackward = [...kept.keys()].some((other) => other > frame && other < frame + room);
    let { stream } = this;
    let firstKept = frame;
    if (!stream?.isOpen || stream.next > frame || footage.source.keyFrame(frame) > stream.next + SEEK_FRAMES) {
      stream?.close();
      if (isBackward) firstKept = Math.max(0, frame - room + 1);
      footage.digest(firstKept);
      stream = new FrameStream(footage.ffmpeg, footage.rawArguments(firstKept), firstKept);
      this.stream = stream;
    }
    let bytes: Uint8Array | undefined;
    while (stream.next <= frame) {
      bytes ??= this.spareBytes(KEPT_FRAMES + frame - firstKept);
      const number = stream.next;
      if (!(await stream.read(bytes))) return;
      if (number < firstKept) continue;
      kept.delete(number);
      kept.set(number, bytes);
      bytes = undefined;
    }
  }

  /** Gives room for a frame, which it takes from the oldest if there are `most` already. */
  private spareBytes(most: number): Uint8Array {
    let spare: Uint8Array | undefined;
    for (const [frame, bytes] of this.kept) if (this.kept.size >= most && this.kept.delete(frame)) spare = bytes;
    return spare ?? new Uint8Array(this.footage.frameBytes);
  }

  private wake(): void {
    clearTimeout(this.idle);
    this.idle = setTimeout(() => {
      this.stream?.close();
      this.shown = undefined;
      this.kept.clear();
    }, IDLE_MS).unref();
  }
}
