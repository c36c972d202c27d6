// The CSS properties that are understood, and how each one's value is read.
import { type Basis, colorOf, degreesOf, idIn, lengthOf, numberOf, replaceCalls, split } from "./values.js";

type Read = (value: string, basis: Basis) => string | number | undefined;

export interface Property {
  initial: string;
  read: Read;
  isInherited: boolean;
}

const any: Read = (value) => value;

/** `words` are separated by blanks. Their case does not matter, but resvg needs them as they are spelt here. */
const oneOf =
  (words: string): Read =>
  (value) =>
    words.split(" ").find((word) => word.toLowerCase() === value.toLowerCase());

const or =
  (first: Read, second: Read): Read =>
  (value, basis) =>
    first(value, basis) ?? second(value, basis);

const named =
  (values: Record<string, string | number>): Read =>
  (value) =>
    new Map(Object.entries(values)).get(value.toLowerCase());

const listOf =
  (read: Read): Read =>
  (value, basis) => {
    const parts = split(value).map((part) => read(part, basis));
    return parts.includes(undefined) ? undefined : parts.join(" ");
  };

const none = oneOf("none");
const across: Read = (value, basis) => lengthOf(value, basis.viewport[0], basis);
const down: Read = (value, basis) => lengthOf(value, basis.viewport[1], basis);
const ofFont: Read = (value, basis) => lengthOf(value, basis.fontSize, basis);
const diagonal: Read = (value, basis) => {
  const [width, height] = basis.viewport;
  return lengthOf(value, Math.sqrt((width * width + height * height) / 2), basis);
};
const orAuto = (read: Read): Read => or(oneOf("auto"), read);
const link: Read = (value) => (idIn(value) === undefined ? undefined : `url(#${idIn(value)})`);
const plainPaint = or(oneOf("none currentColor context-fill context-stroke"), colorOf);

const paint: Read = (value, basis) => {
  if (!/^url\(/i.test(value)) return plainPaint(value, basis);
  const [server, fallback = "none"] = split(value);
  const parts = [link(server, basis), plainPaint(fallback, basis)];
  return parts.includes(undefined) ? undefined : parts.join(" ");
};

const filterFunction: Read = (value, basis) => {
  const [, name, inside] = /^([\w-]+)\((.*)\)$/s.exec(value.toLowerCase()) ?? [];
  if (name === "drop-shadow") {
    const parts = listOf(or(diagonal, colorOf))(inside, basis);
    return parts && `${name}(${parts})`;
  }
  if (!/^(blur|brightness|contrast|grayscale|hue-rotate|invert|opacity|saturate|sepia)$/.test(name)) return undefined;
  if (!inside.trim()) return `${name}()`;
  const amount = (name === "blur" ? diagonal : name === "hue-rotate" ? degreesOf : numberOf)(inside, basis);
  return amount === undefined ? undefined : `${name}(${amount}${name === "hue-rotate" ? "deg" : ""})`;
};

const pathData: Read = (value, basis) =>
  /^path\(/i.test(value)
    ? replaceCalls(value, "path", (inside) => inside.replace(/["']|\\\n/g, " "))
    : none(value, basis);

const fontSize = or(
  named({ "xx-small": 9, "x-small": 10, small: 13, medium: 16, large: 18, "x-large": 24, "xx-large": 32 }),
  (value, basis) => ofFont(value.replace(/^larger$/i, "1.2em").replace(/^smaller$/i, "0.8333em"), basis),
);

/** A browser shifts by half of the font's height, which is about 1.2 em. */
const baselineShift: Read = (value, basis) =>
  ofFont(value.replace(/^sub$/i, "-0.6em").replace(/^super$/i, "0.6em"), basis);

const BLEND_MODES =
  "normal multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light difference exclusion hue saturation color luminosity";
const BASELINES =
  "auto baseline alphabetic ideographic middle central mathematical hanging text-before-edge text-after-edge before-edge after-edge";

type Rows = Record<string, readonly [initial: string, read: Read]>;

const INHERITED: Rows = {
  "color-scheme": ["normal", any],
  "font-size": ["16", fontSize],
  color: ["#000", colorOf],
  fill: ["#000", paint],
  "fill-opacity": ["1", numberOf],
  "fill-rule": ["nonzero", oneOf("nonzero evenodd")],
  "clip-rule": ["nonzero", oneOf("nonzero evenodd")],
  stroke: ["none", paint],
  "stroke-opacity": ["1", numberOf],
  "stroke-width": ["1", diagonal],
  "stroke-linecap": ["butt", oneOf("butt round square")],
  "stroke-linejoin": ["miter", oneOf("miter round bevel")],
  "stroke-miterlimit": ["4", numberOf],
  "stroke-dasharray": ["none", or(none, listOf(diagonal))],
  "stroke-dashoffset": ["0", diagonal],
  "paint-order": ["normal", listOf(oneOf("normal fill stroke markers"))],
  "marker-start": ["none", or(none, link)],
  "marker-mid": ["none", or(none, link)],
  "marker-end": ["none", or(none, link)],
  visibility: ["visible", oneOf("visible hidden collapse")],
  "color-interpolation": ["sRGB", oneOf("auto sRGB")],
  "color-interpolation-filters": ["linearRGB", or(named({ auto: "sRGB" }), oneOf("sRGB linearRGB"))],
  "image-rendering": [
    "auto",
    (value) => (/^(pixelated|crisp-edges|optimizeSpeed)$/i.test(value) ? "optimizeSpeed" : "auto"),
  ],
  "font-family": ["", any],
  "font-weight": ["400", or(named({ normal: 400, bold: 700, bolder: 700, lighter: 100 }), numberOf)],
  "font-style": ["normal", oneOf("normal italic oblique")],
  "letter-spacing": ["normal", or(oneOf("normal"), ofFont)],
  "word-spacing": ["normal", or(oneOf("normal"), ofFont)],
  "text-anchor": ["start", oneOf("start middle end")],
  "text-transform": ["none", oneOf("none uppercase lowercase")],
  "dominant-baseline": ["auto", oneOf(BASELINES)],
  "white-space": ["normal", oneOf("normal nowrap pre pre-wrap break-spaces")],
  "writing-mode": ["lr", or(named({ "horizontal-tb": "lr", "vertical-rl": "tb" }), oneOf("lr lr-tb tb tb-rl"))],
};

/** Only a shape, a picture or a viewport has these as properties. On other elements they are plain attributes. */
export const GEOMETRY: Rows = {
  x: ["0", across],
  y: ["0", down],
  width: ["auto", orAuto(across)],
  height: ["auto", orAuto(down)],
  cx: ["0", across],
  cy: ["0", down],
  r: ["0", diagonal],
  rx: ["auto", orAuto(across)],
  ry: ["auto", orAuto(down)],
  d: ["none", pathData],
};

const OTHERS: Rows = {
  display: ["inline", (value) => (value.toLowerCase() === "none" ? "none" : "inline")],
  opacity: ["1", numberOf],
  overflow: ["visible", or(named({ clip: "hidden" }), oneOf("visible hidden scroll auto"))],
  "clip-path": ["none", or(none, link)],
  mask: ["none", or(none, link)],
  "mask-type": ["luminance", oneOf("luminance alpha")],
  filter: ["none", or(none, listOf(or(link, filterFunction)))],
  "mix-blend-mode": ["normal", oneOf(BLEND_MODES)],
  isolation: ["auto", oneOf("auto isolate")],
  "stop-color": ["#000", colorOf],
  "stop-opacity": ["1", numberOf],
  "flood-color": ["#000", colorOf],
  "flood-opacity": ["1", numberOf],
  "lighting-color": ["#fff", colorOf],
  "background-color": ["#00000000", or(named({ none: "#00000000" }), colorOf)],
  "vector-effect": ["none", oneOf("none non-scaling-stroke")],
  "alignment-baseline": ["auto", oneOf(BASELINES)],
  "baseline-shift": ["baseline", or(oneOf("baseline"), baselineShift)],
  "text-decoration": ["none", listOf(oneOf("none underline overline line-through"))],
  // Transforms are read later, when the element's box is known.
  transform: ["none", any],
  translate: ["none", any],
  rotate: ["none", any],
  scale: ["none", any],
  "transform-origin": ["0 0", any],
  "transform-box": ["view-box", oneOf("view-box fill-box content-box")],
};

export const PROPERTIES: ReadonlyMap<string, Property> = new Map(
  [INHERITED, GEOMETRY, OTHERS].flatMap((rows) =>
    Object.entries(rows).map(([name, [initial, read]]) => [name, { initial, read, isInherited: rows === INHERITED }]),
  ),
);

/** These change nothing in a still picture of an SVG, or only how its edges are smoothed. */
const IDLE_NAMES =
  /^(-(?!webkit-(mask|clip-path|text-))|(cursor|pointer-events|user-select|touch-action|enable-background|transition|animation-|will-change|solid-|(shape|text|color)-rendering|color-profile|(max|min)-|margin|padding|position|top|left|right|bottom|z-index|float|flex|vertical-align|box-sizing|line-height|text-align|text-indent|block-progression|text-orientation|text-decoration-(style|color)|font-optical-sizing|shape-padding))/;
const IDLE_VALUES = /^(none|normal|auto|0(px)?|ltr|initial|inherit|unset|revert)$/i;

/** Whether a property that is not in the table may be dropped without a word. */
export const isIdle = (name: string, value: string): boolean =>
  IDLE_NAMES.test(name) || (name !== "all" && IDLE_VALUES.test(value));
