// Tells, before a node is changed, what else the change would reach.
import { append } from "../../base/lists.js";
import { either } from "../../base/wording.js";
import type { Definition, Place } from "../../script/place.js";
import { someNames } from "../values.js";
import { fieldsOf, type WrittenField } from "./fields.js";
import { type WrittenNode, writtenNodes } from "./nodes.js";

const keyOf = (definition?: Definition): string => JSON.stringify([definition?.file, definition?.path.map(String)]);

/** Following aliases is slow in a large script, so it is done only in a text that may have some. */
function definitionKeys(): (place: Place) => string {
  const hasAliases = new Map<object, boolean>();
  const keys = new Map<string, string>();
  return (place) => {
    const { script, path } = place;
    if (!hasAliases.has(script)) hasAliases.set(script, /[\s[,]\*[^\s*]/.test(script.text ?? ""));
    const plain = keyOf({ file: script.file, path });
    if (hasAliases.get(script) && !keys.has(plain)) keys.set(plain, keyOf(place.definition()));
    return keys.get(plain) ?? plain;
  };
}

export function sharingNotes(node: WrittenNode): string[] {
  const definitionKey = definitionKeys();
  const others = writtenNodes(node.scene).filter(({ path }) => path !== node.path);
  const found = new Map<string, string[]>();
  function sharers({ isKeyed, list, holder }: WrittenField): string[] {
    const own = isKeyed ? definitionKey(list.place) : keyOf(holder);
    const shares = ({ script }: WrittenNode): boolean =>
      isKeyed
        ? script.layerOf("keys") !== undefined && definitionKey(script.placeOf("keys")) === own
        : script.layers.some(({ place, copied }) => !copied && definitionKey(place) === own);
    const paths = found.get(own) ?? others.filter(shares).map(({ path }) => path);
    found.set(own, paths);
    return paths;
  }
  const groups = new Map<string, string[]>();
  for (const field of fieldsOf(node)) {
    if (sharers(field).length > 0) append(groups, someNames(sharers(field)), field.name);
  }
  const notes = [...groups].map(
    ([names, fields]) =>
      `The script has one ${either(fields)} for it and for ${names}, so a change is made to them all.`,
  );
  const part = node.script.layers.find(({ place }) => place.path.includes("parts"))?.place.path;
  if (part && groups.size === 0) {
    notes.push(`It comes from the part “${part[part.indexOf("parts") + 1]}”. A change reaches no other use of that.`);
  }
  if (node.script.layerOf("body")) notes.push("It is a body. Once it is let go, it moves by itself from where it was.");
  return notes;
}
