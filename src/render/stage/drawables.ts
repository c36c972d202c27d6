// What shading knows of each instance.

import type { InstanceSet } from "../../accel/instances.js";
import type { SceneInstance } from "../../anim/instances.js";
import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { Address } from "../../base/address.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { isClosed } from "./closed-mesh.js";
import type { Fades } from "./fades.js";
import type { Lighting } from "./lighting.js";
import { isAlwaysOpaque, type Materials, mayTransmit, uvSetOf } from "./materials.js";
import { tangentWeights } from "./tangents.js";

interface Parts {
  arena: RenderArena;
  instances: readonly SceneInstance[];
  instanceSet: InstanceSet;
  materials: Materials;
  lighting: Lighting;
  fades: Fades;
}

export function uploadDrawables(parts: Parts): Address<kernel.Records<kernel.Drawable>> {
  const { arena, instances, instanceSet } = parts;
  const drawables = arena.exports.newDrawables(arena.address, instances.length + 1);
  for (const [number, instance] of instances.entries()) describe(parts, drawables, instance, number);
  const owners = arena.allocateAddresses<kernel.StillPiece>(instanceSet.mergedTriangles);
  for (const { stillPiece, firstMerged } of instanceSet.all) {
    if (firstMerged !== undefined)
      arena.exports.setMergedOwner(drawables, instances.length, owners, stillPiece, firstMerged);
  }
  return drawables;
}

function describe(
  parts: Parts,
  drawables: Address<kernel.Records<kernel.Drawable>>,
  instance: SceneInstance,
  number: number,
): void {
  const { arena, instanceSet, lighting } = parts;
  const { geometry, shadow } = instance;
  const materials = parts.materials.of(instance);
  const mesh = geometry.type === "mesh" ? geometry.mesh : undefined;
  const [normalMap] = materials.flatMap(({ maps }) => maps.normalTexture ?? maps.clearcoatNormalTexture ?? []);
  arena.exports.setDrawable(
    drawables,
    number,
    arena.copyAddresses(materials.map(({ address }) => address)),
    lighting.lightOf(number),
    instanceSet.share(materials.length > 1 ? mesh?.materialSlots : undefined),
    instanceSet.share(mesh?.normals),
    instanceSet.share(mesh?.uvs),
    instanceSet.share(instance.hasMaterialOverride ? undefined : mesh?.colors),
    instanceSet.share(mesh?.secondUvs),
    instanceSet.share(mesh && normalMap && tangentWeights(mesh, uvSetOf(normalMap))),
  );

  const fade = parts.fades.of(instance.node);
  const isOpaque = shadow === "cast" && fade === 0 && materials.every((material) => isAlwaysOpaque(instance, material));
  const isSolid = materials.some(mayTransmit) && (!mesh || isClosed(mesh));
  arena.exports.setVisibility(drawables, number, NODE_FIELDS.shadow.words.indexOf(shadow), fade, isOpaque, isSolid);
}
