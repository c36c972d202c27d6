// MP4 and QuickTime files are trees of boxes (ISO/IEC 14496-12). Each is its size, its type and its body.

/** As `subarray`, but throws where that would give less. */
export function slice(bytes: Buffer, from: number, length: number): Buffer {
  if (length < 0 || from + length > bytes.length) throw new RangeError("A part ends after the file does.");
  return bytes.subarray(from, from + length);
}

export function* boxes(bytes: Buffer): Generator<{ type: string; body: Buffer; end: number }> {
  for (let at = 0; at < bytes.length; ) {
    const body = slice(bytes, at + 8, bytes.readUInt32BE(at) - 8);
    const type = bytes.toString("latin1", at + 4, at + 8);
    at += 8 + body.length;
    yield { type, body, end: at };
  }
}

/** The body of the first box at a path such as `mdia/mdhd`. */
export function findBox(bytes: Buffer, path: string): Buffer | undefined {
  const [name, ...rest] = path.split("/");
  for (const { type, body } of boxes(bytes)) {
    if (type === name) return rest.length > 0 ? findBox(body, rest.join("/")) : body;
  }
  return undefined;
}

export function requireBox(bytes: Buffer, path: string): Buffer {
  const body = findBox(bytes, path);
  if (!body) throw new RangeError(`There is no ${path} box.`);
  return body;
}

/** The size of the box that starts with these 16 bytes. A size of 1 says that a 64-bit one follows the type. */
export function boxSize(header: Buffer): number {
  const size = header.readUInt32BE(0);
  return size === 1 ? Number(header.readBigUInt64BE(8)) : size;
}

/** A box's parts, which `Buffer.concat` joins. */
export function box(type: string, parts: readonly Buffer[]): Buffer[] {
  const size = parts.reduce((sum, { length }) => sum + length, 8);
  return [numbers([size]), Buffer.from(type, "latin1"), ...parts];
}

export function numbers(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32BE(value, 4 * index);
  return bytes;
}
