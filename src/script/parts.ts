import { LIMITS } from "../base/limits.js";
import { unknownName } from "../base/wording.js";
import type { Scope } from "../expression/scope.js";
import type { Placed } from "./place.js";
import type { Report } from "./report.js";
import type { NodeData } from "./schema/node.js";

/** One piece of YAML that has a say in a node: the node itself, or a part that it uses. */
export interface Layer extends Placed<NodeData> {
  /** The names that its expressions can use, if there are more than the script's own. */
  scope?: Scope;
  /** As it was checked, where `value` also has what its expressions came to. */
  written?: NodeData;
  /** Whether it is one of the copies that its own `each` asks for. */
  isCopy?: boolean;
  /** For a group of copies: the layers that each of them has. */
  copied?: readonly Layer[];
  /** Its `letters` for one glyph, where they hold expressions. */
  lettersAt?(index: number): NodeData["letters"];
}

/** A script's parts, checked for unknown names and cycles whether they are used or not. */
export class Parts {
  /** Nodes whose `use` closes a cycle. It is reported, and then not followed. */
  private readonly broken = new Set<NodeData>();
  private readonly checked = new Set<string>();

  constructor(
    readonly parts: ReadonlyMap<string, Layer>,
    private readonly report: Report,
  ) {
    for (const [name, part] of parts) this.checkPart(name, part, [], 0);
  }

  /** The part that a layer uses, if it names one that is there. */
  usedBy({ value, place }: Layer): Layer | undefined {
    if (value.use === undefined || this.broken.has(value)) return undefined;
    const part = this.parts.get(value.use);
    if (!part) this.report.fault(place.at("use"), unknownName("part", value.use, "parts", this.parts.keys()));
    return part;
  }

  private checkPart(name: string, part: Layer, above: readonly string[], depth: number): void {
    if (!this.checked.has(name)) this.checkNode(part, [...above, name], depth);
    this.checked.add(name);
  }

  private checkNode(layer: Layer, chain: readonly string[], depth: number): void {
    if (depth > LIMITS.nesting || chain.length > LIMITS.nesting) this.tooDeep(layer);
    const { value, place } = layer;
    const part = this.usedBy(layer);
    if (part && value.use !== undefined) {
      const start = chain.indexOf(value.use);
      if (start < 0) this.checkPart(value.use, part, chain, depth);
      else {
        const cycle = [...chain.slice(start), value.use].join(" -> ");
        this.report.fault(place.at("use"), `These parts use each other in a cycle: ${cycle}. Remove one use.`);
        this.broken.add(value);
      }
    }
    for (const [name, child] of Object.entries(value.children ?? {})) {
      if (child) this.checkNode({ value: child, place: place.at("children", name) }, chain, depth + 1);
    }
  }

  tooDeep({ place }: Layer): never {
    return this.report.stop(place, `Parts within parts pass the limit on nesting, ${LIMITS.nesting} levels.`);
  }
}
