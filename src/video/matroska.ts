// The elements are those of RFC 9559, of which WebM is a part.
import { slice } from "../media/boxes.js";
import { frameTime } from "../scene/timing.js";
import type { Container, Packet, Track } from "./packet.js";
import type { PictureSpec } from "./video-spec.js";

const ID = {
  ebml: 0x1a45dfa3,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  referenceBlock: 0xfb,
  blockAdditions: 0x75a1,
  blockMore: 0xa6,
  blockAddId: 0xee,
  blockAdditional: 0xa5,
};
const PARENTS = [ID.segment, ID.cluster, ID.blockGroup, ID.blockAdditions, ID.blockMore];
const UNKNOWN_SIZE = Buffer.from("01ffffffffffffff", "hex");
/** Track 1, at the cluster's own time, with no flags. */
const BLOCK_HEAD = Buffer.of(0x81, 0, 0, 0);
/** In the first byte of a VP9 frame of profile 0, these bits say "shown before" and "not a key frame". */
const VP9_NOT_KEY = 0b1100;
const NANOSECONDS_IN_TICK = 1_000_000;

export const matroska: Container = { read, start: (header) => header, write };

/** The element that starts at `at`. The leading zeros of its id, and of its size, give their lengths. */
export function elementAt(bytes: Buffer, at: number): { id: number; start: number; size: number | undefined } {
  const lengthAt = (place: number): number => Math.clz32(bytes.readUInt8(place)) - 23;
  const sizeAt = at + lengthAt(at);
  const digits = slice(bytes, sizeAt, lengthAt(sizeAt));
  const size = digits.subarray(1).reduce((sum, byte) => sum * 256 + byte, digits[0] & (0xff >> digits.length));
  const id = bytes.readUIntBE(at, sizeAt - at);
  return { id, start: sizeAt + digits.length, size: digits.equals(UNKNOWN_SIZE) ? undefined : size };
}

function read(file: Buffer): Track {
  const parts = new Map<number, Buffer>();
  const packets: Packet[] = [];
  for (let at = 0; at < file.length; ) {
    const { id, start, size = file.length - start } = elementAt(file, at);
    const body = slice(file, start, size);
    if (id === ID.ebml || id === ID.tracks) parts.set(id, file.subarray(at, start + size));
    if (id === ID.blockAdditional) packets[packets.length - 1].alpha = body;
    if (id === ID.block || id === ID.simpleBlock) {
      const data = body.subarray(BLOCK_HEAD.length);
      packets.push({ data, frame: packets.length, isKey: !(data[0] & VP9_NOT_KEY) });
    }
    at = PARENTS.includes(id) ? start : start + size;
  }
  const [ebml, tracks] = [parts.get(ID.ebml), parts.get(ID.tracks)];
  if (!ebml || !tracks) throw new Error("There are no tracks.");
  const info = element(ID.info, element(ID.timestampScale, integer(NANOSECONDS_IN_TICK)));
  return { header: Buffer.concat([ebml, idBytes(ID.segment), UNKNOWN_SIZE, info, tracks]), packets };
}

const idBytes = (id: number): Buffer => Buffer.from(id.toString(16), "hex");

function integer(value: number): Buffer {
  const bytes = Buffer.alloc(6);
  bytes.writeIntBE(value, 0, 6);
  return bytes;
}

function element(id: number, ...parts: Buffer[]): Buffer {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  return Buffer.concat([idBytes(id), Buffer.of(1, 0), integer(size), ...parts]);
}

function write(packets: readonly Packet[], _earlier: number, { fps }: PictureSpec): Buffer {
  const ticks = (frame: number): number => Math.round((frameTime(frame, fps) * 1e9) / NANOSECONDS_IN_TICK);
  const clusters = packets.map(({ data, alpha, frame, isKey }) => {
    const group = [element(ID.block, BLOCK_HEAD, data)];
    if (alpha) {
      const more = element(ID.blockMore, element(ID.blockAddId, integer(1)), element(ID.blockAdditional, alpha));
      group.push(element(ID.blockAdditions, more));
    }
    if (!isKey) group.push(element(ID.referenceBlock, integer(ticks(frame - 1) - ticks(frame))));
    return element(ID.cluster, element(ID.timestamp, integer(ticks(frame))), element(ID.blockGroup, ...group));
  });
  return Buffer.concat(clusters);
}
