// CSS values, in the plain forms that resvg reads. Each function gives nothing for a value that it does not understand.
import type { Vec2 } from "../../../math/types.js";
import {
  type ComponentValue,
  calc,
  color,
  isFunctionNode,
  isTokenComment,
  parseListOfComponentValues,
  serializeRGB,
  tokenize,
} from "../../libraries/css.js";

/** What a value is measured against. */
export interface Basis {
  viewport: Vec2;
  fontSize: number;
  rootFontSize: number;
  color: string;
  isDark: boolean;
}

export const NUMBER = /[-+]?(?:\d*\.\d+|\d+\.?)(?:e[-+]?\d+)?/gi;
const DIMENSION = new RegExp(`(${NUMBER.source})(%|[a-z]+)?`, "gi");
const PIXELS: Record<string, number> = {
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  q: 96 / 101.6,
  pt: 4 / 3,
  pc: 16,
};
const DEGREES: Record<string, number> = { deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
const MOST_CHARACTERS = 2 ** 20;
const MOST_COLORS = 1000;

/** A drawing has few colours, and reading one is slow. */
const colors = new Map<string, string | undefined>();

export const componentsOf = (css: string): ComponentValue[] =>
  parseListOfComponentValues(tokenize({ css }).filter((token) => !isTokenComment(token)));

/** Splits a value where a separator stands outside all brackets and quotes. */
export function split(value: string | readonly ComponentValue[], separator = /^(,|\s+)$/): string[] {
  const parts = [""];
  for (const component of typeof value === "string" ? componentsOf(value) : value) {
    const text = component.toString();
    if (separator.test(text)) parts.push("");
    else parts[parts.length - 1] += text;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

export const COMMA = /^,$/;

export const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");

/** Replaces each call of a function, at any depth, by what `replace` makes of the text between its brackets. */
export function replaceCalls(
  value: string,
  name: string,
  replace: (inside: string) => string | undefined,
): string | undefined {
  if (!value.toLowerCase().includes(`${name}(`)) return value;
  let text = "";
  for (const component of componentsOf(value)) {
    if (!isFunctionNode(component)) {
      text += component.toString();
      continue;
    }
    const [called, inside] = [component.getName(), component.value.join("")];
    const isWanted = called.toLowerCase() === name;
    const part = isWanted ? replace(inside) : replaceCalls(inside, name, replace);
    // Variables that each name the last one twice would double in length without end.
    if (part === undefined || text.length + part.length > MOST_CHARACTERS) return undefined;
    text += isWanted ? part : `${called}(${part})`;
  }
  return text;
}

/** Works out a number with a unit, or a `calc()` of them. `scaleOf` gives what one of a unit is worth. */
function quantityOf(value: string, scaleOf: (unit: string) => number | undefined): number | undefined {
  const plain = value.replace(DIMENSION, (_, number, unit) =>
    unit ? `${number * (scaleOf(unit.toLowerCase()) ?? Number.NaN)}` : number,
  );
  const number = Number(plain.includes("(") ? calc(plain) : plain || Number.NaN);
  return Number.isFinite(number) ? number : undefined;
}

/** In user units. `whole` is what 100% stands for. */
export function lengthOf(value: string, whole: number, { fontSize, rootFontSize }: Basis): number | undefined {
  const relative: Record<string, number> = { "%": whole / 100, em: fontSize, ex: fontSize / 2, rem: rootFontSize };
  return quantityOf(value, (unit) => PIXELS[unit] ?? relative[unit]);
}

export const numberOf = (value: string): number | undefined =>
  quantityOf(value, (unit) => (unit === "%" ? 0.01 : undefined));

export const degreesOf = (value: string): number | undefined => quantityOf(value, (unit) => DEGREES[unit]);

/** As sRGB. A colour that sRGB cannot hold is clipped, as in a browser. */
export function colorOf(value: string, basis: Basis): string | undefined {
  if (/^#([\da-f]{3}){1,2}$/i.test(value)) return value;
  const chosen = replaceCalls(value, "light-dark", (inside) =>
    colorOf(split(inside, COMMA)[Number(basis.isDark)] ?? "", basis),
  );
  const [paper, ink] = basis.isDark ? ["#121212", "#fff"] : ["#fff", "#000"];
  const plain = chosen
    ?.replace(/\bcurrentcolor\b/gi, basis.color)
    .replace(/\bcanvastext\b/gi, ink)
    .replace(/\bcanvas\b/gi, paper)
    // SVG 1.1 lets an ICC colour follow its sRGB stand-in.
    .replace(/\s+icc-color\(.*\)$/i, "");
  const text = plain?.trim() ?? "";
  if (colors.size > MOST_COLORS) colors.clear();
  if (!colors.has(text)) colors.set(text, hexOf(text));
  return colors.get(text);
}

function hexOf(text: string): string | undefined {
  const components = componentsOf(text);
  const parsed = components.length === 1 && color(components[0]);
  if (!parsed) return undefined;
  const [red, green, blue, alpha = 1] = serializeRGB(parsed, false).toString().match(NUMBER)?.map(Number) ?? [];
  const bytes = [red, green, blue, 255 * alpha].map((part) => Math.min(Math.max(Math.round(part), 0), 255));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** Gives the id that `url(#id)` names. */
export const idIn = (value: string): string | undefined => /^url\(\s*["']?#(.*?)["']?\s*\)$/i.exec(value)?.[1];

/** Gives the bytes of a `data:` URL. */
export function bytesIn(url: string): Buffer | undefined {
  const head = /^data:[^,]*,/i.exec(url)?.[0];
  if (!head) return undefined;
  const body = Buffer.from(url.slice(head.length))
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
  return Buffer.from(body, /;\s*base64,$/i.test(head) ? "base64" : "latin1");
}

export const shortened = (text: string): string => (text.length > 60 ? `${text.slice(0, 57)}...` : text);
