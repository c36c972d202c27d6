// Works out the expressions in a script's values, and checks the results against the schema.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { show } from "../../base/wording.js";
import type * as z from "../../base/zod.js";
import { Calculator } from "../../expression/calculator.js";
import { valueOfData } from "../../expression/data.js";
import { Evaluator } from "../../expression/evaluate.js";
import { Expression } from "../../expression/expression.js";
import { type Origin, parse, type Syntax } from "../../expression/parse.js";
import { Scope } from "../../expression/scope.js";
import { bare, type Cell, type Value } from "../../expression/values.js";
import { canUseTime, sampleValue } from "../../scene/field.js";
import type { Place } from "../place.js";
import type { Report } from "../report.js";
import { color } from "../schema/color.js";
import { validateAgainst } from "../validate.js";
import { isMap, type YamlMap } from "../yaml/values.js";
import type { YamlPath } from "../yaml/yaml-index.js";
import { Cues } from "./cues.js";
import type { Cursor } from "./cursor.js";
import { hasEach, mapCopies, within } from "./each.js";
import { holdsExpression, isExpression, isSplitConditional } from "./lift.js";
import type { Literals } from "./literals.js";
import { QUOTE_COLONS, ScriptOrigin } from "./origin.js";
import { settleTimes } from "./settle-times.js";

/** A var may use the variables of a surface or a plot, for their sake. */
const SHAPE_VARIABLES = ["u", "v", "x"];

const NO_ITEM = 'An item of this list is no map. Beside "each", give it as "point" or "value", and nothing else.';

const WHO_USES_TIME = `A field that can have keys can, and so can a text's "string" and a formula such as a surface's "point".`;

/** One walk through some fields. `open` gathers the expressions that are left once all else is folded. */
interface Walk {
  scope: Scope;
  path: (string | number)[];
  open: { path: YamlPath; expression: Expression }[];
  /** Whether to note, at each expression's place, the lines of data that it used. This is only done for an error. */
  isTracing?: boolean;
}

export class Computer {
  /** The names that all of a script can use. */
  readonly scope = new Scope(new Map(), Scope.root());
  readonly cues: Cues;
  /** The data files that have been read, by their paths and options. */
  readonly dataFiles = new Map<string, Value>();
  /** Whether any field has been left to change with time. */
  usesTime = false;
  /** By their text, since each copy of a node has the same. */
  private readonly parsed = new Map<string, Syntax>();

  constructor(
    private readonly report: Report,
    private readonly literals?: Literals,
  ) {
    this.cues = new Cues(this, report);
  }

  /**
   * Some fields of a map, worked out and checked. Where a number changes with time, the result has an `Expression` in
   * its place. A faulty field is reported and left out.
   */
  fields<Data>(written: YamlMap, schema: z.ZodType<Data>, cursor: Cursor, place: Place, scope: Scope): Partial<Data> {
    const walk: Walk = { scope, path: [], open: [] };
    const values: YamlMap = {};
    const data: YamlMap = {};
    let isValid = true;
    for (const name in written) {
      walk.path = [name];
      const [inner, at] = [cursor.at(name), place.at(name)];
      const value = this.attempt(at, () => this.substitute(written[name], inner, at, walk));
      place.keep(name, at);
      if (value === undefined) continue;
      values[name] = value;
      // A field's own schema is far quicker than the whole map's, which is needed only to word a fault.
      const result = inner.schema.safeParse(value);
      data[name] = result.data;
      isValid &&= result.success;
      if (result.success) continue;
      this.substitute(written[name], inner, at, { scope, path: [name], open: [], isTracing: true });
      place.keep(name, at);
    }
    if (!isValid) {
      const faults = this.report.faultCount;
      const rest = validateAgainst(schema, values, place, this.report);
      if (this.report.faultCount > faults) {
        settleTimes(rest as object, cursor, place, this);
        return rest;
      }
      Object.assign(data, rest);
    }
    settleTimes(data, cursor, place, this);
    for (const { path, expression } of walk.open) {
      const holder = path.slice(0, -1).reduce<unknown>((value, step) => Reflect.get(Object(value), step), data);
      Reflect.set(Object(holder), path[path.length - 1], expression);
    }
    return data as Partial<Data>;
  }

  /** The value of a var, a param or the like. It throws. */
  value(written: unknown, place: Place, scope: Scope): Value {
    return valueOfData(written, {
      subject: (path) => show([...place.path, ...path].join(".")),
      list: (list, path) =>
        list.some(hasEach)
          ? mapCopies(
              this,
              { list, place: place.at(...path), scope },
              () => false,
              (...copy) => this.value(copy[0], copy[1], copy[2]),
            )
          : undefined,
      text: (text, path) => {
        if (!isExpression(text) || text[1] === "=") return isExpression(text) ? text.slice(1) : text;
        const origin = new ScriptOrigin(text, place.at(...path));
        return new Evaluator(origin, scope, SHAPE_VARIABLES).value(this.syntax(origin));
      },
    });
  }

  /** A path that may be an expression. It throws. */
  path(written: string, place: Place): Value {
    return this.literals?.has(written, "data") ? written : bare(this.value(written, place, this.scope));
  }

  /** Reports the syntax errors in fields that may never be worked out. */
  checkSyntax(written: unknown, cursor: Cursor, place: Place): void {
    if (!cursor.isKnown) return;
    if (this.isToEvaluate(written, cursor) && written[1] !== "=")
      this.attempt(place, () => this.syntax(new ScriptOrigin(written, place)));
    if (typeof written !== "object" || written === null) return;
    for (const [step, item] of Array.isArray(written) ? written.entries() : Object.entries(written)) {
      this.checkSyntax(item, cursor.at(step), place.at(step));
    }
  }

  /** Reports what `work` throws, and then gives nothing. */
  attempt<Result>(place: Place, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) {
        if (problem.location) this.report.add(problem);
        else this.report.fault(place, problem.message);
      }
      if (this.scope.budget.steps > LIMITS.expressionSteps) this.report.throwIfFaulty();
      return undefined;
    }
  }

  private isToEvaluate(written: unknown, cursor: Cursor): written is string {
    return isExpression(written) && !this.literals?.has(written, cursor.name);
  }

  private syntax(origin: Origin): Syntax {
    const syntax = this.parsed.get(origin.text) ?? parse(origin);
    this.parsed.set(origin.text, syntax);
    return syntax;
  }

  private substitute(written: unknown, cursor: Cursor, place: Place, walk: Walk): unknown {
    // An expression where the format has no room for one is left for the schema to refuse.
    if (!cursor.isKnown || !holdsExpression(written)) return written;
    if (typeof written !== "string") {
      const split =
        isMap(written) && typeof walk.path.at(-1) === "number" && Object.keys(written).find(isSplitConditional);
      if (split) throw new InputError({ message: QUOTE_COLONS, location: place.at(split).locate("name") });
      if (Array.isArray(written) && written.some(hasEach)) return this.copies(written, cursor.at(0), place, walk);
      return mapItems(written, walk, (item, step) => {
        if (typeof item === "number") return item;
        const at = place.at(step);
        const value = this.substitute(item, cursor.at(step), at, walk);
        place.keep(step, at);
        return value;
      });
    }
    if (!this.isToEvaluate(written, cursor)) return written;
    if (written[1] === "=") return written.slice(1);
    const origin = new ScriptOrigin(written, place);
    const variables = cursor.row?.variables?.map((name) => [name, Expression.variable(name, origin, 0)] as const);
    const scope = variables ? new Scope(new Map(variables), walk.scope) : walk.scope;
    const evaluator = new Evaluator(origin, scope);
    const value = evaluator.plain(this.syntax(origin), cursor);
    if (walk.isTracing) noteLines(place, evaluator.fewCells());
    return this.admit(value, cursor, origin, walk);
  }

  /** Works out a list in which some items have `each`. `cursor` is that of an item. */
  private copies(list: readonly unknown[], cursor: Cursor, place: Place, walk: Walk): unknown[] {
    const places: Place[] = [];
    place.setItems(undefined);
    const isOwnField = (name: string): boolean => cursor.at(name).isKnown;
    const items = mapCopies(this, { list, place, scope: walk.scope }, isOwnField, (item, at, scope, index) => {
      places.push(at);
      if (isMap(item) && cursor.isKnown && !cursor.takesMap) {
        throw new InputError({ message: NO_ITEM, location: at.locate("value") });
      }
      return this.substitute(item, cursor, at, { ...walk, scope, path: [...walk.path, index] });
    });
    place.setItems(places);
    return items;
  }

  /** Notes each expression in a result, and puts a value in its place that the schema will take. */
  private admit(value: unknown, cursor: Cursor, origin: Origin, walk: Walk): unknown {
    if (typeof value !== "object") return value;
    if (!(value instanceof Expression))
      return mapItems(value, walk, (item, step) => this.admit(item, cursor.at(step), origin, walk));
    const { row, name, isInKey, isWhole } = cursor;
    const refuse = (message: string): Error => origin.error(origin.text.search(/[^=\s]/), message);
    const stray = value.variables.find((each) => each !== "t" && !row?.variables?.includes(each));
    const home = stray === "x" ? `a plot's "y" and a surface's "color"` : `a surface's "point" and "color"`;
    if (stray) throw refuse(`This uses ${stray}, which has a value only in ${home}.`);
    if (isInKey)
      throw refuse(
        "A key or a pose is for one moment, so it cannot use t. Use t in the node's own field, in place of keys.",
      );
    if (!row || !(canUseTime(row) || row.variables)) {
      const advice = cursor.isKnown ? WHO_USES_TIME : "Check the name of its field.";
      throw refuse(`${show(name)} cannot change with time, so it cannot use t. ${advice}`);
    }
    if (isWhole && (row.type === "color" || row.type === "radiance")) {
      return this.admit(value.kind === "text" ? colorOf(value) : greyOf(value, row.type, refuse), cursor, origin, walk);
    }
    if (value.kind === "text" && !row.variables)
      throw refuse(`${show(name)} cannot take a text that changes with time.`);
    this.usesTime = true;
    walk.open.push({ path: [...walk.path], expression: value });
    return sampleValue(row);
  }
}

function noteLines(place: Place, cells: readonly Cell[]): void {
  const known = place.note?.() ?? "";
  const lines = [...new Set(cells.map(({ where }) => where))].filter((where) => !known.includes(`(${where})`));
  if (lines.length > 0) place.setNote(within(() => `the value from ${lines.join(" and ")}`, place.note));
}

function mapItems(value: unknown, { path }: Walk, convert: (item: unknown, step: string | number) => unknown): unknown {
  function converted(item: unknown, step: string | number): unknown {
    path.push(step);
    const result = convert(item, step);
    path.pop();
    return result;
  }
  if (Array.isArray(value)) return value.map(converted);
  return Object.fromEntries(Object.entries(value as object).map(([name, item]) => [name, converted(item, name)]));
}

function greyOf(level: Expression, type: "color" | "radiance", refuse: (message: string) => Error): Expression[] {
  if (type === "radiance") return [level, level, level];
  throw refuse("This is one number, and a colour has three. Write [r, g, b], or use rgb or hsl.");
}

/** For a text that chooses between CSS colours. */
function colorOf(text: Expression): Value {
  const calculator = new Calculator(text.origin);
  calculator.offset = text.offset;
  const choices = text.choices() ?? calculator.fail("A colour cannot be spelt out as time goes on. Use rgb or hsl.");
  return [...choices].reduce<Value | undefined>((others, choice) => {
    const linear = color.safeParse(choice).data ?? calculator.fail(`${show(choice)} is not a colour.`);
    return others ? calculator.select(calculator.equal(text, choice), linear, others) : [...linear];
  }, undefined) as Value;
}
