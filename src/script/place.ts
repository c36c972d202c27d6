import { dirname, isAbsolute, join } from "node:path";
import type { Location } from "../base/errors.js";
import { fieldName } from "./plain-data.js";
import { type ParsedYaml, parseYaml } from "./yaml/events.js";
import { YamlIndex, type YamlPath } from "./yaml/yaml-index.js";

/** Where something is defined: a script's path, and the path within its YAML document. */
export interface Definition {
  file: string;
  path: YamlPath;
}

/** A script as it was read. */
export class ScriptFile {
  /** Values that came from the command line and not from the text. */
  readonly overrides: { path: YamlPath; flag: string }[] = [];
  /** The names that the command line added, each as its section and its name. */
  readonly added: { path: YamlPath; flag: string }[] = [];
  hasExpressions = false;
  /** Whether a program gave it as data. Its text is then JSON that the user has never seen. */
  isData = false;
  private cachedIndex?: YamlIndex;

  /** A bare model has no text. */
  constructor(
    readonly file: string,
    readonly text?: string,
    private parsed?: ParsedYaml,
    private readonly original?: ScriptFile,
  ) {}

  /** Returns the same file, to take overrides that this one must not see. */
  copy(): ScriptFile {
    const copy = new ScriptFile(this.file, this.text, undefined, this);
    copy.overrides.push(...this.overrides);
    return Object.assign(copy, { hasExpressions: this.hasExpressions, isData: this.isData });
  }

  get index(): YamlIndex | undefined {
    if (this.original) return this.original.index;
    if (this.text !== undefined) this.cachedIndex ??= new YamlIndex(this.parsed ?? parseYaml(this.file, this.text, []));
    return this.cachedIndex;
  }

  /** Keeps only the text, which is far smaller. It is parsed again if ever something has to be found in it. */
  shrink(): void {
    this.parsed = this.cachedIndex = undefined;
  }

  /** The path of a file that this script names. Backslashes are taken as Windows means them. */
  resolve(name: string): string {
    const path = name.replaceAll("\\", "/");
    return isAbsolute(path) ? path : join(dirname(this.file), path);
  }
}

/** Says which copy, or which use of a part, is meant, and with what values. */
export type Note = () => string;
export const NOTE_START = " This is in ";

/** A value's place in a script. Making one costs next to nothing; lines and columns are worked out on demand. */
export class Place {
  /** In a list whose items `each` has copied, these are the places of the copies. */
  private items: readonly Place[] | undefined = undefined;
  /** Whether something has been found out about this place, which one that is made afresh would not know. */
  private isChanged = false;

  constructor(
    readonly script: ScriptFile,
    private readonly parent?: Place,
    private readonly step?: string | number,
    public note?: Note,
    private routes?: ReadonlyMap<string | number, Place>,
  ) {}

  /** Returns this place for a map or a list some of whose values are written elsewhere, at `routes`. */
  joining(routes: ReadonlyMap<string | number, Place>): Place {
    return new Place(this.script, this.parent, this.step, this.note, routes);
  }

  /** The same place, as one copy or one use of a part has it. */
  noting(note: Note | undefined): Place {
    return note === this.note ? this : new Place(this.script, this.parent, this.step, note, this.routes);
  }

  /** A message about this place, with which copy it is of. */
  explained(message: string): string {
    return this.note ? `${message}${NOTE_START}${this.note()}.` : message;
  }

  at(...steps: YamlPath): Place {
    let place: Place = this;
    for (const step of steps)
      place =
        place.items?.[step as number] ?? place.routes?.get(step) ?? new Place(place.script, place, step, place.note);
    return place;
  }

  setItems(items: readonly Place[] | undefined): void {
    this.items = items;
    this.isChanged = true;
  }

  setNote(note: Note): void {
    this.note = note;
    this.isChanged = true;
  }

  /** Makes `at(step)` give this very `child` from now on, if it has been changed. */
  keep(step: string | number, child: Place): void {
    if (!child.isChanged || this.routes?.get(step) === child) return;
    this.routes = new Map(this.routes).set(step, child);
    this.isChanged = true;
  }

  get path(): YamlPath {
    return this.parent && this.step !== undefined ? [...this.parent.path, this.step] : [];
  }

  locate(part: "name" | "value"): Location {
    const { path, script } = this;
    const override = script.overrides.findLast((set) => set.path.every((step, index) => step === path[index]));
    if (override) return { file: override.flag };
    if (script.isData) return { file: script.file, field: fieldName(path) };
    return script.index?.locate(path, part) ?? { file: script.file };
  }

  /** Where the letter at `offset` of the value's `text` is written, and the first of what is written after the value. */
  locateWithin(text: string, offset: number): { location: Location; following: string } {
    const location = this.locate("value");
    const found = location.line !== undefined && this.script.index?.locateWithin(this.path, text, offset);
    return found || { location, following: "" };
  }

  get isComputed(): boolean {
    return this.script.hasExpressions && Boolean(this.script.index?.isComputed(this.path));
  }

  /** A plain value as the script spells it. */
  spelling(): string | undefined {
    return this.locate("value").line === undefined ? undefined : this.script.index?.spelling(this.path);
  }

  definition(): Definition | undefined {
    const path = this.script.index?.writtenPath(this.path);
    return path && { file: this.script.file, path };
  }
}

export interface Placed<Value> {
  value: Value;
  place: Place;
}
