// Lays documents over each other. Each value keeps its place, so its errors and its paths belong to its own file.
import type { Place } from "../place.js";
import type { Document } from "../read-script.js";
import { isMap, type YamlMap } from "../yaml/values.js";

/** These maps are joined by name. Any other field is replaced whole. */
const BY_NAME = new Set(["vars", "data", "cues", "materials", "parts", "poses", "nodes", "overlay", "render"]);

/** Later documents win. A field that none of them has is placed under `base`. */
export function mergeDocuments(documents: readonly Document[], base: Place): Document {
  const value: YamlMap = {};
  const routes = new Map<string, Place>();
  for (const document of documents) {
    for (const [field, given] of Object.entries(document.value)) {
      const [below, under, place] = [value[field], routes.get(field), document.place.at(field)];
      if (under && field === "include") {
        const items = [...itemsOf(below, under), ...itemsOf(given, place)];
        value[field] = items.map(([item]) => item);
        routes.set(field, place.joining(new Map(items.map(([, at], index) => [index, at]))));
      } else if (under && BY_NAME.has(field) && isMap(below) && (isMap(given) || given === null)) {
        const kept = Object.keys(below).filter((name) => !Object.hasOwn(given ?? {}, name));
        value[field] = { ...below, ...given };
        routes.set(field, place.joining(new Map(kept.map((name) => [name, under.at(name)]))));
      } else {
        value[field] = given;
        routes.set(field, place);
      }
    }
  }
  return { value, place: base.joining(routes) };
}

const itemsOf = (value: unknown, place: Place): [unknown, Place][] =>
  Array.isArray(value) ? value.map((item, index) => [item, place.at(index)]) : [[value, place]];

export function withFields({ value, place }: Document, test: (field: string) => boolean): Document {
  return { value: Object.fromEntries(Object.entries(value).filter(([field]) => test(field))), place };
}
