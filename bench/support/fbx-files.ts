// Writes small FBX files, as text or binary, for tests and for damage.
import { deflateSync } from "node:zlib";

type Value = number | bigint | string | Float64Array | Float32Array | Int32Array | BigInt64Array | Uint8Array;
type Properties = Readonly<Record<string, number | bigint | string | readonly number[]>>;
export type FbxEntry = [name: string, values: Value[], children?: FbxEntry[]];

export const ticks = (seconds: number): bigint => BigInt(Math.round(seconds * 46_186_158_000));

const propertiesOf = (properties: Properties): FbxEntry => [
  "Properties70",
  [],
  Object.entries(properties).map(([name, value]) => ["P", [name, "", "", "", ...[value].flat()]]),
];

const entriesOf = (values: Readonly<Record<string, Value>>): FbxEntry[] =>
  Object.entries(values).map(([name, value]) => [name, [value]]);

/** Keys are pairs of seconds and a value. Slopes and packed weights hold for every key. */
export interface FbxCurve {
  keys: readonly (readonly [number, number])[];
  flags?: number;
  slopes?: readonly [number, number];
  weights?: number;
}

export class FbxScene {
  private readonly objects: FbxEntry[] = [];
  private readonly connections: FbxEntry[] = [];

  constructor(private readonly settings: Properties = { UnitScaleFactor: 100 }) {}

  /** `type` is a kind and a subkind, as `Model:LimbNode`. The ids are too large for a double, and differ only at the end. */
  add(
    type: string,
    name: string,
    to: bigint | [bigint, string],
    properties: Properties = {},
    values: Readonly<Record<string, Value>> = {},
    more: FbxEntry[] = [],
  ): bigint {
    const [kind, subkind = ""] = type.split(":");
    const id = 2n ** 60n + BigInt(this.objects.length);
    this.objects.push([
      kind,
      [id, `${kind}::${name}`, subkind],
      [propertiesOf(properties), ...entriesOf(values), ...more],
    ]);
    this.connect(id, to);
    return id;
  }

  connect(id: bigint, to: bigint | [bigint, string]): void {
    this.connections.push(["C", Array.isArray(to) ? ["OP", id, ...to] : ["OO", id, to]]);
  }

  mesh(node: bigint, points: number[], polygons: number[][], layers: FbxEntry[] = []): bigint {
    const corners = polygons.flatMap((polygon) => polygon.map((point, i) => (i + 1 < polygon.length ? point : ~point)));
    const values = { Vertices: Float64Array.from(points), PolygonVertexIndex: Int32Array.from(corners) };
    return this.add("Geometry:Mesh", "", node, {}, values, layers);
  }

  /** The joint was bound where it stood, `at` from the mesh's origin. */
  cluster(skin: bigint, joint: bigint, at: number[], weights: Readonly<Record<number, number>>): void {
    const moved = (sign: number): Float64Array =>
      Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...at.map((x) => sign * x), 1);
    const values = {
      Indexes: Int32Array.from(Object.keys(weights), Number),
      Weights: Float64Array.from(Object.values(weights)),
      Transform: moved(-1),
      TransformLink: moved(1),
    };
    this.connect(joint, this.add("Deformer:Cluster", "", skin, {}, values));
  }

  /** Returns the take's one layer. */
  take(name: string, properties: Properties = {}): bigint {
    return this.add("AnimationLayer", "base", this.add("AnimationStack", name, 0n, properties));
  }

  animate(layer: bigint, object: bigint, property: string, parts: Readonly<Record<string, FbxCurve>>): void {
    const node = this.add("AnimationCurveNode", "", layer);
    this.connect(node, [object, property]);
    for (const [part, { keys, flags = 4, slopes = [0, 0], weights = 0 }] of Object.entries(parts)) {
      const data = Float32Array.of(...slopes, 0, 0);
      new Int32Array(data.buffer)[2] = weights;
      const values = {
        KeyTime: BigInt64Array.from(keys, ([time]) => ticks(time)),
        KeyValueFloat: Float32Array.from(keys, ([, value]) => value),
        KeyAttrFlags: Int32Array.of(flags),
        KeyAttrDataFloat: data,
        KeyAttrRefCount: Int32Array.of(keys.length),
      };
      this.add("AnimationCurve", "", [node, `d|${part}`], {}, values);
    }
  }

  text(version = 7400): string {
    return `; FBX project file\n${this.entries(version)
      .map((entry) => asText(entry, ""))
      .join("")}`;
  }

  binary(version = 7400, isDeflated = false): Buffer {
    const head = Buffer.concat([Buffer.from("Kaydara FBX Binary  \0\x1a\0", "latin1"), int32(version)]);
    return Buffer.concat([head, listBytes(this.entries(version), head.length, version >= 7500 ? 8 : 4, isDeflated)]);
  }

  private entries(version: number): FbxEntry[] {
    return [
      ["FBXHeaderExtension", [], [["FBXVersion", [version]]]],
      ["GlobalSettings", [], [propertiesOf(this.settings)]],
      ["Objects", [], this.objects],
      ["Connections", [], this.connections],
    ];
  }
}

export function layer(kind: string, mapping: string, values: Readonly<Record<string, Value>>): FbxEntry {
  const reference = Object.keys(values).some((name) => name.endsWith("Index")) ? "IndexToDirect" : "Direct";
  const types = { MappingInformationType: mapping, ReferenceInformationType: reference };
  return [`LayerElement${kind}`, [0], entriesOf({ ...types, ...values })];
}

function asText([name, values, children]: FbxEntry, indent: string): string {
  const written = values.map((value) => {
    if (typeof value !== "object") return typeof value === "string" ? `"${value}"` : `${value}`;
    if (value instanceof Uint8Array) return `,\n "${Buffer.from(value).toString("base64")}"`;
    const numbers = name === "KeyAttrDataFloat" ? new Int32Array(value.buffer) : value;
    return `*${value.length} {\n${indent}\ta: ${numbers.join()}\n${indent}}`;
  });
  const body = children ? ` {\n${children.map((child) => asText(child, `${indent}\t`)).join("")}${indent}}` : "";
  return `${indent}${name}: ${written.join(", ")}${body}\n`;
}

const int32 = (value: number): Buffer => Buffer.from(Int32Array.of(value).buffer);

/** `at` is where in the file the list starts, and `width` the bytes of each size. */
function listBytes(entries: FbxEntry[], at: number, width: number, isDeflated: boolean): Buffer {
  let end = at;
  const records = entries.map(([name, values, children]) => {
    const data = Buffer.concat(values.map((value) => valueBytes(value, isDeflated)));
    end += 3 * width + 1 + name.length + data.length;
    const below = children ? listBytes(children, end, width, isDeflated) : Buffer.alloc(0);
    end += below.length;
    const sizes = [end, values.length, data.length].map((size) => Buffer.concat([int32(size)], width));
    return Buffer.concat([...sizes, Buffer.of(name.length), Buffer.from(name), data, below]);
  });
  return Buffer.concat([...records, Buffer.alloc(3 * width + 1)]);
}

function valueBytes(value: Value, isDeflated: boolean): Buffer {
  const tagged = (tag: string, ...parts: Uint8Array[]): Buffer => Buffer.concat([Buffer.from(tag), ...parts]);
  const sized = (bytes: Uint8Array): Uint8Array[] => [int32(bytes.length), bytes];
  if (typeof value === "bigint") return tagged("L", Buffer.from(BigInt64Array.of(value).buffer));
  if (typeof value === "number")
    return value === (value | 0) ? tagged("I", int32(value)) : tagged("D", Buffer.from(Float64Array.of(value).buffer));
  if (typeof value === "string") return tagged("S", ...sized(Buffer.from(value.replace(/^(\w+)::(.*)/, "$2\0\x01$1"))));
  if (value instanceof Uint8Array) return tagged("R", ...sized(value));
  const tag = "dfil"[
    [Float64Array, Float32Array, Int32Array, BigInt64Array].findIndex((type) => value instanceof type)
  ];
  const bytes = Buffer.from(value.buffer);
  return tagged(tag, int32(value.length), int32(Number(isDeflated)), ...sized(isDeflated ? deflateSync(bytes) : bytes));
}

/** A strip that has some of everything: layers, two joints, a morph, a material and curves of each kind. */
export function bendingStrip(): FbxScene {
  const scene = new FbxScene({ UnitScaleFactor: 2.54, UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 });
  const root = scene.add("Model:LimbNode", "root", 0n, { RotationPivot: [0, 0, 0.5] });
  const tip = scene.add("Model:LimbNode", "tip", root, { "Lcl Translation": [0, 0, 1], InheritType: 2 });
  const node = scene.add("Model:Mesh", "strip", 0n, { GeometricScaling: [2, 1, 1] });
  const geometry = scene.mesh(
    node,
    [0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1, 0.5, 0, 2],
    [
      [0, 1, 3, 2],
      [2, 3, 4],
    ],
    [
      layer("Normal", "AllSame", { Normals: Float64Array.of(0, -1, 0) }),
      layer("UV", "ByPolygonVertex", {
        UV: Float64Array.of(0, 0, 1, 0, 1, 1),
        UVIndex: Int32Array.of(0, 1, 2, 0, 0, 1, 2),
      }),
      layer("Material", "ByPolygon", { Materials: Int32Array.of(1, 0) }),
    ],
  );
  scene.add("Material", "red", node, { DiffuseColor: [1, 0, 0], ShininessExponent: 30 });
  const skin = scene.add("Deformer:Skin", "", geometry);
  scene.cluster(skin, root, [0, 0, 0], { 0: 1, 1: 1, 2: 0.5, 3: 0.5 });
  scene.cluster(skin, tip, [0, 0, 1], { 2: 0.5, 3: 0.5, 4: 1 });
  const channel = scene.add("Deformer:BlendShapeChannel", "bulge", scene.add("Deformer:BlendShape", "", geometry));
  scene.add("Geometry:Shape", "bulge", channel, {}, { Indexes: Int32Array.of(4), Vertices: Float64Array.of(0, 1, 0) });
  const take = scene.take("bend", { LocalStop: ticks(0.25) });
  const keys = [
    [0, 0],
    [0.125, 30],
    [0.25, 20],
  ] as const;
  scene.animate(take, tip, "Lcl Rotation", { X: { keys, flags: 0x108 }, Y: { keys, flags: 0x408, slopes: [9, 9] } });
  scene.animate(take, root, "Lcl Translation", { X: { keys, flags: 2 } });
  scene.animate(take, channel, "DeformPercent", { DeformPercent: { keys } });
  return scene;
}
