import { InputError } from "../../base/errors.js";
import type { Vec2 } from "../../math/types.js";
import { MeshCache } from "../../meshes/mesh-cache.js";
import { POSITIVE } from "../../scene/field.js";
import type { Mesh } from "../../scene/geometry.js";
import type { Image, ImageTexture } from "../../scene/material.js";
import { overlaySize } from "../../scene/picture-frame.js";
import type { Settings } from "../../scene/settings.js";
import type { ContentKind, Site } from "../kind.js";

export interface ImageOptions {
  /** The path of a PNG, JPEG or WebP file. */
  file: string;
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
  needs: "file",
  description: "An image file, or {file, width, height, fit}: an unlit picture that faces +Z.",
  fields: {
    file: { type: "path", what: "an image", description: "A PNG, JPEG or WebP file." },
    width: { ...POSITIVE, description: "Its width. By default it keeps the file's proportions." },
    height: { ...POSITIVE, description: `Its height. Default: ${DEFAULT_HEIGHT}, or in proportion to width.` },
    fit: {
      type: "word",
      words: ["cover", "contain"],
      description: "Fits it in proportion to width and height, or to the picture where those are not given.",
    },
  },

  async build(options, site): Promise<void> {
    const image = await site.blame("file", () => readImage(options.file, site));
    const { size, shown } = fitted(image.width / image.height, options, site.size);
    showImage(image, size, site, shown);
  },

  async readFiles({ file }, reader): Promise<void> {
    if (file) await reader.blame([], () => readImage(file, reader));
  },
};

function readImage(file: string, { assets }: Pick<Site, "assets">): Promise<Image> {
  if (/\.svgz?$/i.test(file))
    throw new InputError('An SVG file is drawn by "extrude", which keeps it sharp at any size.');
  return assets.image(file);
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
): void {
  const material = `image:${node}`;
  const texture: ImageTexture = textures.get(image) ?? { image, wrap: ["clamp", "clamp"] };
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
