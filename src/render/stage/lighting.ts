// Every source of light in a scene. They are numbered: analytic lights, then emitters, then glowing particles, then a panorama.

import { placePart } from "../../anim/particles.js";
import type { Address } from "../../base/address.js";
import { identity, transformPoint } from "../../math/affine.js";
import { boxCenter } from "../../math/box.js";
import { length, subtract } from "../../math/vector.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { rankOf, uploadAnalyticLight } from "./analytic-lights.js";
import { type StagedBackground, uploadBackground } from "./background.js";
import { type Emitter, emitterBounds, rigidEmitterPlace } from "./emitters.js";
import type { FrameDescription } from "./frame-description.js";
import type { LightOverride } from "./light-override.js";
import { type LightBounds, uploadLightTree } from "./light-tree.js";
import type { FrameMaterials } from "./materials.js";
import type { Copies } from "./particle-copies.js";
import type { ParticleMotion } from "./particle-motion.js";
import type { SceneDescription } from "./scene-description.js";

/** What the lights need to know of the frame that they shine in. */
export interface LitFrame extends Pick<FrameDescription, "lights" | "emitters"> {
  frameMaterials: FrameMaterials;
  /** For each mover that is a part of particles and is in the frame, their motion. */
  particles: readonly (ParticleMotion | undefined)[];
  /** An instance's one still piece, and its timeline of pieces. It has one or the other. */
  piecesOf(instanceNumber: number): [still: Address<kernel.Piece>, moving: Address<kernel.Timeline<kernel.Piece>>];
}

interface GlowingCopies extends Copies {
  emitter: Emitter;
  triangleCdf: Address<kernel.Values<"f32">>;
}

export class Lighting {
  private readonly glowing: GlowingCopies[] = [];
  /** The emitters and the glowing particles together. */
  private readonly emitterCount: number;
  private readonly triangleCdfs: Address<kernel.Values<"f32">>[];
  private readonly lightOfInstance: Map<number, number>;
  private readonly background: StagedBackground;

  constructor(
    arena: RenderArena,
    private readonly scene: SceneDescription,
  ) {
    const { manager, rig, emitters, shownBackground } = scene;
    const analyticCount = manager.lights().length + rig.lights.length;
    this.lightOfInstance = new Map(emitters.map(({ number }, i) => [number, analyticCount + i]));
    this.triangleCdfs = emitters.map(({ emitter }) => arena.copy(emitter.triangleCdf));
    this.emitterCount = emitters.length;
    for (const copies of scene.copies) {
      const { emitter } = copies.original;
      if (!emitter || copies.count === 0) continue;
      this.glowing.push({ ...copies, emitter, triangleCdf: arena.copy(emitter.triangleCdf) });
      this.lightOfInstance.set(copies.first, analyticCount + this.emitterCount);
      this.emitterCount += copies.count;
    }
    this.background = uploadBackground(arena, rig.background, shownBackground, analyticCount + this.emitterCount);
  }

  /** -1 for an instance that never emits. Of the particles' copies it knows the first, whose light those of the others follow. */
  lightOf(instanceNumber: number): number {
    return this.lightOfInstance.get(instanceNumber) ?? -1;
  }

  /** Gives a kernel's `FrameScene` its lights. */
  light(
    arena: RenderArena,
    frameScene: Address<kernel.FrameScene>,
    frame: LitFrame,
    lightOverride?: LightOverride,
  ): void {
    const { exports } = arena;
    const { emitters, rig } = this.scene;
    const analyticLights = lightOverride?.analyticLights(frame.lights) ?? frame.lights;
    const lights = exports.newLights(arena.address, analyticLights.length + this.emitterCount + 1);
    const lightBounds: (LightBounds | undefined)[] = analyticLights.map((analyticLight, number) =>
      uploadAnalyticLight(arena, lights, number, analyticLight),
    );
    for (const [i, { number, fade, emitter, instance, materials }] of emitters.entries()) {
      const place = frame.emitters[i];
      exports.setLightFade(lights, lightBounds.length, fade);
      exports.setEmitter(lights, lightBounds.length, ...frame.piecesOf(number), this.triangleCdfs[i]);
      if (place) {
        // A deforming mesh's pieces are in the world's space.
        const center = instance.deforms ? place.center : boxCenter(emitter.box);
        exports.setEmitterReach(lights, lightBounds.length, ...center, place.radius);
      }
      lightBounds.push(place && emitterBounds(emitter, place, materials.map(frame.frameMaterials.emissionOf)));
    }
    for (const copies of this.glowing) addGlowingCopies(arena, lights, lightBounds, copies, frame);
    exports.setPanoramaLight(lights, lightBounds.length);
    const background = lightOverride
      ? uploadBackground(
          arena,
          lightOverride.background,
          rig.background.show ? [1, 1, 1] : undefined,
          lightBounds.length,
          this.background.panorama,
        )
      : this.background;
    lightBounds.push(background.bounds);
    const upToRank = (rank: number): number =>
      analyticLights.filter((analyticLight) => rankOf(analyticLight) <= rank).length;
    const tree = uploadLightTree(arena, lights, lightOverride?.weigh(lightBounds) ?? lightBounds);
    exports.setLighting(frameScene, background.address, lights, upToRank(0), upToRank(1), tree);
  }
}

/** Adds a light for each copy, and its bounds to `lightBounds`. One that is not in the frame has none, and stays dark. */
function addGlowingCopies(
  { exports }: RenderArena,
  lights: Address<kernel.Records<kernel.Light>>,
  lightBounds: (LightBounds | undefined)[],
  { original, part, mover, first, count, materials, emitter, triangleCdf }: GlowingCopies,
  frame: LitFrame,
): void {
  const motion = frame.particles[mover];
  const emissions = materials.map((own) => own.map(frame.frameMaterials.emissionOf));
  const [x, y, z] = boxCenter(emitter.box);
  const matrix = identity();
  for (let copy = 0; copy < count; copy++) {
    if (!motion || !part.system.livesDuring(copy, motion.open, motion.close)) {
      lightBounds.push(undefined);
      continue;
    }
    placePart(matrix, part, copy, (motion.open + motion.close) / 2);
    const place = rigidEmitterPlace(original.instance, emitter, matrix);
    exports.setLightFade(lights, lightBounds.length, original.fade);
    exports.setEmitter(lights, lightBounds.length, 0, frame.piecesOf(first + copy)[1], triangleCdf);
    exports.setEmitterReach(lights, lightBounds.length, x, y, z, place.radius);
    // A spark goes many times its own size while the shutter is open, and lights what is near any part of its way.
    const atOpen = transformPoint(placePart(matrix, part, copy, motion.open), [x, y, z]);
    place.radius += length(subtract(atOpen, place.center));
    lightBounds.push(emitterBounds(emitter, place, emissions[copy % emissions.length]));
  }
}
