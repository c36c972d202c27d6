import { SOLID_FIELDS, type SolidName } from "../anim/solid-fields.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { FLAT_SHAPES, type FlatShapeName } from "../scene/flat-shapes.js";
import { SHAPES, type ShapeName } from "../scene/shapes.js";
import type { Layer, Parts } from "./parts.js";
import type { Place } from "./place.js";
import type { Script } from "./read-script.js";
import type { Report } from "./report.js";
import type { NodeData } from "./schema/node.js";
import { isMap } from "./yaml/values.js";

export type Content = ShapeName | FlatShapeName | SolidName | "model" | "camera" | "light";

const CONTENTS: ReadonlySet<string> = new Set([
  ...Object.keys({ ...SHAPES, ...FLAT_SHAPES, ...SOLID_FIELDS }),
  "model",
  "camera",
  "light",
]);
export const isContent = (field: string): field is Content => CONTENTS.has(field);

export const isFlatShape = (content: string | undefined): content is FlatShapeName =>
  content !== undefined && Object.hasOwn(FLAT_SHAPES, content);

/** `text: Hello` is short for `text: {string: Hello}`. */
export function longForm(content: Content, given: unknown): object {
  const isShort = isFlatShape(content) && !(isMap(given) && Object.getPrototypeOf(given) === Object.prototype);
  return isShort ? { [FLAT_SHAPES[content].short]: given } : (given as object);
}

/** A node of the scene, with the parts that it uses laid under it. */
export class ScriptNode {
  constructor(
    readonly name: string,
    readonly parent: ScriptNode | undefined,
    /** The last wins. */
    readonly layers: readonly Layer[],
  ) {}

  /** The place of the node's own entry. */
  get place(): Place {
    return this.layers[this.layers.length - 1].place;
  }

  /** The layer whose value of a field counts. */
  layerOf(field: string): Layer | undefined {
    return this.layers.findLast(({ value }) => field in value);
  }

  placeOf(field: string): Place {
    return this.layerOf(field)?.place.at(field) ?? this.place;
  }

  /** The layers as one. A later content of the same kind adds its fields; one of another kind replaces it. */
  merged(report: Report): { data: NodeData; content?: Content } {
    let data: NodeData | undefined;
    let content: Content | undefined;
    for (const { value, place } of this.layers) {
      const [own, second] = Object.keys(value).filter(isContent);
      if (second) {
        const message = `A node has one content, and this has both "${own}" and "${second}". Put one in a child node.`;
        report.faultInName(place.at(second), message);
      }
      const below = data;
      data = below ? { ...below, ...value } : value;
      if (below && own && own === content && own !== "model")
        Object.assign(data, { [own]: { ...longForm(own, below[own]), ...longForm(own, value[own]) } });
      if (below && !value.lookAt && (value.rotate || value.keys?.some(({ rotate }) => rotate))) data.lookAt = undefined;
      if (below && value.camera?.fov && !value.camera.ortho) data.camera = { ...data.camera, ortho: 0 };
      content = own ?? content;
    }
    return { data: data ?? {}, content };
  }
}

/** Every node of the scene, parents first, with `use` expanded. It stops at the limits before anything is built. */
export function expandNodes({ value, place }: Script, parts: Parts, report: Report): ScriptNode[] {
  const nodes: ScriptNode[] = [];
  let keys = 0;

  function stop(node: ScriptNode, limit: string): never {
    let top = node;
    while (top.parent) top = top.parent;
    return report.stop(top.place, `With "use" and aliases expanded, ${show(top.name)} passes the limit ${limit}.`);
  }

  function visit(name: string, given: readonly Layer[], parent: ScriptNode | undefined, depth: number): void {
    const node = new ScriptNode(name, parent, stacked(given, parts));
    keys += node.layerOf("keys")?.value.keys?.length ?? 0;
    if (nodes.push(node) > LIMITS.nodes) stop(node, `of ${formatCount(LIMITS.nodes)} nodes`);
    if (keys > LIMITS.keys) stop(node, `of ${formatCount(LIMITS.keys)} keys`);
    if (depth > LIMITS.nesting) stop(node, `on nesting, ${LIMITS.nesting} levels`);
    if (!node.layerOf("children")) return;
    const children = new Map<string, Layer[]>();
    for (const layer of node.layers) {
      const place = layer.place.at("children");
      for (const [childName, child] of inWrittenOrder(layer.value.children ?? {}, place)) {
        children.set(childName, [
          ...(children.get(childName) ?? []),
          { value: child ?? {}, place: place.at(childName) },
        ]);
      }
    }
    for (const [childName, layers] of children) visit(childName, layers, node, depth + 1);
  }

  const top = place.at("nodes");
  for (const [name, node] of inWrittenOrder(value.nodes ?? {}, top)) {
    visit(name, [{ value: node ?? {}, place: top.at(name) }], undefined, 1);
  }
  return nodes;
}

/** Where a part's child is told to use another part, it keeps its place but takes that part's content. */
function stacked(given: readonly Layer[], parts: Parts): readonly Layer[] {
  const layers = parts.withPartsUnder(given);
  const user = given.findLastIndex(({ value }) => value.use !== undefined);
  if (user < 1) return layers;
  const used = layers.slice(0, -given.length);
  if (!used.some(({ value }) => Object.keys(value).some(isContent))) return layers;
  const emptied = given.slice(0, user).map(({ value, place }) => ({
    value: Object.fromEntries(Object.entries(value).filter(([field]) => !isContent(field))),
    place,
  }));
  return [...used, ...emptied, ...given.slice(user)];
}

/** JavaScript lists names that are numbers first. The order matters, since the first camera is the default one. */
function inWrittenOrder<Value>(map: Record<string, Value>, place: Place): [string, Value][] {
  const entries = Object.entries(map);
  if (entries.length < 2 || !/^\d+$/.test(entries[0][0])) return entries;
  return entries
    .map((entry) => ({ entry, line: Number.MAX_SAFE_INTEGER, column: 0, ...place.at(entry[0]).locate("name") }))
    .sort((a, b) => a.line - b.line || a.column - b.column)
    .map(({ entry }) => entry);
}
