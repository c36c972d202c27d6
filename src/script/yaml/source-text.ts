import type { Location } from "../../base/errors.js";

/** A file's text, which can turn offsets into lines and columns. */
export class SourceText {
  private lineStarts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  locate(offset: number): Required<Omit<Location, "field">> {
    this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    let low = 0;
    for (let high = this.lineStarts.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file: this.file, line: low + 1, column: offset - this.lineStarts[low] + 1 };
  }

  /** What stands before an offset on its line, up to a screenful. */
  lineBefore(offset: number): string {
    return this.text.slice(offset - Math.min(200, this.locate(offset).column - 1), offset);
  }
}
