// What a sound file says of itself, without starting ffmpeg.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { boxes, boxSize, findBox, requireBox } from "../media/boxes.js";

export interface SoundHeader {
  /** Without the encoder's padding. It is left out unless the header can be trusted. */
  seconds?: number;
  /** Only for a WAV file of plain samples. */
  samples?: { offset: number; count: number; channels: number };
}

export interface OpenFile {
  size: number;
  /** Gives fewer bytes at the end of the file. */
  read(position: number, length: number): Buffer;
}

export function withFile<Result>(path: string, use: (file: OpenFile) => Result): Result {
  const handle = openSync(path, "r");
  try {
    const { size } = fstatSync(handle);
    const read = (position: number, length: number): Buffer => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(length, size - position)));
      return bytes.subarray(0, readSync(handle, bytes, 0, bytes.length, position));
    };
    return use({ size, read });
  } finally {
    closeSync(handle);
  }
}

/** Gives nothing unless the file starts as a common kind of sound file does. */
export const readSoundHeader = (path: string): SoundHeader | undefined => withFile(path, trustedHeader);

/** The same, for a file that has been read. */
export function soundHeaderOf(bytes: Uint8Array): SoundHeader | undefined {
  const all = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return trustedHeader({ size: all.length, read: (position, length) => all.subarray(position, position + length) });
}

function trustedHeader(file: OpenFile): SoundHeader | undefined {
  try {
    const header = readAny(file);
    return header?.seconds === undefined || (header.seconds > 0 && header.seconds < Infinity) ? header : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined; // It is cut off or damaged, and ffmpeg can say how.
    throw error;
  }
}

function readAny(file: OpenFile): SoundHeader | undefined {
  const start = file.read(0, 64);
  const text = start.toString("latin1");
  if (/^RIFF....WAVE/s.test(text)) return readWav(file);
  if (/^....ftyp/s.test(text)) return readMp4(file);
  if (text.startsWith("fLaC")) return { seconds: (start.readUIntBE(21, 5) % 2 ** 36) / (start.readUIntBE(18, 3) >> 4) };
  if (text.startsWith("OggS")) return readOgg(file);
  if (/^FORM....AIF/s.test(text)) return {};
  return readMp3(file, tagLength(file));
}

/** An ID3 tag gives its size in seven bits of each of four bytes. */
export function tagLength({ read }: OpenFile): number {
  const start = read(0, 10);
  return start.toString("latin1", 0, 3) === "ID3"
    ? 10 + start.subarray(6).reduce((sum, byte) => sum * 128 + byte, 0)
    : 0;
}

/** Integers, floats, A-law and mu-law. */
const PLAIN_WAV_FORMATS = [1, 3, 6, 7];
const EXTENSIBLE_WAV = 0xfffe;
const MOST_WAV_CHUNKS = 64;

function readWav({ size, read }: OpenFile): SoundHeader | undefined {
  let format: Buffer | undefined;
  for (let at = 12, chunks = 0; chunks < MOST_WAV_CHUNKS; chunks++) {
    const chunk = read(at, 48);
    const [id, length] = [chunk.toString("latin1", 0, 4), chunk.readUInt32LE(4)];
    if (id === "fmt ") format = chunk.subarray(8);
    if (id === "data" && format) {
      const code = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE_WAV ? 24 : 0);
      const [channels, rate, step] = [format.readUInt16LE(2), format.readUInt32LE(4), format.readUInt16LE(12)];
      if (!PLAIN_WAV_FORMATS.includes(code) || 8 * step !== channels * format.readUInt16LE(14)) return undefined;
      // A program that writes to a pipe cannot know the length, and gives one that is too large.
      const count = Math.floor(Math.min(length, size - at - 8) / step);
      return { seconds: count / rate, samples: { offset: at + 8, count, channels } };
    }
    at += 8 + length + (length % 2);
  }
  return undefined;
}

const LARGEST_OGG_PAGE = 65_307;
/** A page holds at most 255 packets, of at most 5,760 samples. */
const MOST_SAMPLES_IN_PAGE = 255 * 5760;

/** Each page says how many samples there are up to its end (RFC 3533 and RFC 7845). */
function readOgg({ size, read }: OpenFile): SoundHeader | undefined {
  const first = read(0, 64);
  const isOpus = first.includes("OpusHead");
  if (!isOpus && !first.includes("vorbis")) return undefined;
  const [rate, padding] = isOpus ? [48_000, first.readUInt16LE(38)] : [first.readUInt32LE(40), 0];
  const samplesTo = (page: Buffer): number => Number(page.readBigInt64LE(6));
  const sizeOf = (page: Buffer): number =>
    page.subarray(27, 27 + page[26]).reduce((sum, part) => sum + part, 27 + page[26]);
  let page = first;
  for (let at = 0; samplesTo(page) <= 0; page = read(at, 27 + 255)) at += sizeOf(page);
  const tail = read(Math.max(0, size - LARGEST_OGG_PAGE), LARGEST_OGG_PAGE);
  const last = tail.subarray(tail.lastIndexOf("OggS"));
  // A recording of a broadcast does not count from 0, and files that were joined have several serial numbers.
  const isWhole = samplesTo(page) <= MOST_SAMPLES_IN_PAGE && sizeOf(last) === last.length;
  return isWhole && last.readUInt32LE(14) === first.readUInt32LE(14)
    ? { seconds: (samplesTo(last) - padding) / rate }
    : {};
}

const MP3_RATES = [44_100, 48_000, 32_000];
/** An ID3v1 tag may follow the frames. */
const MP3_TRAILER_BYTES = 128;

/** `tag` is the place in the frame where a Xing tag would be. */
export function mp3FrameAt({ read }: OpenFile, at: number): { rate: number; samples: number; tag: Buffer } | undefined {
  const frame = read(at, 192);
  const bits = frame.readUInt32BE(0);
  const [version, layer, isMono] = [(bits >> 19) & 3, (bits >> 17) & 3, ((bits >> 6) & 3) === 3];
  const rate = MP3_RATES[(bits >> 10) & 3] / [4, Number.NaN, 2, 1][version];
  if (bits >>> 21 !== 0x7ff || layer !== 1 || !rate) return undefined;
  const tag = frame.subarray(4 + (version === 3 ? (isMono ? 17 : 32) : isMono ? 9 : 17));
  return { rate, samples: version === 3 ? 1152 : 576, tag };
}

/** The first frame may hold a Xing tag with the count of frames, and a LAME tag with the padding at each end. */
function readMp3(file: OpenFile, at: number): SoundHeader | undefined {
  const frame = mp3FrameAt(file, at);
  if (!frame) return undefined;
  const { rate, samples, tag } = frame;
  if (!/^(Xing|Info)...\cO.{112}(LAME|Lav[cf])/s.test(tag.toString("latin1"))) return {};
  const extra = file.size - at - tag.readUInt32BE(12);
  const [before, after] = [tag.readUIntBE(141, 3) >> 12, tag.readUIntBE(141, 3) & 0xfff];
  if (extra < 0 || extra > MP3_TRAILER_BYTES) return {};
  // The decoder runs 529 samples late, so that many of the last are lost unless padding follows them.
  return { seconds: (tag.readUInt32BE(8) * samples - before - Math.max(after, 529)) / rate };
}

const LARGEST_MOOV = 64 * 2 ** 20;

/** An MP4's index. It tells of the whole file, unless fragments follow it or the file is cut off. */
export function moovOf({ size, read }: OpenFile): { moov: Buffer; isWhole: boolean } | undefined {
  let [moov, at]: [Buffer | undefined, number] = [undefined, 0];
  while (at < size) {
    const header = read(at, 16);
    const [type, length] = [header.toString("latin1", 4, 8), boxSize(header) || size - at];
    if (length < 8 || type === "moof") break;
    if (type === "moov" && length < LARGEST_MOOV) moov = read(at + 8, length - 8);
    at += length;
  }
  return moov && { moov, isWhole: at === size };
}

export function soundTrackOf(moov: Buffer): Buffer | undefined {
  const isSound = (track: Buffer): boolean => findBox(track, "mdia/hdlr")?.toString("latin1", 8, 12) === "soun";
  return [...boxes(moov)].find(({ type, body }) => type === "trak" && isSound(body))?.body;
}

/** ffmpeg drops the padding at the start of AAC, but some versions keep that at the end. */
function readMp4(file: OpenFile): SoundHeader | undefined {
  const { moov, isWhole } = moovOf(file) ?? {};
  const track = moov && isWhole && soundTrackOf(moov);
  if (!track) return undefined;
  const [movie, media] = [requireBox(moov, "mvhd"), requireBox(track, "mdia/mdhd")];
  const edits = findBox(track, "edts/elst");
  // A first byte of 1 marks 64-bit times. Those, and a track that is cut in several places, are left to ffmpeg.
  if (movie[0] || media[0] || (edits && (edits[0] || edits.readUInt32BE(4) !== 1))) return {};
  const [rate, length] = [media.readUInt32BE(12), media.readUInt32BE(16)];
  // Apple's encoder gives the padding at each end, and then the true length, in a tag.
  const tagged = moov.toString("latin1").match(/iTunSMPB.{16} \w{8} \w{8} \w{8} ([\dA-F]{16})/is);
  if (tagged) return { seconds: Number.parseInt(tagged[1], 16) / rate };
  if (!edits) return {};
  const [rest, shown] = [(length - edits.readInt32BE(12)) / rate, edits.readUInt32BE(8) / movie.readUInt32BE(12)];
  // The edit's own length is rounded to a coarser clock.
  return { seconds: rest - shown < 1 / movie.readUInt32BE(12) ? rest : shown };
}
