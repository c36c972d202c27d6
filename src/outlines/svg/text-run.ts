import type { Style } from "./css/style.js";
import { isElement, type XmlElement } from "./xml.js";

/** An element of a text, with the characters that it holds itself. */
export interface TextRun {
  node: XmlElement;
  style: Style;
  characters: string;
}

/** Also writes on the element what resvg would not take from its style. */
export function textRunOf(written: XmlElement, style: Style, notes: Set<string>): TextRun {
  const { "white-space": spaces, "text-transform": letters } = style.inherited;
  if (!/normal|nowrap/.test(spaces ?? "")) written.attributes["xml:space"] = "preserve";
  if (style.own["vector-effect"] === "non-scaling-stroke") notes.add("The non-scaling-stroke of a text is scaled.");
  if (/line/.test(style.own["text-decoration"] ?? "") || style.inherited["writing-mode"]?.startsWith("tb")) {
    notes.add("A text-decoration or a vertical writing-mode may be placed a little differently than in a browser.");
  }
  const cased = (text: string): string =>
    letters === "uppercase" ? text.toUpperCase() : letters === "lowercase" ? text.toLowerCase() : text;
  written.children = written.children.map((child) => (isElement(child) ? child : cased(child)));
  written.attributes["dominant-baseline"] = style.inherited["dominant-baseline"];
  const characters = written.children.map((child) => (isElement(child) ? "" : child)).join("");
  return { node: written, style, characters };
}
