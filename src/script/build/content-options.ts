// From what a script writes under a kind of content to that kind's options, and from each option back to its line.
import type { KeyedOptions } from "../../content/changes/keys.js";
import type { FieldPath } from "../../content/kind.js";
import { CONTENT } from "../../content/list.js";
import { Expression } from "../../expression/expression.js";
import { asText } from "../../expression/operators.js";
import type { FieldType } from "../../scene/field.js";
import { formOf } from "../../scene/table-checks.js";
import type { Place } from "../place.js";
import type { NodeData } from "../schema/node.js";
import { contentFields, isLongForm, type ScriptNode } from "../script-node.js";
import { toSeconds } from "../time.js";
import { libraryValues } from "./table-values.js";

/** Finds where a field of the content is written, in the node or in a part that it uses. */
export function placeIn(node: ScriptNode, content: string, path: FieldPath): Place {
  const [field, ...steps] = [path].flat();
  if (field === "keys") {
    const [index, ...inner] = steps;
    const key = node.layerOf("keys")?.value.keys?.[index as number];
    return node.placeOf("keys").at(index, content, ...(isLongForm(Reflect.get(Object(key), content)) ? inner : []));
  }
  const givesIt = (given: unknown): boolean =>
    isLongForm(given) ? field in given : given !== undefined && field === CONTENT[content].short;
  const layer =
    field === undefined ? undefined : node.layers.findLast(({ value }) => givesIt(Reflect.get(value, content)));
  if (!layer) return node.placeOf(content);
  return isLongForm(Reflect.get(layer.value, content))
    ? layer.place.at(content, field, ...steps)
    : layer.place.at(content);
}

export function contentOptions(node: ScriptNode, data: NodeData, content: string, fps: number): object {
  const { fields } = CONTENT[content];
  const options = libraryValues<Record<string, unknown>>(fields, contentFields(data, content), fps);
  for (const name in options) options[name] = located(fields[name], options[name], () => placeIn(node, content, name));
  return options;
}

/** For a kind that plays keys itself. Every key of the node is there, since `repeat` acts on the span of them all. */
export function keyOptions(node: ScriptNode, data: NodeData, content: string, fps: number): KeyedOptions<object> {
  const { fields, keyFields } = CONTENT[content];
  if (!keyFields || !data.keys?.some((key) => content in key)) return {};
  const keys = data.keys.map((key, index) => {
    const values = libraryValues<Record<string, unknown>>(fields, contentFields(key as NodeData, content), fps);
    for (const name in values) {
      values[name] = located(fields[name], values[name], () => placeIn(node, content, ["keys", index, name]));
    }
    return { ...values, at: toSeconds(key.at, fps), ease: key.ease };
  });
  return { keys, repeat: data.repeat };
}

/** Finishes the values that depend on where they are written: a path starts at its own script, and a number has a spelling. */
export function located(field: FieldType, value: unknown, place: () => Place): unknown {
  switch (field.type) {
    case "path":
      return place().script.resolve(value as string);
    case "wording":
      return value instanceof Expression
        ? (t: number): string => asText(value.evaluate({ t }))
        : spelling(value, place());
    case "list":
      return Array.isArray(value) ? value.map((item, i) => located(field.item, item, () => place().at(i))) : value;
    case "either": {
      const form = formOf(value, field.forms);
      return form ? located(form, value, place) : value;
    }
    case "map":
      return Object.fromEntries(
        Object.entries(value as object).map(([name, each]) => [
          name,
          located(field.fields[name], each, () => place().at(name)),
        ]),
      );
    default:
      return value;
  }
}

/** A number as the script spells it, so that `007` and `3.10` are drawn whole. */
export function spelling(value: unknown, place: Place): string {
  if (typeof value !== "number") return String(value);
  const { line = 0, column = 1 } = place.locate("value");
  const written = /^[\w.+-]+/.exec(place.script.text?.split("\n", line)[line - 1]?.slice(column - 1) ?? "")?.[0];
  return written !== undefined && Number(written) === value ? written : String(+value.toPrecision(15));
}
