// STL is a bare list of triangles, as text or as 50-byte records. Its normals are often wrong, so the winding decides.
import { viewOf } from "../../base/bytes.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { MAX_COORDINATE, type Model } from "../model.js";
import { fileError, type ReadContext, readBytes } from "../reading.js";
import { decodeText, utf16Kind } from "../text.js";
import { parseTextStl } from "./text-stl.js";

const COUNT_AT = 80;
const HEADER_BYTES = 84;
const RECORD_BYTES = 50;
const NORMAL_BYTES = 12;

export async function readStl(file: string, context: ReadContext): Promise<Model> {
  const bytes = await readBytes(context.files, file);
  const positions = isText(bytes) ? parseTextStl(bytes, file) : parseBinary(bytes, file);
  if (positions.length === 0) throw fileError(file, "the file has no triangles");
  // Flat faces gain nothing from shared vertices, and `smooth` joins them by position.
  const indices = new Uint32Array(positions.length / 3);
  for (let i = 0; i < indices.length; i++) indices[i] = i;
  const content = { mesh: { positions, indices } };
  return { file, nodes: [{ name: "mesh", fields: {}, content }], materials: [], clips: [] };
}

/** Many binary files start with "solid" too. Their count of triangles always holds a zero byte. */
function isText(bytes: Uint8Array): boolean {
  if (bytes.length >= HEADER_BYTES && bytes.length === binarySize(declaredCount(bytes))) return false;
  const start = bytes.subarray(0, 512);
  if (bytes.length > 0 && !start.includes(0)) return true;
  return utf16Kind(start) !== undefined && /^\s*solid[^\0]*$/i.test(decodeText(start));
}

const declaredCount = (bytes: Uint8Array): number => viewOf(bytes).getUint32(COUNT_AT, true);
const binarySize = (triangles: number): number => HEADER_BYTES + RECORD_BYTES * triangles;

function parseBinary(bytes: Uint8Array, file: string): Float32Array {
  if (bytes.length < HEADER_BYTES) throw fileError(file, "the file is cut off in its header");
  const held = (bytes.length - HEADER_BYTES) / RECORD_BYTES;
  // A program that writes to a pipe cannot go back to fill in the count.
  const count = declaredCount(bytes) || (Number.isInteger(held) ? held : 0);
  if (count > held) {
    const limit = count > LIMITS.triangles ? `, which is also past the limit of ${formatCount(LIMITS.triangles)}` : "";
    const share = `${formatCount(Math.floor(held))} of its ${formatCount(count)} triangles${limit}`;
    throw fileError(file, `the file is cut off, or is not STL: it has ${share}`);
  }
  if (count > LIMITS.triangles) {
    const message = `the model has ${formatCount(count)} triangles, past the limit of ${formatCount(LIMITS.triangles)}`;
    throw fileError(file, message);
  }
  const view = viewOf(bytes);
  const positions = new Float32Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++) {
    const first = binarySize(triangle) + NORMAL_BYTES;
    for (let i = 0; i < 9; i++) {
      const value = view.getFloat32(first + 4 * i, true);
      if (!(Math.abs(value) <= MAX_COORDINATE)) {
        throw fileError(file, `the file is damaged: triangle ${formatCount(triangle + 1)} has the coordinate ${value}`);
      }
      positions[9 * triangle + i] = value;
    }
  }
  return positions;
}
