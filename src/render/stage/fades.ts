// The nodes that have an `opacity`, numbered from 1 as they are met.

import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import type { Linear, Shutter } from "../../base/timeline.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { uploadBlends } from "./blends.js";
import { inShutterTime } from "./shutter-time.js";

/** Each fade's opacity through one shutter, by its number. */
type Opacities = readonly (readonly Linear<number>[])[];

/** The nearest node above this one that fades it. */
export function fadeAbove(manager: AnimationManager, node: NodeId): NodeId | undefined {
  const parent = manager.parent(node);
  return parent === undefined ? undefined : manager.fadedBy(parent);
}

export class Fades {
  private readonly numbers = new Map<NodeId | undefined, number>();
  /** For each fade, the next one above it, or 0. */
  private readonly parents: number[];

  constructor(
    private readonly manager: AnimationManager,
    nodes: readonly NodeId[],
  ) {
    for (const node of nodes) {
      for (
        let fade = manager.fadedBy(node);
        fade !== undefined && !this.numbers.has(fade);
        fade = fadeAbove(manager, fade)
      ) {
        this.numbers.set(fade, this.numbers.size + 1);
      }
    }
    this.parents = [0, ...[...this.numbers.keys()].map((node = 0) => this.numbers.get(fadeAbove(manager, node)) ?? 0)];
  }

  /** 0 if nothing fades the node. */
  of(node: NodeId | undefined): number {
    return node === undefined ? 0 : (this.numbers.get(this.manager.fadedBy(node)) ?? 0);
  }

  /** A fade and those above it. */
  chainFrom(fade: number): number[] {
    const chain: number[] = [];
    for (let each = fade; each !== 0; each = this.parents[each]) chain.push(each);
    return chain;
  }

  /** Those of a fade's chain that are below 1 at some time in a shutter. */
  atWork(fade: number, opacities: Opacities): number[] {
    return this.chainFrom(fade).filter((each) => opacities[each].some(({ start, end }) => start < 1 || end < 1));
  }

  during(shutter: Shutter): Linear<number>[][] {
    const piecesOf = (node = 0): Linear<number>[] =>
      inShutterTime(this.manager.opacityPieces(node, shutter.open, shutter.close), shutter);
    return [[], ...[...this.numbers.keys()].map((node) => piecesOf(node))];
  }

  upload(arena: RenderArena, opacities: Opacities): Address<kernel.Records<kernel.Fade>> {
    const address = arena.exports.newFades(arena.address, this.numbers.size);
    for (const number of this.numbers.values()) {
      const values = uploadBlends(arena, opacities[number], (opacity) => arena.copy(Float32Array.of(opacity, 0, 0, 0)));
      arena.exports.setFade(address, number, this.parents[number], values);
    }
    return address;
  }
}
