// Compares the present scene with a shot, and decides the least that has to be traced.

import { type SceneInstance, shownMaterialsOf } from "../../anim/instances.js";
import { resolveSettings, type Scene } from "../../anim/scene-settings.js";
import { isPartlyClear, letsLightBy, reflects } from "../../scene/material-traits.js";
import type { Settings } from "../../scene/settings.js";
import type { Layer, LayerPlan, Sampling, SceneSignature, ShotContents } from "./contents.js";
import { isPool, planLayers, type Sources, stillHolds, wasOverexposed } from "./layers.js";
import { checkSameView, listed } from "./refusal.js";
import { signatureOf } from "./signature.js";
import { FrameSnapshot, type ShownMaterial } from "./snapshot.js";
import { emissionName, type LightSource, SKY, sourcesOf } from "./sources.js";

export interface Plan {
  snapshot: FrameSnapshot;
  signature: SceneSignature;
  sources: Sources;
  /** The shot's, but with no more exposure than the scene now has, since that sets the clamp on bounced light. */
  sampling: Sampling;
  /** The shot's layers whose sources differ at most in colour. */
  kept: Layer[];
  /** For the sources that are new, or have changed in other ways. */
  fresh: LayerPlan[];
  /** For each of the shot's instances, its number in the present list of instances. */
  instanceNumbers: (number | undefined)[];
  /** Where the kept layers are shaded again: nowhere, everywhere, or where the shot's instances that are marked show. */
  reshaded: boolean | boolean[];
  notes: string[];
}

/** A reflection that is smoother than this is seen plainly. */
const PLAIN_REFLECTION = 0.3;

export function planRelight(shot: ShotContents, scene: Scene, exact: boolean): Plan {
  const asked = resolveSettings(scene);
  const { exposure: _, ...fixed } = shot.sampling;
  const denoise = !!fixed.denoise && asked.denoise;
  const snapshot = new FrameSnapshot(scene.manager, { ...asked, ...fixed, denoise }, shot.frame);
  const signature = signatureOf(snapshot);
  checkSameView(shot.signature, signature);

  const sources = new Map(sourcesOf(snapshot).map((source) => [source.name, source]));
  const holding = shot.layerSet.layers.filter((layer) => stillHolds(layer, sources));
  const dimmed = holding.filter((layer) => wasOverexposed(layer, sources, shot.sampling.exposure, asked.exposure));
  const kept = exact ? holding.filter((layer) => !dimmed.includes(layer)) : holding;
  const served = new Set(kept.flatMap((layer) => layer.sources));
  const stale = [...sources.values()].filter(({ name }) => !served.has(name));
  const numbers = new Map(signature.instances.map(({ path }, number) => [path, number]));
  const instanceNumbers = shot.signature.instances.map(({ path, motion }) => (motion ? numbers.get(path) : undefined));
  const hasStaleGuides = !!fixed.denoise && stale.some((source) => isInGuides(source, snapshot));
  const reshaded = hasStaleGuides || whereToReshade(shot.signature, signature, snapshot, instanceNumbers, exact);

  const notes = settingNotes(shot.sampling, asked);
  if (stale.length > 0) notes.push(`Traced ${listed(stale.map(({ name }) => name))}.`);
  const pool = shot.layerSet.layers.find((layer) => isPool(layer) && !kept.includes(layer));
  if (pool)
    notes.push(`The shot holds its ${pool.sources.length} weakest lights together, so an edit to one traces them all.`);
  if (!exact && dimmed.length > 0 && fixed.bounces > 0) {
    const names = listed(dimmed.flatMap((layer) => layer.sources));
    notes.push(`The bake was overexposed by ${names}, so some bounced light was lost. An exact relight traces it.`);
  }
  if (Array.isArray(reshaded) && fixed.bounces > 0 && kept.length > 0) {
    notes.push(
      "Surfaces that were not edited keep their bounced light and faint reflections from the bake. An exact relight traces those too.",
    );
  }
  return {
    snapshot,
    signature,
    sources,
    // In steps, so that what has been traced serves while the exposure is tuned.
    sampling: { ...fixed, exposure: Math.min(shot.sampling.exposure, 2 * Math.floor(asked.exposure / 2)) },
    kept,
    fresh: planLayers(stale.map(withSteppedStrength), shot.sampling),
    instanceNumbers,
    reshaded,
    notes,
  };
}

export const needsRays = ({ fresh, reshaded }: Plan): boolean => fresh.length > 0 || reshaded !== false;

/** At the power of 4 below, so that a layer that has been traced serves while its light's strength is tuned. */
function withSteppedStrength(source: LightSource): LightSource {
  return { ...source, strength: 4 ** Math.floor(Math.log2(source.strength) / 2) };
}

/** The guides' albedo holds what is seen of the sky and of glows, so their patterns would show after they had changed. */
function isInGuides({ name }: LightSource, { materials }: FrameSnapshot): boolean {
  const isTexturedGlow = ([material, { maps }]: [string | undefined, ShownMaterial]): boolean =>
    material !== undefined && !!maps.emissionTexture && name === emissionName(material);
  return name === SKY || [...materials].some(isTexturedGlow);
}

function whereToReshade(
  baked: SceneSignature,
  present: SceneSignature,
  snapshot: FrameSnapshot,
  instanceNumbers: Plan["instanceNumbers"],
  exact: boolean,
): Plan["reshaded"] {
  const differs = (part: "materialDigest" | "opacityDigest"): boolean[] =>
    instanceNumbers.map(
      (instanceNumber, i) =>
        instanceNumber !== undefined && baked.instances[i][part] !== present.instances[instanceNumber][part],
    );
  // Shadows can fall anywhere.
  if (baked.transparent !== present.transparent || differs("opacityDigest").includes(true)) return true;
  const edited = differs("materialDigest");
  if (!edited.includes(true)) return false;
  return (
    exact ||
    instanceNumbers.map(
      (instanceNumber, i) =>
        instanceNumber !== undefined && (edited[i] || showsOthers(snapshot, snapshot.instances[instanceNumber])),
    )
  );
}

/** Whether other surfaces are seen in it or through it. With no bounced light to hide it, the faintest reflection counts. */
function showsOthers(snapshot: FrameSnapshot, instance: SceneInstance): boolean {
  const { materials, settings } = snapshot;
  const roughest = settings.bounces === 0 ? Infinity : PLAIN_REFLECTION;
  const hasVertexColors = (): boolean => instance.geometry.type === "mesh" && !!instance.geometry.mesh.colors;
  const shows = ({ pieces, maps }: ShownMaterial): boolean =>
    maps.singleSided ||
    isPartlyClear(maps, hasVertexColors) ||
    pieces
      .flatMap(({ start, end }) => [start, end])
      .some((values) => letsLightBy(values) || reflects(values, maps, roughest));
  if (instance.shadow === "catch" || snapshot.fadesOf(instance.node).length > 0) return true;
  return shownMaterialsOf(instance)
    .flatMap((name) => materials.get(name) ?? [])
    .some(shows);
}

function settingNotes(baked: Sampling, asked: Settings): string[] {
  const words = ({ size, bounces, filter }: Sampling): string[] => [
    `size ${size.join("x")}`,
    `bounces ${bounces}`,
    `filter ${filter}`,
  ];
  const others = words(baked).filter((word, i) => word !== words(asked)[i]);
  return others.length > 0 ? [`The picture keeps the shot's ${listed(others)}.`] : [];
}
