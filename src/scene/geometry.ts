import type { Vec2, Vec3 } from "../math/types.js";

/** Centred on the origin, with its axis along Y. A capsule's `height` is the whole of it, caps included. */
export type Shape =
  | { type: "sphere"; radius: number }
  | { type: "box"; size: Vec3; round?: number }
  | { type: "plane"; size: Vec2 }
  | { type: "cylinder"; radius: number; height: number; round?: number }
  | { type: "cone" | "capsule"; radius: number; height: number }
  | { type: "torus"; radius: number; tube: number };

/** The manager turns these into meshes, as it does a shape that has `round`. */
export type ModeledShape =
  /** Points are [radius, y]. */
  | { type: "lathe"; profile: readonly Vec2[]; smooth?: boolean }
  | { type: "backdrop"; size?: Vec3; radius?: number }
  /** It moves if `point` has a third parameter, which is then given the node's time. */
  | {
      type: "surface";
      point(u: number, v: number, t: number): Vec3;
      u?: Vec2;
      v?: Vec2;
      steps?: number | Vec2;
      /** It gives linear RGB, which multiplies the material's colour. `point` is the one at time 0. */
      color?(u: number, v: number, point: Vec3): Vec3;
    };

/** Offsets from a mesh's own vertices, three numbers each. */
export interface MorphTarget {
  positions: Float32Array;
  normals?: Float32Array;
}

/** Triangles, counter-clockwise from the front. Nodes that hold the same object share one tree. Never edit one in use. */
export interface Mesh {
  positions: Float32Array;
  indices: Uint32Array;
  /** Without them, or where they are zero, faces are flat. */
  normals?: Float32Array;
  /** Two numbers a vertex; v runs down the image. */
  uvs?: Float32Array;
  /** For textures whose `uvSet` is 1. */
  secondUvs?: Float32Array;
  /** Four numbers a vertex, as in glTF. Without them, a normal map gets MikkTSpace's. */
  tangents?: Float32Array;
  /** Linear RGBA for each vertex. */
  colors?: Float32Array;
  /** For each triangle, which of its node's materials it has; the first if absent. */
  materialSlots?: Uint16Array;
  /** `perVertex` pairs of joint and weight for each vertex. A vertex's weights add up to 1. */
  influences?: { perVertex: number; joints: Uint16Array; weights: Float32Array };
  morphTargets?: readonly MorphTarget[];
}
