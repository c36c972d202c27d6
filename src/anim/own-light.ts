// Whether a scene lights itself, which decides if it is given lights.
import { column } from "../math/affine.js";
import { boxRadius } from "../math/box.js";
import { cross, length } from "../math/vector.js";
import { surfaceAreas } from "../scene/surface-area.js";
import { meanBrightness } from "../scene/texture-traits.js";
import type { AnimationManager } from "./manager.js";
import { particlePartOf } from "./particles.js";
import type { NodeId } from "./types.js";

/** Emitters that give less irradiance than this at the scene's edge are ornaments. The default key light gives 2.3. */
const FAINT_IRRADIANCE = 0.1;
/** What is no brighter than white is mostly a label or a screen, so it counts for this much. */
const DIM_WEIGHT = 0.2;

export function hasOwnLight(manager: AnimationManager): boolean {
  if (manager.lights().length > 0) return true;
  const radiances = new Map(manager.materials().map((name) => [name, peakRadiance(manager, name)]));
  if (![...radiances.values()].some((radiance) => radiance > 0)) return false;
  const nodes = manager.nodes();
  // Floors and walls say little of how far the light has to go.
  const solids = nodes.filter((node) => manager.geometry(node)?.type !== "plane");
  const end = manager.endTime() ?? 0;
  // An emitter may grow from nothing, or shrink to it.
  return [...new Set([0, end / 2, end])].some((time) => {
    const power = nodes.reduce((sum, node) => sum + powerOf(manager, node, time, radiances), 0);
    const box = manager.bounds(time, solids) ?? manager.bounds(time);
    return power > 0 && (!box || power >= FAINT_IRRADIANCE * boxRadius(box) ** 2);
  });
}

function peakRadiance(manager: AnimationManager, material: string): number {
  const peak = Math.max(...manager.peakEmission(material));
  const { emissionTexture } = manager.materialMaps(material);
  const mean = peak > 0 && emissionTexture ? peak * meanBrightness(emissionTexture) : peak;
  return peak > 1 ? mean : DIM_WEIGHT * mean;
}

/** The irradiance that it gives at distance 1, on the mean over all directions. */
function powerOf(manager: AnimationManager, node: NodeId, time: number, radiances: Map<string, number>): number {
  const geometry = manager.geometry(node);
  if (!geometry) return 0;
  const given = manager.materialOf(node);
  const names = given === undefined ? (geometry.type === "mesh" && geometry.materials) || [] : [given];
  if (!names.some((name) => radiances.get(name))) return 0;
  const matrix = manager.worldAffine(node, time);
  const growth = Math.max(
    ...[0, 1, 2].map((axis) => length(cross(column(matrix, axis), column(matrix, (axis + 1) % 3)))),
  );
  const areas = surfaceAreas(geometry, names.length);
  const copies = particlePartOf(manager, node)?.system.countDuring(time, time) ?? 1;
  return ((copies * growth) / 4) * names.reduce((sum, name, slot) => sum + (radiances.get(name) ?? 0) * areas[slot], 0);
}
