// To the kernel, each part of each particle is an instance of its own, which is a copy of the instance of that part's node.
import type { ParticlePart } from "../../anim/particles.js";
import type { DescribedInstance } from "./scene-description.js";
import type { SceneMaterial } from "./scene-material.js";

/** The copies of one instance. There is one for each particle, in the order of their births. */
export interface Copies {
  original: DescribedInstance;
  part: ParticlePart;
  /** The original's place among the movers. */
  mover: number;
  /** The kernel's number for the first copy. The others follow it. */
  first: number;
  count: number;
  /** The copies take these in turn, in the place of the original's `materials`. */
  materials: readonly (readonly SceneMaterial[])[];
}

/** Numbers the copies from `first`, and the materials that their colours call for from `firstMaterial`. */
export function describeCopies(
  movers: readonly DescribedInstance[],
  first: number,
  firstMaterial: number,
): { copies: Copies[]; tinted: SceneMaterial[] } {
  const copies: Copies[] = [];
  const tinted = new Map<string, SceneMaterial>();
  for (const [mover, original] of movers.entries()) {
    const part = original.instance.particles;
    if (!part) continue;
    const { count, colors } = part.system;
    const materials = colors?.map((tint) =>
      original.materials.map((material) => {
        const key = `${material.number} ${tint}`;
        const own = tinted.get(key) ?? { ...material, number: firstMaterial + tinted.size, tint };
        tinted.set(key, own);
        return own;
      }),
    );
    copies.push({ original, part, mover, first, count, materials: materials ?? [original.materials] });
    first += count;
  }
  return { copies, tinted: [...tinted.values()] };
}
