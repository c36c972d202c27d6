import { type Extension, type GLTF, Logger, PlatformIO } from "@gltf-transform/core";
import { MAX_COORDINATE } from "../model.js";
import { messageOf } from "../reading.js";
import { COMPONENTS, checkDeclaredSizes } from "./declared-sizes.js";
import type { GltfFile } from "./gltf-file.js";
import type { GltfAccessor } from "./schema.js";

/** What a normalised integer is divided by. */
const FULL_SCALE = { 5120: 127, 5121: 255, 5122: 32_767, 5123: 65_535, 5125: 2 ** 32 - 1, 5126: 1 } as const;
const UNSIGNED = [5121, 5123, 5125];

/** This reader is handed every byte, and has no way to a disk or a network. */
class SealedIO extends PlatformIO {
  protected readURI(uri: string): never {
    throw new Error(`${uri} was not supplied`);
  }

  protected resolve(_base: string, path: string): string {
    return path;
  }

  protected dirname(): string {
    return "";
  }
}

/** A file's accessors as plain arrays, whether they were sparse, interleaved, quantised or compressed. */
export class Accessors {
  private readonly converted = new Map<number, Float32Array>();

  private constructor(
    private readonly file: GltfFile,
    private readonly arrays: readonly ArrayLike<number>[],
  ) {}

  static async decode(file: GltfFile): Promise<Accessors> {
    checkDeclaredSizes(file);
    const { accessors, bufferViews, buffers, meshes } = file.json;
    const dracoPrimitives = meshes
      .flatMap((mesh) => mesh.primitives)
      .filter(({ extensions }) => extensions?.KHR_draco_mesh_compression)
      .map(({ attributes, indices, extensions }) => ({ attributes, indices, extensions }));
    const io = new SealedIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const usesMeshopt = bufferViews.some(({ extensions }) => extensions?.EXT_meshopt_compression);
    const extensionsUsed = await installDecoders(io, dracoPrimitives.length > 0, usesMeshopt);
    // The library's own nodes and materials lose shear and hide bad indices, so it is given the data alone.
    const json = {
      asset: { version: "2.0" },
      extensionsUsed,
      accessors,
      bufferViews,
      buffers: buffers.map(({ byteLength }, index) => ({ byteLength, uri: `${index}` })),
      meshes: [{ primitives: dracoPrimitives }],
    } satisfies GLTF.IGLTF;
    const resources = Object.fromEntries(file.buffers.entries()) as Record<string, Uint8Array<ArrayBuffer>>;
    try {
      const root = (await io.readJSON({ json, resources })).getRoot();
      return new Accessors(
        file,
        root.listAccessors().map((accessor) => accessor.getArray() ?? []),
      );
    } catch (error) {
      return file.fail(`its geometry or animation data is damaged (${messageOf(error)})`);
    }
  }

  /** Reads an accessor of unsigned integers, as indices and joints are. */
  integers(index: number, type: GltfAccessor["type"], what: string): ArrayLike<number> {
    const array = this.raw(index, type, what);
    const isUnsigned = UNSIGNED.includes(this.file.json.accessors[index].componentType);
    return isUnsigned ? array : this.file.fail(`accessors[${index}] holds ${what}, so it must be of unsigned integers`);
  }

  /** Refuses NaN and huge values. Callers share the array, and must not change it. */
  floats(index: number, type: GltfAccessor["type"], what: string): Float32Array {
    const array = this.raw(index, type, what);
    const values = this.converted.get(index) ?? this.convert(index, array);
    if (!this.converted.has(index) && !values.every(isInRange)) {
      this.file.fail(`accessors[${index}] is damaged: its ${what} hold ${values.find((value) => !isInRange(value))}`);
    }
    this.converted.set(index, values);
    return values;
  }

  /** Reads normals or UVs, where exporters leave NaN on faces with no area. Those become 0. */
  forgivingFloats(index: number, type: GltfAccessor["type"], what: string): Float32Array {
    const array = this.raw(index, type, what);
    const values = this.converted.get(index) ?? this.convert(index, array);
    if (!values.every(isInRange)) return values.map((value) => (isInRange(value) ? value : 0));
    this.converted.set(index, values);
    return values;
  }

  private convert(index: number, array: ArrayLike<number>): Float32Array {
    if (array instanceof Float32Array) return array;
    const { normalized, componentType } = this.file.json.accessors[index];
    const values = new Float32Array(array);
    if (normalized)
      for (let i = 0; i < values.length; i++) values[i] = Math.max(-1, array[i] / FULL_SCALE[componentType]);
    return values;
  }

  private raw(index: number, type: GltfAccessor["type"], what: string): ArrayLike<number> {
    const found = this.file.get("accessors", index).type;
    if (found !== type) this.file.fail(`accessors[${index}] holds ${what}, so it must be ${type}, not ${found}`);
    const array = this.arrays[index];
    return array.length % COMPONENTS[type] === 0
      ? array
      : this.file.fail(`accessors[${index}] is damaged: it is not ${type}`);
  }
}

function isInRange(value: number): boolean {
  return Math.abs(value) <= MAX_COORDINATE;
}

/** Returns the names of the extensions that it installed. */
async function installDecoders(io: PlatformIO, usesDraco: boolean, usesMeshopt: boolean): Promise<string[]> {
  if (!usesDraco && !usesMeshopt) return [];
  const { EXTMeshoptCompression, KHRDracoMeshCompression } = await import("@gltf-transform/extensions");
  const extensions: (typeof Extension)[] = [];
  if (usesDraco) {
    // Each file gets a new decoder, since damaged data can leave one unusable.
    const { default: draco } = await import("draco3dgltf");
    io.registerDependencies({ "draco3d.decoder": await draco.createDecoderModule() });
    extensions.push(KHRDracoMeshCompression);
  }
  if (usesMeshopt) {
    const { MeshoptDecoder } = await import("meshoptimizer/decoder");
    await MeshoptDecoder.ready;
    io.registerDependencies({ "meshopt.decoder": MeshoptDecoder });
    extensions.push(EXTMeshoptCompression);
  }
  io.registerExtensions(extensions);
  return extensions.map((extension) => extension.EXTENSION_NAME);
}
