// What a program with no script needs of this folder. A model's insides stay private, so that they can change.

import type { AnimationManager } from "../anim/manager.js";
import type { NodeId, NodeRef } from "../anim/types.js";
import { InputError, type Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import * as check from "../scene/checks.js";
import type { Image, ImageTexture, RadianceImage } from "../scene/material.js";
import { CLIP_FIELDS, DEFAULT_SETTINGS } from "../scene/settings.js";
import { checksOf, checkValues } from "../scene/table-checks.js";
import { PLAYBACK_FIELDS, type Playback } from "../scene/video.js";
import { diskFiles } from "./disk-files.js";
import { AssetLibrary } from "./library.js";
import type { Model } from "./model.js";
import { type ClipSource, clipSource, timedClip } from "./model-clips.js";
import { type ClipCue, type PlaceOptions, placeModel } from "./place-model.js";

export interface AssetOptions {
  /** Where the file, and every file that it names, is read from. The disk by default. */
  files?: FileSource;
}

export interface LoadedModel {
  /** The names of its animations, in order. */
  clips: string[];
  /** What is doubtful but does not stop a render, such as a missing texture. */
  warnings: Problem[];
  /** Makes the model's nodes children of `node`. All placements share one copy of its meshes and materials. */
  place(manager: AnimationManager, node: NodeRef, options?: PlaceOptions): void;
}

/** Reads an `.obj`, `.gltf`, `.glb`, `.fbx`, `.stl`, `.ply` or `.bvh` file. */
export async function loadModel(file: string, { files = diskFiles }: AssetOptions = {}): Promise<LoadedModel> {
  const assets = new AssetLibrary(files);
  const model = await assets.model(file);
  const loaded: LoadedModel = {
    clips: model.clips.map(({ name }) => name),
    warnings: assets.warnings,
    place: (manager, node, options) => place(manager, manager.find(node), model, options),
  };
  sources.set(loaded, await clipSource(model));
  return loaded;
}

const sources = new WeakMap<LoadedModel, ClipSource>();

function place(manager: AnimationManager, node: NodeId, model: Model, options: PlaceOptions = {}): void {
  const { clips = [], clip, speed, repeat } = options;
  const placed = placeModel(manager, node, model, options);
  if (clips.length === 0) return;
  const timed = [...(clip === undefined ? [] : [options as ClipCue]), ...clips].map(({ file, ...cue }) => {
    const source = file && sources.get(file);
    if (file && !source) throw new InputError("A clip's file must be a model that loadModel gave.");
    return timedClip(manager, placed, { speed, repeat, ...cue }, source, {
      warn: (message) => file?.warnings.push({ message }),
    });
  });
  manager.setClips(node, timed);
}

/** Reads a PNG, JPEG, WebP, OpenEXR or KTX2 file, for a material's texture. */
export function loadImage(file: string, { files = diskFiles }: AssetOptions = {}): Promise<Image> {
  return new AssetLibrary(files).image(file);
}

/** Opens a video, a GIF or a sequence such as `frames/%04d.png`, which plays at `fps`. It gives a material's texture. */
export async function loadVideo(
  file: string,
  { files = diskFiles, ffmpeg, ...given }: AssetOptions & Playback & { fps?: number; ffmpeg?: string } = {},
): Promise<{ texture: ImageTexture; warnings: Problem[] }> {
  const checks = checksOf({ ...PLAYBACK_FIELDS, fps: CLIP_FIELDS.fps }, { from: check.between(0) });
  const options = { fps: DEFAULT_SETTINGS.fps, ...checkValues(given, "The options", checks) };
  const warnings: Problem[] = [];
  const texture = await new AssetLibrary(files, ffmpeg).video(file, options, (message) => warnings.push({ message }));
  return { texture, warnings };
}

/** Reads a Radiance, OpenEXR or ordinary image into linear light, for a background. */
export function loadPanorama(file: string, { files = diskFiles }: AssetOptions = {}): Promise<RadianceImage> {
  return new AssetLibrary(files).panorama(file);
}
