// A segment is a small video just as ffmpeg wrote it. Its packets are taken out and given the times of the whole film.
import { fragmentedMp4 } from "./fragmented-mp4.js";
import { repeatH264, withoutNotes } from "./h264.js";
import { matroska } from "./matroska.js";
import type { Container, Packet, Track } from "./packet.js";
import type { PictureSpec } from "./video-spec.js";

/** A whole VP9 frame that says "show the first reference frame again". */
const SHOW_EXISTING_FRAME = Buffer.of(0x88);
/** Packets go to ffmpeg in batches of about this size. */
const BATCH_BYTES = 1 << 20;

const containerOf = ({ format }: PictureSpec): Container => (format === "webm" ? matroska : fragmentedMp4);

/** Throws if the segment is cut off. */
export function readSegment(spec: PictureSpec, segment: Uint8Array): Track {
  try {
    const track = containerOf(spec).read(Buffer.from(segment.buffer, segment.byteOffset, segment.length));
    if (!track.packets[0].isKey) throw new Error("It does not start with a key frame.");
    return track;
  } catch (cause) {
    throw new Error("A segment of the video is cut off or damaged.", { cause });
  }
}

/** Makes one stream, which ffmpeg can read from a pipe, of one segment after another. */
export class SegmentStream {
  private frames = 0;

  constructor(private readonly spec: PictureSpec) {}

  *next(segment: Uint8Array, frameCount: number): Generator<Uint8Array> {
    const { spec } = this;
    const { header, packets } = readSegment(spec, segment);
    if (packets.length !== 1 && packets.length !== frameCount) {
      throw new Error(`A segment has ${packets.length} frames, where ${frameCount} were expected.`);
    }
    if (this.frames === 0) yield containerOf(spec).start(header, spec);
    if (spec.format === "mp4" && this.frames > 0) packets[0].data = withoutNotes(packets[0].data);
    const all = packets.length === 1 ? [packets[0], ...this.repeats(header, packets[0], frameCount - 1)] : packets;
    const start = this.frames;
    this.frames += frameCount;
    for (let from = 0, to = 0; from < all.length; from = to) {
      for (let bytes = 0; to < all.length && bytes < BATCH_BYTES; to++) bytes += all[to].data.length;
      const batch = all.slice(from, to).map((packet) => ({ ...packet, frame: start + packet.frame }));
      yield containerOf(spec).write(batch, start + from, spec);
    }
  }

  /** Packets that show a key frame again, exactly, so that a hold takes no encoding and cannot pulse. */
  private repeats(header: Buffer, key: Packet, count: number): Packet[] {
    const { format } = this.spec;
    const skipped = format === "mp4" ? repeatH264(header) : () => SHOW_EXISTING_FRAME;
    return Array.from({ length: count }, (_, index) => {
      const frame = index + 1;
      // Every frame of ProRes is a key frame.
      if (format === "mov") return { ...key, frame };
      return { data: skipped(frame), alpha: key.alpha && SHOW_EXISTING_FRAME, frame, isKey: false };
    });
  }
}
