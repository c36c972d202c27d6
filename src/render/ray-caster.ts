import { type AcceleratorOptions, resolveAccelerator } from "../accel/accelerators.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import type { NodeId } from "../anim/types.js";
import { type Address, addressOf } from "../base/address.js";
import { InputError } from "../base/errors.js";
import type { Vec3 } from "../math/types.js";
import { normalized } from "../math/vector.js";
import { Engine } from "./engine.js";
import type * as kernel from "./kernel-types.js";
import { SceneDescription } from "./stage/scene-description.js";
import { StagedScene } from "./stage/staged-scene.js";
import { Window } from "./stage/window.js";

export interface Ray {
  origin: Vec3;
  /** Of any length but zero. */
  direction: Vec3;
  /** Seconds; 0 by default. */
  time?: number;
}

export interface Hit {
  node: NodeId;
  /** In world units, whatever the length of the direction. */
  distance: number;
  point: Vec3;
  /** Unit, and on the surface's front or outer side. */
  normal: Vec3;
}

const ANSWER_NUMBERS = 9;
/** As for a camera's rays, times are kept coarse enough to be added to a frame of the window without rounding. */
const TIME_STEPS = 2 ** 19;

/** Traces single rays on the calling thread, through windows that are made elsewhere. */
export class WindowRayCaster {
  private readonly tile: Address<kernel.Tile>;
  private readonly numbers: Float64Array;

  constructor(engine: Engine) {
    this.tile = engine.newTile();
    this.numbers = engine.arena.allocate(Float64Array, ANSWER_NUMBERS);
  }

  /** `time` runs from 0 towards 1 through the shutter of the window's frame `index`. */
  cast(
    window: Window,
    index: number,
    time: number,
    origin: Vec3,
    direction: Vec3,
  ): (Hit & { primitive: number }) | undefined {
    const { world, scene, arena } = window;
    const ray = [Math.floor(time * TIME_STEPS) / TIME_STEPS, ...origin, ...direction] as const;
    const answer = addressOf(this.numbers);
    if (!arena.exports.castRay(this.tile, world.address, scene.drawables, index, ...ray, answer)) return undefined;
    const [instanceNumber, primitive, distance, x, y, z, ...normal] = this.numbers;
    return {
      node: scene.description.instanceOf(instanceNumber).node,
      primitive,
      distance,
      point: [x, y, z],
      normal: [normal[0], normal[1], normal[2]],
    };
  }
}

/** Answers what a ray hits at a time. It follows edits to the manager, and is quickest when many rays share a time. */
export class RayCaster {
  readonly #scene: Scene;
  readonly #options: AcceleratorOptions;
  readonly #engine = new Engine("instrumented", 0);
  readonly #probe = new WindowRayCaster(this.#engine);
  #staged?: StagedScene;
  #window?: Window;

  constructor(scene: Scene, options: AcceleratorOptions = {}) {
    this.#scene = scene;
    this.#options = resolveAccelerator(options);
  }

  /** The nearest surface, however clear it is. */
  cast({ origin, direction, time = 0 }: Ray): Hit | undefined {
    if (!isVector(origin)) throw new InputError("A ray's origin must be three finite numbers.");
    if (!isVector(direction) || direction.every((value) => value === 0)) {
      throw new InputError("A ray's direction must be three finite numbers that are not all zero.");
    }
    if (!Number.isFinite(time)) throw new InputError("A ray's time must be a finite number of seconds.");
    const hit = this.#probe.cast(this.#windowAt(time), 0, 0, origin, unit(direction));
    return hit && { node: hit.node, distance: hit.distance, point: hit.point, normal: hit.normal };
  }

  #windowAt(time: number): Window {
    const { manager } = this.#scene;
    const isCurrent = this.#staged?.description.revision === manager.revision;
    if (isCurrent && this.#window?.shutters[0].time === time) return this.#window;
    this.#window?.arena.release();
    this.#window = undefined;
    if (!isCurrent) {
      this.#staged?.arena.release();
      this.#staged = undefined;
    }
    this.#staged ??= StagedScene.create(
      this.#engine.arena,
      new SceneDescription(manager, resolveSettings(this.#scene), { keepsNodesWhole: true }),
      this.#options,
    );
    this.#window = Window.create(this.#staged, [{ time, open: time, close: time }], { evenIfFadedOut: true });
    return this.#window;
  }
}

function isVector(value: Vec3): boolean {
  return value?.length === 3 && [0, 1, 2].every((axis) => Number.isFinite(value[axis]));
}

/** Scaled first, so that no length is too large or too small to square. */
function unit([x, y, z]: Vec3): Vec3 {
  const most = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  return normalized([x / most, y / most, z / most]);
}
