import { basename, extname, normalize } from "node:path";
import { formatProblem, InputError, type Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import type { Image, RadianceImage } from "../scene/material.js";
import { decodeImage, decodePanorama, decodePhoto } from "./images/decode.js";
import type { Model } from "./model.js";
import { readObj } from "./obj/read-obj.js";
import { otherFormatProblem } from "./other-formats.js";
import { fileError, type ReadContext, readBytes } from "./reading.js";
import type { Footage } from "./video/footage.js";
import type { PlayOptions, VideoTexture } from "./video/play.js";

const READERS = new Map<string, (path: string, context: ReadContext) => Promise<Model>>([
  [".obj", readObj],
  [".gltf", async (path, context) => (await import("./gltf/read-gltf.js")).readGltf(path, context)],
  [".glb", async (path, context) => (await import("./gltf/read-gltf.js")).readGltf(path, context)],
  [".fbx", async (path, context) => (await import("./fbx/read-fbx.js")).readFbx(path, context)],
  [".stl", async (path, context) => (await import("./stl/read-stl.js")).readStl(path, context)],
  [".ply", async (path, context) => (await import("./ply/read-ply.js")).readPly(path, context)],
  [".bvh", async (path, context) => (await import("./mocap/read-mocap.js")).readMocap(path, context)],
]);

/** Reads each model and image once, so that all who use a file share its meshes and texels. */
export class AssetLibrary {
  readonly warnings: Problem[] = [];
  /** How the joints of each clip from another file were matched. */
  readonly matches = new Set<string>();
  private readonly warned = new Set<string>();
  private readonly models = new Map<string, Promise<Model>>();
  private readonly images = new Map<string, Promise<Image>>();
  private readonly modelImages = new Map<string, Promise<Image>>();
  private readonly footages = new Map<string, Promise<Footage>>();
  private readonly panoramas = new Map<string, Promise<RadianceImage>>();
  private readonly asked = new Set<string>();

  /** `ffmpeg` is the one to try first, for a video. */
  constructor(
    private readonly files: FileSource,
    private readonly ffmpeg?: string,
  ) {}

  model(path: string): Promise<Model> {
    return this.cached(this.models, path, () => this.readModel(path));
  }

  /** An image as a viewer shows it. A model's own images are read as they are stored. */
  image(path: string): Promise<Image> {
    return this.cached(this.images, path, async () => decodePhoto(await readBytes(this.files, path), path));
  }

  /** A Radiance, OpenEXR or ordinary image, in linear light. */
  panorama(path: string): Promise<RadianceImage> {
    return this.cached(this.panoramas, path, async () => decodePanorama(await readBytes(this.files, path), path));
  }

  /** Lets go of every file that has not been asked for since the last call. */
  forgetUnused(): void {
    for (const cache of [this.models, this.images, this.modelImages, this.footages, this.panoramas]) {
      for (const key of cache.keys()) if (!this.asked.has(key)) cache.delete(key);
    }
    this.asked.clear();
  }

  private cached<Value>(cache: Map<string, Promise<Value>>, path: string, load: () => Promise<Value>): Promise<Value> {
    const key = normalize(path);
    const value = cache.get(key) ?? load();
    cache.set(key, value);
    this.asked.add(key);
    return value;
  }

  /** A video or a sequence of images, as a texture. */
  async video(path: string, options: PlayOptions, warn: (message: string) => void): Promise<VideoTexture> {
    const footage = await this.footage(path);
    for (const warning of footage.source.warnings) warn(`${basename(path)} ${warning}`);
    return (await import("./video/play.js")).play(footage, options);
  }

  footage(path: string): Promise<Footage> {
    return this.cached(this.footages, path, async () =>
      (await import("./video/footage.js")).Footage.open(path, this.files, this.ffmpeg),
    );
  }

  private async readModel(path: string): Promise<Model> {
    let ownBytes: Uint8Array = new Uint8Array();
    const files: FileSource = {
      read: async (wanted) => {
        const bytes = await this.files.read(wanted);
        if (wanted === path) ownBytes = bytes;
        return bytes;
      },
    };
    const context: ReadContext = {
      files,
      image: (image) =>
        this.cached(this.modelImages, image, async () => decodeImage(await readBytes(this.files, image), image)),
      warn: (problem) => this.warn(problem),
    };
    const read = READERS.get(extname(path).toLowerCase());
    try {
      if (!read) throw fileError(path, "a model must be an .obj, .gltf, .glb, .fbx, .stl, .ply or .bvh file");
      return await read(path, context);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problem = otherFormatProblem(path, ownBytes);
      throw problem ? fileError(path, problem) : error;
    }
  }

  private warn(problem: Problem): void {
    const text = formatProblem(problem);
    if (!this.warned.has(text)) this.warnings.push(problem);
    this.warned.add(text);
  }
}
