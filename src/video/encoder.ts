import { fingerprintOf } from "../base/fingerprint.js";
import { FfmpegProcess } from "../media/ffmpeg-process.js";
import {
  gifArguments,
  paletteArguments,
  SEGMENT_KINDS,
  type SegmentKind,
  segmentArguments,
} from "./ffmpeg-arguments.js";
import { startGif } from "./gif.js";
import { readSegment } from "./segment.js";
import type { PictureSpec, SegmentWriter } from "./video-spec.js";
import { takesYuv420, Yuv420Converter } from "./yuv420.js";

/** Goes up when our own code gives other bytes for the same frames. */
const SEGMENT_VERSION = 2;

export interface Encoder {
  /** Names all that decides a segment's bytes, but for its frames and ffmpeg's version. */
  identity: string;
  /** `scratch` is a folder for working files. Segments may be encoded at the same time. `isFlat` changes their bytes. */
  startSegment(frameCount: number, scratch: string, signal?: AbortSignal, isFlat?: boolean): SegmentWriter;
}

export function openEncoder(ffmpeg: string, spec: PictureSpec): Encoder {
  const { format, size, fps, alpha } = spec;
  const commands =
    format === "gif"
      ? [paletteArguments(spec), gifArguments(spec, [])]
      : SEGMENT_KINDS.map((kind) => segmentArguments(spec, kind));
  return {
    identity: fingerprintOf([SEGMENT_VERSION, format, size, fps, alpha, commands]),
    startSegment(frameCount: number, scratch: string, signal?: AbortSignal, isFlat = false): SegmentWriter {
      const kind = isFlat ? "flat" : "moving";
      const writer =
        format === "gif" ? startGif(ffmpeg, spec, scratch, signal) : startPackets(ffmpeg, spec, kind, signal);
      let written = 0;
      return {
        async write(pixels: Uint8Array): Promise<void> {
          if (pixels.length !== 4 * size[0] * size[1]) throw new Error(`A frame is not ${size.join("x")} pixels.`);
          written++;
          await writer.write(pixels);
        },
        async finish(): Promise<Uint8Array> {
          if (written !== frameCount) throw new Error(`A segment of ${frameCount} frames was given ${written}.`);
          return writer.finish();
        },
        kill: () => writer.kill(),
      };
    },
  };
}

/** ffmpeg starts at the first frame that differs. If none does, it encodes a single frame, which the join repeats. */
function startPackets(ffmpeg: string, spec: PictureSpec, kind: SegmentKind, signal?: AbortSignal): SegmentWriter {
  const converter = takesYuv420(spec) ? new Yuv420Converter(spec) : undefined;
  let run: FfmpegProcess | undefined;
  let first: Uint8Array | undefined;
  let last: Uint8Array | undefined;
  let frames = 0;
  const start = (isHold: boolean): FfmpegProcess =>
    new FfmpegProcess(ffmpeg, segmentArguments(spec, isHold ? "held" : kind), signal, { keepsOutput: true });
  const send = (to: FfmpegProcess, pixels: Uint8Array): Promise<void> => to.write(converter?.convert(pixels) ?? pixels);
  return {
    async write(pixels: Uint8Array): Promise<void> {
      first ??= new Uint8Array(pixels);
      if (!run && pixels !== last && Buffer.compare(pixels, first) !== 0) {
        run = start(false);
        for (let held = 0; held < frames; held++) await send(run, first);
      }
      frames++;
      last = pixels;
      if (run) await send(run, pixels);
    },
    async finish(): Promise<Uint8Array> {
      if (!first) throw new Error("A segment needs a frame.");
      const encoded = run ? frames : 1;
      if (!run) {
        run = start(true);
        await send(run, first);
      }
      await run.finish();
      const segment = run.output;
      const { length } = readSegment(spec, segment).packets;
      if (length !== encoded) throw new Error(`ffmpeg wrote a segment that has ${length} of its ${encoded} frames.`);
      return segment;
    },
    kill: async () => run?.kill(),
  };
}
