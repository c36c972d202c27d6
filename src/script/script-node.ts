import { CONTENT, isContent } from "../content/list.js";
import { hasExpression } from "../expression/expression.js";
import type { Layer } from "./parts.js";
import type { Place } from "./place.js";
import type { Report } from "./report.js";
import type { NodeData } from "./schema/node.js";
import { isMap } from "./yaml/values.js";

export const isLongForm = (given: unknown): given is object =>
  isMap(given) && Object.getPrototypeOf(given) === Object.prototype;

/** Gives the fields of a node's content. `text: Hello` is short for `text: {string: Hello}`. */
export function contentFields(data: NodeData, content: string): object {
  const given: unknown = Reflect.get(data, content);
  const { short } = CONTENT[content];
  return short && !isLongForm(given) ? { [short]: given } : (given ?? {});
}

/** A node of the scene, with the parts that it uses laid under it. */
export class ScriptNode {
  constructor(
    readonly name: string,
    readonly parent: ScriptNode | undefined,
    /** The last wins. */
    public layers: readonly Layer[],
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
  merged(report: Report): { data: NodeData; content?: string } {
    let data: NodeData | undefined;
    let content: string | undefined;
    for (const { value, place } of this.layers) {
      const [own, second] = Object.keys(value).filter(isContent);
      if (second) {
        const message = `A node has one content, and this has both "${own}" and "${second}". Put one in a child node.`;
        report.faultInName(place.at(second), message);
      }
      const below = data;
      data = below ? { ...below, ...value } : value;
      if (below && own && own === content && !CONTENT[own].replacesPart)
        Object.assign(data, { [own]: { ...contentFields(below, own), ...contentFields(value, own) } });
      if (below && !value.lookAt && (value.rotate || value.keys?.some(({ rotate }) => rotate))) data.lookAt = undefined;
      for (const field in value.keys && below) {
        if (!(field in value) && isKeyedOver(field, below, value)) Reflect.set(data, field, undefined);
      }
      if (below?.keys && value.keys === undefined) data.keys = withoutDriven(below.keys, value);
      if (below && value.camera?.fov && !value.camera.ortho) data.camera = { ...data.camera, ortho: 0 };
      content = own ?? content;
    }
    // Keys that give words need no others beside them.
    content ??= data?.keys?.flatMap(Object.keys).find((field) => isContent(field) && CONTENT[field].keyFields);
    return { data: data ?? {}, content };
  }
}

/** A part's keys give way where its user gives the field an expression of `t`. */
function withoutDriven(keys: NonNullable<NodeData["keys"]>, user: NodeData): NodeData["keys"] {
  const driven = Object.entries(user).flatMap(([field, value]) =>
    field !== "children" && hasExpression(value) ? field : [],
  );
  if (driven.length === 0) return keys;
  return keys.map(
    (key) => Object.fromEntries(Object.entries(key).filter(([field]) => !driven.includes(field))) as typeof key,
  );
}

/** And a part's expression gives way to its user's keys. */
const isKeyedOver = (field: string, part: NodeData | undefined, user: NodeData): boolean =>
  !isContent(field) &&
  Boolean(user.keys?.some((key) => field in key)) &&
  hasExpression(Reflect.get(Object(part), field));
