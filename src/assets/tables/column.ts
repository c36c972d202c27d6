// A table's column, which is decided as a whole when it is first used.
import type { Problem } from "../../base/errors.js";
import { show } from "../../base/wording.js";
import { type Column, Missing } from "../../expression/values.js";
import { type Verdict, weigh } from "./decimal-mark.js";
import { type DecimalMark, isPlain, markShownBy, readingsOf } from "./numbers.js";
import type { CellValue, Sheet, SheetRow } from "./sheet.js";

/** What people and programs write where a number is lacking. It does not make a column one of words. */
const PLACEHOLDER = /^(n\/?a|n\.a\.|nan|null|none|nil|-?inf(inity)?|[-–—.…?:*]+|#[\w/]+[!?]?)$/i;
const SETTLE =
  'Under "data", write {file: ..., decimal: "."} or {file: ..., decimal: ","} to say which is the decimal mark.';

/** What all of a table's columns share. */
export interface Body {
  sheet: Sheet;
  rows: readonly SheetRow[];
  columns: readonly TableColumn[];
  decimal: DecimalMark | undefined;
  warnings: Problem[];
}

/** What a column's own cells show. Each number is the first row that shows it. */
interface Survey {
  word?: number;
  /** These cells are surely numbers, and fit only this decimal mark. */
  marks: Partial<Record<DecimalMark, number>>;
  /** This cell is another number under each mark. */
  doubtful?: number;
  /** Each plain cell's number, under a decimal point, is kept here, and any other cell has NaN. */
  plain: Float64Array;
}

export class TableColumn implements Column {
  private surveyed: Survey | undefined;
  private weighed: Verdict | undefined;
  private plain: Float64Array | undefined;
  /** The values of the cells that are not plain numbers, once they have been read. */
  private others: (CellValue | undefined)[] | undefined;
  private hasWarned = false;

  constructor(
    readonly name: string,
    private readonly index: number,
    private readonly body: Body,
  ) {}

  get isLabel(): boolean {
    return this.survey.word !== undefined;
  }

  where(row: number): string {
    return this.body.sheet.where(this.body.rows[row].line);
  }

  warn(): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const { word, marks, doubtful } = this.survey;
    const { sheet, rows, warnings, decimal } = this.body;
    const name = show(this.name);
    const say = (row: number, message: string): unknown =>
      warnings.push({ message, location: sheet.locate(rows[row].line) });
    if (word !== undefined) {
      say(
        word,
        `${name} is a column of text, since it has ${show(this.textIn(word))}, and yet it is used for numbers.`,
      );
    }
    if (decimal) return;
    const { ".": point, ",": comma } = marks;
    if (point !== undefined && comma !== undefined) {
      const both = `both ${this.textIn(point)} and ${this.textIn(comma)}`;
      say(Math.max(point, comma), `${name} has ${both}, and each is read with its own decimal mark. ${SETTLE}`);
    } else if (doubtful !== undefined && this.verdict.decimal && !this.verdict.isSure) {
      const taken = `${this.textIn(doubtful)} is taken for ${this.valueIn(doubtful)}`;
      say(doubtful, `In ${name}, ${taken}, but it could be ${this.bothReadings(doubtful)}. ${SETTLE}`);
    }
  }

  textIn(row: number): string {
    return this.body.rows[row].cells[this.index] ?? "";
  }

  valueIn(row: number): CellValue {
    this.plain ??= this.plainNumbers();
    if (!Number.isNaN(this.plain[row])) return this.plain[row] + 0;
    this.others ??= new Array(this.plain.length);
    this.others[row] ??= this.read(row);
    return this.others[row];
  }

  /** The survey's numbers hold only under a decimal point. */
  private plainNumbers(): Float64Array {
    const { plain, doubtful } = this.survey;
    const mark = this.body.decimal ?? (doubtful === undefined ? "." : this.verdict.decimal);
    return mark === "." ? plain : plain.map(() => Number.NaN);
  }

  private read(row: number): CellValue {
    const known = this.body.rows[row].values?.[this.index];
    if (known !== undefined) return known;
    const text = this.textIn(row);
    const missing = (fault: string): Missing => new Missing(`On ${this.where(row)}, ${show(this.name)} is ${fault}`);
    if (text === "") return missing("empty.");
    const readings = readingsOf(text);
    if (!readings) return /^(true|false)$/i.test(text) ? text.length === 4 : text;
    // Among words, 12E3 and 65- are codes.
    if (this.survey.word !== undefined && /[e(]|-$|^\+/i.test(text)) return text;
    const { decimal } = this.body;
    if (decimal) return readings[decimal] ?? missing(`${text}, which is no number with "decimal": "${decimal}".`);
    const { ".": point, ",": comma } = readings;
    if (point === undefined || comma === undefined || point === comma) return (point ?? comma) as number;
    const mark = this.verdict.decimal;
    return mark ? (readings[mark] as number) : missing(`${text}, which could be ${this.bothReadings(row)}. ${SETTLE}`);
  }

  private bothReadings(row: number): string {
    return Object.values(readingsOf(this.textIn(row)) ?? {}).join(" or ");
  }

  private get survey(): Survey {
    if (this.surveyed) return this.surveyed;
    const { rows } = this.body;
    const survey: Survey = { marks: {}, plain: new Float64Array(rows.length).fill(Number.NaN) };
    for (let row = 0; row < rows.length; row++) {
      const text = this.textIn(row);
      if (text === "" || rows[row].values?.[this.index] !== undefined) continue;
      if (isPlain(text)) {
        survey.plain[row] = Number(text);
        const isKnown = survey.marks["."] !== undefined && (survey.doubtful !== undefined || text.at(-4) !== ".");
        if (isKnown || !text.includes(".")) continue;
      }
      const readings = readingsOf(text);
      if (!readings) {
        if (survey.word === undefined && !PLACEHOLDER.test(text) && !/^(true|false)$/i.test(text)) survey.word = row;
      } else if (readings["."] === undefined || readings[","] === undefined) {
        const mark = markShownBy(text, readings);
        if (mark) survey.marks[mark] ??= row;
      } else if (readings["."] !== readings[","]) survey.doubtful ??= row;
    }
    this.surveyed = survey;
    return survey;
  }

  private get verdict(): Verdict {
    this.weighed ??= this.decide();
    return this.weighed;
  }

  private decide(): Verdict {
    const { columns, rows, sheet } = this.body;
    const only = (surveys: Survey[]): DecimalMark | undefined => {
      const marks = new Set(surveys.flatMap(({ marks }) => Object.keys(marks) as DecimalMark[]));
      return marks.size === 1 ? [...marks][0] : undefined;
    };
    const { marks, doubtful = 0 } = this.survey;
    if (Object.keys(marks).length > 0) return { decimal: only([this.survey]), isSure: true };
    return weigh({
      mark: this.textIn(doubtful).normalize("NFKC").includes(".") ? "." : ",",
      cells: rows.map((_, row) => this.textIn(row)).filter(readingsOf),
      delimiter: sheet.delimiter,
      elsewhere: only(columns.map(({ survey }) => survey).filter(({ word }) => word === undefined)),
    });
  }
}
