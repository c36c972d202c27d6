// What shading knows of each instance. Drawables are numbered as their instances are.

import { StillPiece } from "../../../accel/kernel/instance";
import { Hit } from "../../../accel/kernel/ray";
import { Arena } from "../../../base/kernel/arena";
import { exists, newRecords, Points, Records, Values } from "../../../base/kernel/arrays";
import { Material } from "./material";

// What an instance does about shadows, in the order of the node's `shadow` words.
export const CASTS_SHADOWS = 0;
export const CATCHES_SHADOWS = 2;

@unmanaged
export class Drawable {
  materials: Values<Material>;
  firstMaterial: Material;
  /** For each triangle, which of `materials` it has. Like the attributes below, it may be absent. */
  materialSlots: Values<u16>;
  normals: Points;
  uvs: Values<f32>;
  colors: Values<v128>;
  secondUvs: Values<f32>;
  /** Three for each triangle, as stage/tangents.ts gives them. */
  tangents: Values<v128>;
  shadow: i32;
  /** The nearest fade at or above its node, counted from 1, or else 0. */
  fade: i32;
  /** Whether it stops every shadow ray, at all times. */
  isOpaque: bool;
  /** Whether a ray that enters it is sure to leave it. */
  isClosed: bool;
  /** Its place among the lights if it ever emits, or else -1. */
  light: i32;
  /** Only in the mesh into which still meshes were merged: where each triangle came from. */
  owners: Values<StillPiece>;
  /** Where this one's triangles start in that mesh. */
  firstMerged: i32;

  materialOf(primitive: i32): Material {
    return exists(this.materialSlots) ? this.materials.get(this.materialSlots.get(primitive)) : this.firstMaterial;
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

/** The drawable that a hit is on, looking through the merged mesh. */
export function drawableOf(drawables: Records<Drawable>, hit: Hit): Drawable {
  const drawable = drawables.at(hit.piece.number);
  return exists(drawable.owners) ? drawables.at(drawable.owners.get(hit.primitive).instance.number) : drawable;
}

/** Records that `owner`'s triangles are those from `first` on in the merged mesh, whose number is `merged`. */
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
