import { viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import { fileError, messageOf } from "../reading.js";
import { decodeText } from "../text.js";

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;

/** The JSON of a .gltf or .glb file, told apart by content, and the latter's binary chunk. */
export function openContainer(bytes: Uint8Array, file: string): { json: unknown; binary?: Uint8Array } {
  const view = viewOf(bytes);
  const word = (offset: number): number => view.getUint32(offset, true);
  if (bytes.length < 4 || word(0) !== GLB_MAGIC) return { json: parseText(decodeText(bytes), file) };
  if (bytes.length < 20) throw fileError(file, "the file is cut off in its header");
  if (word(4) !== 2) throw fileError(file, `this is glTF ${word(4)}, and only glTF 2 is read; convert it`);
  const length = word(8);
  if (length > bytes.length) {
    throw fileError(
      file,
      `the file is cut off: it has ${formatCount(bytes.length)} of its ${formatCount(length)} bytes`,
    );
  }
  const chunkAt = (offset: number, type: number): Uint8Array | undefined => {
    if (offset + 8 > bytes.length || word(offset + 4) !== type) return undefined;
    const end = offset + 8 + word(offset);
    if (end > bytes.length) throw fileError(file, "the file is cut off or damaged: a chunk runs past its end");
    return bytes.subarray(offset + 8, end);
  };
  const text = chunkAt(12, JSON_CHUNK);
  if (!text) throw fileError(file, "the file is damaged: it has no JSON chunk");
  try {
    // Some writers pad the chunk with zeros.
    const json = JSON.parse(decodeText(text).replace(/\0{1,3}$/, ""));
    return { json, binary: chunkAt(20 + text.length, BINARY_CHUNK) };
  } catch (error) {
    throw error instanceof SyntaxError ? fileError(file, `the file is damaged: its JSON chunk is not JSON`) : error;
  }
}

function parseText(text: string, file: string): unknown {
  if (text.startsWith("version https://git-lfs")) {
    throw fileError(file, "this is a Git LFS pointer, not the model itself; run git lfs pull");
  }
  if (!/^\s*\{/.test(text)) throw fileError(file, "this is not a glTF file: it is damaged, or of another format");
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error).replace(/\p{Cc}/gu, " ");
    const position = /end of JSON/.test(reason) ? text.length : Number(/position (\d+)/.exec(reason)?.[1]);
    const lines = text.slice(0, position).split(/\r\n?|\n/);
    const place = Number.isNaN(position) ? {} : { line: lines.length, column: lines[lines.length - 1].length + 1 };
    throw new InputError({ message: `the JSON is cut off or damaged (${reason})`, location: { file, ...place } });
  }
}
