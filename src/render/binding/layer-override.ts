// Stages a frame's sources for one pass: those of its layers shine white, and all others are dark.
import type { Linear } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import { boxCenter, boxOfPoints, boxRadius } from "../../math/box.js";
import { length, scaled, subtract } from "../../math/vector.js";
import type { Color, MaterialValues } from "../../scene/material.js";
import type { Background } from "../../scene/settings.js";
import type { AnalyticLight } from "../stage/analytic-lights.js";
import { closeRange } from "../stage/close-range.js";
import type { LightOverride } from "../stage/light-override.js";
import type { LightBounds } from "../stage/light-tree.js";
import type { LayerPlan } from "./contents.js";
import { isPool, type Sources } from "./layers.js";
import type { FrameSnapshot } from "./snapshot.js";
import { emissionName, GROUND, lightName, powerOf, rigName, SKY, whitened } from "./sources.js";

/** A faint light may be turned up later, so it is sampled as if it gave at least this share of the mean. */
const MIN_WEIGHT = 0.5;

export class LayerLightOverride implements LightOverride {
  readonly background: Background;
  /** Each analytic light's light group, by its number in the kernel, once `analyticLights` has seen them. */
  analyticGroups: number[] = [];
  private readonly lightGroups = new Map<string, number>();
  private readonly backgroundStrength: number;

  constructor(
    private readonly snapshot: FrameSnapshot,
    private readonly sources: Sources,
    private readonly layers: readonly LayerPlan[],
  ) {
    for (const [index, layer] of layers.entries())
      for (const name of layer.sources) this.lightGroups.set(name, index + 1);
    this.backgroundStrength = layers[(this.groupOf(SKY) || this.groupOf(GROUND)) - 1]?.strength ?? 0;
    this.background = { ...snapshot.lightRig.background, color: [1, 1, 1], intensity: this.backgroundStrength };
  }

  /** A layer's light group is its place, counted from 1. Sources that have no layer get 0. */
  groupOf(source: string): number {
    return this.lightGroups.get(source) ?? 0;
  }

  /** How brightly a layer's source was made to shine. The sky and the ground can only shine alike. */
  strengthOf({ sources: [name], strength }: LayerPlan): number {
    return name === SKY || name === GROUND ? this.backgroundStrength : strength;
  }

  analyticLights(analyticLights: readonly AnalyticLight[]): AnalyticLight[] {
    const names = analyticLights.map(({ node, rigIndex = 0 }) =>
      node === undefined ? rigName(rigIndex) : lightName(this.snapshot.manager.path(node)),
    );
    this.analyticGroups = names.map((name) => this.groupOf(name));
    return analyticLights.map((analyticLight, i) => {
      if (this.isPooled(names[i])) return analyticLight;
      const values = changed(analyticLight.values, (each) => ({
        ...each,
        color: this.dim(names[i], powerOf(each)),
        intensity: 1,
      }));
      return { ...analyticLight, values };
    });
  }

  emission(material: string, pieces: readonly Linear<MaterialValues>[]): Linear<MaterialValues>[] {
    const name = emissionName(material);
    if (this.isPooled(name)) return [...pieces];
    return changed(pieces, (each) => ({ ...each, emission: this.dim(name, each.emission) }));
  }

  /** Lights are compared by what they give to the scene as a whole. */
  weigh(sources: readonly (LightBounds | undefined)[]): (LightBounds | undefined)[] {
    const { manager, instances, shutter } = this.snapshot;
    const shining = sources.flatMap((source) => (source && source.power > 0 ? source : []));
    if (shining.length < 2 || instances.length === 0) return [...sources];
    const places = boxOfPoints(instances.flatMap(({ node }) => column(manager.worldAffine(node, shutter.open), 3)));
    const spread = (boxRadius(places) + closeRange(manager, instances)) / 2;
    const falloff = ({ center, radius }: LightBounds): number =>
      1 / (length(subtract(center, boxCenter(places))) ** 2 + radius ** 2 + spread ** 2);
    const mean = shining.reduce((sum, source) => sum + source.power * falloff(source), 0) / shining.length;
    return sources.map((source) =>
      source && source.power > 0
        ? { ...source, power: Math.max(source.power, (MIN_WEIGHT * mean) / falloff(source)) }
        : source,
    );
  }

  private isPooled(name: string): boolean {
    const layer = this.layers[this.groupOf(name) - 1];
    return layer !== undefined && isPool(layer);
  }

  private dim(name: string, color: Color): Color {
    const layer = this.layers[this.groupOf(name) - 1];
    const source = this.sources.get(name);
    return layer && source ? scaled(whitened(color, source.color), layer.strength) : [0, 0, 0];
  }
}

function changed<Value>(pieces: readonly Linear<Value>[], change: (value: Value) => Value): Linear<Value>[] {
  return pieces.map((piece) => ({ ...piece, start: change(piece.start), end: change(piece.end) }));
}
