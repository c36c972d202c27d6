import { InputError, type Location } from "../../base/errors.js";
import { decodeText, quote, utf16Kind, withoutByteOrderMark, withoutEndMark } from "../text.js";

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const LETTER_E = 101;
const LOWER_CASE = 32;

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Walks the statements of an OBJ or MTL file as bytes: a string for each number would cost ten times as much. */
export class Scanner {
  readonly bytes: Uint8Array;
  at = 0;
  private counted = { offset: 0, line: 1, lineStart: 0 };

  constructor(
    source: Uint8Array,
    readonly file: string,
  ) {
    const utf8 = utf16Kind(source) ? Buffer.from(decodeText(source)) : withoutByteOrderMark(source);
    const { buffer, byteOffset, length } = withoutEndMark(utf8);
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    const zero = Buffer.from(buffer, byteOffset, length).indexOf(0);
    if (zero >= 0) this.fail("this is not text: the file is damaged, or of another format", zero);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byteAt(offset: number): number {
    return offset < this.bytes.length ? this.bytes[offset] : LINE_FEED;
  }

  /** Steps over blanks and line continuations, and says whether the statement goes on. */
  hasMore(): boolean {
    for (;;) {
      const byte = this.byteAt(this.at);
      if (byte === SPACE || byte === TAB) this.at++;
      else if (byte === BACKSLASH && this.skipContinuation()) continue;
      else return byte !== LINE_FEED && byte !== RETURN && byte !== HASH;
    }
  }

  get isAtWordEnd(): boolean {
    const byte = this.byteAt(this.at);
    return byte <= SPACE || byte === HASH || byte === BACKSLASH;
  }

  nextLine(): void {
    while (!isLineEnd(this.byteAt(this.at))) this.at++;
    this.at += this.byteAt(this.at) === RETURN && this.byteAt(this.at + 1) === LINE_FEED ? 2 : 1;
  }

  word(): string {
    const start = this.at;
    while (this.byteAt(this.at) > SPACE) this.at++;
    return decodeText(this.bytes.subarray(start, Math.min(this.at, start + 1024)));
  }

  /** The rest of the statement, spaces and all. A `#` starts a comment only when it stands alone. */
  rest(): string {
    const parts: string[] = [];
    let start = this.at;
    for (; !isLineEnd(this.byteAt(this.at)); this.at++) {
      const end = this.at;
      const byte = this.bytes[end];
      if (byte === HASH && this.byteAt(end - 1) <= SPACE && this.byteAt(end + 1) <= SPACE) break;
      if (byte !== BACKSLASH || !this.skipContinuation()) continue;
      parts.push(decodeText(this.bytes.subarray(start, end)).trim());
      start = this.at--;
    }
    parts.push(decodeText(this.bytes.subarray(start, this.at)).trim());
    return parts.join(" ").trim().normalize();
  }

  /** Reads a number. If none stands here, it returns NaN and the scanner stays where it is. */
  tryNumber(): number {
    const start = this.at;
    let at = start;
    let byte = this.byteAt(at);
    const isNegative = byte === MINUS;
    if (isNegative || byte === PLUS) byte = this.byteAt(++at);
    let value = 0;
    let digits = 0;
    let decimals = 0;
    for (; isDigit(byte); byte = this.byteAt(++at), digits++) value = value * 10 + (byte - ZERO);
    if (byte === POINT) {
      for (byte = this.byteAt(++at); isDigit(byte); byte = this.byteAt(++at), decimals++)
        value = value * 10 + (byte - ZERO);
    }
    this.at = at;
    let power = -decimals;
    if ((byte | LOWER_CASE) === LETTER_E) {
      this.at++;
      power += this.tryInteger();
    }
    // In Microsoft's spellings of NaN and infinity, such as 1.#IND, the # starts no comment.
    const isNotFinite = byte === HASH && this.byteAt(at - 1) === POINT;
    if (digits + decimals === 0 || Number.isNaN(power) || !this.isAtWordEnd || isNotFinite) {
      this.at = start;
      return Number.NaN;
    }
    if (power <= 0 && power > -POWERS_OF_TEN.length) value /= POWERS_OF_TEN[-power];
    else value = Number(decodeText(this.bytes.subarray(isNegative ? start + 1 : start, this.at)));
    return isNegative ? -value : value;
  }

  /** The statement's next number, which must be there and no larger than `limit`. */
  number(limit: number): number {
    if (!this.hasMore()) this.fail("a number is missing here. Is the file cut off?");
    const start = this.at;
    const value = this.tryNumber();
    if (!(Math.abs(value) <= limit)) this.refuseNumber(start, value, limit);
    return value;
  }

  /** Reads a whole number, or returns NaN if there are no digits. */
  tryInteger(): number {
    let at = this.at;
    let byte = this.byteAt(at);
    const isNegative = byte === MINUS;
    if (isNegative || byte === PLUS) byte = this.byteAt(++at);
    if (!isDigit(byte)) return Number.NaN;
    let value = 0;
    for (; isDigit(byte); byte = this.byteAt(++at)) value = value * 10 + (byte - ZERO);
    this.at = at;
    return isNegative ? -value : value;
  }

  /** Lines are counted only when someone asks, and from the last answer on. */
  locate(offset: number = this.at): Required<Omit<Location, "field">> {
    let {
      offset: at,
      line,
      lineStart,
    } = offset < this.counted.offset ? { offset: 0, line: 1, lineStart: 0 } : this.counted;
    for (; at < offset; at++) {
      const byte = this.bytes[at];
      if (byte === LINE_FEED || (byte === RETURN && this.bytes[at + 1] !== LINE_FEED))
        [line, lineStart] = [line + 1, at + 1];
    }
    this.counted = { offset, line, lineStart };
    return { file: this.file, line, column: offset - lineStart + 1 };
  }

  fail(message: string, offset: number = this.at): never {
    throw new InputError({ message, location: this.locate(offset) });
  }

  /** The word at an offset, for a message. */
  wordAt(offset: number): string {
    this.at = offset;
    return this.word();
  }

  private refuseNumber(start: number, value: number, limit: number): never {
    const word = this.wordAt(start);
    if (!Number.isNaN(value)) this.fail(`${quote(word)} is too large; the limit is ${limit.toExponential()}`, start);
    if (this.isDone && /^[-+.\d]+(e[-+]?)?$/i.test(word))
      this.fail(`${quote(word)} is not a number. Is the file cut off?`, start);
    const hasComma = /^[-+]?\d+,\d+(e[-+]?\d+)?$/i.test(word);
    this.fail(
      `${quote(word)} is not a number${hasComma ? `; write ${word.replace(",", ".")}, with a point` : ""}`,
      start,
    );
  }

  private skipContinuation(): boolean {
    let end = this.at + 1;
    while (this.byteAt(end) === SPACE || this.byteAt(end) === TAB) end++;
    if (!isLineEnd(this.byteAt(end))) return false;
    this.nextLine();
    return true;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}
