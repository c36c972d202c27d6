// All that a simulation depends on, and all that it gives, as plain data. It has no names, so that only what can change
// the result is in its fingerprint.
import type { Affine, Quat, Vec3 } from "../math/types.js";
import type { Joint } from "../scene/body.js";
import type { Mesh, Shape } from "../scene/geometry.js";

/** A place and a bearing, with no scale. */
export interface Frame {
  origin: Vec3;
  rotation: Quat;
}

export type Triangles = Pick<Mesh, "positions" | "indices">;

/** One part of a body, in the body's frame. */
export type Collider =
  | { type: "exact"; shape: Exclude<Shape, { type: "plane" | "torus" }>; frame: Frame }
  | { type: "hull" | "mesh"; triangles: Triangles; bodyFromMesh: Affine };

/** The state in which a body is let go, in the world. `velocity` is that of its frame's origin. */
export interface Release {
  at: number;
  /** The first step that starts at or after that time. */
  step: number;
  frame: Frame;
  velocity: Vec3;
  /** Radians a second. */
  spin: Vec3;
  /** The body's own `spin`, which turns it about its centre of mass. */
  addedSpin: Vec3;
}

export interface BodySetup {
  colliders: Collider[];
  /** The sides of its box, in its own frame. */
  size: Vec3;
  friction: number;
  bounce: number;
  mass?: number;
  /** Where it is at the first step. */
  frame: Frame;
  /** If its keys move it: seven numbers of origin and rotation for the end of each step, while it goes by them. */
  path?: Float32Array;
  /** The steps in which it is put somewhere at a stroke, or is hidden or shown while it waits. */
  jumps: { step: number; isSolid: boolean }[];
  /** A fixed body has none. */
  release?: Release;
}

/** Each end is a body's index, or none for the world, and the joint's frame in it. A hinge turns about that frame's X. */
export interface JointSetup {
  type: NonNullable<Joint["type"]>;
  step: number;
  ends: [to: { body?: number; frame: Frame }, own: { body: number; frame: Frame }];
  /** Radians. */
  limits?: [number, number];
  length: number;
  stiffness?: number;
}

/** Step `n` starts at `n / rate` seconds. */
export interface Setup {
  gravity: Vec3;
  rate: number;
  firstStep: number;
  endStep: number;
  bodies: BodySetup[];
  joints: JointSetup[];
}

/** The first step that starts at or after a time, but for rounding. */
export const stepAt = (time: number, rate: number): number => Math.ceil(time * rate - 1e-9) + 0;

/** Cubic keys in glTF's form, for a body's centre of mass and its rotation. */
export interface BodyKeys {
  times: number[];
  centers: number[];
  rotations: number[];
}

export interface Simulation {
  /** For each body, or null if it is never let go. */
  keys: (BodyKeys | null)[];
  /** The pairs of bodies that are inside each other when the first is let go. */
  overlaps: [number, number][];
}

/** Keeps simulations between runs, by the fingerprints of their setups. */
export interface SimulationStore {
  read(fingerprint: string): Promise<Uint8Array | undefined>;
  write(fingerprint: string, content: Uint8Array): Promise<void>;
}
