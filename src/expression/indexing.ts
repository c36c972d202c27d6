// Takes an item from a list, a field from a row, or a column from a list of rows. The index may change with time.
import { either, show, suggestion } from "../base/wording.js";
import type { Calculator } from "./calculator.js";
import { Expression } from "./expression.js";
import * as op from "./operators.js";
import { TableRow } from "./table.js";
import { bare, Cell, describe, isList, isRow, kindOf, Missing, type Row, type Single, type Value } from "./values.js";

const NAMES_LISTED = 12;

export function itemOf(c: Calculator, given: Value, written: Value): Value {
  const of = c.present(given);
  if (typeof written === "string" && isRow(of)) return fieldOf(c, of, written);
  const isName = written instanceof Cell && namesField(of, written);
  const index = isName ? c.spelt(written) : c.present(written);
  if (isList(index)) return index.map((each) => c.deeper(() => itemOf(c, of, each)));
  const isText = kindOf(index) === "text";
  if (isRow(of)) {
    if (!isText && kindOf(index) !== "number")
      c.fail(`A row is indexed by a column's name, not by ${describe(index)}.`);
    return index instanceof Expression ? pickField(c, of, index) : fieldOf(c, of, String(index));
  }
  if (isText) {
    const refuse = (): never => c.fail(`${describe(of)} has no field ${describe(index)}: only a row has fields.`);
    if (!isList(of)) return refuse();
    const field = (row: Row): Value => (typeof index === "string" ? fieldOf(c, row, index) : itemOf(c, row, index));
    const column = (): Value => of.map((row) => (isRow(row) ? field(row) : refuse()));
    return typeof index === "string" ? c.cached(of, `.${index}`, column) : column();
  }
  if (!isList(of)) return c.fail(`Only a list or a row can be indexed, and this is ${describe(given)}.`);
  const place = c.number(index, "An index");
  if (typeof place === "object") return pick(c, of, place);
  return of[Number(place)] ?? c.fail(`A list of ${of.length} has no item ${place}. ${adviceFor(of, Number(place))}`);
}

function adviceFor([first]: readonly Value[], place: number): string {
  if (first && isRow(first) && first.get(String(place)) !== undefined) return `For the column, write ["${place}"].`;
  return Number.isInteger(place) ? "Items count from 0." : "Round it with floor.";
}

/** A cell such as 2020 is a number too. It names a row's field as it is spelt, and if it is a label, a table's column. */
function namesField(of: Value, { text, isLabel }: Cell): boolean {
  const row = isLabel && isList(of) ? of[0] : of;
  if (row === undefined || !isRow(row)) return false;
  return typeof text === "string" ? row.get(text) !== undefined : isLabel;
}

function fieldOf(c: Calculator, row: Row, name: string): Value {
  return row.get(name) ?? row.get(name.normalize()) ?? c.fail(`${noField(name)}.${adviceOnNames(row, name)}`);
}

const noField = (name: string): string => `There is no column or field ${show(name)}`;

function adviceOnNames(row: Row, name: string): string {
  const names = [...row.keys()];
  const near = suggestion(name, names);
  if (near) return ` ${near}`;
  const header = row instanceof TableRow ? ` ${row.advice}` : "";
  return names.length > 0 ? ` Use ${either(names.slice(0, NAMES_LISTED).map(show))}.${header}` : "";
}

/** Takes the field whose name changes with time. As a number, it is one of the fields that hold numbers. */
function pickField(c: Calculator, row: Row, name: Expression): Value {
  if (name.isContinuous) c.fail("A column's name cannot change at every instant. Round it with floor.");
  const choices = name.kind === "text" ? name.choices() : undefined;
  const fields = [...row].filter(([each]) => choices?.has(each) ?? (name.kind === "text" || /^-?\d/.test(each)));
  const among = (taken: [string, Value][]): Value => {
    if (taken.length === 0) c.fail(`This names no column that has a value.${adviceOnNames(row, "")}`);
    const places = new Map(taken.map(([each], place) => [each, place]));
    const lookUp: op.Operator = {
      name: "[]",
      isStep: true,
      value: (each) => places.get(op.asText(each).normalize()) ?? Number.NaN,
      bound(out): void {
        out.step(0, taken.length);
        out.mayFail = true;
      },
      fault(each): string {
        const value = row.get(op.asText(each));
        if (value === undefined) return noField(op.asText(each));
        return value instanceof Cell
          ? value.fault.replace(/\.$/, "")
          : `${show(op.asText(each))} is ${describe(value)}`;
      },
    };
    return pickFrom(
      c,
      taken.map(([, value]) => value),
      c.apply(lookUp, [name]),
    );
  };
  const numbers = fields.filter(([, value]) => kindOf(bare(value)) === "number");
  const filled = fields.filter(([, value]) => !(bare(value) instanceof Missing));
  if (numbers.length === 0 || numbers.length === filled.length) return among(filled);
  const singles = filled.filter(([, value]) => kindOf(bare(value)));
  const text = (): Single => among(singles.map(([each, value]) => [each, c.spelt(value)])) as Single;
  return Cell.alone(bare(among(numbers)) as Single, text, false);
}

function pick(c: Calculator, items: readonly Value[], index: Expression): Value {
  if (index.isContinuous) c.fail("An index must be a whole number at all times. Round it with floor.");
  if (items.length === 0) c.fail("An empty list has no items.");
  return pickFrom(c, items, c.apply(op.INDEX, [index, items.length]));
}

function pickFrom(c: Calculator, items: readonly Value[], index: Single): Value {
  c.spend(items.length);
  const [first] = items;
  const part = (of: (item: Value) => Value): Value => c.deeper(() => pickFrom(c, items.map(of), index));
  if (items.some((item) => item instanceof Cell))
    return Cell.among(items, part(bare), () => part((item) => c.spelt(item)));
  if (items.every((item) => typeof item !== "object" && typeof item === typeof first)) {
    const scalars = items.map((item) => (typeof item === "string" ? item : Number(item)));
    return c.apply(op.tableOf(scalars, kindOf(first) as op.Kind), [index]);
  }
  if (isList(first) && items.every((item) => isList(item) && item.length === first.length)) {
    return first.map((_, i) => part((item) => (item as readonly Value[])[i]));
  }
  if (isRow(first) && items.every(isRow)) {
    const lacking = (name: string): Missing => new Missing(`Not every row has ${show(name)}.`);
    return new Map([...first.keys()].map((name) => [name, part((item) => (item as Row).get(name) ?? lacking(name))]));
  }
  const start = c.select(c.apply(op.EQUAL, [index, 0]), first, first);
  return items.reduce((rest, item, i) => (i === 0 ? rest : c.select(c.apply(op.EQUAL, [index, i]), item, rest)), start);
}
