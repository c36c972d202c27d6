// Both forms of FBX are one tree of records. Each has a name, a list of values and records of its own.

export type NumberArray = Float64Array | Float32Array | Int32Array | Int8Array;

/** An id is a bigint where a number could not hold it. Raw bytes, such as an image, are a Uint8Array. */
export type Value = number | bigint | string | NumberArray | Uint8Array;

export interface FbxRecord {
  name: string;
  values: Value[];
  children: FbxRecord[];
  /** Only a text file has lines. */
  line?: number;
}

/** Real files nest about six deep. */
export const MAX_DEPTH = 64;

export const childNamed = (record: FbxRecord | undefined, name: string): FbxRecord | undefined =>
  record?.children.find((child) => child.name === name);

export const childrenNamed = (record: FbxRecord | undefined, name: string): FbxRecord[] =>
  record?.children.filter((child) => child.name === name) ?? [];

export const valueNamed = (record: FbxRecord | undefined, name: string): Value | undefined =>
  childNamed(record, name)?.values[0];

export const textOf = (value: Value | undefined): string => (typeof value === "string" ? value : "");

export const numberOf = (value: Value | undefined): number =>
  typeof value === "number" || typeof value === "bigint" ? Number(value) : Number.NaN;

export const wholeNumber = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;
