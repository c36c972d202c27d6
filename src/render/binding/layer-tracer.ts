// One tracing of some layers.

import { type Address, addressOf } from "../../base/address.js";
import type { RenderArena } from "../arena.js";
import type { Engine } from "../engine.js";
import type * as kernel from "../kernel-types.js";
import { planSampling, uploadPlan } from "../sampling-plan.js";
import { SceneDescription } from "../stage/scene-description.js";
import { StagedScene } from "../stage/staged-scene.js";
import { Window } from "../stage/window.js";
import { BATCH_RUNS, type Run, type RunMemory, runBatches } from "./batches.js";
import {
  GUIDE_BYTES,
  type LayerPlan,
  type LayerSet,
  POINT_NUMBERS,
  RUN_PIXELS,
  type Sampling,
  type StoredRays,
} from "./contents.js";
import { LayerLightOverride } from "./layer-override.js";
import { roundForStorage, type Sources } from "./layers.js";
import type { FrameSnapshot } from "./snapshot.js";
import { emissionName, FIXED_SOURCES } from "./sources.js";
import { StoredRayBuffers } from "./stored-rays.js";

/** Stored rays, to start paths from in place of the camera. */
export interface Replayed {
  storedRays: StoredRays;
  /** For each of the shot's instances, its number in the present list of instances, unless it has gone. */
  instanceNumbers: readonly (number | undefined)[];
  /** For each of the shot's instances, how many copies particles made of it. */
  copyCounts: readonly number[];
  /** For each of the shot's instances, whether pixels that show it are traced. Without it, all pixels are. */
  wanted?: readonly boolean[];
}

/** The counts, each layer's light, and the guides. */
const sumsPerPixel = (layers: readonly LayerPlan[]): number => layers.length + 2;

/** Keeps the snapshot's geometry in the kernel while `work` runs. Its arena lasts as long. */
export async function withWindow<Result>(
  engine: Engine,
  { manager, settings, shutter }: FrameSnapshot,
  work: (window: Window) => Promise<Result>,
): Promise<Result> {
  const scene = StagedScene.create(engine.arena, new SceneDescription(manager, settings, { keepsNodesWhole: true }));
  try {
    const window = Window.create(scene, [shutter], { evenIfFadedOut: true });
    return await work(window).finally(() => window.arena.release());
  } finally {
    scene.arena.release();
  }
}

/** It asks the manager all that it needs as it is made, so the scene may be edited while it traces. */
export class LayerTracer {
  readonly frame: Address<kernel.Frame>;
  private readonly arena: RenderArena;
  private readonly batch: Address<kernel.Batch>;
  private readonly strengths: number[];

  constructor(
    private readonly window: Window,
    snapshot: FrameSnapshot,
    sources: Sources,
    private readonly sampling: Sampling,
    layers: readonly LayerPlan[],
  ) {
    const { arena } = window;
    const { exports } = arena;
    const { size, samples, bounces, seed, filter, exposure, denoise } = sampling;
    const lightOverride = new LayerLightOverride(snapshot, sources, layers);
    this.arena = arena;
    this.strengths = layers.map((layer) => lightOverride.strengthOf(layer));
    this.frame = exports.newFrame(
      arena.address,
      window.uploadFrame(arena, 0, lightOverride),
      snapshot.frame,
      ...size,
      2 ** exposure,
      0,
    );
    const plan = planSampling({ samples, noise: 0, filter, period: denoise ? 1 : 0 });
    // A shot keeps each pixel's sums apart, so no sample may count in two.
    exports.setSampling(this.frame, uploadPlan(arena, { ...plan, usesFilmTiles: false }), bounces, seed);
    this.batch = exports.newBatch(arena.address, this.frame, BATCH_RUNS);
    const emissions = window.scene.description.materials.map(({ name }) =>
      name === undefined ? 0 : lightOverride.groupOf(emissionName(name)),
    );
    const [ofAnalyticLight, ofEmission] = [lightOverride.analyticGroups, emissions].map((lightGroups) =>
      arena.copy(Int32Array.from(lightGroups)),
    );
    const [sky, ground, unlit, shownBackground, backgroundShare, unlitShare] = FIXED_SOURCES.map((name) =>
      lightOverride.groupOf(name),
    );
    exports.setLightGroups(
      arena.address,
      this.batch,
      sumsPerPixel(layers),
      ofAnalyticLight,
      ofEmission,
      sky,
      ground,
      unlit,
      shownBackground,
      backgroundShare,
      unlitShare,
    );
  }

  /** Writes the pixels that it traces into `layerSet`, whose layers are those that it was made for. */
  async trace(engine: Engine, layerSet: LayerSet, replayed?: Replayed, signal?: AbortSignal): Promise<void> {
    const { arena, batch } = this;
    const unpack = replayed && this.replay(replayed);
    const runNumbers = RUN_PIXELS * 4 * sumsPerPixel(layerSet.layers);
    const buffers = Array.from({ length: BATCH_RUNS }, () => arena.allocate(Float32Array, runNumbers));
    const prepare = (run: Run): RunMemory => {
      buffers[run.slot].fill(0);
      return { storedRays: 0, storedBytes: 0, ...unpack?.(run), sums: addressOf(buffers[run.slot]) };
    };
    const collect = (run: Run): void => this.copyMeans(buffers[run.slot], run, layerSet);
    await runBatches(engine, arena, this.sampling.size, { task: "shadeNextRun", batch, prepare, collect }, signal);
    for (const values of [layerSet.coverage, ...layerSet.layers.map(({ light }) => light)]) roundForStorage(values);
  }

  private replay({ storedRays, ...replayed }: Replayed): (run: Run) => Omit<RunMemory, "sums"> {
    const { instanceNumbers, wanted } = this.withCopies(replayed);
    const { arena, batch } = this;
    const { perPixel, patterns, runs } = storedRays;
    arena.exports.setPatterns(batch, arena.copy(patterns), patterns.length / (perPixel * POINT_NUMBERS), perPixel);
    const pieces = instanceNumbers.map((instanceNumber) =>
      instanceNumber === undefined ? ([0, 0] as const) : this.window.piecesOf(instanceNumber, 0),
    );
    const still = arena.copyAddresses(pieces.map(([piece]) => piece));
    const moving = arena.copyAddresses(pieces.map(([, timeline]) => timeline));
    const flags = arena.copy(wanted && Uint8Array.from(wanted, Number));
    arena.exports.setShotInstances(arena.address, batch, instanceNumbers.length, still, moving, flags);
    const buffers = new StoredRayBuffers(arena, this.sampling, perPixel);
    return ({ slot, number }) => ({ storedRays: buffers.at(slot), storedBytes: buffers.unpack(slot, runs[number]) });
  }

  /** Adds the shot's copies to the lists of its instances. They were numbered after those, and after the merged mesh. */
  private withCopies(replayed: Omit<Replayed, "storedRays">): Pick<Replayed, "instanceNumbers" | "wanted"> {
    const { copies } = this.window.scene.description;
    const instanceNumbers = [...replayed.instanceNumbers, undefined];
    const wanted = replayed.wanted && [...replayed.wanted, false];
    for (const [original, count] of replayed.copyCounts.entries()) {
      const first = count > 0 && copies.find((each) => each.original.number === instanceNumbers[original])?.first;
      for (let copy = 0; copy < count; copy++) {
        instanceNumbers.push(first ? first + copy : undefined);
        wanted?.push(wanted[original]);
      }
    }
    return { instanceNumbers, wanted };
  }

  private copyMeans(sums: Float32Array, { firstPixel, pixelCount }: Run, { layers, coverage, guides }: LayerSet): void {
    for (let i = 0; i < pixelCount; i++) {
      const first = 4 * i * sumsPerPixel(layers);
      const samples = sums[first];
      if (samples === 0) continue;
      coverage[firstPixel + i] = sums[first + 1] / samples;
      const guidesAt = sums.byteOffset + sums.BYTES_PER_ELEMENT * (first + 4 * (layers.length + 1));
      guides?.set(new Uint8Array(sums.buffer, guidesAt, GUIDE_BYTES), GUIDE_BYTES * (firstPixel + i));
      for (let layer = 0; layer < layers.length; layer++) {
        const scale = 1 / (samples * this.strengths[layer]);
        for (let channel = 0; channel < 3; channel++) {
          layers[layer].light[3 * (firstPixel + i) + channel] = sums[first + 4 * (layer + 1) + channel] * scale;
        }
      }
    }
  }
}

export function blankLayerSet(plans: readonly LayerPlan[], { size: [width, height], denoise }: Sampling): LayerSet {
  const layers = plans.map((plan) => ({ ...plan, light: new Float32Array(3 * width * height) }));
  const guides = denoise ? new Uint8Array(GUIDE_BYTES * width * height) : undefined;
  return { layers, coverage: new Float32Array(width * height), guides };
}
