import { isVideoPath } from "../../assets/video/names.js";
import { InputError } from "../../base/errors.js";
import type { Vec2 } from "../../math/types.js";
import { MeshCache } from "../../meshes/mesh-cache.js";
import { POSITIVE } from "../../scene/field.js";
import type { Mesh } from "../../scene/geometry.js";
import type { Image, ImageTexture } from "../../scene/material.js";
import { overlaySize } from "../../scene/picture-frame.js";
import type { Settings } from "../../scene/settings.js";
import { PLAYBACK_FIELDS, type Playback, VIDEO_FILE, type Video } from "../../scene/video.js";
import type { ContentKind, Reader, Site } from "../kind.js";

export interface ImageOptions extends Playback {
  /** The path of a PNG, JPEG or WebP file, or of a video. */
  file?: string;
  /** In place of `file`: a video, whatever its name ends in. */
  video?: string;
  width?: number;
  /** 4 by default, unless there is a `width`. */
  height?: number;
  /** Fits it to `width` and `height`. Where one is not given, the picture's own is taken. */
  fit?: "cover" | "contain";
}

const DEFAULT_HEIGHT = 4;

export const IMAGE: ContentKind<ImageOptions> = {
  type: "map",
  what: "an image",
  short: "file",
  description: "An image or a video, or {file, width, height, fit}: an unlit picture that faces +Z.",
  fields: {
    file: { type: "path", what: "an image", description: "A PNG, JPEG or WebP file, or a video." },
    video: VIDEO_FILE,
    ...PLAYBACK_FIELDS,
    width: { ...POSITIVE, description: "Its width. By default it keeps the file's proportions." },
    height: { ...POSITIVE, description: `Its height. Default: ${DEFAULT_HEIGHT}, or in proportion to width.` },
    fit: {
      type: "word",
      words: ["cover", "contain"],
      description: "Fits it in proportion to width and height, or to the picture where those are not given.",
    },
  },

  async build(options, site): Promise<void> {
    const { image, video } = await readPicture(options, site);
    const { size, shown } = fitted(video?.aspect ?? image.width / image.height, options, site.size);
    showImage(image, size, site, shown, video);
  },

  async readFiles(options, reader): Promise<void> {
    if (options.file ?? options.video) await readPicture(options, reader);
  },
};

function readPicture({ file, video, at, from, speed, repeat }: ImageOptions, reader: Reader): Promise<ImageTexture> {
  const [path, field] = [video ?? file, video ? "video" : "file"];
  const playback = { at, from, speed, repeat };
  return reader.blame(path ? field : [], async () => {
    if (!path) throw new InputError('"image" needs its "file", or a "video".');
    if (file && video) throw new InputError('An image has "file" or "video", not both.');
    if (video || isVideoPath(path)) return reader.video(field, path, playback);
    const stray = Object.entries(playback).find(([, value]) => value !== undefined);
    if (stray) throw new InputError(`This is a still image, so it has no "${stray[0]}".`);
    if (/\.svgz?$/i.test(path))
      throw new InputError('An SVG file is drawn by "extrude", which keeps it sharp at any size.');
    return { image: await reader.assets.image(path) };
  });
}

/** Gives its size, and the share of the file's width and height that shows. What passes the picture's edge is not cut off. */
function fitted(
  aspect: number,
  { width, height, fit }: ImageOptions,
  picture: Settings["size"],
): { size: Vec2; shown?: Vec2 } {
  if (!fit) {
    const tall = height ?? (width ? width / aspect : DEFAULT_HEIGHT);
    return { size: [width ?? tall * aspect, tall] };
  }
  const [across, up] = overlaySize(picture);
  const tall = (fit === "cover" ? Math.max : Math.min)(height ?? up, (width ?? across) / aspect);
  const size: Vec2 = [Math.min(tall * aspect, width ?? Infinity), Math.min(tall, height ?? Infinity)];
  return { size, shown: [size[0] / (tall * aspect), size[1] / tall] };
}

const meshes = new MeshCache();
/** Copies of an image share one texture, and so one set of sum tables. */
const textures = new WeakMap<Image, ImageTexture>();

/** Makes a node an unlit rectangle that shows the middle of an image. */
export function showImage(
  image: Image,
  size: Vec2,
  { manager, node }: Pick<Site, "manager" | "node">,
  shown: Vec2 = [1, 1],
  video?: Video,
): void {
  const material = `image:${node}`;
  const texture: ImageTexture = textures.get(image) ?? { image, ...(video && { video }), wrap: ["clamp", "clamp"] };
  textures.set(image, texture);
  if (manager.materials().includes(material)) manager.setMaterial(material, { texture });
  else manager.addMaterial(material, { color: [1, 1, 1], unlit: true, texture });
  const mesh = meshes.get(`${size} ${shown}`, () => rectangle(size, shown));
  manager.set(node, { geometry: { type: "mesh", mesh, materials: [material], keepsMaterials: true } });
}

function rectangle([width, height]: Vec2, shown: Vec2): Mesh {
  const corners = [
    [-0.5, -0.5],
    [0.5, -0.5],
    [0.5, 0.5],
    [-0.5, 0.5],
  ];
  return {
    positions: new Float32Array(corners.flatMap(([x, y]) => [x * width, y * height, 0])),
    uvs: new Float32Array(corners.flatMap(([x, y]) => [0.5 + x * shown[0], 0.5 - y * shown[1]])),
    indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
  };
}
