// A drawable holds the materials, vertex attributes and shadow settings of one instance (an object placed in the
// scene). It has the same index as its instance.

import { StillPiece } from "../../../accel/kernel/instance";
import { Hit } from "../../../accel/kernel/ray";
import { FIRST_CAP, levelOfCap } from "../../../accel/kernel/section";
import { Arena } from "../../../base/kernel/arena";
import { copyRecord, exists, newRecords, Points, Records, Values } from "../../../base/kernel/arrays";
import { Material } from "./material";

// These are values of `Drawable.shadow`. A surface that catches shadows is unseen but for the shadows that fall on it.
// Each value is an index into `NODE_FIELDS.shadow.words`, the words that a script may give for a node's `shadow`.
export const CASTS_SHADOWS = 0;
export const CATCHES_SHADOWS = 2;

@unmanaged
export class Drawable {
  materials: Values<Material>;
  firstMaterial: Material;
  /** This gives each triangle's index into `materials`. It may be absent, as may `normals`, the UVs and `colors`. */
  materialSlots: Values<u16>;
  /**
   * A section is a plane that cuts a solid open. This holds the material of the cut face for each section that cuts the
   * instance, starting with the nearest in the node tree. An absent entry means the solid's own material.
   */
  caps: Values<Material>;
  normals: Points;
  uvs: Values<f32>;
  colors: Values<v128>;
  secondUvs: Values<f32>;
  /**
   * This holds a tangent for each corner of each triangle. Lanes x, y and z are weights of two of the triangle's edges
   * and its normal, whose weighted sum is the tangent. Lane w is the bitangent's sign.
   */
  tangents: Values<v128>;
  shadow: i32;
  /**
   * This identifies the nearest scene node, the instance's own or an ancestor, whose `opacity` may fade the instance.
   * Such nodes are numbered from 1, and 0 means that there is none.
   */
  fade: i32;
  /** Whether the instance stops every shadow ray, at all times. */
  isOpaque: bool;
  /** Whether the instance may be glass and has no holes, so that a ray which enters it is sure to leave it. */
  isClosed: bool;
  /** This is the instance's index among the scene's lights if it ever emits, or else -1. */
  light: i32;
  /**
   * Meshes that do not move may be merged into one mesh. On that mesh's drawable, this gives the original instance of
   * each triangle. It is absent on every other drawable.
   */
  owners: Values<StillPiece>;
  /** If this instance was merged with other still meshes, its triangles start at this index in the merged mesh. */
  firstMerged: i32;

  materialOf(primitive: i32): Material {
    if (primitive >= FIRST_CAP)
      return this.hasCapMaterial(primitive) ? this.caps.get(levelOfCap(primitive)) : this.firstMaterial;
    return exists(this.materialSlots) ? this.materials.get(this.materialSlots.get(primitive)) : this.firstMaterial;
  }

  hasCapMaterial(primitive: i32): bool {
    return exists(this.caps.get(levelOfCap(primitive)));
  }

  /** Whether the camera sees only the material's own colour on this instance, whatever the light. */
  showsOnlyColor(material: Material): bool {
    return material.unlit && this.light < 0 && this.shadow !== CATCHES_SHADOWS;
  }
}

export function newDrawables(arena: Arena, count: i32): Records<Drawable> {
  return newRecords<Drawable>(arena, count);
}

export function setDrawable(
  drawables: Records<Drawable>,
  number: i32,
  materials: Values<Material>,
  light: i32,
  materialSlots: Values<u16>,
  normals: Points,
  uvs: Values<f32>,
  colors: Values<v128>,
  secondUvs: Values<f32>,
  tangents: Values<v128>,
): void {
  const drawable = drawables.at(number);
  drawable.materials = materials;
  drawable.firstMaterial = materials.get(0);
  drawable.light = light;
  drawable.materialSlots = materialSlots;
  drawable.normals = normals;
  drawable.uvs = uvs;
  drawable.colors = colors;
  drawable.secondUvs = secondUvs;
  drawable.tangents = tangents;
}

/** Makes drawable `number` a copy of drawable `original`, except that its index among the scene's lights is `light`. */
export function copyDrawable(drawables: Records<Drawable>, number: i32, original: i32, light: i32): void {
  copyRecord(drawables.at(number), drawables.at(original));
  drawables.at(number).light = light;
}

export function setVisibility(
  drawables: Records<Drawable>,
  number: i32,
  shadow: i32,
  fade: i32,
  isOpaque: bool,
  isClosed: bool,
): void {
  const drawable = drawables.at(number);
  drawable.shadow = shadow;
  drawable.fade = fade;
  drawable.isOpaque = isOpaque;
  drawable.isClosed = isClosed;
}

export function setCapMaterials(drawables: Records<Drawable>, number: i32, caps: Values<Material>): void {
  drawables.at(number).caps = caps;
}

/**
 * Returns the drawable that a hit is on. Meshes that do not move may be merged into one. For a hit on that merged mesh,
 * this returns the drawable of the instance that the triangle came from.
 */
export function drawableOf(drawables: Records<Drawable>, hit: Hit): Drawable {
  const drawable = drawables.at(hit.piece.number);
  return exists(drawable.owners) ? drawables.at(drawable.owners.get(hit.primitive).instance.number) : drawable;
}

/**
 * Meshes that do not move may be merged into one, whose drawable has the index `merged`. This records that the merged
 * mesh's triangles from index `first` on came from the instance `owner`.
 */
export function setMergedOwner(
  drawables: Records<Drawable>,
  merged: i32,
  owners: Values<StillPiece>,
  owner: StillPiece,
  first: i32,
): void {
  drawables.at(merged).owners = owners;
  drawables.at(owner.instance.number).firstMerged = first;
  for (let i = 0; i < owner.instance.mesh.triangleCount; i++) owners.set(first + i, owner);
}
