import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { isContent } from "../content/list.js";
import type { Budget } from "../expression/calculator.js";
import type { Computer } from "./compute/computer.js";
import { FORECAST_AFTER, pastStepLimit } from "./compute/forecast.js";
import { type Arguments, LayerComputer } from "./compute/layers.js";
import type { Layer, Parts } from "./parts.js";
import type { Place } from "./place.js";
import { type Script, TREES } from "./read-script.js";
import type { Report } from "./report.js";
import { ScriptNode } from "./script-node.js";

/** Every node of each tree, parents first, with `use` and `each` expanded. It stops at the limits before anything is built. */
export function expandNodes(
  { value, place }: Script,
  parts: Parts,
  computer: Computer,
  report: Report,
): Record<(typeof TREES)[number], ScriptNode[]> {
  const layers = new LayerComputer(computer, report);
  const expansion = new Expansion(parts, layers, report);
  const tops: Layer[] = [];
  const [nodes, overlay] = TREES.map((tree) => {
    const first = expansion.nodes.length;
    for (const [name, node] of inWrittenOrder(value[tree] ?? {}, place.at(tree))) {
      tops.push({ value: node ?? {}, place: place.at(tree, name) });
      expansion.visit(name, tops.slice(-1), undefined, 1);
    }
    return expansion.nodes.slice(first);
  });
  // Only now, with the number of nodes known to be within its limit.
  expansion.computeFields(computer.scope.budget);
  for (const layer of [...tops, ...parts.parts.values()]) layers.checkSyntax(layer);
  return { nodes, overlay };
}

const SHARE_WORK = ' Put what is the same for each copy in "vars".';

const makesCopies = ({ value, isCopy }: Layer): boolean => Boolean(value.each) && !isCopy;

/** The layer of a group whose children are copies of these. */
const groupOf = (copied: readonly Layer[]): Layer => ({ value: {}, place: copied[copied.length - 1].place, copied });

class Expansion {
  readonly nodes: ScriptNode[] = [];

  constructor(
    private readonly parts: Parts,
    private readonly computer: LayerComputer,
    private readonly report: Report,
  ) {}

  visit(name: string, given: readonly Layer[], parent: ScriptNode | undefined, depth: number): void {
    for (const { value, place, isCopy } of given) {
      if (value.params && !isCopy)
        this.report.faultInName(place.at("params"), 'Only a part has "params". Put these under "vars".');
    }
    const node = new ScriptNode(name, parent, given.some(makesCopies) ? [groupOf(given)] : this.stacked(name, given));
    if (this.nodes.push(node) > LIMITS.nodes) this.stop(node, `of ${formatCount(LIMITS.nodes)} nodes`);
    if (depth > LIMITS.nesting) this.stop(node, `on nesting, ${LIMITS.nesting} levels`);
    if (!node.layers.some(({ value, copied }) => value.children || copied)) return;
    const [{ copied }] = node.layers;
    if (copied && node.layers.length === 1) {
      // No other layer can add to these copies, so they need not be gathered by name.
      const copies = this.computer.copies(name, copied, LIMITS.nodes - this.nodes.length);
      for (const [index, copy] of copies.entries()) this.visit(String(index), copy, node, depth + 1);
      return;
    }
    const children = new Map<string, Layer[]>();
    const add = (child: string, layers: readonly Layer[]): unknown =>
      children.set(child, [...(children.get(child) ?? []), ...layers]);
    for (const { value, place, scope, copied } of node.layers) {
      const copies = copied ? this.computer.copies(name, copied, LIMITS.nodes - this.nodes.length) : [];
      for (const [index, copy] of copies.entries()) add(String(index), copy);
      for (const [child, own] of inWrittenOrder(value.children ?? {}, place.at("children"))) {
        add(child, [{ value: own ?? {}, place: place.at("children", child), scope }]);
      }
    }
    for (const [child, layers] of children) this.visit(child, layers, node, depth + 1);
  }

  computeFields(budget: Budget): void {
    const compute = (node: ScriptNode): void => {
      if (node.layers.some((layer) => this.computer.writtenFields(layer))) {
        node.layers = node.layers.map((layer) => this.computer.withFields(layer));
      }
    };
    let keys = 0;
    let sampled: Set<ScriptNode> | undefined;
    for (const [index, node] of this.nodes.entries()) {
      if (!sampled && budget.steps > FORECAST_AFTER) {
        const done = new Set<ScriptNode>();
        const costly = pastStepLimit(this.nodes.slice(index), budget, (each) => {
          done.add(each);
          compute(each);
        });
        if (costly) this.stop(costly, `of ${formatCount(LIMITS.expressionSteps)} steps`, SHARE_WORK);
        sampled = done;
      }
      if (!sampled?.has(node)) compute(node);
      keys += node.layerOf("keys")?.value.keys?.length ?? 0;
      if (keys > LIMITS.keys) this.stop(node, `of ${formatCount(LIMITS.keys)} keys`);
    }
  }

  /** `written`, with the part that they use put under them, and the part that it uses under that. */
  private stacked(name: string, written: readonly Layer[]): readonly Layer[] {
    const { computer, parts } = this;
    const given = written.map((layer) => computer.withUse(layer));
    const first = given.findLastIndex(({ value }) => value.use !== undefined);
    if (first < 0 && !given.some(({ value }) => value.with)) return given;
    const passed: Arguments = new Map();
    for (const layer of given) computer.addArguments(layer, passed);
    const used: Layer[] = [];
    for (let user: Layer | undefined = given[first]; user; ) {
      if (used.length > 2 * LIMITS.nesting) parts.tooDeep(user);
      const part = parts.usedBy(user);
      if (!part) break;
      user = computer.used(part, user, name, passed);
      used.unshift(user);
      if (makesCopies(user)) break;
      user = used[0] = computer.withUse(user);
      computer.addArguments(user, passed);
    }
    if (first < 0 || used.length > 0) computer.checkArguments(passed, used);
    // A part that has `each` is a group, so its user's fields are the group's.
    if (used.length > 0 && makesCopies(used[0])) used[0] = groupOf([used[0]]);
    if (first < 1 || !used.some((layer) => computer.fieldsOf(layer).some(isContent))) return [...used, ...given];
    // Where a part's child is told to use another part, it keeps its place but takes that part's content.
    return [
      ...used,
      ...given.slice(0, first).map((layer) => computer.without(layer, isContent)),
      ...given.slice(first),
    ];
  }

  private stop(node: ScriptNode, limit: string, advice = ""): never {
    let top = node;
    while (top.parent) top = top.parent;
    return this.report.stop(
      top.place,
      `With "use", "each" and aliases expanded, ${show(top.name)} passes the limit ${limit}.${advice}`,
    );
  }
}

/** JavaScript lists names that are numbers first. The order matters, since the first camera is the default one. */
export function inWrittenOrder<Value>(map: Record<string, Value>, place: Place): [string, Value][] {
  const entries = Object.entries(map);
  if (entries.length < 2 || !/^\d+$/.test(entries[0][0])) return entries;
  return entries
    .map((entry) => ({ entry, line: Number.MAX_SAFE_INTEGER, column: 0, ...place.at(entry[0]).locate("name") }))
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .map(({ entry }) => entry);
}
