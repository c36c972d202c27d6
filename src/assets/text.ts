import { isUtf8 } from "node:buffer";

/** UTF-16 shows by its byte-order mark or, without one, by the zero half of each Latin letter. */
export function utf16Kind(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length, 512) >> 1;
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 4 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > pairs / 4 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return undefined;
}

export function withoutByteOrderMark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** DOS programs, `copy` among them, end a text file with Ctrl-Z. */
export function withoutEndMark(bytes: Uint8Array): Uint8Array {
  return bytes.at(-1) === 26 ? bytes.subarray(0, -1) : bytes;
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Kind(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const body = withoutByteOrderMark(bytes);
  const text = new TextDecoder().decode(body);
  if (body !== bytes || isUtf8(body) || isMostlyValid(text)) return text;
  // Unless it streams, some Node versions take a shortcut that reads Windows-1252 as Latin-1.
  return new TextDecoder("windows-1252").decode(body, { stream: true });
}

/** Windows-1252 hardly ever decodes as UTF-8 by chance, so one stray byte must not garble all of a UTF-8 file's accents. */
function isMostlyValid(text: string): boolean {
  let balance = 0;
  for (const [letter] of text.matchAll(/\P{ASCII}/gu)) balance += letter === "\ufffd" ? -1 : 1;
  return balance >= 0;
}

/** A piece of a user's file, short and free of control characters, for a message. */
export function quote(text: string): string {
  const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
  return `"${shown.replace(/\p{Cc}/gu, "\ufffd")}"`;
}
