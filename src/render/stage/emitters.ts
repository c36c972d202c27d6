// Emitters: instances with emissive materials, as lights.

import { type SceneInstance, worldOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { pointsOf } from "../../anim/runs.js";
import type { Shutter } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import { boxCenter, boxOfPoints, boxRadius, transformBox } from "../../math/box.js";
import type { Affine, Box } from "../../math/types.js";
import { cross, length } from "../../math/vector.js";
import type { Mesh } from "../../scene/geometry.js";
import { areaNormal, surfaceAreas, triangleCorners } from "../../scene/surface-area.js";
import type { LightBounds } from "./light-tree.js";
import type { SceneMaterial } from "./scene-material.js";

export interface Emitter {
  /** For each material, the area that has it. Like the box, it is in the instance's own space. */
  areas: number[];
  /** The box around the part that emits. */
  box: Box;
  /** The cdf over a mesh's triangles. */
  triangleCdf?: Float32Array;
}

/** Where an emitter is half-way through a shutter, and by how much its area has grown there. */
export interface EmitterPlace extends Omit<LightBounds, "power"> {
  growth: number;
}

/** Gives nothing for an instance that never emits. */
export function emitterOf({ geometry, box }: SceneInstance, materials: readonly SceneMaterial[]): Emitter | undefined {
  if (!materials.some(({ peakEmission }) => peakEmission > 0)) return undefined;
  return geometry.type === "mesh"
    ? weighTriangles(geometry.mesh, materials)
    : { areas: surfaceAreas(geometry, 1), box };
}

function weighTriangles(mesh: Mesh, materials: readonly SceneMaterial[]): Emitter {
  const { indices, materialSlots } = mesh;
  const count = indices.length / 3;
  const areas = materials.map(() => 0);
  const sums = new Float64Array(count + 1);
  const emitting: number[] = [];
  for (let triangle = 0; triangle < count; triangle++) {
    const slot = materials.length > 1 ? (materialSlots?.[triangle] ?? 0) : 0;
    sums[triangle + 1] = sums[triangle];
    if (!(materials[slot].peakEmission > 0)) continue;
    const corners = triangleCorners(mesh, triangle);
    const area = length(areaNormal(corners));
    areas[slot] += 2 * area;
    sums[triangle + 1] += area * materials[slot].peakEmission;
    emitting.push(...corners.flat());
  }
  const cdf = Float32Array.from(sums, (sum) => (sum > 0 ? sum / sums[count] : 0));
  return { areas, box: boxOfPoints(emitting), triangleCdf: cdf };
}

/** A surface gives, on the mean over all directions, a quarter of its radiance times the area of all its sides. */
export function emitterBounds(
  { areas }: Emitter,
  { center, radius, growth }: EmitterPlace,
  emissions: readonly number[],
): LightBounds {
  const power = areas.reduce((sum, area, slot) => sum + (emissions[slot] * area) / 4, 0);
  return { center, radius, power: power * growth };
}

export function emitterPlace(
  manager: AnimationManager,
  instance: SceneInstance,
  emitter: Emitter,
  { open, close }: Shutter,
): EmitterPlace {
  const middle = (open + close) / 2;
  if (!instance.deforms)
    return rigidEmitterPlace(instance, emitter, instance.worldFromObject ?? worldOf(manager, instance.node, middle));
  const box = boxOfPoints(pointsOf(manager, instance, middle).positions);
  return { center: boxCenter(box), radius: boxRadius(box), growth: (boxRadius(box) / boxRadius(instance.box)) ** 2 };
}

export function rigidEmitterPlace(instance: SceneInstance, emitter: Emitter, worldFromObject: Affine): EmitterPlace {
  const box = transformBox(worldFromObject, emitter.box);
  return { center: boxCenter(box), radius: boxRadius(box), growth: areaGrowth(worldFromObject, instance) };
}

function areaGrowth(matrix: Affine, { geometry }: SceneInstance): number {
  const across = (a: number, b: number): number => length(cross(column(matrix, a), column(matrix, b)));
  return geometry.type === "plane" ? across(0, 2) : (across(0, 1) + across(1, 2) + across(0, 2)) / 3;
}
