import type { Location } from "../../base/errors.js";
import type { Vec3 } from "../../math/types.js";
import { Scanner } from "./scanner.js";

const COLORS = ["kd", "ks", "ke", "tf"] as const;
const NUMBERS = ["ns", "ni", "d", "tr", "illum", "pr", "pm"] as const;
const MAPS = ["map_kd", "map_ke", "map_d", "norm", "map_bump", "bump"] as const;

/** A material as written, under its statements' names in lower case. */
export type MtlMaterial = { location: Location } & Partial<
  Record<(typeof COLORS)[number], Vec3> &
    Record<(typeof NUMBERS)[number], number> &
    Record<(typeof MAPS)[number], MtlMap>
>;

export interface MtlMap {
  name: string;
  location: Required<Omit<Location, "field">>;
  /** The numbers after each option, such as `s` and `o`. `on` is 1 and `off` is 0. */
  options: Map<string, number[]>;
}

const LARGEST = 1e12;
const NUMERIC_OPTIONS = new Map(Object.entries({ o: 3, s: 3, t: 3, mm: 2, bm: 1, boost: 1, texres: 1 }));
const WORD_OPTIONS = new Set(["blendu", "blendv", "cc", "clamp", "imfchan", "type", "colorspace"]);

export function parseMtl(bytes: Uint8Array, file: string): Map<string, MtlMaterial> {
  const scanner = new Scanner(bytes, file);
  const materials = new Map<string, MtlMaterial>();
  let material: MtlMaterial = { location: { file } };
  for (; !scanner.isDone; scanner.nextLine()) {
    if (!scanner.hasMore()) continue;
    const location = scanner.locate();
    const keyword = scanner.word().toLowerCase();
    if (keyword === "newmtl") {
      material = { location };
      materials.set(scanner.rest(), material);
    } else if (isOneOf(keyword, COLORS)) material[keyword] = readColor(scanner);
    else if (isOneOf(keyword, NUMBERS)) material[keyword] = readNumber(scanner);
    else if (isOneOf(keyword, MAPS)) material[keyword] = readMap(scanner, location);
    else scanner.rest();
  }
  return materials;
}

function isOneOf<Word extends string>(word: string, words: readonly Word[]): word is Word {
  return (words as readonly string[]).includes(word);
}

function skipWord(scanner: Scanner, word: string): boolean {
  scanner.hasMore();
  const start = scanner.at;
  if (scanner.word().toLowerCase() === word) return true;
  scanner.at = start;
  return false;
}

function readNumber(scanner: Scanner): number {
  skipWord(scanner, "-halo");
  return scanner.number(LARGEST);
}

function readColor(scanner: Scanner): Vec3 | undefined {
  if (skipWord(scanner, "spectral")) return undefined;
  const isXyz = skipWord(scanner, "xyz");
  const x = scanner.number(LARGEST);
  const [y, z] = scanner.hasMore() ? [scanner.number(LARGEST), scanner.number(LARGEST)] : [x, x];
  if (!isXyz) return [x, y, z];
  return [
    3.2406 * x - 1.5372 * y - 0.4986 * z,
    -0.9689 * x + 1.8758 * y + 0.0415 * z,
    0.0557 * x - 0.204 * y + 1.057 * z,
  ];
}

function readMap(scanner: Scanner, location: Required<Omit<Location, "field">>): MtlMap | undefined {
  const options = new Map<string, number[]>();
  while (scanner.hasMore()) {
    const start = scanner.at;
    const option = /^-(\w+)$/.exec(scanner.word())?.[1].toLowerCase() ?? "";
    const most = NUMERIC_OPTIONS.get(option);
    if (most) {
      options.set(option, readUpTo(scanner, most));
    } else if (WORD_OPTIONS.has(option)) {
      options.set(option, [scanner.hasMore() && scanner.word().toLowerCase() === "on" ? 1 : 0]);
    } else {
      scanner.at = start;
      break;
    }
  }
  const name = scanner.rest();
  return name ? { name, location, options } : undefined;
}

function readUpTo(scanner: Scanner, most: number): number[] {
  const numbers = [scanner.number(LARGEST)];
  while (numbers.length < most && scanner.hasMore()) {
    const start = scanner.at;
    const isNumber = !Number.isNaN(scanner.tryNumber());
    scanner.at = start;
    if (!isNumber) break;
    numbers.push(scanner.number(LARGEST));
  }
  return numbers;
}
