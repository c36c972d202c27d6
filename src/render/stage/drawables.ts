// What shading knows of each instance.

import type { InstanceSet } from "../../accel/instances.js";
import { NODE_FIELDS } from "../../anim/node-fields.js";
import type { Address } from "../../base/address.js";
import { isClosed } from "../../scene/closed-mesh.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import type { Lighting } from "./lighting.js";
import type { Materials } from "./materials.js";
import type { Copies } from "./particle-copies.js";
import type { DescribedInstance, SceneDescription } from "./scene-description.js";
import { isAlwaysOpaque, mayTransmit, uvSetOf } from "./scene-material.js";
import { tangentWeights } from "./tangents.js";

interface Parts {
  arena: RenderArena;
  description: SceneDescription;
  instanceSet: InstanceSet;
  materials: Materials;
  lighting: Lighting;
}

export function uploadDrawables(parts: Parts): Address<kernel.Records<kernel.Drawable>> {
  const { arena, instanceSet } = parts;
  const { described: instances } = parts.description;
  const drawables = arena.exports.newDrawables(arena.address, instances.length + 1 + parts.description.copyCount);
  for (const instance of instances) setDrawable(parts, drawables, instance);
  for (const copies of parts.description.copies) setCopies(parts, drawables, copies);
  const owners = arena.allocateAddresses<kernel.StillPiece>(instanceSet.mergedTriangles);
  for (const { stillPiece, firstMerged } of instanceSet.all) {
    if (firstMerged !== undefined)
      arena.exports.setMergedOwner(drawables, instances.length, owners, stillPiece, firstMerged);
  }
  return drawables;
}

function setCopies(parts: Parts, drawables: Address<kernel.Records<kernel.Drawable>>, copies: Copies): void {
  const { original, first, count, materials } = copies;
  const { exports } = parts.arena;
  const firstLight = parts.lighting.lightOf(first);
  for (let copy = 0; copy < count; copy++) {
    const number = first + copy;
    if (copy < materials.length) setDrawable(parts, drawables, { ...original, number, materials: materials[copy] });
    exports.copyDrawable(drawables, number, first + (copy % materials.length), firstLight < 0 ? -1 : firstLight + copy);
  }
}

function setDrawable(
  parts: Parts,
  drawables: Address<kernel.Records<kernel.Drawable>>,
  { instance, number, materials, fade }: DescribedInstance,
): void {
  const { arena, instanceSet, lighting } = parts;
  const { geometry, shadow } = instance;
  const mesh = geometry.type === "mesh" ? geometry.mesh : undefined;
  const bumpy = materials.find(({ maps }) => maps.normalTexture ?? maps.clearcoatNormalTexture)?.maps;
  const normalMap = bumpy?.normalTexture ?? bumpy?.clearcoatNormalTexture;
  arena.exports.setDrawable(
    drawables,
    number,
    parts.materials.listOf(materials),
    lighting.lightOf(number),
    instanceSet.share(instance.materials.length > 1 ? mesh?.materialSlots : undefined),
    instanceSet.share(mesh?.normals),
    instanceSet.share(mesh?.uvs),
    instanceSet.share(instance.hasMaterialOverride ? undefined : mesh?.colors),
    instanceSet.share(mesh?.secondUvs),
    instanceSet.share(mesh && normalMap && tangentWeights(mesh, uvSetOf(normalMap))),
  );

  if (instance.sections) {
    const named = materials.slice(instance.materials.length);
    const caps = instance.sections.map(({ cap }) => named.find(({ name }) => name === cap));
    const addresses = caps.map(
      (material): Address<kernel.Material> => (material ? parts.materials.addressOf(material) : 0),
    );
    arena.exports.setCapMaterials(drawables, number, arena.copyAddresses(addresses));
  }

  const isOpaque = shadow === "cast" && fade === 0 && materials.every((material) => isAlwaysOpaque(instance, material));
  const isSolid = materials.some(mayTransmit) && (!mesh || isClosed(mesh));
  arena.exports.setVisibility(drawables, number, NODE_FIELDS.shadow.words.indexOf(shadow), fade, isOpaque, isSolid);
}
