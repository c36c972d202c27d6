// The nodes that are drawn, as the renderer sees them.
import type { InstanceGeometry, InstanceSpec } from "../../accel/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { Geometry, NodeId, Shadow } from "../../anim/types.js";
import { boxRadius, transformBox } from "../../math/box.js";
import type { Box } from "../../math/types.js";
import { torusMesh } from "../../meshes/torus.js";
import { geometryBox } from "../../scene/shape-bounds.js";

export interface SceneInstance extends InstanceSpec {
  node: NodeId;
  /** In its own space, before any deformation. */
  box: Box;
  /** One name for each of its mesh's slots, or one for all. Undefined is the default material. */
  materials: readonly (string | undefined)[];
  /** Whether the script has replaced the materials that its model came with. */
  hasMaterialOverride: boolean;
  shadow: Shadow;
}

/** In the order of the nodes, which settles hits at equal distances. */
export function instancesOf(manager: AnimationManager): SceneInstance[] {
  const tori = new Map<string, InstanceGeometry>();
  function traceable(geometry: Geometry): InstanceGeometry {
    if (geometry.type !== "torus") return geometry;
    const size = `${geometry.radius} ${geometry.tube}`;
    const torus = tori.get(size) ?? { type: "mesh", mesh: torusMesh(geometry.radius, geometry.tube) };
    tori.set(size, torus);
    return torus;
  }

  const instances: SceneInstance[] = [];
  for (const node of manager.nodes()) {
    const geometry = manager.geometry(node);
    if (!geometry || (geometry.type === "mesh" && geometry.mesh.indices.length === 0)) continue;
    const isStill = manager.isStill(node);
    if (isStill && !manager.isVisible(node, 0)) continue;
    const given = manager.materialOf(node);
    const own = geometry.type === "mesh" && geometry.materials?.length ? geometry.materials : undefined;
    const instance: SceneInstance = {
      node,
      geometry: traceable(geometry),
      box: geometryBox(geometry),
      materials: given === undefined && own ? own : [given],
      hasMaterialOverride: given !== undefined && own !== undefined,
      shadow: manager.shadowOf(node),
    };
    if (manager.isDeforming(node)) instance.deforms = true;
    else if (isStill) instance.worldFromObject = manager.worldAffine(node, 0);
    instances.push(instance);
  }
  return instances;
}

/** About as near as a camera or an analytic light is likely to come to things: the size of a middling one. */
export function closeRange(manager: AnimationManager, instances: readonly SceneInstance[]): number {
  const radii = instances
    .map(({ node, box, worldFromObject }) =>
      boxRadius(transformBox(worldFromObject ?? manager.worldAffine(node, 0), box)),
    )
    .filter((radius) => radius > 0)
    .sort((a, b) => a - b);
  return radii.length === 0 ? 1 : Math.max(radii[(radii.length - 1) >> 1], radii[radii.length - 1] / 1000);
}
