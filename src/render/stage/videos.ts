// The videos among a scene's textures, and the frame that each shows.
import { fingerprintOf } from "../../base/fingerprint.js";
import { type Video, type VideoFrame, videosIn } from "../../scene/video.js";
import type { SceneDescription } from "./scene-description.js";
import type { SceneMaterial } from "./scene-material.js";

/** Each is there once, however many textures play it. */
export const videosOf = (materials: readonly SceneMaterial[]): Video[] => [
  ...new Set(materials.flatMap(({ maps }) => videosIn(maps))),
];

/** A video that only absent movers have is left out. `isPresent` has an entry for each mover. */
export function videoFramesAt(scene: SceneDescription, time: number, isPresent: readonly unknown[]): VideoFrame[] {
  const present = scene.withVideo.filter(({ mover }) => mover === undefined || isPresent[mover]);
  return videosOf(present.flatMap(({ materials }) => materials)).map((video) => ({
    video,
    frame: video.frameAt(time),
  }));
}

/** Names these frames in 32 bits, for the denoiser. */
export function videoStateOf(frames: readonly VideoFrame[]): number {
  return Number.parseInt(fingerprintOf(frames.map(({ video, frame }) => video.digest(frame))).slice(0, 8), 16);
}
