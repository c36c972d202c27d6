// Emitters: instances with emissive materials, as lights.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { Address } from "../../base/address.js";
import type { Shutter } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import { boxCenter, boxOfPoints, boxRadius, transformBox } from "../../math/box.js";
import type { Affine, Box } from "../../math/types.js";
import { cross, length } from "../../math/vector.js";
import type { Mesh } from "../../scene/geometry.js";
import { areaNormal, surfaceAreas, triangleCorners } from "../../scene/surface-area.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import type { LightBounds } from "./light-tree.js";
import type { FrameMaterials, StagedMaterial } from "./materials.js";

export interface Emitter {
  instance: SceneInstance;
  /** Its instance's number. */
  number: number;
  materials: readonly StagedMaterial[];
  /** For each material, the area that has it. Like the box, it is in the instance's own space. */
  areas: number[];
  /** Around the part that emits. */
  box: Box;
  /** Of a mesh: the cdf over its triangles. */
  triangleCdf: Address<kernel.Values<"f32">>;
}

export function newEmitter(
  arena: RenderArena,
  instance: SceneInstance,
  number: number,
  materials: readonly StagedMaterial[],
): Emitter {
  const { geometry } = instance;
  if (geometry.type === "mesh")
    return { instance, number, materials, ...weighTriangles(arena, geometry.mesh, materials) };
  return { instance, number, materials, areas: surfaceAreas(geometry, 1), box: instance.box, triangleCdf: 0 };
}

function weighTriangles(
  arena: RenderArena,
  mesh: Mesh,
  materials: readonly StagedMaterial[],
): Pick<Emitter, "areas" | "box" | "triangleCdf"> {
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
  return { areas, box: boxOfPoints(emitting), triangleCdf: arena.copy(cdf) };
}

/** A surface gives, on the mean over all directions, a quarter of its radiance times the area of all its sides. */
export function emitterBounds(
  manager: AnimationManager,
  emitter: Emitter,
  frameMaterials: FrameMaterials,
  { open, close }: Shutter,
): LightBounds {
  const { instance, materials, areas } = emitter;
  const middle = (open + close) / 2;
  const power = materials.reduce(
    (sum, material, slot) => sum + (frameMaterials.emissionOf(material) * areas[slot]) / 4,
    0,
  );
  const worldFromObject = instance.worldFromObject ?? manager.worldAffine(instance.node, middle);
  const box = instance.deforms
    ? boxOfPoints(manager.vertices(instance.node, middle).positions)
    : transformBox(worldFromObject, emitter.box);
  const growth = instance.deforms
    ? (boxRadius(box) / boxRadius(instance.box)) ** 2
    : areaGrowth(worldFromObject, instance);
  return { center: boxCenter(box), radius: boxRadius(box), power: power * growth };
}

function areaGrowth(matrix: Affine, { geometry }: SceneInstance): number {
  const across = (a: number, b: number): number => length(cross(column(matrix, a), column(matrix, b)));
  return geometry.type === "plane" ? across(0, 2) : (across(0, 1) + across(1, 2) + across(0, 2)) / 3;
}
