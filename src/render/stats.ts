import type { AcceleratorName } from "../accel/accelerators.js";

/** What a renderer has done so far. Rays, visits and tests are counted only if it was made with `stats`. */
export interface RenderStats {
  accel: AcceleratorName;
  frames: number;
  cameraRays: number;
  bounceRays: number;
  shadowRays: number;
  /** Of a BVH, or an octree's voxels, those passed on the way down included. */
  nodesVisited: number;
  /** Of one ray against one triangle or shape. */
  objectTests: number;
  /** Linear pieces of all movers in all shutters. */
  motionPieces: number;
  /** Of the chosen accelerator: what it keeps for the clip, and its largest window of frames. */
  structureBytes: number;
  buildSeconds: number;
  /** On the busiest thread, shading included. */
  traceSeconds: number;
}

export function formatStats(stats: RenderStats): string {
  const rays = stats.cameraRays + stats.bounceRays + stats.shadowRays;
  const count = (value: number): string => value.toLocaleString("en");
  const perRay = (value: number): string => `${(value / Math.max(rays, 1)).toFixed(2)} a ray`;
  const rate = (rays / 1e6 / Math.max(stats.traceSeconds, 1e-9)).toFixed(2);
  const rows = [
    ["accelerator", stats.accel],
    ["frames", count(stats.frames)],
    ["camera rays", count(stats.cameraRays)],
    ["bounce rays", count(stats.bounceRays)],
    ["shadow rays", count(stats.shadowRays)],
    [stats.accel.includes("octree") ? "voxels visited" : "nodes visited", perRay(stats.nodesVisited)],
    ["object tests", perRay(stats.objectTests)],
    ["motion pieces", count(stats.motionPieces)],
    ["structure size", `${count(Math.ceil(stats.structureBytes / 1024))} KiB`],
    ["build time", `${stats.buildSeconds.toFixed(3)} s`],
    ["trace time", `${stats.traceSeconds.toFixed(3)} s (${rate} million rays a second)`],
  ];
  return rows.map(([name, value]) => `${name.padEnd(16)}${value}`).join("\n");
}
