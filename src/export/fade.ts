// glTF has no opacity on a node, so it goes into a copy of each material below it.
import type { NodeId } from "../anim/types.js";
import type { ExportContext } from "./context.js";
import { pieceTimes } from "./times.js";

export interface Fade {
  /** The nearest node that has an opacity. All below it fade alike. */
  node: NodeId;
  times: number[];
  /** With the opacities of those above it. */
  at(time: number): number;
}

/** Nothing for a node that is never faded. */
export function fadeOf(context: ExportContext, id: NodeId): Fade | undefined {
  const { manager, lose } = context;
  const faders: NodeId[] = [];
  for (let node = manager.fadedBy(id); node !== undefined; ) {
    faders.push(node);
    const parent = manager.parent(node);
    node = parent === undefined ? undefined : manager.fadedBy(parent);
  }
  const times = faders.flatMap((node) => pieceTimes(context, (from, to) => manager.opacityPieces(node, from, to)));
  const at = (time: number): number => faders.reduce((product, node) => product * manager.opacityAt(node, time), 1);
  if (times.every((time) => at(time) === 1)) return undefined;
  if (times.some((time) => at(time) > 0))
    lose("glTF fades each surface by itself, so the insides of a fading node show", faders[0]);
  return { node: faders[0], times, at };
}
