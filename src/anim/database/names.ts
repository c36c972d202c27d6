import { suggestion } from "../../base/wording.js";
import { show } from "../../scene/checks.js";

/** For a name that should have been added first. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  return `No ${kind} is named ${show(name)}. ${suggestion(String(name), known) ?? "Add it first."}`;
}
