// Names data by its content, so that equal names mean equal data.
import { createHash } from "node:crypto";

/** Small values are gathered, since each call of the hash costs as much as hundreds of bytes. */
const BUFFER_BYTES = 2048;
/** 128 bits, in hexadecimal. */
const DIGITS = 32;
const TAGS = { undefined: 0, null: 1, false: 2, true: 3, number: 4, string: 5, list: 6, map: 7, array: 8 };

/**
 * A digest of plain data: numbers to their last bit, strings, lists, maps and typed arrays. The order of a map's fields does
 * not count, nor does a field that is undefined. Anything else is refused, since a part of it would go unseen.
 */
export function fingerprintOf(data: unknown): string {
  const hash = createHash("sha256");
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  const view = new DataView(buffer.buffer, buffer.byteOffset, BUFFER_BYTES);
  let length = 0;

  function flush(): void {
    hash.update(buffer.subarray(0, length));
    length = 0;
  }

  function addTag(tag: number, number = 0): void {
    if (length + 9 > BUFFER_BYTES) flush();
    buffer[length] = tag;
    view.setFloat64(length + 1, number, true);
    length += 9;
  }

  function addBytes(bytes: Uint8Array): void {
    if (length + bytes.length > BUFFER_BYTES) flush();
    if (bytes.length > BUFFER_BYTES) hash.update(bytes);
    else {
      buffer.set(bytes, length);
      length += bytes.length;
    }
  }

  function addString(text: string): void {
    addTag(TAGS.string, text.length);
    if (length + 2 * text.length > BUFFER_BYTES) addBytes(Buffer.from(text, "utf16le"));
    else for (let i = 0; i < text.length; i++, length += 2) view.setUint16(length, text.charCodeAt(i), true);
  }

  function add(value: unknown): void {
    if (typeof value === "number") addTag(TAGS.number, value);
    else if (typeof value === "string") addString(value);
    else if (value === undefined || value === null || typeof value === "boolean") addTag(TAGS[`${value}`]);
    else if (Array.isArray(value)) {
      addTag(TAGS.list, value.length);
      for (const item of value) add(item);
    } else if (ArrayBuffer.isView(value)) {
      addTag(TAGS.array, value.byteLength);
      addString(value.constructor.name);
      addBytes(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    } else if (Object.prototype.toString.call(value) === "[object Object]") {
      const map = value as Record<string, unknown>;
      const names = Object.keys(map).filter((name) => map[name] !== undefined);
      addTag(TAGS.map, names.length);
      for (const name of names.sort()) {
        addString(name);
        add(map[name]);
      }
    } else throw new TypeError(`Only plain data has a fingerprint, and ${String(value)} is not that.`);
  }

  add(data);
  flush();
  return hash.digest("hex").slice(0, DIGITS);
}

const known = new WeakMap<object, string>();

/** For data that is never edited, and is met again and again. `describe` gives it as plain data, the same way each time. */
export function fingerprintOnce(data: object, describe = (): unknown => data): string {
  const fingerprint = known.get(data) ?? fingerprintOf(describe());
  known.set(data, fingerprint);
  return fingerprint;
}
