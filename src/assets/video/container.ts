// A video file's frames, from its packets. Nothing is decoded here.
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { fileInput, words } from "../../media/arguments.js";
import { checkGifBlocks } from "../../media/gif-blocks.js";
import { fileError } from "../reading.js";
import { colorBoxOf, describeStream } from "./encoding.js";
import { checkFrameSize, damaged } from "./faults.js";
import { PrivateCopy } from "./private-copy.js";
import { readFrameList, runFfmpeg } from "./run.js";
import { type FrameSource, lastUpTo } from "./source.js";

/** ffmpeg is told which of these a file is. Left to guess, it would follow a playlist to other files. */
const SIGNATURES = {
  mov: /^.{4}(ftyp|moov|mdat|wide|free|skip)/s,
  matroska: /^\cZE\xdf\xa3/,
  gif: /^GIF8[79]a/,
};
const FLAGS = { key: 1, discard: 4 };

interface Packet {
  /** These are seconds on the file's clock. */
  decodeTime: number;
  time: number;
  length: number;
  isKey: boolean;
}

export async function openContainer(file: string, bytes: Uint8Array, ffmpeg: string): Promise<FrameSource> {
  const start = Buffer.from(bytes.subarray(0, 1024)).toString("latin1");
  const [format] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
  if (!format) {
    throw fileError(file, "a video must be an MP4, MOV, WebM, MKV or GIF file: this is damaged, or of another format");
  }
  const copy = await PrivateCopy.create();
  await copy.append(bytes);
  try {
    if (format === "gif") checkGifBlocks(copy.path);
  } catch {
    throw damaged(file, "its blocks do not lead to its end");
  }
  return indexed(file, copy, ffmpeg, {
    format,
    loops: format === "gif" && start.includes("NETSCAPE2.0"),
    colorBox: colorBoxOf(bytes),
  });
}

/** It is a function of its own, so that the source's closures do not hold the file's bytes. */
function indexed(
  file: string,
  copy: PrivateCopy,
  ffmpeg: string,
  kind: { format: string; loops: boolean; colorBox?: string },
): FrameSource {
  const { format, loops } = kind;
  const input = ["-copyts", "-f", format, ...fileInput(copy.path), ...words("-map 0:V:0")];
  const { output, log, complaint } = runFfmpeg(ffmpeg, [...input, ...words("-c copy -f framecrc pipe:1")]);
  if (log.includes("matches no streams")) throw fileError(file, "the file has no picture in it");
  if (complaint) throw damaged(file, complaint);
  const { header, rows } = readFrameList(output);
  const [width, height] = header("dimensions");
  checkFrameSize(file, width, height);
  const packets = shownPackets(rows, header("tb"));
  if (packets.length === 0) throw damaged(file, "it has no frames");
  if (packets.length > LIMITS.frames)
    throw fileError(file, `it passes the limit of ${formatCount(LIMITS.frames)} frames in a video`);
  const [{ time: origin }, last] = [packets[0], packets[packets.length - 1]];
  const length = last.length || last.time - (packets.at(-2)?.time ?? origin) || 1;
  const times = Float64Array.from([...packets.map(({ time }) => time - origin), last.time + length - origin]);
  // Each frame of a GIF is drawn over the last.
  const keys = packets.flatMap(({ isKey }, frame) => (frame === 0 || (isKey && format !== "gif") ? frame : []));
  const seekTimes = keys.map((key) => packets[key].decodeTime);
  const { encoding, decoder, warnings } = describeStream(log, Math.min(width, height), kind.colorBox);
  return {
    ...{ copy, times, loops, encoding, warnings },
    rounding: format === "matroska" ? 0.0005 : 0,
    keyFrame: (frame) => keys[lastUpTo(keys, frame)],
    input(first, seeks): { args: string[]; filters: string[] } {
      // A seek to a key frame's decoding time lands on it or before it, in any container.
      const key = seeks ? lastUpTo(keys, first) : 0;
      const seek =
        key > 0 && seekTimes[key] > 0 ? `-seek_timestamp 1 -noaccurate_seek -ss ${seekTimes[key].toFixed(6)}` : "";
      const filters =
        first > 0 ? [`select='gte(t,${(origin + (times[first - 1] + times[first]) / 2).toFixed(9)})'`] : [];
      // Frames that have one time count as one.
      const distinct = "select='not(eq(pts,prev_pts))'";
      return {
        args: [...words(`${seek} ${decoder ? `-c:v ${decoder}` : ""}`), ...input],
        filters: [distinct, ...filters],
      };
    },
  };
}

/** In the order in which they are shown, without those that an edit has trimmed away. */
function shownPackets(rows: readonly string[][], [tick, ticks]: readonly number[]): Packet[] {
  const seconds = (count: string): number => (Number(count) * tick) / ticks;
  const packets = rows.flatMap(([, dts, pts, duration, , , more = ""]) => {
    const flags = more.startsWith("F=") ? Number(more.slice(2)) : FLAGS.key;
    const packet = { decodeTime: seconds(dts), time: seconds(pts), length: seconds(duration) };
    return flags & FLAGS.discard ? [] : { ...packet, isKey: (flags & FLAGS.key) !== 0 };
  });
  return packets.sort((a, b) => a.time - b.time).filter(({ time }, at) => time !== packets[at - 1]?.time);
}
