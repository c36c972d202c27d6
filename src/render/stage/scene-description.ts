// All that the kernel is told of a scene for a whole clip, as plain data. It needs no kernel, so a frame can be given its
// fingerprint without being staged. Staging reads this and the frames' descriptions, and never the manager.

import type { InstanceSpec } from "../../accel/instances.js";
import { instancesOf, type SceneInstance, separated, shownMaterialsOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { inRuns, isEverGlass } from "../../anim/runs.js";
import { InputError } from "../../base/errors.js";
import type { Color } from "../../scene/material.js";
import type { Settings } from "../../scene/settings.js";
import { videosIn } from "../../scene/video.js";
import { shownColor } from "./background.js";
import { clearSurfacesOf } from "./clear-surfaces.js";
import { type Emitter, emitterOf } from "./emitters.js";
import { Fades } from "./fades.js";
import type { FrameDescription } from "./frame-description.js";
import { type LightRig, lightRigOf } from "./light-rigs.js";
import { type Copies, describeCopies } from "./particle-copies.js";
import { RecentPlacements } from "./recent-placements.js";
import { describeMaterial, type SceneMaterial } from "./scene-material.js";
import { Sections } from "./sections.js";
import { Cameras } from "./view.js";

export interface DescribedInstance {
  instance: SceneInstance;
  /** Its place among all the instances. */
  number: number;
  /** One for each of its mesh's slots, or one for all. Those of its caps follow. */
  materials: readonly SceneMaterial[];
  /** The number of the nearest fade at or above it, or 0. */
  fade: number;
  /** Its place among the movers, if it is one. */
  mover?: number;
  emitter?: Emitter;
}

export class SceneDescription {
  readonly revision: number;
  readonly instances: readonly SceneInstance[];
  readonly described: readonly DescribedInstance[];
  /**
   * Those that are placed frame by frame. One that fades is among them, so that it can be left out while it is gone,
   * and so is one that a section cuts, since its pieces hold the frame's plane.
   */
  readonly movers: readonly DescribedInstance[];
  readonly emitters: readonly (DescribedInstance & { emitter: Emitter })[];
  /** Those of each instance that is a part of particles. Such an instance is a mover, but is not among `emitters`. */
  readonly copies: readonly Copies[];
  /** Those that have a video among their textures. */
  readonly withVideo: readonly DescribedInstance[];
  /** In the order of their numbers. */
  readonly materials: readonly SceneMaterial[];
  readonly cameras: Cameras;
  readonly fades: Fades;
  readonly sections: Sections;
  readonly rig: LightRig;
  /** What the camera sees in the background's place, if that is an exact colour. */
  readonly shownBackground?: Color;
  /** Whether the camera may see colours that are not to be tone-mapped. */
  readonly hasExactColors: boolean;
  readonly hasClearSurfaces: (frame: FrameDescription) => boolean;
  readonly recentPlacements = new RecentPlacements();

  /**
   * Throws an InputError if the manager has problems. `keepsNodesWhole` makes each node one instance, for those who show
   * or store the numbers of instances or triangles.
   */
  constructor(
    readonly manager: AnimationManager,
    readonly settings: Settings,
    { keepsNodesWhole = settings.passes?.includes("id") } = {},
  ) {
    const problems = manager.problems();
    if (problems.length > 0) throw new InputError(problems.map(({ message }) => ({ message })));
    const wholes = instancesOf(manager);
    const materials = new Map<string | undefined, SceneMaterial>();
    function materialOf(name: string | undefined): SceneMaterial {
      const material = materials.get(name) ?? describeMaterial(manager, name, materials.size);
      materials.set(name, material);
      return material;
    }
    // Glass and sections need a closed mesh, which a run is not. Emitters and particles are placed by their nodes.
    function split(instance: SceneInstance): SceneInstance | SceneInstance[] {
      if (keepsNodesWhole || instance.sections || instance.particles) return instance;
      if (instance.deforms)
        return instance.materials.some((name) => isEverGlass(manager, name)) ? instance : inRuns(manager, instance);
      return instance.materials.some((name) => materialOf(name).peakEmission > 0) ? instance : separated(instance);
    }
    // Materials are numbered in the order of their first use.
    for (const instance of wholes) shownMaterialsOf(instance).forEach(materialOf);
    const instances = wholes.flatMap(split);
    this.revision = manager.revision;
    this.instances = instances;
    this.fades = new Fades(manager, [...wholes.map(({ node }) => node), ...manager.lights()]);
    let movers = 0;
    this.described = instances.map((instance, number) => {
      const [shown, fade] = [shownMaterialsOf(instance).map(materialOf), this.fades.of(instance.node)];
      const mover = !instance.worldFromObject || fade !== 0 || instance.sections ? movers++ : undefined;
      const emitter = emitterOf(instance, shown.slice(0, instance.materials.length));
      return { instance, number, materials: shown, fade, mover, emitter };
    });
    this.movers = this.described.filter(({ mover }) => mover !== undefined);
    this.sections = new Sections(
      manager,
      this.movers.map(({ instance }) => instance),
    );
    this.emitters = this.described.filter(
      (each): each is DescribedInstance & { emitter: Emitter } => !!each.emitter && !each.instance.particles,
    );
    const { copies, tinted } = describeCopies(this.movers, instances.length + 1, materials.size);
    this.copies = copies;
    this.materials = [...materials.values(), ...tinted];
    const playing = new Set(this.materials.filter(({ maps }) => videosIn(maps).length > 0));
    this.withVideo = this.described.filter(({ materials }) => materials.some((each) => playing.has(each)));
    this.cameras = new Cameras(manager, wholes, settings);
    this.rig = lightRigOf(manager, wholes, this.cameras, settings);
    this.shownBackground = shownColor(this.rig.background, settings.exposure);
    this.hasExactColors = this.shownBackground !== undefined || this.materials.some(({ maps }) => maps.unlit);
    this.hasClearSurfaces = clearSurfacesOf(this);
  }

  /** What the accelerator is told of each instance. */
  instanceSpecs(): InstanceSpec[] {
    return this.described.map(({ instance, mover }) => {
      if (instance.particles) return { ...instance, copies: instance.particles.system.count };
      return mover !== undefined && instance.worldFromObject ? { ...instance, worldFromObject: undefined } : instance;
    });
  }

  /** The particles' copies in all. */
  get copyCount(): number {
    return this.copies.reduce((sum, { count }) => sum + count, 0);
  }

  /** The instance that has this number in the kernel, or whose copy has. */
  instanceOf(number: number): SceneInstance {
    const copies = this.copies.findLast(({ first }) => first <= number);
    return copies ? copies.original.instance : this.instances[number];
  }
}
