// Names data by its content, so that equal names mean equal data.
import crypto, { createHash, type Hash } from "node:crypto";

/** Small values are gathered, since each call of the hash costs as much as hundreds of bytes. */
const BUFFER_BYTES = 2048;
/** A loop copies a text of up to this many characters sooner than a call into Node does. */
const SHORT_TEXT = 16;
/** 128 bits, in hexadecimal. */
const DIGITS = 32;
const TAGS = { undefined: 0, null: 1, false: 2, true: 3, number: 4, string: 5, list: 6, map: 7, array: 8 };

/** A digest is finished before the next starts, so all of them gather in one place. */
const buffer = Buffer.alloc(BUFFER_BYTES);
const view = new DataView(buffer.buffer, buffer.byteOffset, BUFFER_BYTES);

class Digest {
  private hash?: Hash;
  private length = 0;

  add(value: unknown): void {
    if (typeof value === "number") this.addTag(TAGS.number, value);
    else if (typeof value === "string") this.addString(value);
    else if (typeof value === "boolean") this.addTag(value ? TAGS.true : TAGS.false);
    else if (value === undefined || value === null) this.addTag(value === null ? TAGS.null : TAGS.undefined);
    else if (Array.isArray(value)) {
      this.addTag(TAGS.list, value.length);
      for (const item of value) this.add(item);
    } else if (ArrayBuffer.isView(value)) {
      this.addTag(TAGS.array, value.byteLength);
      this.addString(value.constructor.name);
      this.addBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    } else if (Object.prototype.toString.call(value) === "[object Object]") {
      const map = value as Record<string, unknown>;
      const names = Object.keys(map).filter((name) => map[name] !== undefined);
      this.addTag(TAGS.map, names.length);
      for (const name of names.sort()) {
        this.addString(name);
        this.add(map[name]);
      }
    } else throw new TypeError(`Only plain data has a fingerprint, and ${String(value)} is not that.`);
  }

  finish(): string {
    // Node 20.12 and later can hash a short input in one call, which takes a third of the time.
    const isShort = !this.hash && crypto.hash !== undefined;
    return (isShort ? crypto.hash("sha256", buffer.subarray(0, this.length)) : this.flush().digest("hex")).slice(
      0,
      DIGITS,
    );
  }

  private flush(): Hash {
    this.hash ??= createHash("sha256");
    this.hash.update(buffer.subarray(0, this.length));
    this.length = 0;
    return this.hash;
  }

  private addTag(tag: number, number = 0): void {
    if (this.length + 9 > BUFFER_BYTES) this.flush();
    buffer[this.length] = tag;
    view.setFloat64(this.length + 1, number, true);
    this.length += 9;
  }

  private addBytes(bytes: Uint8Array): void {
    if (bytes.length > BUFFER_BYTES) this.flush().update(bytes);
    else {
      if (this.length + bytes.length > BUFFER_BYTES) this.flush();
      buffer.set(bytes, this.length);
      this.length += bytes.length;
    }
  }

  private addString(text: string): void {
    this.addTag(TAGS.string, text.length);
    if (this.length + 2 * text.length > BUFFER_BYTES) this.addBytes(Buffer.from(text, "utf16le"));
    else if (text.length > SHORT_TEXT) this.length += buffer.write(text, this.length, "utf16le");
    else for (let i = 0; i < text.length; i++, this.length += 2) view.setUint16(this.length, text.charCodeAt(i), true);
  }
}

/**
 * A digest of plain data: numbers to their last bit, strings, lists, maps and typed arrays. The order of a map's fields does
 * not count, nor does a field that is undefined. Anything else is refused, since a part of it would go unseen.
 */
export function fingerprintOf(data: unknown): string {
  const digest = new Digest();
  digest.add(data);
  return digest.finish();
}

const known = new WeakMap<object, string>();

/** For data that is never edited, and is met again and again. `describe` gives it as plain data, the same way each time. */
export function fingerprintOnce(data: object, describe = (): unknown => data): string {
  const fingerprint = known.get(data) ?? fingerprintOf(describe());
  known.set(data, fingerprint);
  return fingerprint;
}
