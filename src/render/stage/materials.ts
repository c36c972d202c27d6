// The materials that a list of instances uses: their maps for the whole clip, and their numbers for each shutter.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { Address } from "../../base/address.js";
import { holding, type Linear, type Shutter } from "../../base/timeline.js";
import { clamp } from "../../math/vector.js";
import { rowsWhere, withDefaults } from "../../scene/field.js";
import {
  DEFAULT_MATERIAL,
  MATERIAL_MAPS,
  type MaterialMaps,
  type MaterialValues,
  type Texture,
} from "../../scene/material.js";
import { isGlass, isPartlyClear, letsLightBy, peakEmission } from "../../scene/material-traits.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { type TextureEncoding, TextureUploader } from "../textures.js";
import { uploadBlends } from "./blends.js";
import type { LightOverride } from "./light-override.js";
import { materialRecord } from "./material-record.js";

export interface StagedMaterial {
  name: string | undefined;
  address: Address<kernel.Material>;
  maps: MaterialMaps;
  /** Its brightest emission at any time, with its map's mean. */
  peakEmission: number;
  /** Its numbers, if they never change. */
  still?: { values: MaterialValues; materialParams: Address<kernel.Timeline<kernel.Blend>> };
}

export interface FrameMaterials {
  /** A timeline for each material. */
  address: Address<kernel.Values<kernel.Timeline<kernel.Blend>>>;
  hasClearSurfaces: boolean;
  /** The brightest that a material is in this shutter. */
  emissionOf(material: StagedMaterial): number;
}

const MAP_NAMES = Object.keys(rowsWhere(MATERIAL_MAPS, ({ type }) => type === "texture"));
const COLOR_MAPS = ["texture", "emissionTexture", "specularColorTexture", "sheenTexture"];
const ALWAYS: Shutter = { open: 0, close: 0 };

export class Materials {
  private readonly byName = new Map<string | undefined, StagedMaterial>();
  private readonly textures: TextureUploader;
  private readonly hasClearMaps: boolean;

  constructor(
    private readonly arena: RenderArena,
    private readonly manager: AnimationManager,
    instances: readonly SceneInstance[],
  ) {
    this.textures = new TextureUploader(arena);
    for (const name of new Set(instances.flatMap((instance) => instance.materials)))
      this.byName.set(name, this.add(name));
    this.hasClearMaps = instances.some((instance) =>
      this.of(instance).some(({ maps }) => isPartlyClear(maps, () => hasVertexAlpha(instance))),
    );
  }

  of(instance: SceneInstance): StagedMaterial[] {
    return instance.materials.flatMap((name) => this.byName.get(name) ?? []);
  }

  get hasUnlit(): boolean {
    return [...this.byName.values()].some(({ maps }) => maps.unlit);
  }

  /** In the order of their numbers. */
  names(): (string | undefined)[] {
    return [...this.byName.keys()];
  }

  during(shutter: Shutter, arena: RenderArena, lightOverride?: LightOverride): FrameMaterials {
    const timelines: Address<kernel.Timeline<kernel.Blend>>[] = [];
    const emissions = new Map<StagedMaterial, number>();
    let hasClearSurfaces = this.hasClearMaps;
    for (const material of this.byName.values()) {
      const { name = "", still } = material;
      const own = still
        ? holding(still.values, shutter)
        : this.manager.materialPieces(name, shutter.open, shutter.close);
      const pieces = lightOverride && material.peakEmission > 0 ? lightOverride.emission(name, own) : own;
      timelines.push(still && pieces === own ? still.materialParams : uploadParams(arena, pieces, shutter));
      hasClearSurfaces ||= pieces.some(({ start, end }) => letsLightBy(start) || letsLightBy(end));
      if (material.peakEmission > 0)
        emissions.set(
          material,
          peakEmission(
            pieces.flatMap(({ start, end }) => [start, end]),
            material.maps,
          ),
        );
    }
    return {
      address: arena.copyAddresses(timelines),
      hasClearSurfaces,
      emissionOf: (material) => emissions.get(material) ?? 0,
    };
  }

  private add(name: string | undefined): StagedMaterial {
    const { manager, arena } = this;
    const maps = name === undefined ? {} : manager.materialMaps(name);
    const address = this.upload(maps);
    if (name !== undefined && !manager.isMaterialStill(name)) {
      return { name, address, maps, peakEmission: peakEmission([{ emission: manager.peakEmission(name) }], maps) };
    }
    const values = name === undefined ? DEFAULT_MATERIAL : manager.materialAt(name, 0);
    const materialParams = uploadParams(arena, holding(values, ALWAYS), ALWAYS);
    return { name, address, maps, peakEmission: peakEmission([values], maps), still: { values, materialParams } };
  }

  private upload(given: MaterialMaps): Address<kernel.Material> {
    const { exports, address: arena } = this.arena;
    const maps = withDefaults<Required<MaterialMaps>>(MATERIAL_MAPS, given);
    const mode = { opaque: exports.ALPHA_OPAQUE, mask: exports.ALPHA_MASK, blend: exports.ALPHA_BLEND }[maps.alphaMode];
    const material = exports.newMaterial(
      arena,
      this.byName.size,
      mode.value,
      maps.alphaCutoff,
      maps.unlit,
      maps.singleSided,
      maps.thin,
    );
    for (const [number, name] of MAP_NAMES.entries()) {
      const texture: Texture | undefined = Reflect.get(given, name);
      if (!texture) continue;
      exports.setMap(arena, material, number, this.textures.upload(texture, encodingOf(name, given)), uvSetOf(texture));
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

export const uvSetOf = (texture: Texture): number => ("image" in texture && texture.uvSet === 1 ? 1 : 0);

function encodingOf(map: string, { alphaMode }: MaterialMaps): TextureEncoding {
  if (map === "texture" && alphaMode !== "opaque") return "srgb-alpha";
  return COLOR_MAPS.includes(map) ? "srgb" : "linear";
}

/** Whether it is, or may at some time be, glass. */
export const mayTransmit = ({ still }: StagedMaterial): boolean => !still || isGlass(still.values);

export function isAlwaysOpaque(instance: SceneInstance, { still, maps }: StagedMaterial): boolean {
  return !!still && !letsLightBy(still.values) && !isPartlyClear(maps, () => hasVertexAlpha(instance));
}

function uploadParams(
  arena: RenderArena,
  pieces: readonly Linear<MaterialValues>[],
  shutter: Shutter,
): Address<kernel.Timeline<kernel.Blend>> {
  return uploadBlends(arena, pieces, shutter, (values) => arena.copy(materialRecord(values)));
}

function hasVertexAlpha({ geometry }: SceneInstance): boolean {
  return geometry.type === "mesh" && !!geometry.mesh.colors?.some((value, i) => i % 4 === 3 && value < 1);
}
