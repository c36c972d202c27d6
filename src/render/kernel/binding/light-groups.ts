// Light groups keep apart what each source of light adds to a pixel, so that it can be changed later.

import { Values } from "../../../base/kernel/arrays";
import { along, splat, sumOf } from "../../../math/kernel/vector";
import { EMITTER, Light, PANORAMA } from "../light/light";
import { Material } from "../surface/material";

/**
 * Each pixel has `count` colour sums, one for each light group. This table gives the index of the sum that each source
 * of light adds to. Sources that the caller did not put in any group add to sum 0.
 */
@unmanaged
export class LightGroups {
  ofAnalyticLight: Values<i32>;
  ofEmission: Values<i32>;
  /** This is the index of the sum for the sky's light. Light from a panorama (an environment map) goes there too. */
  sky: i32;
  ground: i32;
  unlit: i32;
  /**
   * The camera may see a plain colour, which is not tone-mapped, in place of the background that lights the scene. This
   * is the index of the sum for that colour.
   */
  shownBackground: i32;
  /**
   * These are the indices of two sums that count samples instead of light: those that see the background, and those
   * that see an unlit surface. The counts tell what share of a pixel may have to skip tone mapping.
   */
  backgroundShare: i32;
  unlitShare: i32;
  count: i32;
}

/** A path fills its pixel's sums in two steps: it names the source with a `select` method, and then calls `add`. */
@unmanaged
export class LightGroupSums {
  lightGroups: LightGroups;
  sums: Values<v128>;
  private group: i32;
  /**
   * This share of the light that `add` is next given goes to the ground's light group, and the rest goes to `group`.
   */
  private groundShare: f32;

  /**
   * Makes later calls of `add` go to this light's group. If the light is an emissive surface, the group is that of
   * `material`, which is its material at the point that was sampled.
   */
  selectLight(light: Light, material: Material): void {
    if (light.kind === EMITTER) this.selectEmission(material);
    else
      this.selectGroup(
        light.kind === PANORAMA ? this.lightGroups.sky : this.lightGroups.ofAnalyticLight.get(light.number),
        0,
      );
  }

  selectEmission(material: Material): void {
    this.selectGroup(this.lightGroups.ofEmission.get(material.number), 0);
  }

  selectBackground(skyShare: f32): void {
    this.selectGroup(this.lightGroups.sky, 1 - skyShare);
  }

  selectUnlit(): void {
    this.selectGroup(this.lightGroups.unlit, 0);
  }

  selectShownBackground(): void {
    this.selectGroup(this.lightGroups.shownBackground, 0);
  }

  countSample(group: i32, share: f32): void {
    this.addTo(group, splat(1), share);
  }

  add(light: v128): void {
    if (!(sumOf(light) < Infinity)) return;
    this.addTo(this.group, light, 1 - this.groundShare);
    if (this.groundShare > 0) this.addTo(this.lightGroups.ground, light, this.groundShare);
  }

  private selectGroup(group: i32, groundShare: f32): void {
    this.group = group;
    this.groundShare = groundShare;
  }

  private addTo(group: i32, light: v128, share: f32): void {
    this.sums.set(group, along(this.sums.get(group), light, share));
  }
}
