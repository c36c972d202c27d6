// A lossy encoder puts samples before the sound. Where a file says how many, ffmpeg drops them. This is for the other files.

import { findBox } from "../media/boxes.js";
import { moovOf, mp3FrameAt, type OpenFile, soundTrackOf, tagLength, withFile } from "./header.js";

/** LAME's encoder is 576 samples late, and every decoder 529. */
const LAME_SAMPLES = 1105;
/** That of ffmpeg's own AAC encoder, which writes its name in the first frame. Others take up to 2,112. */
const LAVC_SAMPLES = 1024;
const AAC_RATES = [96, 88.2, 64, 48, 44.1, 32, 24, 22.05, 16, 12, 11.025, 8, 7.35].map((rate) => 1000 * rate);
const SEARCHED_BYTES = 1 << 16;

/** The seconds that are left at the start of what ffmpeg decodes, or nothing if the file does not tell. */
export function unstatedPadding(path: string): number | undefined {
  try {
    return withFile(path, paddingOf);
  } catch (error) {
    if (error instanceof RangeError) return 0; // It is cut off or damaged, which gets a warning of its own.
    throw error;
  }
}

function paddingOf(file: OpenFile): number | undefined {
  const at = tagLength(file);
  const start = file.read(at, SEARCHED_BYTES);
  const text = start.toString("latin1");
  if (/^....ftyp/s.test(text)) return mp4Padding(file);
  if ((start.readUInt16BE(0) & 0xfff6) === 0xfff0) {
    return text.slice(0, 32).includes("Lavc") ? LAVC_SAMPLES / AAC_RATES[(start[2] >> 2) & 15] : undefined;
  }
  const frame = mp3FrameAt(file, at);
  if (frame) {
    if (/^(Xing|Info).{4,116}(LAME|Lav[cf])/s.test(frame.tag.toString("latin1"))) return 0;
    // LAME fills the spare bytes of its frames with its name.
    const end = file.read(Math.max(at, file.size - SEARCHED_BYTES), SEARCHED_BYTES);
    return text.includes("LAME") || end.includes("LAME") ? LAME_SAMPLES / frame.rate : undefined;
  }
  return neverStates(start, text) ? undefined : 0;
}

function mp4Padding(file: OpenFile): number | undefined {
  const moov = moovOf(file)?.moov;
  const track = moov && soundTrackOf(moov);
  if (!track?.includes("mp4a") || moov?.includes("iTunSMPB") || findBox(track, "edts/elst")) return 0;
  const rate = findBox(track, "mdia/mdhd")?.readUInt32BE(12);
  const data = file.read(0, SEARCHED_BYTES).toString("latin1");
  return rate && AAC_RATES.includes(rate) && /mdat.{0,8}Lavc/s.test(data) ? LAVC_SAMPLES / rate : undefined;
}

function neverStates(start: Buffer, text: string): boolean {
  const word = start.readUInt32BE(0);
  const [isMp2, isAc3, isWma] = [word >>> 21 === 0x7ff, word >>> 16 === 0x0b77, word === 0x3026_b275];
  const isTransportStream = [0, 188, 376].every((at) => start[at] === 0x47);
  const isMp3InWav = /^RIFF....WAVEfmt ....U\0/s.test(text);
  // Matroska has an element for it, CodecDelay, which only Opus must have.
  const isMatroska = word === 0x1a45_dfa3 && /A_(AAC|MPEG|E?AC3)/.test(text);
  return isMp2 || isAc3 || isWma || isTransportStream || isMp3InWav || isMatroska;
}
