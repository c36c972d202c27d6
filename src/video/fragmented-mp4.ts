// The boxes and their flags are those of ISO/IEC 14496-12, section 8.8. QuickTime has the same.
import { box, boxes, numbers, requireBox, slice } from "../media/boxes.js";
import { exactRate } from "../scene/timing.js";
import type { Container, Packet, Track } from "./packet.js";
import type { PictureSpec } from "./video-spec.js";

const TFHD = { baseOffset: 0x1, description: 0x2, duration: 0x8, size: 0x10, flags: 0x20, baseIsMoof: 0x2_0000 };
const TRUN = { dataOffset: 0x1, firstFlags: 0x4, duration: 0x100, size: 0x200, flags: 0x400, delay: 0x800 };
const SAMPLE = { key: 0x200_0000, dependent: 0x101_0000, notSync: 0x1_0000 };
const TRACK_ID = 1;
/** With a pyramid of B-frames, x264 shows a frame at most this many places before its turn to be decoded. */
const H264_REORDERING = 2;

export const fragmentedMp4: Container = { read, start, write };

/** The ticks in a second and in a frame. Both are whole, so the rate is exact. Players like a fine clock. */
export function trackClock(fps: number): { timescale: number; step: number } {
  let [timescale, step] = exactRate(fps);
  while (timescale < 10_000) [timescale, step] = [2 * timescale, 2 * step];
  return { timescale, step };
}

interface Sample {
  duration: number;
  size: number;
  flags: number;
  delay: number;
}

function read(file: Buffer): Track {
  let header: Buffer | undefined;
  let samples: Sample[] = [];
  let time = 0;
  const packets: Packet[] = [];
  for (const { type, body, end } of boxes(file)) {
    if (type === "moov") header = file.subarray(0, end);
    if (type === "moof") samples = samplesOf(requireBox(body, "traf"));
    if (type !== "mdat") continue;
    let at = 0;
    for (const { duration, size, flags, delay } of samples) {
      packets.push({ data: slice(body, at, size), frame: time + delay, isKey: !(flags & SAMPLE.notSync) });
      at += size;
      time += duration;
    }
  }
  if (!header) throw new Error("There is no moov box.");
  requireBox(file, "mfra"); // This is written last.
  // The times become frame numbers.
  for (const [frame, packet] of [...packets].sort((a, b) => a.frame - b.frame).entries()) packet.frame = frame;
  return { header, packets };
}

/** Reads a box's numbers in turn. Each is there only if the box's flags say so. */
function optionalFields(body: Buffer): (flag: number, otherwise?: number, bytes?: number) => number {
  let at = 8;
  return (flag, otherwise = 0, bytes = 4) => {
    if (!(body.readUInt32BE(0) & flag)) return otherwise;
    at += bytes;
    return body.readInt32BE(at - 4);
  };
}

function samplesOf(traf: Buffer): Sample[] {
  const preset = optionalFields(requireBox(traf, "tfhd"));
  preset(TFHD.baseOffset, 0, 8);
  preset(TFHD.description);
  const [duration, size, flags] = [TFHD.duration, TFHD.size, TFHD.flags].map((flag) => preset(flag));
  return [...boxes(traf)]
    .filter(({ type }) => type === "trun")
    .flatMap(({ body }) => {
      const field = optionalFields(body);
      field(TRUN.dataOffset);
      const firstFlags = field(TRUN.firstFlags, flags);
      return Array.from({ length: body.readUInt32BE(4) }, (_, index) => ({
        duration: field(TRUN.duration, duration),
        size: field(TRUN.size, size),
        flags: field(TRUN.flags, index === 0 ? firstFlags : flags),
        delay: field(TRUN.delay),
      }));
    });
}

/** ffmpeg guesses how long the last frame lasts, unless the table of durations, though empty, names the rate. */
function start(header: Buffer, spec: PictureSpec): Buffer {
  const parts = [...boxes(header)].flatMap(({ type, body }) => {
    if (type === "stts") return box(type, [numbers([0, 1, 0, trackClock(spec.fps).step])]);
    return box(type, [["moov", "trak", "mdia", "minf", "stbl"].includes(type) ? start(body, spec) : body]);
  });
  return Buffer.concat(parts);
}

function write(packets: readonly Packet[], earlier: number, { format, fps }: PictureSpec): Buffer {
  const { timescale, step } = trackClock(fps);
  const lead = format === "mp4" ? H264_REORDERING : 0;
  // The first frame is shown on a whole second, which ffmpeg moves to 0 without rounding.
  const time = Math.ceil((lead * step) / timescale) * timescale + (earlier - lead) * step;
  const samples = packets.flatMap(({ data, frame, isKey }, index) => [
    data.length,
    isKey ? SAMPLE.key : SAMPLE.dependent,
    (frame + lead - earlier - index) * step,
  ]);
  const trunFlags = TRUN.dataOffset | TRUN.size | TRUN.flags | TRUN.delay;
  const moof = (dataOffset: number): Buffer =>
    Buffer.concat(
      box("moof", [
        ...box("mfhd", [numbers([0, earlier + 1])]),
        ...box("traf", [
          ...box("tfhd", [numbers([TFHD.baseIsMoof | TFHD.duration, TRACK_ID, step])]),
          ...box("tfdt", [numbers([1 << 24, Math.floor(time / 2 ** 32), time % 2 ** 32])]),
          ...box("trun", [numbers([trunFlags, packets.length, dataOffset]), numbers(samples)]),
        ]),
      ]),
    );
  const data = packets.map((packet) => packet.data);
  return Buffer.concat([moof(moof(0).length + 8), ...box("mdat", data)]);
}
