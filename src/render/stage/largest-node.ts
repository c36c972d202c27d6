import type { NodeId } from "../../anim/types.js";
import { formatCount, show } from "../../base/wording.js";
import type { FrameDescription } from "./frame-description.js";
import type { SceneDescription } from "./scene-description.js";

/** About what the kernel holds for each, with its share of a BVH or of the smaller levels. */
const BYTES = { triangle: 130, texel: 6, particle: 800 };

/** Says which node takes the most memory, for an error. A deforming mesh is held once for each of its pieces in `frames`. */
export function largestNodeOf(scene: SceneDescription, frames: readonly FrameDescription[] = []): string | undefined {
  const sizes = new Map<NodeId, { triangles: number; held: number; texels: number }>();
  for (const { instance, mover, materials } of scene.described) {
    const { node, geometry, run, deforms } = instance;
    if (run && !deforms) continue; // The run's other instance counts for both.
    const triangles = geometry.type === "mesh" ? geometry.mesh.indices.length / 3 : 0;
    const pieces = frames.reduce((sum, { motions }) => sum + (motions[mover ?? -1]?.vertices?.length ?? 0), 0);
    const images = new Set(materials.flatMap(({ maps }) => Object.values(maps).flatMap((map) => map?.image ?? [])));
    const before = sizes.get(node) ?? { triangles: 0, held: 0 };
    sizes.set(node, {
      triangles: before.triangles + triangles,
      held: before.held + triangles * Math.max(pieces, 1),
      texels: [...images].reduce((sum, { width, height }) => sum + width * height, 0),
    });
  }
  let [most, blame]: [number, string?] = [0];
  for (const [node, { triangles, held, texels }] of sizes) {
    const bytes = BYTES.triangle * held + BYTES.texel * texels;
    if (bytes <= most) continue;
    const motion =
      held > triangles ? `, held ${formatCount(Math.round(held / triangles))} times over to blur their motion` : "";
    const cause =
      2 * BYTES.texel * texels > bytes
        ? `${formatCount(texels)} texels`
        : `${formatCount(triangles)} triangles${motion}`;
    [most, blame] = [bytes, `The largest node is ${show(scene.manager.path(node))}, with ${cause}.`];
  }
  for (const { original, count } of scene.copies) {
    if (BYTES.particle * count <= most) continue;
    most = BYTES.particle * count;
    blame = `The largest node is ${show(scene.manager.path(original.instance.node))}, with ${formatCount(count)} particles.`;
  }
  return blame;
}
