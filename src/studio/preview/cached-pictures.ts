// The studio's pictures in the cache, under the names that a render gives them.
import type { Cache } from "../../cache/cache.js";
import type { EntryName } from "../../cache/entries.js";
import { packPicture, unpackPicture } from "../../cache/packed-picture.js";
import type { SceneRenderer } from "../../render/scene-renderer.js";
import type { Picture } from "../../scene/picture.js";
import type { Settings } from "../../scene/settings.js";

export const pictureName = (renderer: SceneRenderer, frame: number, settings: Settings): EntryName =>
  `${renderer.planner.fingerprint(frame, settings)}.picture`;

export async function readPicture(
  cache: Cache | undefined,
  name: EntryName | undefined,
  frame: number,
): Promise<Picture | undefined> {
  const packed = name && (await cache?.read(name));
  return packed && unpackPicture(packed, frame);
}

/** It returns at once, so that the page does not wait for the disk. */
export function keepPicture(cache: Cache | undefined, name: EntryName, picture: Picture): void {
  packPicture(picture).then((packed) => cache?.write(name, packed), console.error);
}
