// What holds of a material through a whole clip.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import {
  type Color,
  DEFAULT_MATERIAL,
  type MaterialMaps,
  type MaterialValues,
  type Texture,
} from "../../scene/material.js";
import { isGlass, isPartlyClear, letsLightBy, peakEmission } from "../../scene/material-traits.js";

export interface SceneMaterial {
  /** The default material has no name. */
  name: string | undefined;
  /** Its place among the scene's materials. */
  number: number;
  maps: MaterialMaps;
  /** Its brightest emission at any time, with its map's mean. */
  peakEmission: number;
  /** Its numbers, if they never change. */
  still?: MaterialValues;
  /** For some particles: it replaces the colour in its numbers, and multiplies their emission, as they are staged. */
  tint?: Color;
}

export function describeMaterial(manager: AnimationManager, name: string | undefined, number: number): SceneMaterial {
  const maps = name === undefined ? {} : manager.materialMaps(name);
  if (name !== undefined && !manager.isMaterialStill(name)) {
    return { name, number, maps, peakEmission: peakEmission([{ emission: manager.peakEmission(name) }], maps) };
  }
  const still = name === undefined ? DEFAULT_MATERIAL : manager.materialAt(name, 0);
  return { name, number, maps, peakEmission: peakEmission([still], maps), still };
}

export const uvSetOf = (texture: Texture): number => ("image" in texture && texture.uvSet === 1 ? 1 : 0);

/** Whether it is, or may at some time be, glass. */
export const mayTransmit = ({ still }: SceneMaterial): boolean => !still || isGlass(still);

/** Whether its texture or the instance's vertex colours let light by somewhere. */
export function hasClearMap(instance: SceneInstance, { maps }: SceneMaterial): boolean {
  return isPartlyClear(maps, () => hasVertexAlpha(instance));
}

export function isAlwaysOpaque(instance: SceneInstance, material: SceneMaterial): boolean {
  return !!material.still && !letsLightBy(material.still) && !hasClearMap(instance, material);
}

function hasVertexAlpha({ geometry }: SceneInstance): boolean {
  return geometry.type === "mesh" && !!geometry.mesh.colors?.some((value, i) => i % 4 === 3 && value < 1);
}
