// The children that `\class` makes of a formula's glyphs. Each has its origin at the centre of its glyphs.
import type { NodeId, NodeSpec } from "../../anim/types.js";
import { append } from "../../base/lists.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { subtract } from "../../math/vector.js";
import { centerOf } from "../../meshes/contour.js";
import { type Glyph, inkOf } from "../../outlines/typeset.js";
import type { Site } from "../kind.js";
import { atPlace } from "../letters.js";
import type { Play } from "./keys.js";
import type { Stage } from "./runs.js";

const ZERO: Vec3 = [0, 0, 0];

/** The paths of a glyph's classes, outermost first, such as `left` and `left/square`. */
export const pathsOf = ({ classes = [] }: Glyph): string[] => classes.map((_, i) => classes.slice(0, i + 1).join("/"));

/** What glyphs hang from. `delay` undoes the one that its author gave it, which is for the author's keys alone. */
interface Holder {
  node: NodeId | undefined;
  delay: number;
}

export class Classes {
  /** By its path, each class's centre in the stages that have it. */
  private readonly centres = new Map<string, (Vec3 | undefined)[]>();
  private readonly holders = new Map<string, Holder>();

  constructor(
    private readonly stages: readonly Stage[],
    origins: readonly Vec2[],
    size: number,
  ) {
    for (const [stage, { glyphs }] of stages.entries()) {
      const members = new Map<string, Glyph[]>();
      for (const glyph of glyphs) for (const path of pathsOf(glyph)) append(members, path, glyph);
      for (const [path, own] of members) {
        const [x, y] = centerOf(inkOf(own));
        const centres = this.centres.get(path) ?? [];
        centres[stage] = [(x - origins[stage][0]) * size, (y - origins[stage][1]) * size, 0];
        this.centres.set(path, centres);
      }
    }
  }

  /** While a class has no glyphs, it waits where it last was, or else where it will first be. */
  centre(path: string | undefined, stage: number): Vec3 {
    const centres = this.centres.get(path ?? "") ?? [];
    return centres[stage] ?? centres.slice(0, stage).findLast(Boolean) ?? centres.find(Boolean) ?? ZERO;
  }

  /** The innermost class of a glyph that both a stage and the next have. */
  shared(glyph: Glyph, stage: number): string | undefined {
    return pathsOf(glyph).findLast((path) => [stage, stage + 1].every((each) => this.centres.get(path)?.[each]));
  }

  holderOf(path: string | undefined, site: Site): Holder {
    return this.holders.get(path ?? "") ?? { node: site.node, delay: 0 };
  }

  /** In words that change, a class's own node has its place, and the author's fields are on a child, `glyphs`. */
  async add(resting: number, play: Play, site: Site): Promise<void> {
    site.countNodes(this.centres.size, "classes");
    for (const path of this.centres.keys()) {
      const cut = path.lastIndexOf("/");
      const [above, name] = [path.slice(0, Math.max(cut, 0)), path.slice(cut + 1)];
      const placeAt = (stage: number): Vec3 => subtract(this.centre(path, stage), this.centre(above, stage));
      const { node: parent, delay } = this.holderOf(above, site);
      const { fields, add } = await site.child(name);
      if (this.stages.length === 1) {
        this.holders.set(path, { node: add(atPlace(fields, placeAt(0)), parent), delay: 0 });
        continue;
      }
      const keys = this.stages.map(({ at, ease }, stage) => ({ at, ease, translate: placeAt(stage) }));
      const spec: NodeSpec = { translate: placeAt(resting), delay, ...play(keys) };
      const node = add(fields, site.addChild(name, spec, parent), "glyphs");
      this.holders.set(path, { node, delay: -(fields.delay ?? 0) });
    }
  }
}
