// Traces what a plan calls for, starting from the shot's stored rays.
import type { Engine } from "../engine.js";
import type { LayerSet, ShotContents } from "./contents.js";
import { blankLayerSet, LayerTracer, withWindow } from "./layer-tracer.js";
import type { Plan } from "./plan.js";

/** The shot is left as it was. */
export function retrace(engine: Engine, shot: ShotContents, plan: Plan, signal?: AbortSignal): Promise<LayerSet> {
  const { snapshot, sources, sampling, kept, fresh, instanceNumbers, reshaded } = plan;
  const copyCounts = shot.signature.instances.map(({ particles }) => particles?.count ?? 0);
  const replayed = { storedRays: shot.storedRays, instanceNumbers, copyCounts };
  const whole = blankLayerSet(reshaded === true ? [...kept, ...fresh] : fresh, sampling);
  const wanted = Array.isArray(reshaded) ? reshaded : undefined;
  const untouched = reshaded ? [] : kept;
  const patched: LayerSet = {
    layers: wanted ? kept.map((layer) => ({ ...layer, light: layer.light.slice() })) : [],
    coverage: shot.layerSet.coverage.slice(),
    guides: wanted ? shot.layerSet.guides?.slice() : shot.layerSet.guides,
  };
  return withWindow(engine, snapshot, async (window) => {
    const [wholeTracer, patchTracer] = [whole, patched].map(({ layers }) =>
      layers.length > 0 ? new LayerTracer(window, snapshot, sources, sampling, layers) : undefined,
    );
    await wholeTracer?.trace(engine, whole, replayed, signal);
    await patchTracer?.trace(engine, patched, { ...replayed, wanted }, signal);
    const isAllNew = reshaded === true || kept.length === 0;
    return { ...(isAllNew ? whole : patched), layers: [...untouched, ...patched.layers, ...whole.layers] };
  });
}

/** Plans with the same key trace the same layers. */
export function tracingKey({ signature, sources, sampling, kept, fresh, reshaded }: Plan): string {
  const surfaces = signature.instances.map(({ path, materialDigest, opacityDigest }) => [
    path,
    materialDigest,
    opacityDigest,
  ]);
  // A mesh's emissive materials are sampled by their true strengths.
  const emissions = [...sources.values()].flatMap(({ isEmitter, color }) => (isEmitter ? color : []));
  const layers = [kept.map((layer) => layer.sources), fresh];
  return JSON.stringify([surfaces, signature.transparent, [...sources.keys()], emissions, layers, reshaded, sampling]);
}
