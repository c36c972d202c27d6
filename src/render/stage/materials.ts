// A scene's materials in the kernel: their maps for the whole clip, and their numbers for each shutter.

import type { Address } from "../../base/address.js";
import { holding, type Linear } from "../../base/timeline.js";
import { clamp } from "../../math/vector.js";
import { rowsWhere, withDefaults } from "../../scene/field.js";
import {
  type CheckerTexture,
  type ImageTexture,
  MATERIAL_MAPS,
  type MaterialMaps,
  type MaterialValues,
  type Texture,
} from "../../scene/material.js";
import { peakEmission } from "../../scene/material-traits.js";
import type { Video, VideoFrame } from "../../scene/video.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { type TextureEncoding, TextureUploader } from "../textures.js";
import { uploadBlends } from "./blends.js";
import type { LightOverride } from "./light-override.js";
import { materialRecord } from "./material-record.js";
import { type SceneMaterial, uvSetOf } from "./scene-material.js";
import { WHOLE_SHUTTER } from "./shutter-time.js";

type Params = Address<kernel.Timeline<kernel.Blend>>;

export interface FrameMaterials {
  /** A timeline for each material. */
  address: Address<kernel.Values<kernel.Timeline<kernel.Blend>>>;
  /** The brightest that a material is in this shutter. */
  emissionOf(material: SceneMaterial): number;
}

const MAP_NAMES = Object.keys(rowsWhere(MATERIAL_MAPS, ({ type }) => type === "texture"));
const COLOR_MAPS = ["texture", "emissionTexture", "specularColorTexture", "sheenTexture"];
const BLACK: CheckerTexture = {
  checker: [
    [0, 0, 0],
    [0, 0, 0],
  ],
};

export class Materials {
  private readonly textures: TextureUploader;
  private readonly videoMaps: { video: Video; texture: ImageTexture; encoding: TextureEncoding }[] = [];
  /** By their numbers. Only a material whose numbers never change has `params`. */
  private readonly staged: { address: Address<kernel.Material>; params?: Params }[];
  private readonly lists = new Map<number | string, Address<kernel.Values<kernel.Material>>>();

  constructor(
    private readonly arena: RenderArena,
    private readonly materials: readonly SceneMaterial[],
  ) {
    this.textures = new TextureUploader(arena);
    this.staged = materials.map((material) => ({
      address: this.upload(material),
      params: material.still && uploadParams(arena, tinted(holding(material.still, WHOLE_SHUTTER), material)),
    }));
  }

  /** Instances that have the same materials share their list. */
  listOf(materials: readonly SceneMaterial[]): Address<kernel.Values<kernel.Material>> {
    const key = materials.length === 1 ? materials[0].number : materials.map(({ number }) => number).join();
    if (!this.lists.has(key))
      this.lists.set(key, this.arena.copyAddresses(materials.map((each) => this.addressOf(each))));
    return this.lists.get(key) ?? 0;
  }

  addressOf({ number }: SceneMaterial): Address<kernel.Material> {
    return this.staged[number].address;
  }

  /** `values` has each material's numbers through one shutter. */
  during(
    values: readonly Linear<MaterialValues>[][],
    arena: RenderArena,
    lightOverride?: LightOverride,
  ): FrameMaterials {
    const emissions = new Map<SceneMaterial, number>();
    const timelines = this.materials.map((material) => {
      const { name = "", number, maps } = material;
      const own = values[number];
      const pieces = lightOverride && material.peakEmission > 0 ? lightOverride.emission(name, own) : own;
      const shown = tinted(pieces, material);
      if (material.peakEmission > 0) {
        const ends = shown.flatMap(({ start, end }) => [start, end]);
        emissions.set(material, peakEmission(ends, maps));
      }
      return (pieces === own && this.staged[number].params) || uploadParams(arena, shown);
    });
    return { address: arena.copyAddresses(timelines), emissionOf: (material) => emissions.get(material) ?? 0 };
  }

  /** The kernel's `videoFrames`. No ray meets a video that is not among `frames`, so it is left black. */
  uploadVideos(frames: readonly VideoFrame[], arena: RenderArena): Address<kernel.Values<kernel.Texture>> {
    const uploader = new TextureUploader(arena, true);
    const images = new Map(frames.map(({ video, frame }) => [video, video.image(frame)]));
    const textures = this.videoMaps.map(({ video, texture, encoding }) => {
      const image = images.get(video);
      return uploader.upload(image ? { ...texture, image } : BLACK, encoding);
    });
    return arena.copyAddresses(textures);
  }

  private uploadMap(texture: ImageTexture | CheckerTexture, encoding: TextureEncoding): Address<kernel.Texture> {
    if (!("image" in texture && texture.video)) return this.textures.upload(texture, encoding);
    const { video } = texture;
    this.videoMaps.push({ video, texture, encoding: encoding === "srgb-alpha" && !video.hasAlpha ? "srgb" : encoding });
    return this.arena.exports.newVideoTexture(this.arena.address, this.videoMaps.length - 1);
  }

  private upload({ number: materialNumber, maps: given }: SceneMaterial): Address<kernel.Material> {
    const { exports, address: arena } = this.arena;
    const maps = withDefaults<Required<MaterialMaps>>(MATERIAL_MAPS, given);
    const mode = { opaque: exports.ALPHA_OPAQUE, mask: exports.ALPHA_MASK, blend: exports.ALPHA_BLEND }[maps.alphaMode];
    const material = exports.newMaterial(
      arena,
      materialNumber,
      mode.value,
      maps.alphaCutoff,
      maps.unlit,
      maps.singleSided,
      maps.thin,
    );
    for (const [number, name] of MAP_NAMES.entries()) {
      const texture: Texture | undefined = Reflect.get(given, name);
      if (!texture) continue;
      if ("pattern" in texture && texture.pattern)
        exports.setPatternMap(arena, material, number, this.textures.uploadPattern(texture.pattern));
      else exports.setMap(arena, material, number, this.uploadMap(texture, encodingOf(name, given)), uvSetOf(texture));
    }
    exports.setMapScales(material, maps.normalScale, maps.clearcoatNormalScale, maps.minIridescenceThickness);
    if (given.attenuation) {
      const { color, distance = 1 } = given.attenuation;
      const [red, green, blue] = color.map((share) => -Math.log(clamp(share, 1e-9, 1)) / distance);
      exports.setAbsorption(material, red, green, blue);
    }
    return material;
  }
}

function encodingOf(map: string, { alphaMode }: MaterialMaps): TextureEncoding {
  if (map === "texture" && alphaMode !== "opaque") return "srgb-alpha";
  return COLOR_MAPS.includes(map) ? "srgb" : "linear";
}

function tinted(pieces: readonly Linear<MaterialValues>[], { tint }: SceneMaterial): readonly Linear<MaterialValues>[] {
  if (!tint) return pieces;
  const change = ({ emission: [red, green, blue], ...values }: MaterialValues): MaterialValues => ({
    ...values,
    color: tint,
    emission: [red * tint[0], green * tint[1], blue * tint[2]],
  });
  return pieces.map((piece) => {
    const start = change(piece.start);
    return { ...piece, start, end: piece.end === piece.start ? start : change(piece.end) };
  });
}

function uploadParams(arena: RenderArena, pieces: readonly Linear<MaterialValues>[]): Params {
  return uploadBlends(arena, pieces, (values) => arena.copy(materialRecord(values)));
}
