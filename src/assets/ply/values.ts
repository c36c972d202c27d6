// The body of a PLY file as a stream of numbers, whichever way it is encoded.
import { viewOf } from "../../base/bytes.js";
import type { Location } from "../../base/errors.js";
import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import { Scanner } from "../obj/scanner.js";
import { quote } from "../text.js";
import type { PlyElement, PlyHeader, ScalarType } from "./header.js";

const BYTES: Readonly<Record<ScalarType, number>> = {
  int8: 1,
  uint8: 1,
  int16: 2,
  uint16: 2,
  int32: 4,
  uint32: 4,
  float32: 4,
  float64: 8,
};

export abstract class ValueReader {
  private element?: PlyElement;
  private row = 0;

  /** Where the present row starts. */
  abstract rowAt: number;
  abstract next(type: ScalarType): number;
  abstract locate(offset: number): Location;
  /** Whether the rest of the file is long enough for this many rows, so that room may be made for them. */
  abstract mayHold(element: PlyElement): boolean;
  abstract get hasRest(): boolean;
  protected abstract startRow(): void;
  protected abstract endRow(): void;

  forEachRow(element: PlyElement, read: (row: number) => void): void {
    if (element.properties.length === 0) return;
    this.element = element;
    for (this.row = 0; this.row < element.count; this.row++) {
      this.startRow();
      read(this.row);
      this.endRow();
    }
  }

  listLength(type: ScalarType): number {
    const length = this.next(type);
    return Number.isInteger(length) && length >= 0 ? length : this.fail(`has a list of ${length} values`);
  }

  /** Throws an error whose message is the name of the present row, followed by `problem`. */
  fail(problem: string): never {
    const row = `${this.element?.name} ${formatCount(this.row + 1)} of ${formatCount(this.element?.count ?? 0)}`;
    throw new InputError({ message: `${row} ${problem}`, location: this.locate(this.rowAt) });
  }
}

export function valueReader(bytes: Uint8Array, { format, bodyAt }: PlyHeader, file: string): ValueReader {
  return format === "ascii"
    ? new TextValues(new Scanner(bytes, file), bodyAt)
    : new BinaryValues(bytes, file, bodyAt, format === "binary_little_endian");
}

const CUT_OFF = "is missing or incomplete: the file is cut off";

class TextValues extends ValueReader {
  rowAt = 0;

  constructor(
    private readonly scanner: Scanner,
    start: number,
  ) {
    super();
    scanner.at = start;
  }

  next(): number {
    const { scanner } = this;
    if (!scanner.hasMore()) this.fail(this.hasRest ? "has fewer values than the header gives it" : CUT_OFF);
    const value = scanner.tryNumber();
    if (!Number.isNaN(value)) return value;
    const start = scanner.at;
    // Whether NaN will do depends on the property. Anything else gets the scanner's own complaint.
    if (/^[-+]?(nan|inf|1\.#)/i.test(scanner.word())) return Number.NaN;
    scanner.at = start;
    return scanner.number(0);
  }

  locate(offset: number): Location {
    return this.scanner.locate(Math.min(offset, this.scanner.bytes.length));
  }

  mayHold({ count, properties }: PlyElement): boolean {
    return 2 * count * properties.length <= this.scanner.bytes.length - this.scanner.at + 1;
  }

  get hasRest(): boolean {
    const { scanner } = this;
    while (!scanner.isDone && !scanner.hasMore()) scanner.nextLine();
    return !scanner.isDone;
  }

  protected startRow(): void {
    const hasRow = this.hasRest;
    this.rowAt = this.scanner.at;
    if (!hasRow) this.fail(CUT_OFF);
  }

  protected endRow(): void {
    if (this.scanner.hasMore())
      this.fail(`has more values than the header gives it, from ${quote(this.scanner.word())}`);
  }
}

class BinaryValues extends ValueReader {
  rowAt = 0;
  private readonly view: DataView;

  constructor(
    bytes: Uint8Array,
    private readonly file: string,
    private at: number,
    private readonly isLittleEndian: boolean,
  ) {
    super();
    this.view = viewOf(bytes);
  }

  next(type: ScalarType): number {
    const { view, at, isLittleEndian } = this;
    this.at += BYTES[type];
    if (this.at > view.byteLength) this.fail(CUT_OFF);
    switch (type) {
      case "float32":
        return view.getFloat32(at, isLittleEndian);
      case "uint8":
        return view.getUint8(at);
      case "int32":
        return view.getInt32(at, isLittleEndian);
      case "uint32":
        return view.getUint32(at, isLittleEndian);
      case "float64":
        return view.getFloat64(at, isLittleEndian);
      case "int8":
        return view.getInt8(at);
      case "int16":
        return view.getInt16(at, isLittleEndian);
      case "uint16":
        return view.getUint16(at, isLittleEndian);
    }
  }

  locate(): Location {
    return { file: this.file };
  }

  mayHold({ count, properties }: PlyElement): boolean {
    const rowBytes = properties.reduce((sum, { type, lengthType }) => sum + BYTES[lengthType ?? type], 0);
    return count * rowBytes <= this.view.byteLength - this.at;
  }

  /** Some programs end the file with a line break. */
  get hasRest(): boolean {
    return this.view.byteLength - this.at > 2;
  }

  protected startRow(): void {
    this.rowAt = this.at;
  }

  protected endRow(): void {}
}
