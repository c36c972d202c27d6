import { decodeText } from "../../assets/text.js";

type Encoder = (text: string) => Buffer;

function windows1252(text: string): Buffer {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const letters = new TextDecoder("windows-1252").decode(all, { stream: true });
  return Buffer.from(Array.from(text, (letter) => letters.indexOf(letter)));
}

const UNICODE: Encoder[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(text, "utf16le").swap16(),
];
const ENCODERS: Encoder[] = [
  ...UNICODE,
  ...UNICODE.map((encode) => (text: string) => encode(`\ufeff${text}`)),
  windows1252,
];

/** The encoding, with or without a byte-order mark, that gives a file's bytes back exactly. A mixture has none. */
export function encoderOf(bytes: Uint8Array): Encoder | undefined {
  const text = decodeText(bytes);
  return ENCODERS.find((encode) => encode(text).equals(bytes));
}
