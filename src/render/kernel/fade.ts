// A fade applies a node's `opacity`. For each sample the node is wholly there or wholly gone, so the picture is a true
// dissolve between the scene with it and the scene without, in shadows and reflections too. Only an unlit surface
// that the camera sees directly is blended instead, by the chance that it is there.

import { Arena, create } from "../../base/kernel/arena";
import { newRecords, newValues, Records, Values } from "../../base/kernel/arrays";
import { Blend, Timeline, valuesAt } from "../../base/kernel/timeline";
import { clamp, xOf } from "../../math/kernel/vector";
import { Sampler } from "./sampler";

@unmanaged
export class FadeValues {
  opacity: f32;
}

@unmanaged
export class Fade {
  values: Timeline<Blend>;
  /**
   * A fade applies one node's `opacity`. This is the number of the fade of the nearest ancestor node that has one.
   * Fades are numbered from 1, and 0 means none.
   */
  parent: i32;
}

/**
 * A node with an `opacity` below 1 is present for a random share of the samples. For the n-th such node, that choice is
 * made with `Sampler.get4D(FIRST_FADE_SET + n)`. Bounces pass lower indices to `get4D`, even on the longest path.
 */
const FIRST_FADE_SET = 1024;

/**
 * As a camera ray passes a half-faded node, the path updates the probability that the node is present for its sample.
 * It keeps this many updates. One more overwrites the oldest, and that update's node may then wrongly show its inside.
 */
const MAX_KNOWN = 32;

/**
 * This holds, for one path, the chance that each fading node is there. What the path's camera ray has met changes those
 * chances: if the ray has passed a node's front, that node is gone, and so are its back and its shadow.
 */
@unmanaged
export class FadeChances {
  sampler: Sampler;
  scratch: FadeValues;
  /**
   * These parallel arrays log the updates: a fade's number, and the chance that its node is present given that its
   * ancestors are. If a fade appears more than once, its latest entry counts.
   */
  fades: Values<i32>;
  chances: Values<f32>;
  private count: i32;
  private sceneFades: Records<Fade>;
  private time: f32;

  /** Starts a new path, for which each fade's chance is simply its opacity at `time`. */
  start(sceneFades: Records<Fade>, time: f32): void {
    this.sceneFades = sceneFades;
    this.time = time;
    this.count = 0;
  }

  /**
   * Whether a node that its `opacity` may fade out is present for the path's sample, along with all its ancestors.
   * `fade` is the index of the node's `Fade` in `sceneFades`.
   */
  isPresent(fade: i32): bool {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) if (!this.toss(fade)) return false;
    return true;
  }

  /** Returns the chance that `isPresent` is true. */
  chanceOf(fade: i32): f32 {
    let chance: f32 = 1;
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) chance *= this.ownChance(fade);
    return chance;
  }

  /** Records the random choices that `isPresent` makes, as chances of 1 or 0, so that `chanceOf` agrees with it. */
  noteTosses(fade: i32): void {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) {
      const chance = this.ownChance(fade);
      const isThere = this.toss(fade);
      if (chance > 0 && chance < 1) this.set(fade, <f32>isThere);
      if (!isThere) return;
    }
  }

  /**
   * Updates, by Bayes' rule, the chances that a fading node and its ancestors are present, given that the ray has
   * passed through one of the node's surfaces. `opacity` is that of the surface's material.
   */
  noteMiss(fade: i32, opacity: f32): void {
    for (; fade !== 0; fade = this.sceneFades.at(fade).parent) {
      const chance = this.ownChance(fade);
      if (chance < 1) this.set(fade, (chance * (1 - opacity)) / (1 - chance * opacity));
      opacity *= chance;
    }
  }

  private toss(fade: i32): bool {
    const chance = this.ownChance(fade);
    return chance >= 1 || xOf(this.sampler.get4D(FIRST_FADE_SET + fade)) < chance;
  }

  private ownChance(fade: i32): f32 {
    for (let i = this.count - 1; i >= max(this.count - MAX_KNOWN, 0); i--) {
      if (this.fades.get(i % MAX_KNOWN) === fade) return this.chances.get(i % MAX_KNOWN);
    }
    return clamp(valuesAt<FadeValues>(this.sceneFades.at(fade).values, this.time, this.scratch).opacity, 0, 1);
  }

  private set(fade: i32, chance: f32): void {
    this.fades.set(this.count % MAX_KNOWN, fade);
    this.chances.set(this.count++ % MAX_KNOWN, chance);
  }
}

export function newFadeChances(arena: Arena, sampler: Sampler): FadeChances {
  const chances = create<FadeChances>(arena);
  chances.sampler = sampler;
  chances.scratch = newRecords<FadeValues>(arena, 1).at(0);
  chances.fades = newValues<i32>(arena, MAX_KNOWN);
  chances.chances = newValues<f32>(arena, MAX_KNOWN);
  return chances;
}

export function newFades(arena: Arena, count: i32): Records<Fade> {
  return newRecords<Fade>(arena, count + 1);
}

export function setFade(fades: Records<Fade>, number: i32, parent: i32, values: Timeline<Blend>): void {
  fades.at(number).parent = parent;
  fades.at(number).values = values;
}
