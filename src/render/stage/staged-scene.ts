// A scene as the kernel holds it for a whole clip. Windows add the motion of a few frames at a time.

import type { AcceleratorOptions } from "../../accel/accelerators.js";
import { InstanceSet } from "../../accel/instances.js";
import { structureFor } from "../../accel/structures.js";
import type { Structure } from "../../accel/world.js";
import { instancesOf, type SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import type { Shadow } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import { filling } from "../../base/arena.js";
import { InputError } from "../../base/errors.js";
import type { Settings } from "../../scene/settings.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { uploadDrawables } from "./drawables.js";
import { Fades } from "./fades.js";
import { Lighting } from "./lighting.js";
import { Materials } from "./materials.js";
import { Cameras } from "./view.js";

export class StagedScene {
  readonly revision: number;
  readonly instances: readonly SceneInstance[];
  readonly instanceSet: InstanceSet;
  readonly structure: Structure;
  readonly materials: Materials;
  readonly cameras: Cameras;
  readonly lighting: Lighting;
  readonly fades: Fades;
  readonly drawables: Address<kernel.Records<kernel.Drawable>>;
  /** What its instances do about shadows. */
  readonly shadows: ReadonlySet<Shadow>;
  /** Whether the camera may see colours that are not to be tone-mapped. */
  readonly hasExactColors: boolean;

  /** Release its `arena` when it is no longer wanted. */
  static create(
    parent: RenderArena,
    manager: AnimationManager,
    settings: Settings,
    options: AcceleratorOptions,
  ): StagedScene {
    const problems = manager.problems();
    if (problems.length > 0) throw new InputError(problems.map(({ message }) => ({ message })));
    const arena = parent.child();
    return filling(arena, () => new StagedScene(arena, manager, settings, options));
  }

  private constructor(
    readonly arena: RenderArena,
    readonly manager: AnimationManager,
    readonly settings: Settings,
    options: AcceleratorOptions,
  ) {
    const instances = instancesOf(manager);
    this.revision = manager.revision;
    this.instances = instances;
    this.instanceSet = new InstanceSet(arena, instances);
    this.structure = structureFor(this.instanceSet, options);
    this.materials = new Materials(arena, manager, instances);
    this.cameras = new Cameras(manager, instances, settings);
    this.fades = new Fades(manager, [...instances.map(({ node }) => node), ...manager.lights()]);
    this.lighting = new Lighting(arena, manager, this.cameras, this);
    this.drawables = uploadDrawables(this);
    this.shadows = new Set(instances.map(({ shadow }) => shadow));
    this.hasExactColors = this.lighting.showsExactBackground || this.materials.hasUnlit;
  }
}
