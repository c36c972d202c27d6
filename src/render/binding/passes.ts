import type { Picture } from "../../scene/picture.js";
import type { Engine } from "../engine.js";
import { renderAlone } from "../trace-film.js";
import { withWindow } from "./layer-tracer.js";
import type { FrameSnapshot } from "./snapshot.js";

/** A shot holds no passes. They need no bounced light, so they are traced from the present scene. */
export async function tracePasses(
  engine: Engine,
  snapshot: FrameSnapshot,
  signal?: AbortSignal,
): Promise<Pick<Picture, "passes">> {
  if (!snapshot.settings.passes?.length) return {};
  const settings = { ...snapshot.settings, bounces: 0, denoise: false };
  const options = { frame: snapshot.frame, index: 0, settings, signal };
  const { passes } = await withWindow(engine, snapshot, (window) => renderAlone(engine, window, options));
  return { passes };
}
