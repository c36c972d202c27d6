import { resolveSettings, type Scene } from "../../anim/scene-settings.js";
import { samplesAlone } from "../../film/denoise-window.js";
import type { Engine } from "../engine.js";
import type { ShotContents } from "./contents.js";
import { blankLayerSet, LayerTracer, withWindow } from "./layer-tracer.js";
import { planLayers } from "./layers.js";
import { signatureOf } from "./signature.js";
import { FrameSnapshot } from "./snapshot.js";
import { sourcesOf } from "./sources.js";
import { storeRays } from "./stored-rays.js";

/** Every pixel takes all of its samples, since what is quiet in this light may be noisy in another. */
export async function bakeContents(
  engine: Engine,
  scene: Scene,
  frame: number,
  signal?: AbortSignal,
): Promise<ShotContents> {
  signal?.throwIfAborted();
  const snapshot = new FrameSnapshot(scene.manager, resolveSettings(scene), frame);
  const { size, bounces, seed, filter, exposure, denoise } = snapshot.settings;
  const sampling = { size, samples: samplesAlone(snapshot.settings), bounces, seed, filter, exposure, denoise };
  const signature = signatureOf(snapshot);
  const sources = sourcesOf(snapshot, true);
  const layerSet = blankLayerSet(planLayers(sources, sampling), sampling);
  return withWindow(engine, snapshot, async (window) => {
    const tracer = new LayerTracer(
      window,
      snapshot,
      new Map(sources.map((each) => [each.name, each])),
      sampling,
      layerSet.layers,
    );
    const storedRays = await storeRays(engine, window.arena, tracer.frame, sampling, signal);
    await tracer.trace(engine, layerSet, undefined, signal);
    return { frame, sampling, signature, layerSet, storedRays };
  });
}
