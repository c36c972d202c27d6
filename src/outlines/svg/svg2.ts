// What SVG 2 added to strokes, markers and gradients, written in the SVG 1.1 that resvg reads.
import { distance, type Rectangle } from "../../meshes/contour.js";
import { apply, flatten, inverseOf, numbersIn, parsePath, type Subpath, type Transform } from "../path.js";
import type { Style } from "./css/style.js";
import { matrixText, viewBoxOf } from "./css/transform.js";
import { colorOf, numberOf } from "./css/values.js";
import { roughBounds } from "./marks.js";
import { type Element, simplify } from "./simplify.js";
import { element, isElement, NAMESPACE, serialize, type XmlElement } from "./xml.js";

/** The colours that `context-fill` and `context-stroke` stand for. */
export type ContextPaints = Record<string, string | undefined>;

export function contextPaintsOf({ inherited, basis }: Style): ContextPaints {
  const paint = (name: string): string | undefined => inherited[name]?.replace("currentColor", basis.color);
  return { "context-fill": paint("fill"), "context-stroke": paint("stroke") };
}

/** resvg turns the element into paths. The stroke keeps a line that has no fill from being dropped. */
function alone(node: XmlElement): Element {
  const bare = { transform: undefined, filter: undefined, mask: undefined, "clip-path": undefined };
  const markers = { "marker-start": undefined, "marker-mid": undefined, "marker-end": undefined };
  const shape = { ...node, attributes: { ...node.attributes, ...bare, ...markers, stroke: "red" } };
  return simplify(serialize(element("svg", { xmlns: NAMESPACE, viewBox: "0 0 1 1" }, [shape])));
}

export const fillBoxOf = (node: XmlElement): Rectangle => roughBounds(alone(node));

const subpathsIn = ({ attributes, children }: Element): Subpath[] =>
  parsePath(attributes.d ?? "").concat(children.flatMap(subpathsIn));

function scaleDashes({ attributes }: XmlElement, { inherited }: Style, scale: number): void {
  for (const name of ["stroke-dasharray", "stroke-dashoffset"]) {
    const lengths = numbersIn(attributes[name] ?? inherited[name] ?? "");
    if (lengths.length > 0) attributes[name] = lengths.map((length) => length * scale).join(" ");
  }
}

/** Dashes are given in the units of `pathLength`. */
export function applyPathLength(shape: XmlElement, style: Style): void {
  const stated = Number(shape.attributes.pathLength);
  if (!(stated > 0) || style.inherited["stroke-dasharray"] === "none") return;
  let length = 0;
  for (const subpath of subpathsIn(alone(shape))) {
    const points = flatten(subpath, 1e-3);
    if (subpath.closed) points.push(points[0]);
    for (let i = 1; i < points.length; i++) length += distance(points[i - 1], points[i]);
  }
  scaleDashes(shape, style, length / stated);
}

/** Gives a shape whose stroke is as wide on the page as it says. `toPage` includes the shape's own transform. */
export function withUnscaledStroke(shape: XmlElement, style: Style, toPage: Transform, notes: Set<string>): XmlElement {
  const [a, b, c, d] = toPage;
  const inverse = inverseOf(toPage);
  if (!inverse) return shape;
  const scale = Math.sqrt(Math.abs(a * d - b * c));
  if (Math.abs(a * a + b * b - c * c - d * d) + Math.abs(a * c + b * d) < 1e-6 * scale * scale) {
    shape.attributes["stroke-width"] = `${Number(style.inherited["stroke-width"]) / scale}`;
    scaleDashes(shape, style, 1 / scale);
    return shape;
  }
  if (
    ["fill", "stroke", "marker-start", "marker-mid", "marker-end"].some((name) =>
      style.inherited[name]?.startsWith("url"),
    )
  ) {
    notes.add("A stretched shape with a non-scaling-stroke may have its gradient, pattern or markers out of place.");
  }
  // A pen that is stretched is no longer round, so the path is moved to the page and stroked there.
  const data = subpathsIn(alone(shape)).map(({ start, segments, closed }) => {
    const commands = segments.map((points) => "LQC"[points.length - 1] + points.map((point) => apply(toPage, point)));
    return `M${apply(toPage, start)}${commands.join("")}${closed ? "Z" : ""}`;
  });
  return element("g", shape.attributes, [element("path", { d: data.join(""), transform: matrixText(inverse) })]);
}

/** Gives a marker's copy, which has the colours of the shape that it is on. */
export function markerFor(marker: XmlElement, id: string, paints: ContextPaints, isStart: boolean): XmlElement {
  function painted(node: XmlElement): XmlElement {
    const attributes = { ...node.attributes, id: undefined } as XmlElement["attributes"];
    for (const name of ["fill", "stroke"]) {
      if (attributes[name]?.startsWith("context-")) attributes[name] = paints[attributes[name]];
    }
    return element(
      node.name,
      attributes,
      node.children.map((child) => (isElement(child) ? painted(child) : child)),
    );
  }
  const copy = painted(marker);
  const {
    orient,
    overflow = "hidden",
    refX = "0",
    refY = "0",
    markerWidth = "3",
    markerHeight = "3",
  } = copy.attributes;
  copy.attributes.id = id;
  if (orient !== "auto-start-reverse") return copy;
  copy.attributes.orient = "auto";
  if (!isStart) return copy;
  // The content is turned about the marker's point, and so is the box that clips it.
  const [x, y, width, height] = (viewBoxOf(marker) ?? [0, 0, markerWidth, markerHeight]).map(String);
  const box = element("clipPath", { id: `${id}-box` }, [element("rect", { x, y, width, height })]);
  const turned = {
    transform: `rotate(180 ${Number.parseFloat(refX)} ${Number.parseFloat(refY)})`,
    "clip-path": /visible|auto/.test(overflow) ? undefined : `url(#${id}-box)`,
  };
  return element("marker", { ...copy.attributes, overflow: "visible" }, [box, element("g", turned, copy.children)]);
}

/** CSS blends in Oklab unless every colour is in one of its older forms. */
const NEWER_COLOR = /(lab|lch|color|color-mix)\(|\bfrom\b/i;
const STEPS_IN_OKLAB = 16;

/** Gives a gradient's stops, with more between them if they are to be blended in Oklab. resvg blends in sRGB. */
export function stopsFor(stops: readonly Style[], written: readonly XmlElement[]): XmlElement[] {
  if (!stops.some(({ stopColor = "" }) => NEWER_COLOR.test(stopColor))) return [...written];
  let reached = 0;
  const ends = stops.map(({ own, stopColor = "#000" }, i) => {
    reached = Math.min(Math.max(reached, numberOf(written[i].attributes.offset ?? "0") ?? 0), 1);
    // SVG blends opacity apart from colour.
    const alpha = Number.parseInt(own["stop-color"]?.slice(7) || "ff", 16) / 255;
    const opacity = alpha * Number(own["stop-opacity"] ?? 1);
    return { offset: reached, color: `oklab(from ${stopColor} l a b / 1)`, opacity };
  });
  return ends.flatMap((to, i) => {
    const from = ends[i - 1];
    const between = Array.from({ length: from && to.offset > from.offset ? STEPS_IN_OKLAB - 1 : 0 }, (_, step) => {
      const share = (step + 1) / STEPS_IN_OKLAB;
      const mixed = `color-mix(in oklab, ${from.color}, ${to.color} ${100 * share}%)`;
      return element("stop", {
        offset: `${from.offset + share * (to.offset - from.offset)}`,
        "stop-color": colorOf(mixed, stops[i].basis) ?? stops[i].own["stop-color"],
        "stop-opacity": `${from.opacity + share * (to.opacity - from.opacity)}`,
      });
    });
    return [...between, written[i]];
  });
}
