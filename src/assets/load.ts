// What a program with no script needs of this folder. A model's insides stay private, so that they can change.
import type { AnimationManager } from "../anim/manager.js";
import type { NodeRef } from "../anim/types.js";
import type { Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import type { Image, RadianceImage } from "../scene/material.js";
import { diskFiles } from "./disk-files.js";
import { AssetLibrary } from "./library.js";
import { type PlaceOptions, placeModel } from "./place-model.js";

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

/** Reads an `.obj`, `.gltf`, `.glb`, `.stl` or `.ply` file. */
export async function loadModel(file: string, { files = diskFiles }: AssetOptions = {}): Promise<LoadedModel> {
  const assets = new AssetLibrary(files);
  const model = await assets.model(file);
  return {
    clips: model.clips.map(({ name }) => name),
    warnings: assets.warnings,
    place: (manager, node, options) => placeModel(manager, manager.find(node), model, options),
  };
}

/** Reads a PNG, JPEG, WebP, OpenEXR or KTX2 file, for a material's texture. */
export function loadImage(file: string, { files = diskFiles }: AssetOptions = {}): Promise<Image> {
  return new AssetLibrary(files).image(file);
}

/** Reads a Radiance, OpenEXR or ordinary image into linear light, for a background. */
export function loadPanorama(file: string, { files = diskFiles }: AssetOptions = {}): Promise<RadianceImage> {
  return new AssetLibrary(files).panorama(file);
}
