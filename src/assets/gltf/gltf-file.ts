import { dirname, isAbsolute, join } from "node:path";
import { formatCount } from "../../base/wording.js";
import type * as z from "../../base/zod.js";
import { fileError, isRemote, type ReadContext, readBytes, UnreadableFile } from "../reading.js";
import { quote } from "../text.js";
import { openContainer } from "./container.js";
import { type Gltf, gltfHeader, gltfSchema } from "./schema.js";

const KNOWN_EXTENSIONS = new Set([
  "EXT_mesh_gpu_instancing",
  "EXT_meshopt_compression",
  "EXT_texture_webp",
  "KHR_animation_pointer",
  "KHR_draco_mesh_compression",
  "KHR_lights_punctual",
  "KHR_materials_clearcoat",
  "KHR_materials_emissive_strength",
  "KHR_materials_ior",
  "KHR_materials_iridescence",
  "KHR_materials_pbrSpecularGlossiness",
  "KHR_materials_sheen",
  "KHR_materials_specular",
  "KHR_materials_transmission",
  "KHR_materials_unlit",
  "KHR_materials_variants",
  "KHR_materials_volume",
  "KHR_mesh_quantization",
  "KHR_node_visibility",
  "KHR_texture_basisu",
  "KHR_texture_transform",
  // These are metadata, which changes no picture.
  "KHR_xmp",
  "KHR_xmp_json_ld",
]);

/** A glTF file whose JSON has the right shape, with the bytes that it refers to and the means to complain about it. */
export class GltfFile {
  readonly json: Gltf;
  /** A buffer that no view reads, such as meshopt's fallback, is empty. */
  readonly buffers: Uint8Array[] = [];

  private constructor(
    readonly path: string,
    readonly context: ReadContext,
    json: unknown,
  ) {
    const { asset, extensionsUsed, extensionsRequired } = this.parse(gltfHeader, json);
    if (!/^2(\.|$)/.test(asset.version))
      this.fail(`this is glTF ${quote(asset.version)}, and only glTF 2 is read; convert it`);
    const unknown = (names: string[]): string =>
      names
        .filter((name) => !KNOWN_EXTENSIONS.has(name))
        .map(quote)
        .join(", ");
    const [required, optional] = [unknown(extensionsRequired), unknown(extensionsUsed)];
    if (required) this.fail(`the model requires ${required}, which cannot be read; export it without`);
    if (optional) this.warn(`the model is drawn without its optional ${optional}`);
    this.json = this.parse(gltfSchema, json);
  }

  static async open(path: string, context: ReadContext): Promise<GltfFile> {
    const { json, binary } = openContainer(await readBytes(context.files, path), path);
    const file = new GltfFile(path, context, json);
    const { buffers, bufferViews } = file.json;
    const needed = new Set(bufferViews.map((view) => (view.extensions?.EXT_meshopt_compression ?? view).buffer));
    const byUri = new Map<string | undefined, Uint8Array | undefined>([[undefined, binary]]);
    for (const [index, { uri, byteLength }] of buffers.entries()) {
      if (needed.has(index) && uri !== undefined && !byUri.has(uri)) byUri.set(uri, await file.readBuffer(uri));
      const bytes = needed.has(index) ? byUri.get(uri) : new Uint8Array();
      if (!bytes) return file.fail(`buffers[${index}] has no data. Is the file cut off?`);
      if (needed.has(index) && bytes.length < byteLength) {
        const name = uri && !isDataUri(uri) ? quote(uri) : `buffers[${index}]`;
        file.fail(`${name} is cut off: it has ${formatCount(bytes.length)} of its ${formatCount(byteLength)} bytes`);
      }
      file.buffers.push(bytes);
    }
    return file;
  }

  fail(message: string): never {
    throw fileError(this.path, message);
  }

  warn(message: string): void {
    this.context.warn({ message, location: { file: this.path } });
  }

  /** An entry of one of the file's lists, which something else has named by its index. */
  item<Item>(list: readonly Item[], index: number, listName: string): Item {
    return list[index] ?? this.fail(`the file refers to ${listName}[${index}], but has only ${list.length} of them`);
  }

  get<Name extends Exclude<keyof Gltf, "asset" | "scene" | "extensions">>(
    listName: Name,
    index: number,
  ): Gltf[Name][number] {
    return this.item<Gltf[Name][number]>(this.json[listName], index, listName);
  }

  bytesOf(range: { buffer: number; byteOffset: number; byteLength: number }, what: string): Uint8Array {
    const buffer = this.item(this.buffers, range.buffer, "buffers");
    const end = range.byteOffset + range.byteLength;
    return end <= buffer.length
      ? buffer.subarray(range.byteOffset, end)
      : this.fail(`${what} runs past the end of its buffer`);
  }

  /** The bytes in a `data:` URI, or the path that any other names. */
  resolve(uri: string): Uint8Array | string {
    if (isDataUri(uri)) {
      const comma = uri.indexOf(",");
      if (!uri.slice(0, comma).endsWith(";base64")) this.fail(`${quote(uri)} is not base64 data`);
      return Buffer.from(uri.slice(comma + 1), "base64");
    }
    const name = withoutEscapes(uri).replaceAll("\\", "/");
    if (isRemote(name) || /^[a-z][a-z\d+.-]+:/i.test(uri)) {
      this.fail(`${quote(uri)} is a URL, and nothing is fetched; put the file beside the model and name it there`);
    }
    return isAbsolute(name) ? name : join(dirname(this.path), name);
  }

  private async readBuffer(uri: string): Promise<Uint8Array> {
    const source = this.resolve(uri);
    if (typeof source !== "string") return source;
    return readBytes(this.context.files, source).catch((error: unknown) => {
      if (error instanceof UnreadableFile) this.fail(`its buffer ${quote(uri)} cannot be read: ${error.reason}`);
      throw error;
    });
  }

  private parse<Output>(schema: z.ZodType<Output>, json: unknown): Output {
    const result = schema.safeParse(json);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    const field = path.map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`)).join("");
    return this.fail(`this is not valid glTF at ${quote(field.slice(1) || "the top level")}: ${message}`);
  }
}

function isDataUri(uri: string): boolean {
  return /^data:/i.test(uri);
}

/** A name such as `100%.png` was never escaped, and stands as it is. */
function withoutEscapes(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}
