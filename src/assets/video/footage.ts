// One file's frames. Each is decoded once before it is shown, to find damage and to give it a digest.
import type { FileSource } from "../../base/files.js";
import { fingerprintOf } from "../../base/fingerprint.js";
import { words } from "../../media/arguments.js";
import { findFfmpeg } from "../../media/find-ffmpeg.js";
import { readBytes } from "../reading.js";
import { openContainer } from "./container.js";
import { damaged } from "./faults.js";
import { isSequencePath } from "./names.js";
import { type Run, readFrameList, runFfmpeg } from "./run.js";
import { openSequence } from "./sequence.js";
import type { FrameSource } from "./source.js";
import { frameBytes } from "./to-rgba.js";

/** A scan takes this many frames, and each later one twice as many as the last, so that few are spent on seeking. */
const FIRST_SCAN = 120;
const EXACT = "flags=bicubic+accurate_rnd+bitexact+full_chroma_int";

export class Footage {
  /** A phone's rotation has been applied. */
  readonly size: readonly [width: number, height: number];
  readonly aspect: number;
  readonly count: number;
  private readonly digests: (string | undefined)[];
  private scanLength = FIRST_SCAN;
  /** This is false once a seek has given wrong frames. */
  private seeks = true;

  static async open(file: string, files: FileSource, named?: string): Promise<Footage> {
    const ffmpeg = await findFfmpeg(named, () => {});
    const source = isSequencePath(file)
      ? openSequence(file, files)
      : openContainer(file, await readBytes(files, file), ffmpeg);
    return new Footage(file, await source, ffmpeg);
  }

  private constructor(
    readonly file: string,
    readonly source: FrameSource,
    readonly ffmpeg: string,
  ) {
    this.count = source.times.length - 1;
    this.digests = new Array(this.count).fill(undefined);
    const { header } = readFrameList(this.scan(0));
    const [[width, height], [wide, high]] = [header("dimensions"), header("sar")];
    this.size = [width, height];
    this.aspect = (width / height) * (wide && high ? wide / high : 1);
  }

  get frameBytes(): number {
    return frameBytes(this.size, this.source.encoding);
  }

  digest(frame: number): string {
    if (this.digests[frame] === undefined) {
      const key = this.source.keyFrame(frame);
      const first = Math.max(
        this.digests.indexOf(undefined, key),
        this.digests.slice(0, frame).findLastIndex(Boolean) + 1,
      );
      this.scanLength = Math.max(2 * (this.digests[first - 1] ? this.scanLength : FIRST_SCAN / 2), frame - first + 1);
      this.scan(first);
    }
    return fingerprintOf([this.digests[frame], this.size, this.source.encoding]);
  }

  /** ffmpeg's arguments for raw frames on its standard output. */
  rawArguments(first: number, count = this.count - first): string[] {
    return [...this.decodeArguments(first, count, this.seeks), ...words("-f rawvideo pipe:1")];
  }

  private decodeArguments(first: number, count: number, seeks: boolean): string[] {
    const { args, filters } = this.source.input(first, seeks);
    // A recording may change its size on the way. Frames are set a second apart, or close ones would be a fault.
    const scale = `scale=${this.size ? this.size.join(":") : "iw:ih"}:${EXACT}`;
    const graph = [...filters, scale, `format=${this.source.encoding.pixelFormat}`, "setpts=N/TB"].join();
    return [
      ...words("-flags +bitexact -idct simple"),
      ...args,
      "-vf",
      graph,
      ...words(`-vsync 0 -frames:v ${count} -c:v rawvideo`),
    ];
  }

  /** Gives digests to the frames from `first` on, and returns what ffmpeg printed. */
  private scan(first: number): Buffer {
    const known = this.digests.findIndex((digest, frame) => frame > first && digest);
    const count = Math.min(this.scanLength, (known < 0 ? this.count : known) - first);
    const attempt = (seeks: boolean): Run & { digests: string[] } => {
      const run = runFfmpeg(this.ffmpeg, [
        ...this.decodeArguments(first, count, seeks),
        ...words("-f framehash -hash murmur3 pipe:1"),
      ]);
      const digests = readFrameList(run.output).rows.map((row) => row[5]);
      const lack = digests.length < count ? `${count - digests.length} of its frames cannot be decoded` : undefined;
      return { ...run, digests, complaint: run.complaint ?? lack };
    };
    let run = attempt(this.seeks);
    // After a seek, a decoder may miss frames that came before, and complain of a file that is sound.
    if (run.complaint && this.seeks && this.source.keyFrame(first) > 0) {
      const whole = attempt(false);
      if (!whole.complaint) this.seeks = whole.digests.join() === run.digests.join();
      run = whole;
    }
    if (run.complaint) throw damaged(this.file, run.complaint);
    for (const [index, digest] of run.digests.entries()) this.digests[first + index] = digest;
    return run.output;
  }
}
