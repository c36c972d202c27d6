// Every length in the file is checked against the record that holds it, before anything is read or allocated.
import { inflateSync } from "node:zlib";
import { formatCount } from "../../base/wording.js";
import { MOST_NUMBERS } from "../model.js";
import { fileError } from "../reading.js";
import { decodeText } from "../text.js";
import { type FbxRecord, MAX_DEPTH, type NumberArray, type Value, wholeNumber } from "./record.js";

const SIGNATURE = "Kaydara FBX Binary";
const VERSION_AT = 23;
/** From this version on, a record's three sizes take eight bytes each. */
const WIDE_VERSION = 7500;
const ARRAY_TYPES = { f: Float32Array, d: Float64Array, i: Int32Array, l: BigInt64Array, b: Int8Array, c: Int8Array };

export const isBinaryFbx = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, SIGNATURE.length)) === SIGNATURE;

export function parseBinary(bytes: Uint8Array, file: string): FbxRecord {
  return new BinaryParser(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), file).root();
}

class BinaryParser {
  private at = VERSION_AT;
  private isWide = false;
  private numbers = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  root(): FbxRecord {
    const { bytes } = this;
    this.isWide = bytes.readUInt32LE(this.take(4, bytes.length)) >= WIDE_VERSION;
    const children: FbxRecord[] = [];
    for (let each = this.record(bytes.length, 0); each; each = this.record(bytes.length, 0)) children.push(each);
    return { name: "", values: [], children };
  }

  /** Returns undefined at the record of zeros that ends a list. */
  private record(limit: number, depth: number): FbxRecord | undefined {
    const [end, count] = [this.size(limit), this.size(limit), this.size(limit)];
    const nameLength = this.bytes[this.take(1, limit)];
    if (end === 0) return undefined;
    if (end > limit || depth > MAX_DEPTH) this.fail();
    const name = this.bytes.toString("latin1", this.take(nameLength, end), this.at);
    const record: FbxRecord = { name, values: [], children: [] };
    while (record.values.length < count) record.values.push(this.value(end));
    while (this.at < end) {
      const child = this.record(end, depth + 1);
      if (child) record.children.push(child);
      else if (this.at < end) this.fail();
    }
    return record;
  }

  private size(limit: number): number {
    const { bytes } = this;
    return this.isWide ? Number(bytes.readBigUInt64LE(this.take(8, limit))) : bytes.readUInt32LE(this.take(4, limit));
  }

  private value(limit: number): Value {
    const { bytes } = this;
    const type = String.fromCharCode(bytes[this.take(1, limit)]);
    switch (type) {
      case "B":
      case "C":
      case "Z":
        return bytes.readInt8(this.take(1, limit));
      case "Y":
        return bytes.readInt16LE(this.take(2, limit));
      case "I":
        return bytes.readInt32LE(this.take(4, limit));
      case "L":
        return wholeNumber(bytes.readBigInt64LE(this.take(8, limit)));
      case "F":
        return bytes.readFloatLE(this.take(4, limit));
      case "D":
        return bytes.readDoubleLE(this.take(8, limit));
      case "R":
        return this.sizedBytes(limit);
      case "S":
        return stringOf(this.sizedBytes(limit));
      default:
        return type in ARRAY_TYPES ? this.array(type as keyof typeof ARRAY_TYPES, limit) : this.fail();
    }
  }

  private sizedBytes(limit: number): Buffer {
    const length = this.bytes.readUInt32LE(this.take(4, limit));
    return this.bytes.subarray(this.take(length, limit), this.at);
  }

  private array(type: keyof typeof ARRAY_TYPES, limit: number): NumberArray {
    const count = this.bytes.readUInt32LE(this.take(4, limit));
    const isDeflated = this.bytes.readUInt32LE(this.take(4, limit)) !== 0;
    const stored = this.sizedBytes(limit);
    this.numbers += count;
    if (this.numbers > MOST_NUMBERS) {
      const most = formatCount(MOST_NUMBERS);
      throw fileError(this.file, `the file is damaged, or its arrays pass the limit of ${most} numbers`);
    }
    const length = count * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    const data = isDeflated && count > 0 ? this.inflated(stored, length) : stored;
    if (count > 0 && data.length !== length) this.fail();
    const array = new ARRAY_TYPES[type](count);
    new Uint8Array(array.buffer).set(data.subarray(0, length));
    return array instanceof BigInt64Array ? Float64Array.from(array, Number) : array;
  }

  private inflated(stored: Buffer, length: number): Buffer {
    try {
      return inflateSync(stored, { maxOutputLength: length });
    } catch {
      return this.fail();
    }
  }

  /** Steps over some bytes, and returns where they start. */
  private take(count: number, limit: number): number {
    if (this.at + count > limit) this.fail();
    this.at += count;
    return this.at - count;
  }

  private fail(): never {
    throw fileError(this.file, `the file is cut off or damaged, at byte ${formatCount(this.at)}`);
  }
}

/** An object's name is stored before its class, and is turned round here to read as in a text file. */
function stringOf(bytes: Buffer): string {
  const split = bytes.indexOf("\0\x01");
  if (split < 0) return decodeText(bytes);
  return `${decodeText(bytes.subarray(split + 2))}::${decodeText(bytes.subarray(0, split))}`;
}
