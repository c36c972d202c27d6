// The present scene, at a shot's frame.

import { instancesOf, type SceneInstance, shownMaterialsOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import { InputError } from "../../base/errors.js";
import { holding, type Linear } from "../../base/timeline.js";
import { DEFAULT_MATERIAL, type MaterialMaps, type MaterialValues } from "../../scene/material.js";
import type { Settings } from "../../scene/settings.js";
import { stillMapsAt } from "../../scene/video.js";
import { fadeAbove } from "../stage/fades.js";
import { frameShutterOf } from "../stage/frame-description.js";
import { type LightRig, lightRigOf } from "../stage/light-rigs.js";
import { Cameras, type FrameShutter } from "../stage/view.js";

export interface ShownMaterial {
  pieces: Linear<MaterialValues>[];
  maps: MaterialMaps;
}

/** Shares of the shutter at which motion is compared. They are uneven, so that no spin looks the same at all of them. */
const SAMPLE_TIMES = [0, 0.618, 0.236, 0.9991, 0.854, 0.472, 0.09, 0.708, 0.326, 0.944, 0.562, 0.153];

export class FrameSnapshot {
  readonly shutter: FrameShutter;
  readonly instances: readonly SceneInstance[];
  readonly cameras: Cameras;
  readonly lightRig: LightRig;
  /** The times at which things are compared. */
  readonly sampleTimes: number[];
  /** Those that the list of instances uses. Undefined names the default. */
  readonly materials = new Map<string | undefined, ShownMaterial>();

  constructor(
    readonly manager: AnimationManager,
    readonly settings: Settings,
    readonly frame: number,
  ) {
    const problems = manager.problems();
    if (problems.length > 0) throw new InputError(problems.map(({ message }) => ({ message })));
    this.shutter = frameShutterOf(frame, settings);
    const { open, close } = this.shutter;
    this.sampleTimes = SAMPLE_TIMES.map((share) => open + share * (close - open));
    this.instances = instancesOf(manager);
    this.cameras = new Cameras(manager, this.instances, settings);
    this.lightRig = lightRigOf(manager, this.instances, this.cameras, settings);
    for (const name of new Set(this.instances.flatMap(shownMaterialsOf))) {
      this.materials.set(name, {
        pieces:
          name === undefined ? holding(DEFAULT_MATERIAL, this.shutter) : manager.materialPieces(name, open, close),
        maps: name === undefined ? {} : stillMapsAt(manager.materialMaps(name), this.shutter.time),
      });
    }
  }

  /** Lists of numbers that change if the node's way through the shutter does. There are none if it stays hidden. */
  motionSamples(
    node: NodeId,
    placeAt: (time: number) => ArrayLike<number>,
    sampleTimes = this.sampleTimes,
  ): ArrayLike<number>[] {
    const { manager } = this;
    const { open, close } = this.shutter;
    if (manager.isStill(node))
      return manager.isVisible(node, open) ? Array(sampleTimes.length).fill(placeAt(open)) : [];
    // A node can blink between two probes.
    const jumps = manager.jumps(node, open, close).filter((time) => time > open);
    const times = [...sampleTimes, ...jumps];
    const isShown = times.map((time) => manager.isVisible(node, time));
    if (!isShown.includes(true)) return [];
    const places = times.map((time, i) => (isShown[i] ? placeAt(time) : [0]));
    return [...places, jumps.map((time) => (time - open) / (close - open))];
  }

  /** How the opacities at and above a node go through the shutter. Those that stay at 1 are left out. */
  fadesOf(node: NodeId): unknown[] {
    const { manager, shutter } = this;
    const fades: unknown[] = [];
    for (let fade = manager.fadedBy(node); fade !== undefined; fade = fadeAbove(manager, fade)) {
      const values = this.valuesOverShutter(manager.opacityPieces(fade, shutter.open, shutter.close), (each) => each);
      if (values !== 1) fades.push([manager.path(fade), values]);
    }
    return fades;
  }

  /** How values go through the shutter, as plain data. It is the same for all ways of holding still. */
  valuesOverShutter<Value>(pieces: readonly Linear<Value>[], part: (value: Value) => unknown): unknown {
    const { open, close } = this.shutter;
    const values = pieces.flatMap(({ start, end }) => [part(start), part(end)]);
    if (new Set(values.map((value) => JSON.stringify(value))).size <= 1) return values[0] ?? null;
    return [pieces.flatMap(({ from, to }) => [from, to].map((time) => (time - open) / (close - open))), values];
  }
}
