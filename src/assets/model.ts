import type { FieldChannel, MaterialSpec, NodeSpec } from "../anim/types.js";
import { LIMITS } from "../base/limits.js";
import type { Affine } from "../math/types.js";
import type { Mesh } from "../scene/geometry.js";
import { isOtherFormat } from "./other-formats.js";

/** Single-precision geometry overflows when coordinates past this are multiplied together. */
export const MAX_COORDINATE = 1e12;

/** A mesh's slots are sixteen-bit numbers. */
export const MAX_MATERIAL_SLOTS = 65_536;

/** Sparse and compressed data let a small file stand for any amount. This is ample for the most triangles allowed. */
export const MOST_NUMBERS = 20 * LIMITS.triangles;

/** A model file as plain data, which may be placed any number of times. Its parts refer to each other by index. */
export interface Model {
  file: string;
  /** A parent comes before its children. */
  nodes: readonly ModelNode[];
  materials: readonly ModelMaterial[];
  clips: readonly ModelClip[];
  /** The joints of a skeleton that has no skin. */
  joints?: readonly number[];
  /** Whether it is motion capture, whose joints have no axes of their own. */
  isMocap?: boolean;
  /** The names of its other sets of materials. */
  variants?: readonly string[];
}

export interface ModelNode {
  /** Unique in the model, and free of `/`. */
  name: string;
  parent?: number;
  fields: Pick<
    NodeSpec,
    "translate" | "rotate" | "scale" | "transform" | "camera" | "light" | "weights" | "visible" | "geometry"
  >;
  content?: ModelMesh;
}

export interface ModelMesh {
  mesh: Mesh;
  /** One for each of the mesh's slots. */
  materials?: readonly number[];
  /** The same for each variant that changes any, by its index. */
  variants?: ReadonlyMap<number, readonly number[]>;
  skin?: { joints: readonly number[]; jointFromMesh: readonly Affine[] };
}

export interface ModelMaterial {
  name: string;
  spec: MaterialSpec;
}

export interface ModelClip {
  name: string;
  channels: readonly ModelChannel[];
}

export interface ModelChannel extends Omit<FieldChannel, "node" | "material"> {
  node: number;
  material?: number;
}

/** Also for a format that is not read, so that it is refused as a model and not as a script. */
export function isModelPath(path: string): boolean {
  return /\.(obj|gltf|glb|fbx|stl|ply|bvh)$/i.test(path) || isOtherFormat(path);
}
