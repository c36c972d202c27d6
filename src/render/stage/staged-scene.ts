// A scene as the kernel holds it for a whole clip. Windows add the motion of a few frames at a time.
import type { AcceleratorOptions } from "../../accel/accelerators.js";
import { InstanceSet } from "../../accel/instances.js";
import { structureFor } from "../../accel/structures.js";
import type { Structure } from "../../accel/world.js";
import type { AnimationManager } from "../../anim/manager.js";
import { type Address, filling } from "../../base/arena.js";
import { InputError } from "../../base/errors.js";
import type { Settings } from "../../scene/settings.js";
import type { RenderArena } from "../kernel-exports.js";
import { instancesOf, type SceneInstance } from "./instances.js";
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
  readonly drawables: Address;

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
    this.lighting = new Lighting(arena, manager, this.cameras, { instances, materials: this.materials, settings });
    this.drawables = arena.exports.newDrawables(arena.address, instances.length + 1);
    for (const [number, instance] of instances.entries()) this.describe(instance, number);
    this.describeMerged();
  }

  private describe(instance: SceneInstance, number: number): void {
    const materials = this.arena.copy(Uint32Array.from(this.materials.of(instance), ({ address }) => address));
    const mesh = instance.geometry.type === "mesh" ? instance.geometry.mesh : undefined;
    const slots = instance.materials.length > 1 ? mesh?.materialSlots : undefined;
    const attributes = [slots, mesh?.normals, mesh?.uvs, instance.hasMaterialOverride ? undefined : mesh?.colors];
    const addresses = attributes.map((values) => this.instanceSet.share(values));
    this.arena.exports.setDrawable(this.drawables, number, materials, this.lighting.lightOf(number), ...addresses);
  }

  private describeMerged(): void {
    const { arena, instanceSet } = this;
    const owners = arena.allocate(instanceSet.mergedTriangles * Uint32Array.BYTES_PER_ELEMENT);
    for (const { stillPiece, firstMerged } of instanceSet.all) {
      if (firstMerged === undefined) continue;
      arena.exports.setMergedOwner(this.drawables, this.instances.length, owners, stillPiece, firstMerged);
    }
  }
}
