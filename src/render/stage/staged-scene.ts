// A scene as the kernel holds it for a whole clip. Windows add the motion of a few frames at a time.

import type { AcceleratorOptions } from "../../accel/accelerators.js";
import { InstanceSet } from "../../accel/instances.js";
import { structureFor } from "../../accel/structures.js";
import type { Structure } from "../../accel/world.js";
import type { Address } from "../../base/address.js";
import { filling } from "../../base/arena.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { uploadDrawables } from "./drawables.js";
import { largestNodeOf } from "./largest-node.js";
import { Lighting } from "./lighting.js";
import { Materials } from "./materials.js";
import type { SceneDescription } from "./scene-description.js";

export class StagedScene {
  readonly instanceSet: InstanceSet;
  readonly structure: Structure;
  readonly materials: Materials;
  readonly lighting: Lighting;
  readonly drawables: Address<kernel.Records<kernel.Drawable>>;

  /** Release its `arena` when it is no longer wanted. */
  static create(parent: RenderArena, description: SceneDescription, options: AcceleratorOptions = {}): StagedScene {
    const arena = parent.child();
    return filling(
      arena,
      () => new StagedScene(arena, description, options),
      () => largestNodeOf(description),
    );
  }

  private constructor(
    readonly arena: RenderArena,
    readonly description: SceneDescription,
    options: AcceleratorOptions,
  ) {
    this.instanceSet = new InstanceSet(arena, description.instanceSpecs());
    this.structure = structureFor(this.instanceSet, options);
    this.materials = new Materials(arena, description.materials);
    this.lighting = new Lighting(arena, description);
    this.drawables = uploadDrawables(this);
  }
}
