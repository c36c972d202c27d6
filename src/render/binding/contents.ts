// What a shot holds. It is plain data that names nothing in the kernel's memory.
import type { Settings } from "../../scene/settings.js";
import type { Fingerprint } from "./fingerprints.js";

/** The settings that belong to the bake. With `denoise`, the shot has guides. */
export type Sampling = Pick<Settings, "size" | "samples" | "bounces" | "seed" | "filter" | "exposure" | "denoise">;

/** Enough of a drawn node to tell how it has changed. */
export interface InstanceSignature {
  path: string;
  shape: string;
  /** Null if it is hidden while the shutter is open. */
  motion: Fingerprint | null;
  /** A digest of all that decides how it scatters light, and one of what decides the light that passes it by. */
  materialDigest: string;
  opacityDigest: string;
  /** If it is a part of particles: how many copies it has, and a digest of how they fly. */
  particles?: { count: number; flight: string };
}

export interface SceneSignature {
  shutter: [open: number, close: number];
  camera: Fingerprint;
  /** The camera's. The first shots lack it, and were baked with no clipping whatever their models asked. */
  near?: number;
  transparent: boolean;
  /** Stored rays name instances by their places in this list. */
  instances: InstanceSignature[];
}

export interface LayerPlan {
  /** One source's name. Several make a pool, which is held in its true colours. */
  sources: string[];
  /** A digest of all about them that mixing cannot change. */
  digest: string;
  /** How brightly they shine while they are traced, which matters only to noise and to the clamp on bounces. */
  strength: number;
}

/** The share of the picture that one source gives when it is white and of strength 1. */
export interface Layer extends LayerPlan {
  /** Three numbers a pixel. */
  light: Float32Array;
}

export interface LayerSet {
  layers: Layer[];
  /** Alpha, for each pixel. */
  coverage: Float32Array;
  /** For the denoiser: `GUIDE_BYTES` a pixel, as a film holds them. */
  guides?: Uint8Array;
}

/** A stored ray is one ray from the camera at one time, with the surfaces along it. */
export interface StoredRays {
  perPixel: number;
  /** Where stored rays lie in the pixel, on the lens and in time: `POINT_NUMBERS` each, `perPixel` to a pattern. */
  patterns: Float32Array;
  /** Each holds `RUN_PIXELS` pixels, and stays deflated until an edit needs it. */
  runs: Uint8Array[];
}

export interface ShotContents {
  frame: number;
  sampling: Sampling;
  signature: SceneSignature;
  layerSet: LayerSet;
  storedRays: StoredRays;
}

export const RUN_PIXELS = 256;
export const GUIDE_BYTES = 16;
export const POINT_NUMBERS = 5;
