// An FBX file is a flat list of objects, and a list of connections that join them, each from a source to a destination.
import { constants } from "node:buffer";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Vec3 } from "../../math/types.js";
import { MAX_COORDINATE, MOST_NUMBERS } from "../model.js";
import { fileError, type ReadContext, readBytes } from "../reading.js";
import { decodeText, quote, withoutEndMark } from "../text.js";
import { isBinaryFbx, parseBinary } from "./parse-binary.js";
import { parseText } from "./parse-text.js";
import {
  childNamed,
  childrenNamed,
  type FbxRecord,
  type NumberArray,
  numberOf,
  textOf,
  type Value,
  valueNamed,
} from "./record.js";

/** FBX 2011. Earlier files have another layout altogether. */
const OLDEST_VERSION = 7000;
/** A property's name, two types and flags come before its values. */
const FIRST_VALUE = 4;

export interface FbxObject {
  /** Such as `Model` or `Deformer`. */
  kind: string;
  /** Such as `LimbNode` or `Cluster`. */
  subkind: string;
  name: string;
  record: FbxRecord;
  properties: Map<string, FbxRecord>;
  /** The file's template for its kind, which has the properties that it leaves out. */
  defaults?: Map<string, FbxRecord>;
  sources: Connection[];
  destinations: Connection[];
}

export interface Connection {
  object: FbxObject;
  /** The destination's property, or "" for the object as a whole. */
  property: string;
}

export const sourcesOf = (object: FbxObject, kind: string, subkind?: string): FbxObject[] =>
  object.sources.flatMap(({ object: each }) =>
    each.kind === kind && (subkind === undefined || each.subkind === subkind) ? each : [],
  );

export class FbxFile {
  readonly settings: FbxObject;
  readonly ticksPerSecond: number;
  /** Blender gives some properties meanings of its own. */
  readonly isFromBlender: boolean;
  private readonly objects = new Map<Value, FbxObject>();
  private numbers = 0;
  private triangles = 0;

  static async open(path: string, context: ReadContext): Promise<FbxFile> {
    const bytes = await readBytes(context.files, path);
    if (isBinaryFbx(bytes)) return new FbxFile(path, context, parseBinary(bytes, path));
    if (bytes.length > constants.MAX_STRING_LENGTH)
      throw fileError(path, "the file is too long for text; export it as binary FBX");
    const text = decodeText(withoutEndMark(bytes));
    if (!text.includes("FBXHeaderExtension"))
      throw fileError(path, "this is not an FBX file, or it is cut off or damaged");
    return new FbxFile(path, context, parseText(text, path));
  }

  private constructor(
    readonly path: string,
    readonly context: ReadContext,
    root: FbxRecord,
  ) {
    const header = childNamed(root, "FBXHeaderExtension");
    const version = numberOf(valueNamed(header, "FBXVersion"));
    if (version < OLDEST_VERSION)
      this.fail(`this is FBX ${version / 1000}, which is too old. Export it again as FBX 2011 or later, or as glTF.`);
    const section = (name: string): FbxRecord =>
      childNamed(root, name) ?? this.fail(`the file is cut off or damaged: it has no ${name}`);
    const timeCode = valueNamed(childNamed(header, "OtherFlags"), "TCDefinition") ?? (version < 8000 ? 127 : 0);
    this.ticksPerSecond = timeCode === 127 ? 46_186_158_000 : 141_120_000;
    this.isFromBlender = textOf(valueNamed(header, "Creator")).startsWith("Blender");
    this.settings = objectOf(childNamed(root, "GlobalSettings") ?? { name: "", values: [], children: [] });

    const templates = new Map(
      childrenNamed(childNamed(root, "Definitions"), "ObjectType").map((type) => [
        type.values[0],
        propertiesOf(childNamed(type, "PropertyTemplate")),
      ]),
    );
    for (const record of section("Objects").children)
      this.objects.set(record.values[0], { ...objectOf(record), defaults: templates.get(record.name) });
    for (const { values } of section("Connections").children) this.connect(values);
  }

  private connect([type, from, to, name]: Value[]): void {
    // Connections from a property carry nothing that is read, and 0 is the scene itself.
    if ((type !== "OO" && type !== "OP") || to === 0) return;
    const [source, destination, property] = [this.objects.get(from), this.objects.get(to), textOf(name)];
    if (!source || !destination) {
      if (source || destination)
        this.warn("the file refers to an object that it does not hold, so a part may be missing");
      return;
    }
    destination.sources.push({ object: source, property });
    source.destinations.push({ object: destination, property });
  }

  all(kind: string): FbxObject[] {
    return [...this.objects.values()].filter((object) => object.kind === kind);
  }

  byId(id: Value | undefined): FbxObject | undefined {
    return id === undefined ? undefined : this.objects.get(id);
  }

  property(object: FbxObject, name: string): Value[] | undefined {
    return (object.properties.get(name) ?? object.defaults?.get(name))?.values.slice(FIRST_VALUE);
  }

  number(object: FbxObject, name: string, fallback: number): number {
    return this.numbersOf(object, name, 1)?.[0] ?? fallback;
  }

  vector(object: FbxObject, name: string, fallback: Vec3 = [0, 0, 0]): Vec3 {
    const numbers = this.numbersOf(object, name, 3);
    return numbers ? [numbers[0], numbers[1], numbers[2]] : fallback;
  }

  private numbersOf(object: FbxObject, name: string, count: number): number[] | undefined {
    const numbers = this.property(object, name)?.slice(0, count).map(numberOf);
    if (!numbers || (numbers.length === count && numbers.every(isInRange))) return numbers;
    const what = count === 1 ? "a number" : `${count} numbers`;
    return this.fail(
      `${quote(name)} of ${quote(object.name)} must be ${what} of ordinary size`,
      object.properties.get(name) ?? object.record,
    );
  }

  /** An array that is left out is empty. */
  array(record: FbxRecord, name: string): NumberArray {
    const child = childNamed(record, name);
    const value = child?.values[0] ?? new Float64Array();
    if (typeof value === "object" && !(value instanceof Uint8Array)) return value;
    return this.fail(`${quote(name)} must be an array`, child);
  }

  /** An array whose numbers must all be fit to compute with. */
  finiteArray(record: FbxRecord, name: string): NumberArray {
    const array = this.array(record, name);
    if (!array.every(isInRange))
      this.fail(`${quote(name)} holds a number that is not finite, or is too large`, childNamed(record, name));
    return array;
  }

  /** A small file can stand for any amount of data, so what it becomes is counted before it is allocated. */
  reserve(numbers: number): void {
    this.numbers += numbers;
    this.refuseAbove(this.numbers, MOST_NUMBERS, "numbers in its skins and morph targets");
  }

  countTriangles(count: number): void {
    this.triangles += count;
    this.refuseAbove(this.triangles, LIMITS.triangles, "triangles or more");
  }

  refuseAbove(count: number, limit: number, unit: string): void {
    if (count > limit)
      this.fail(`the model has ${formatCount(count)} ${unit}, past the limit of ${formatCount(limit)}`);
  }

  fail(message: string, at?: FbxRecord): never {
    throw new InputError({ message, location: { file: this.path, ...(at?.line && { line: at.line }) } });
  }

  warn(message: string): void {
    this.context.warn({ message, location: { file: this.path } });
  }
}

export const isInRange = (value: number): boolean => Math.abs(value) <= MAX_COORDINATE;

function objectOf(record: FbxRecord): FbxObject {
  const [, name, subkind] = record.values.map(textOf);
  return {
    kind: record.name,
    subkind: subkind ?? "",
    name: name?.replace(/^\w*::/, "") ?? "",
    record,
    properties: propertiesOf(record),
    sources: [],
    destinations: [],
  };
}

function propertiesOf(record: FbxRecord | undefined): Map<string, FbxRecord> {
  return new Map(childNamed(record, "Properties70")?.children.map((each) => [textOf(each.values[0]), each]));
}
