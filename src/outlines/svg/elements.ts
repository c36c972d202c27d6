// The elements and attributes of SVG that are drawn, and what is said of the others.
import { NAMESPACE, type XmlElement } from "./xml.js";

export const SHAPE = /^(path|rect|circle|ellipse|line|polyline|polygon)$/;
/** These are drawn wherever they are named, even from inside what is hidden. */
export const REFERENCED = /^((linear|radial)Gradient|pattern|marker|mask|clipPath|filter)$/;
const TEXT = /^(text|tspan|textPath)$/;
const OTHERS = /^(svg|symbol|g|a|defs|use|switch|image|stop|fe[A-Z]\w+)$/;
const UNSEEN = /:|^(style|title|desc|metadata|view|cursor|color-profile)$/;
const INEXACT = /^(textPath|fe(Turbulence|DisplacementMap|ConvolveMatrix|\w+Lighting|Tile))$/;

const UNREAD_ATTRIBUTES: readonly (readonly [element: string, attribute: string, unread: RegExp])[] = [
  ["radialGradient", "fr", /[1-9]/],
  ["textPath", "path", /./],
  ["textPath", "side", /right/],
  ["textPath", "method", /stretch/],
  ["marker", "refX", /^[a-z]/],
  ["marker", "refY", /^[a-z]/],
  ["symbol", "refX", /./],
  ["symbol", "refY", /./],
];

export const isText = ({ name, parent }: XmlElement): boolean =>
  TEXT.test(name) || (name === "a" && parent !== undefined && isText(parent));

/** Conditions are judged for a reader of English, with no extensions. */
export function isDrawn({ name, attributes, parent }: XmlElement, notes: Set<string>): boolean {
  const { requiredExtensions, systemLanguage = "en", xmlns } = attributes;
  if (requiredExtensions !== undefined || !/(^|,)\s*en\b/.test(systemLanguage)) return false;
  if (UNSEEN.test(name) || (parent && xmlns && xmlns !== NAMESPACE)) return false;
  if (![SHAPE, TEXT, REFERENCED, OTHERS].some((names) => names.test(name))) {
    if (name === "foreignObject") notes.add("HTML in a <foreignObject> is left out. Any stand-in for it is drawn.");
    else notes.add(`The element <${name}> is left out.`);
    return false;
  }
  // resvg makes each tile a whole number of pixels. A picture that fills a shape is one tile.
  if (name === "pattern" && attributes.width && !/^(1|100%)$/.test(attributes.width)) {
    notes.add("The tiles of a <pattern> may drift a little from where a browser puts them.");
  }
  if (INEXACT.test(name)) notes.add(`<${name}> may look a little different than in a browser.`);
  for (const [owner, attribute, unread] of UNREAD_ATTRIBUTES) {
    if (owner === name && unread.test(attributes[attribute] ?? ""))
      notes.add(`"${attribute}" of a <${name}> is left out.`);
  }
  return true;
}
