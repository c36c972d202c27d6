// The cascade: the one value that an element has for each property.
import type { Vec2 } from "../../../math/types.js";
import { textOf, type XmlElement } from "../xml.js";
import { GEOMETRY, isIdle, PROPERTIES } from "./properties.js";
import type { Declaration } from "./sheet.js";
import { type Basis, replaceCalls, shortened } from "./values.js";

type Values = Record<string, string | undefined>;

export interface Style {
  /** The properties that the element sets itself. */
  own: Values;
  /** Every property that is inherited, and every variable. */
  inherited: Values;
  basis: Basis;
  /** As it was written, since its form decides how a gradient blends. */
  stopColor?: string;
}

const HAS_GEOMETRY = /^(rect|circle|ellipse|image|use|svg|symbol)$/;
/** Other values are measured against these, so they are read first. */
const FIRST = ["color-scheme", "font-size", "color"];
const NOT_ATTRIBUTES =
  /^(d|translate|rotate|scale|mix-blend-mode|isolation|background-color|text-transform|color-scheme|transform-box)$/;
/** These are presentation attributes in SVG, and are not understood. */
const UNREAD_ATTRIBUTES = /^(direction|unicode-bidi|font-(variant|stretch|size-adjust)|clip)$/;
const ALIASES = new Map([
  ["marker", ["marker-start", "marker-mid", "marker-end"]],
  ["background", ["background-color"]],
  ["mask-image", ["mask"]],
  ["text-decoration-line", ["text-decoration"]],
]);
const KEYWORD = /^(inherit|initial|unset|revert(-layer)?)$/i;
const OF_TEXT =
  /^(font|text-|letter-|word-|white-space|direction|unicode-bidi|writing-mode|inline-size|shape-)|baseline/;
/** A transform has no units in an attribute, and needs them in CSS. */
const WITH_UNIT = /\d(px|deg|g?rad|turn|%|r?em)/i;
const WITHOUT_UNIT = /(translate|rotate|skew)[xy]?\(([^()]*,)?\s*-?[0.]*[1-9][\d.]*\s*[,)]/i;
const FONT = /^((?:(?:normal|italic|oblique|bold|bolder|lighter|\d+)\s+)*)([^\s/]+)(?:\s*\/\s*\S+)?\s+(.+)$/is;

export function initialStyle(): Style {
  const rows = [...PROPERTIES].filter(([, { isInherited }]) => isInherited);
  return {
    own: {},
    inherited: Object.fromEntries(rows.map(([name, { initial }]) => [name, initial])),
    basis: { viewport: [100, 100], fontSize: 16, rootFontSize: 16, color: "#000", isDark: false },
  };
}

/** Whether an attribute of this element is a property. */
export const isPresentation = (node: XmlElement, name: string): boolean =>
  PROPERTIES.has(name) && !NOT_ATTRIBUTES.test(name) && (!(name in GEOMETRY) || HAS_GEOMETRY.test(node.name));

/** `declared` are the element's declarations from CSS, the weakest first. */
export function styleOf(
  node: XmlElement,
  declared: readonly Declaration[],
  parent: Style,
  viewport: Vec2,
  notes: Set<string>,
): Style {
  const attributes = Object.entries(node.attributes)
    .filter(([name]) => isPresentation(node, name) || UNREAD_ATTRIBUTES.test(name))
    .map(([name, value = ""]): Declaration => ({ name, value: value.trim(), isAttribute: true }));
  const style: Style = { own: {}, inherited: { ...parent.inherited }, basis: { ...parent.basis, viewport } };
  const substituted = addVariables(declared, style.inherited, notes);

  const byName = new Map<string, Declaration[]>(FIRST.map((name) => [name, []]));
  for (const each of [...attributes, ...declared]) {
    if (each.name.startsWith("--") || each.value === "") continue;
    for (const longhand of longhandsOf(each, substituted)) {
      byName.set(longhand.name, [longhand, ...(byName.get(longhand.name) ?? [])]);
    }
  }
  for (const [name, declarations] of byName) {
    if (name in GEOMETRY && name !== "d" && !HAS_GEOMETRY.test(node.name)) continue;
    // A browser skips a declaration that it does not understand, and so takes the next strongest.
    for (const declaration of declarations) {
      const text = substituted(declaration.value) ?? "unset";
      if (text.includes("rec2020")) notes.add("Browsers differ on rec2020 colours. They are read with a gamma of 2.4.");
      const hasWrongUnits = name === "transform" && (declaration.isAttribute ? WITH_UNIT : WITHOUT_UNIT).test(text);
      if (!hasWrongUnits && take(name, text, style, parent)) {
        if (name === "stop-color" && !KEYWORD.test(text)) style.stopColor = text;
        break;
      }
      // Shapes that were converted from text often keep its style.
      if (OF_TEXT.test(name) && node.name !== "use" && !textOf(node).trim()) continue;
      notes.add(`"${name}: ${shortened(declaration.value)}" is not understood, and is left out.`);
    }
  }
  if (!node.parent) style.basis.rootFontSize = style.basis.fontSize;
  return style;
}

/** Gives whether the value is understood. */
function take(name: string, text: string, { own, inherited, basis }: Style, parent: Style): boolean {
  const property = PROPERTIES.get(name);
  if (!property) return isIdle(name, text);
  const { initial, isInherited, read } = property;
  const keyword = KEYWORD.exec(text)?.[0].toLowerCase();
  let value: string | number | undefined = initial;
  if (!keyword) value = read(text, basis);
  else if (isInherited && keyword !== "initial") value = parent.inherited[name];
  else if (keyword === "inherit") value = parent.own[name] ?? initial;
  if (value === undefined) return false;
  own[name] = `${value}`;
  if (isInherited) inherited[name] = `${value}`;
  if (name === "font-size") basis.fontSize = Number(value);
  if (name === "color") basis.color = `${value}`;
  if (name === "color-scheme") basis.isDark = /dark/i.test(`${value}`) && !/light/i.test(`${value}`);
  return true;
}

function longhandsOf(declaration: Declaration, substituted: (value: string) => string | undefined): Declaration[] {
  const { name, value } = declaration;
  const [, words, size, family] = (name === "font" && FONT.exec(substituted(value) ?? "")) || [];
  if (!family) return (ALIASES.get(name) ?? [name]).map((longhand) => ({ ...declaration, name: longhand }));
  return [
    { name: "font-style", value: /italic|oblique/i.exec(words)?.[0] ?? "normal" },
    { name: "font-weight", value: /bolder|bold|lighter|\d+/i.exec(words)?.[0] ?? "normal" },
    { name: "font-size", value: size },
    { name: "font-family", value: family },
  ];
}

/** Adds an element's variables to those that it inherits. Gives a function that replaces each `var()` in a value. */
function addVariables(
  declared: readonly Declaration[],
  variables: Values,
  notes: Set<string>,
): (value: string) => string | undefined {
  const pending = new Map(declared.filter(({ name }) => name.startsWith("--")).map(({ name, value }) => [name, value]));
  const missing = new Set<string>();
  function variable(name: string): string | undefined {
    const value = pending.get(name);
    if (pending.delete(name) && !/^(inherit|unset)$/.test(value ?? "")) {
      // A variable that leads back to itself finds that it has no value.
      variables[name] = undefined;
      if (value !== "initial") variables[name] = substituted(value ?? "");
    }
    return variables[name];
  }
  function substituted(value: string): string | undefined {
    return replaceCalls(value, "var", (inside) => {
      const [, name, fallback] = /^\s*([^\s,]*)\s*(?:,(.*))?/s.exec(inside) ?? [];
      const found = variable(name) ?? (fallback === undefined ? undefined : substituted(fallback));
      if (found === undefined) missing.add(name);
      return found;
    })?.trim();
  }
  for (const name of pending.keys()) variable(name);
  return (value) => {
    missing.clear();
    const plain = substituted(value);
    if (plain === undefined) notes.add(`The variable ${[...missing][0] ?? "in a style"} has no value in the file.`);
    return plain;
  };
}
