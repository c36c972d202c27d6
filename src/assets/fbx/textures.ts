// A texture names an image file, whose bytes may also be inside the FBX file, in an object of the kind Video.
import { basename, extname, posix } from "node:path";
import { RADIANS_PER_DEGREE } from "../../math/vector.js";
import type { Image, ImageTexture, UvTransform } from "../../scene/material.js";
import { decodeImage, hasSignature } from "../images/decode.js";
import { isExr } from "../images/exr-header.js";
import { loadNamedFile } from "../obj/named-files.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import { childNamed, textOf, valueNamed } from "./record.js";

export class Textures {
  /** An image that several textures use is stored with only one of them. */
  private readonly embedded = new Map<string, FbxObject>();
  private readonly images = new Map<FbxObject | string, Image | undefined>();

  constructor(private readonly file: FbxFile) {
    for (const video of file.all("Video").filter(hasContent))
      for (const path of pathsOf(video).filter(namesAnImage)) this.embedded.set(path, video);
  }

  /** `uvSetNames` are those of the mesh that wears it. */
  async read(source: FbxObject, uvSetNames: readonly string[]): Promise<ImageTexture | undefined> {
    const { file } = this;
    const [texture, ...layers] = source.kind === "LayeredTexture" ? sourcesOf(source, "Texture") : [source];
    if (layers.length > 0) file.warn(`only the first layer of the texture ${quote(source.name)} is used`);
    if (!texture) return undefined;
    const uvSet = uvSetNames.indexOf(textOf(file.property(texture, "UVSet")?.[0]));
    if (uvSet > 1) file.warn(`the texture ${quote(texture.name)} is left out, since it needs a third set of UVs`);
    const image = uvSet > 1 ? undefined : await this.imageOf(texture);
    if (!image) return undefined;
    const [u, v] = ["WrapModeU", "WrapModeV"].map((name) => (file.number(texture, name, 0) === 1 ? "clamp" : "repeat"));
    const transform = uvTransform(file, texture);
    return { image, wrap: [u, v], ...(transform && { transform }), ...(uvSet === 1 && { uvSet }) };
  }

  private async imageOf(texture: FbxObject): Promise<Image | undefined> {
    const videos = sourcesOf(texture, "Video");
    const paths = [texture, ...videos].flatMap(pathsOf).filter(namesAnImage);
    const video = paths.map((path) => this.embedded.get(path)).find(Boolean) ?? videos.find(hasContent);
    const key = video ?? (paths.join("\n") || texture);
    const name = paths[0] ?? videos[0]?.name ?? texture.name;
    if (!this.images.has(key))
      this.images.set(key, await (video ? this.inside(video, name) : this.beside(paths, name)));
    return this.images.get(key);
  }

  private async inside({ record }: FbxObject, name: string): Promise<Image | undefined> {
    const parts = childNamed(record, "Content")?.values ?? [];
    const bytes = Buffer.concat(
      parts.map((part) => (part instanceof Uint8Array ? part : Buffer.from(textOf(part), "base64"))),
    );
    if (hasSignature(bytes) || isExr(bytes)) return decodeImage(bytes, this.file.path, `the texture ${quote(name)}`);
    this.file.warn(`the texture ${quote(name)} is left out: a texture must be PNG, JPEG, WebP or OpenEXR; convert it`);
    return undefined;
  }

  /** Autodesk's programs unpack a file's images into NAME.fbm, and model sites put them in a folder called textures. */
  private async beside(paths: readonly string[], name: string): Promise<Image | undefined> {
    const { path: file, context } = this.file;
    const folders = paths.length > 0 ? [`${basename(file, extname(file))}.fbm`, "textures", "../textures"] : [];
    let reason: string | undefined;
    for (const path of new Set([...paths, ...folders.map((folder) => `${folder}/${posix.basename(name)}`)])) {
      const result = await loadNamedFile(path, { file }, context.image);
      if ("value" in result) return result.value;
      reason ??= result.reason;
    }
    this.file.warn(
      `the texture ${quote(name)} is left out: ${reason ?? "the file neither holds it nor says where it is; save the image before the export"}`,
    );
    return undefined;
  }
}

/** Blender gives every image that was never a file the path of one folder, and then embeds only the first of them. */
const namesAnImage = (path: string): boolean => /\.(?!fbm$)\w+$/.test(path);

function hasContent({ record }: FbxObject): boolean {
  const content = valueNamed(record, "Content");
  return (typeof content === "string" || content instanceof Uint8Array) && content.length > 0;
}

function pathsOf({ record }: FbxObject): string[] {
  return ["RelativeFilename", "FileName", "Filename"]
    .map((name) => textOf(valueNamed(record, name)).replaceAll("\\", "/"))
    .filter(Boolean);
}

function uvTransform(file: FbxFile, texture: FbxObject): UvTransform | undefined {
  const [x, y] = file.vector(texture, "Translation");
  const [, , turn] = file.vector(texture, "Rotation");
  // Blender writes the inverse of its scale, and of its angle in radians.
  const [width, height] = file
    .vector(texture, "Scaling", [1, 1, 1])
    .map((scale) => (file.isFromBlender && Math.abs(scale) > 1e-9 ? 1 / scale : scale));
  if (x === 0 && y === 0 && turn === 0 && width === 1 && height === 1) return undefined;
  const angle = file.isFromBlender ? -turn : turn * RADIANS_PER_DEGREE;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  // The file's v runs up the image.
  return [cos * width, sin * height, x - sin * height, -sin * width, cos * height, 1 - y - cos * height];
}
