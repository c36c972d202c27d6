// The nodes that have an `opacity`, numbered from 1 as they are met.

import type { AnimationManager } from "../../anim/manager.js";
import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import type { Shutter } from "../../base/timeline.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { uploadBlends } from "./blends.js";

/** The nearest node above this one that fades it. */
export function fadeAbove(manager: AnimationManager, node: NodeId): NodeId | undefined {
  const parent = manager.parent(node);
  return parent === undefined ? undefined : manager.fadedBy(parent);
}

export class Fades {
  private readonly numbers = new Map<NodeId | undefined, number>();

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
  }

  /** 0 if nothing fades the node. */
  of(node: NodeId | undefined): number {
    return node === undefined ? 0 : (this.numbers.get(this.manager.fadedBy(node)) ?? 0);
  }

  /** The kernel's fades for one shutter, and whether any is at work in it. */
  during(shutter: Shutter, arena: RenderArena): { address: Address<kernel.Records<kernel.Fade>>; isFading: boolean } {
    const { manager } = this;
    const address = arena.exports.newFades(arena.address, this.numbers.size);
    let isFading = false;
    for (const [node = 0, number] of this.numbers) {
      const pieces = manager.opacityPieces(node, shutter.open, shutter.close);
      const values = uploadBlends(arena, pieces, shutter, (opacity) => arena.copy(Float32Array.of(opacity, 0, 0, 0)));
      arena.exports.setFade(address, number, this.numbers.get(fadeAbove(manager, node)) ?? 0, values);
      isFading ||= pieces.some(({ start, end }) => start < 1 || end < 1);
    }
    return { address, isFading };
  }
}
