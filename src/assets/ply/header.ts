// Greg Turk's PLY: a text header that lists elements and their properties, then their values as text or in binary.
import { InputError } from "../../base/errors.js";
import { decodeText, quote } from "../text.js";

export type ScalarType = "int8" | "uint8" | "int16" | "uint16" | "int32" | "uint32" | "float32" | "float64";

const OLD_TYPE_NAMES: Readonly<Record<ScalarType, string>> = {
  int8: "char",
  uint8: "uchar",
  int16: "short",
  uint16: "ushort",
  int32: "int",
  uint32: "uint",
  float32: "float",
  float64: "double",
};
const FORMATS = ["ascii", "binary_little_endian", "binary_big_endian"] as const;
const MAX_HEADER_BYTES = 1 << 20;

export interface PlyProperty {
  name: string;
  type: ScalarType;
  /** A list has this type for its length. A scalar has none. */
  lengthType?: ScalarType;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
  line: number;
}

export interface PlyHeader {
  format: (typeof FORMATS)[number];
  elements: PlyElement[];
  /** MeshLab and photogrammetry programs name textures in comments. */
  textures: { name: string; line: number }[];
  /** Where the values start. */
  bodyAt: number;
}

export function parseHeader(bytes: Uint8Array, file: string): PlyHeader {
  let line = 1;
  function fail(message: string): never {
    throw new InputError({ message, location: { file, line } });
  }
  function typeOf(word = ""): ScalarType {
    const types = Object.keys(OLD_TYPE_NAMES) as ScalarType[];
    const type = types.find((each) => each === word || OLD_TYPE_NAMES[each] === word);
    return type ?? fail(`${quote(word)} is not a PLY type, such as float, uchar or int`);
  }

  const start = Buffer.from(bytes.subarray(0, MAX_HEADER_BYTES)).toString("latin1");
  if (!/^\s*ply\s/i.test(start)) fail('this is not a PLY file, or it is cut off: it must start with "ply"');
  const end = /[\r\n][ \t]*end_header[ \t]*(\r\n|\r|\n|$)/.exec(start);
  if (!end) fail('the file is cut off in its header: there is no "end_header"');
  const bodyAt = end.index + end[0].length;
  const [elements, textures]: [PlyElement[], PlyHeader["textures"]] = [[], []];
  let format: PlyHeader["format"] | undefined;
  for (const text of decodeText(bytes.subarray(0, end.index)).split(/\r\n?|\n/)) {
    const [keyword, ...words] = text.trim().split(/\s+/);
    // Any other line is taken as a comment, as old versions of Blender wrote theirs with no keyword.
    if (keyword === "format") {
      format = FORMATS.find((each) => each === words[0]) ?? fail(`${quote(words[0] ?? "")} is not a PLY format`);
    } else if (keyword === "element") {
      if (!/^\d+$/.test(words[1] ?? "")) fail('write an element as "element NAME COUNT"');
      if (elements.some(({ name }) => name === words[0])) fail(`the element ${quote(words[0])} is declared twice`);
      elements.push({ name: words[0], count: Number(words[1]), properties: [], line });
    } else if (keyword === "property") {
      const { properties } = elements.at(-1) ?? fail("a property must follow its element");
      const isList = words[0] === "list";
      const [type, name = fail("this property has no name")] = words.slice(isList ? 2 : 0);
      properties.push({ name, type: typeOf(type), lengthType: isList ? typeOf(words[1]) : undefined });
    } else if (keyword === "comment" && words[0]?.toLowerCase() === "texturefile" && words.length > 1) {
      textures.push({ name: text.replace(/^\s*\S+\s+\S+/, "").trim(), line });
    }
    line++;
  }
  return { format: format ?? fail('the header has no "format" line'), elements, textures, bodyAt };
}
