// x264 takes almost as long over a frame that is held as over one that moves. The frames that it would write for a
// perfect hold, with every macroblock skipped, are written here. Section numbers are those of ITU-T H.264.
import { slice } from "../media/boxes.js";

const NAL = { typeBits: 0x1f, sei: 6, referenceSlice: 0x41 };
const ONLY_P_SLICES = 5;
const HIGH_PROFILE = 100;
/** Nothing is quantized, but at this step the coder starts out surest that a macroblock is skipped. */
const SLICE_QP = 51;
/** rangeTabLPS (table 9-44) from state 42, where `mb_skip_flag` starts at that step, to the last state, 62. */
// biome-ignore format: A row is a state.
const LPS_RANGES = [
  [16, 20, 23, 27], [15, 19, 22, 25], [14, 18, 21, 24], [14, 17, 20, 23], [13, 16, 19, 22], [12, 15, 18, 21],
  [12, 14, 17, 20], [11, 14, 16, 19], [11, 13, 15, 18], [10, 12, 15, 17], [10, 12, 14, 16], [9, 11, 13, 15],
  [9, 11, 12, 14], [8, 10, 12, 14], [8, 9, 11, 13], [7, 9, 11, 12], [7, 9, 10, 12], [7, 8, 10, 11],
  [6, 8, 9, 11], [6, 7, 9, 10], [6, 7, 8, 9],
];

/** Drops the list of its options that x264 puts before the first frame of every segment. */
export function withoutNotes(packet: Buffer): Buffer {
  return (packet[4] & NAL.typeBits) === NAL.sei ? packet.subarray(4 + packet.readUInt32BE(0)) : packet;
}

/** From an MP4's header, gives the packet that shows a key frame again, that many frames after it. */
export function repeatH264(header: Buffer): (frame: number) => Buffer {
  const spsAt = header.indexOf("avcC") + 12;
  const sps = slice(header, spsAt, header.readUInt16BE(spsAt - 2));
  const ppsAt = spsAt + sps.length + 3;
  const { frameBits, orderBits, macroblocks } = readSps(new BitReader(sps));
  const { isWeighted, qp } = readPps(new BitReader(slice(header, ppsAt, header.readUInt16BE(ppsAt - 2))));
  const data = bytesOf(skippedMacroblocks(macroblocks));
  return (frame) => {
    // The slice header of 7.3.3.
    const head = [
      golomb(0) + golomb(ONLY_P_SLICES) + golomb(0), // The first macroblock, the type, the parameter set
      fixed(frame, frameBits) + fixed(2 * frame, orderBits),
      `1${golomb(0)}0`, // One reference frame, which is the one before
      isWeighted ? `${golomb(0)}${golomb(0)}00` : "", // No weights
      `0${golomb(0)}`, // The oldest reference frame makes room; the first table of contexts
      golomb(Math.max(0, 2 * (SLICE_QP - qp) - 1)) + golomb(1), // The step; no deblocking
    ].join("");
    return nalUnit(bytesOf(toWholeBytes(head, "1")).concat(data));
  };
}

const fixed = (value: number, bits: number): string => (value + 2 ** bits).toString(2).slice(bits ? -bits : Infinity);
const golomb = (value: number): string => fixed(value + 1, 2 * (value + 1).toString(2).length - 1);
const bytesOf = (bits: string): number[] => Array.from(bits.match(/.{8}/g) ?? [], (byte) => Number.parseInt(byte, 2));
const toWholeBytes = (bits: string, fill: string): string => bits.padEnd(8 * Math.ceil(bits.length / 8), fill);

/**
 * The arithmetic coder of 9.3.4, for "skipped" and "not the end" over and over. Both are the likelier symbol, so the
 * low end of its interval stays at 0, and it writes only zeros until the slice ends.
 */
function skippedMacroblocks(count: number): string {
  let [range, zeros] = [510, 0];
  const renormalize = (): void => {
    for (; range < 256; range *= 2) zeros++;
  };
  for (let block = 0; block < count; block++) {
    renormalize();
    range -= LPS_RANGES[Math.min(block, LPS_RANGES.length - 1)][(range >> 6) & 3];
    renormalize();
    range -= 2;
  }
  // The last bit is also the one that ends the unit.
  return toWholeBytes("0".repeat(zeros) + fixed(range | 1, 9), "0");
}

/** With its length before it, and a 3 wherever its bytes would look like the start of another. */
function nalUnit(content: readonly number[]): Buffer {
  const bytes = [0, 0, 0, 0, NAL.referenceSlice];
  for (const byte of content) {
    if (byte <= 3 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  const unit = Buffer.from(bytes);
  unit.writeUInt32BE(unit.length - 4);
  return unit;
}

/** The sequence parameter set of 7.3.2.1.1. */
function readSps(bits: BitReader): { frameBits: number; orderBits: number; macroblocks: number } {
  expected(bits.fixed(8) === HIGH_PROFILE);
  bits.fixed(16); // Constraints and level
  bits.golombs(4); // Its id, the chroma format and two depths
  expected(bits.fixed(2) === 0); // It is not lossless, and has no scaling matrix.
  const [frameBits, orderType] = bits.golombs(2);
  expected(orderType !== 1);
  const orderBits = orderType === 0 ? bits.golombs(1)[0] + 4 : 0;
  bits.golombs(1); // The count of reference frames
  bits.fixed(1);
  const [columns, rows] = bits.golombs(2);
  expected(bits.fixed(1) === 1); // It is not interlaced.
  return { frameBits: frameBits + 4, orderBits, macroblocks: (columns + 1) * (rows + 1) };
}

/** The picture parameter set of 7.3.2.2. */
function readPps(bits: BitReader): { isWeighted: boolean; qp: number } {
  bits.golombs(2); // Two ids
  expected(bits.fixed(2) === 0b10); // It uses CABAC, and gives fields no order of their own.
  expected(bits.golombs(3)[0] === 0); // It has one group of slices.
  const isWeighted = bits.fixed(3) >= 0b100;
  const [qp] = bits.golombs(3);
  expected(bits.fixed(1) === 1); // A slice may turn deblocking off.
  return { isWeighted, qp: 26 + (qp % 2 ? (qp + 1) / 2 : -qp / 2) };
}

function expected(isSo: boolean): void {
  if (!isSo) throw new Error("This ffmpeg writes a kind of H.264 that keyray cannot join. Name another with --ffmpeg.");
}

class BitReader {
  private readonly bits: string;
  private at = 0;

  constructor(unit: Buffer) {
    const payload = unit.filter((byte, at) => at > 0 && !(byte === 3 && unit[at - 1] === 0 && unit[at - 2] === 0));
    this.bits = Array.from(payload, (byte) => fixed(byte, 8)).join("");
  }

  fixed(count: number): number {
    this.at += count;
    return Number.parseInt(this.bits.slice(this.at - count, this.at), 2);
  }

  golombs(count: number): number[] {
    return Array.from({ length: count }, () => this.fixed(2 * (this.bits.indexOf("1", this.at) - this.at) + 1) - 1);
  }
}
