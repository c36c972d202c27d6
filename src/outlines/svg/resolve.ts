// An SVG file as a browser understands it, written again as the plain SVG 1.1 that resvg reads: no style sheet, no `use`,
// and every value worked out. resvg would skip the rest without a word.
import { LIMITS } from "../../base/limits.js";
import type { Vec2 } from "../../math/types.js";
import type { Transform } from "../path.js";
import { type Declaration, StyleSheet } from "./css/sheet.js";
import { initialStyle, isPresentation, type Style, styleOf } from "./css/style.js";
import { matrixText, product, transformOf, translation, UNCHANGED, viewBoxOf } from "./css/transform.js";
import { idIn, shortened } from "./css/values.js";
import { isDrawn, isText, REFERENCED, SHAPE } from "./elements.js";
import {
  applyPathLength,
  type ContextPaints,
  contextPaintsOf,
  fillBoxOf,
  markerFor,
  stopsFor,
  withUnscaledStroke,
} from "./svg2.js";
import { type TextRun, textRunOf } from "./text-run.js";
import { inViewport, viewportOf } from "./viewport.js";
import { descendantsOf, element, isElement, MOST_DEPTH, NAMESPACE, unreadable, type XmlElement } from "./xml.js";

/** What an element takes from those around it. */
interface Context {
  style: Style;
  viewport: Vec2;
  toPage: Transform;
  /** Absent in a marker, whose colours are known only where it is used. */
  paints?: ContextPaints;
  /** The elements that are being copied for a `use`, and that `use`'s own style if this is the last of them. */
  copying: readonly XmlElement[];
  use?: Style;
  /** Whether it is drawn. Nothing is said of what is not. */
  isShown: boolean;
  isInClip: boolean;
  depth: number;
}

/** These are used up here, and resvg is not told of them. */
const CONSUMED =
  /^(marker-|transform|translate|rotate|scale|background|color-scheme|vector-effect|white-space|text-transform|font-family|mix-blend-mode|isolation)/;
const MOST_ELEMENTS = LIMITS.svgBytes / 32;

export class Resolver {
  readonly sheet: StyleSheet;
  readonly texts: TextRun[] = [];
  readonly pictures: XmlElement[] = [];
  readonly root: XmlElement;
  private readonly byId = new Map<string | undefined, XmlElement>();
  private readonly declarations = new Map<XmlElement, Declaration[]>();
  /** Each marker as it is written again, with the style that it inherits. Shapes are given copies of them. */
  private readonly markers = new Map<string | undefined, XmlElement>();
  private readonly markerUses = new Map<
    string,
    { id: string; marker?: string; paints: ContextPaints; isStart: boolean }
  >();
  private readonly stops = new Map<XmlElement, Style>();
  private hasSize = false;
  private count = 0;
  private length = 0;

  constructor(
    source: XmlElement,
    private readonly notes: Set<string>,
  ) {
    this.sheet = new StyleSheet(notes);
    for (const node of descendantsOf(source)) {
      if (node.name === "style") this.sheet.add(node);
      if (!this.byId.has(node.attributes.id)) this.byId.set(node.attributes.id, node);
    }
    this.root = element("svg", { xmlns: NAMESPACE });
    const paints = { "context-fill": "none", "context-stroke": "none" };
    const start = { style: initialStyle(), toPage: UNCHANGED, copying: [], isShown: true, isInClip: false, depth: 0 };
    const [, , width, height] = viewBoxOf(source) ?? [0, 0, 100, 100];
    const content = this.resolve(source, { ...start, paints, viewport: [width, height] });
    const markers = [...this.markerUses.values()].flatMap(({ id, marker, paints, isStart }) => {
      const original = this.markers.get(marker);
      if (original) this.spend(descendantsOf(original));
      return original ? markerFor(original, id, paints, isStart) : [];
    });
    this.root.children = [...content, element("defs", {}, markers)];
  }

  private resolve(node: XmlElement, outer: Context): XmlElement[] {
    const { name } = node;
    const isShown = outer.isShown || (REFERENCED.test(name) && outer.copying.length === 0);
    if (!isDrawn(node, isShown ? this.notes : new Set())) return [];
    if (outer.depth > MOST_DEPTH) throw unreadable('with each "use" written out, it is nested too deeply');
    this.spend([node]);
    const declared = this.declarations.get(node) ?? this.sheet.declarationsOf(node);
    if (outer.copying.length > 0) this.declarations.set(node, declared);
    const own = new Set<string>();
    const style = styleOf(node, declared, outer.style, outer.viewport, own);
    const isHidden = name === "defs" || (name === "symbol" ? !outer.use : style.own.display === "none");
    const context: Context = {
      ...outer,
      style,
      use: undefined,
      paints: name === "marker" ? undefined : outer.paints,
      isShown: isShown && !isHidden,
      isInClip: outer.isInClip || name === "clipPath",
      depth: outer.depth + 1,
    };
    const written = this.write(node, context, outer, own);
    if (context.isShown) for (const note of own) this.notes.add(note);
    return written;
  }

  private spend(nodes: readonly XmlElement[]): void {
    this.count += nodes.length;
    for (const { attributes, children } of nodes) {
      for (const part of [...Object.values(attributes), ...children])
        if (typeof part === "string") this.length += part.length;
    }
    if (this.count > MOST_ELEMENTS || this.length > 2 * LIMITS.svgBytes) {
      throw unreadable('with each "use" written out, it is too large');
    }
  }

  private write(node: XmlElement, context: Context, outer: Context, notes: Set<string>): XmlElement[] {
    const { name } = node;
    const { style } = context;
    if (name === "marker" && outer.copying.length > 0) return [];
    const written = element(name === "switch" ? "g" : name, this.attributesOf(node, context, notes));
    // A transform may be measured against what the element holds, which needs that transform only for a few strokes.
    const measure = (): ReturnType<typeof fillBoxOf> => {
      const copy = { ...written, attributes: { ...written.attributes } };
      const whole = this.filled(node, copy, { ...context, isShown: false }, outer, new Set());
      if (descendantsOf(whole).some((each) => /^(text|image)$/.test(each.name))) {
        notes.add('"transform-box" does not measure text and pictures.');
      }
      return fillBoxOf(whole);
    };
    let transform = transformOf(context.depth === 1 ? pageStyleOf(node, style) : style, measure, notes);
    if (name === "use") transform = product(transform, translation(Number(style.own.x ?? 0), Number(style.own.y ?? 0)));
    const attribute = /Gradient$/.test(name)
      ? "gradientTransform"
      : name === "pattern"
        ? "patternTransform"
        : "transform";
    written.attributes[attribute] = matrixText(transform) ?? written.attributes[attribute];
    const inner = { ...context, toPage: product(outer.toPage, transform) };
    const whole = this.filled(node, written, inner, outer, notes);
    if (name !== "marker") return [whole];
    if (!this.markers.has(node.attributes.id)) {
      const inherited = Object.entries(style.inherited).filter(([key]) => !key.startsWith("--") && !CONSUMED.test(key));
      this.markers.set(node.attributes.id, {
        ...whole,
        attributes: { ...Object.fromEntries(inherited), ...whole.attributes },
      });
    }
    // What a marker holds may be named from elsewhere.
    return [element("defs", {}, whole.children)];
  }

  private attributesOf(
    node: XmlElement,
    { style, paints, copying }: Context,
    notes: Set<string>,
  ): XmlElement["attributes"] {
    const attributes: XmlElement["attributes"] = {};
    for (const [name, value] of Object.entries(node.attributes)) {
      const isDropped =
        /^(style|class|xmlns|required\w+|systemLanguage)$/.test(name) || (name.includes(":") && name !== "xml:space");
      if (!isDropped && !isPresentation(node, name)) attributes[name] = value;
    }
    if (copying.length > 0) attributes.id = undefined;
    for (const values of [style.own, style.inherited]) {
      for (const name of ["fill", "stroke"]) {
        if (paints && values[name]?.startsWith("context-")) values[name] = paints[values[name]];
      }
    }
    for (const [name, value = ""] of Object.entries(style.own)) {
      if (!CONSUMED.test(name) && !(value === "auto" && /^(width|height|rx|ry)$/.test(name))) attributes[name] = value;
      const id = /^url\(#(.*?)\)( none)?$/.exec(value)?.[1];
      if (id !== undefined && !this.byId.has(id))
        notes.add(`"${name}" names "#${shortened(id)}", which is not in the file.`);
    }
    // resvg reads these two only from a style.
    const styles = ["mix-blend-mode", "isolation"].flatMap((name) =>
      style.own[name] ? `${name}:${style.own[name]}` : [],
    );
    attributes.style = styles.join(";") || undefined;
    return attributes;
  }

  /** Gives the written element with all that it holds. */
  private filled(
    node: XmlElement,
    written: XmlElement,
    context: Context,
    outer: Context,
    notes: Set<string>,
  ): XmlElement {
    const { name } = node;
    if (name === "use") return this.copied(node, written, context, notes);
    if (name === "svg" || name === "symbol") return this.viewport(node, written, context, outer.use, notes);
    written.children = this.childrenOf(node, context);
    if (name === "image" && context.isShown) this.pictures.push(written);
    if (name === "feImage" && !node.attributes.href?.startsWith("#")) this.pictures.push(written);
    if (name === "stop") this.stops.set(written, context.style);
    if (name.endsWith("Gradient")) {
      const stops = written.children.filter(isElement).filter((child) => this.stops.has(child));
      written.children = stopsFor(
        stops.flatMap((stop) => this.stops.get(stop) ?? []),
        stops,
      );
    }
    if (isText(node) && context.isShown) this.texts.push(textRunOf(written, context.style, notes));
    return SHAPE.test(name) ? this.shape(written, context, notes) : written;
  }

  private childrenOf(node: XmlElement, context: Context): XmlElement["children"] {
    const children: XmlElement["children"] = [];
    for (const child of node.children) {
      if (isElement(child)) children.push(...this.resolve(child, context));
      else if (isText(node)) children.push(child);
      if (node.name === "switch" && children.length > 0) break;
    }
    return children;
  }

  private copied(use: XmlElement, written: XmlElement, context: Context, notes: Set<string>): XmlElement {
    const { href = "" } = use.attributes;
    const target = href.startsWith("#") ? this.byId.get(href.slice(1)) : undefined;
    if (!target) notes.add(`A <use> names "${shortened(href)}", which is not in the file.`);
    const group = element("g", { ...written.attributes, href: undefined });
    if (!target || context.copying.includes(target)) return group;
    const { style, copying } = context;
    group.children = this.resolve(target, {
      ...context,
      use: style,
      paints: contextPaintsOf(style),
      copying: [...copying, target],
    });
    const [shape] = group.children.filter(isElement);
    if (!context.isInClip || !shape) return group;
    // A clip path may not hold a group.
    const transform = [group, shape].map(({ attributes }) => attributes.transform ?? "").join(" ");
    const given = Object.entries(shape.attributes).filter(([, value]) => value !== undefined);
    return {
      ...shape,
      attributes: { ...group.attributes, ...Object.fromEntries(given), transform: transform.trim() || undefined },
    };
  }

  private viewport(
    node: XmlElement,
    written: XmlElement,
    context: Context,
    use: Style | undefined,
    notes: Set<string>,
  ): XmlElement {
    const { own } = context.style;
    const isRoot = context.depth === 1;
    const viewport = viewportOf(node, context.style, isRoot, use);
    if (isRoot) {
      this.hasSize = viewport.isSized;
      const [width, height] = viewport.size.map(String);
      // With no size at all, resvg makes the page as large as what is drawn.
      if (viewport.isSized || viewBoxOf(node)) Object.assign(this.root.attributes, { width, height });
      if (!/^#.{6}00$/.test(own["background-color"] ?? "#00000000")) notes.add("Its background colour is left out.");
    }
    const toPage = product(context.toPage, viewport.view);
    const children = this.childrenOf(node, { ...context, viewport: viewport.inner, toPage });
    if (node.name === "symbol" && !use) return element("defs", {}, [element("g", written.attributes, children)]);
    if (node.name === "symbol") written.attributes.display = undefined;
    const isClipped = isRoot ? written.attributes.transform !== undefined : !/visible|auto/.test(own.overflow ?? "");
    const clipId = isClipped ? `viewport-${this.count++}-clip` : undefined;
    return element("g", written.attributes, inViewport(children, viewport, clipId));
  }

  private shape(written: XmlElement, { style, toPage }: Context, notes: Set<string>): XmlElement {
    for (const place of /^(path|line|poly)/.test(written.name) ? ["start", "mid", "end"] : []) {
      const marker = idIn(style.inherited[`marker-${place}`] ?? "");
      if (marker === undefined) continue;
      const use = { marker, paints: contextPaintsOf(style), isStart: place === "start" };
      const key = JSON.stringify(use);
      const id = this.markerUses.get(key)?.id ?? `marker-${this.markerUses.size}-copy`;
      this.markerUses.set(key, { ...use, id });
      written.attributes[`marker-${place}`] = `url(#${id})`;
    }
    applyPathLength(written, style);
    const isUnscaled = style.own["vector-effect"] === "non-scaling-stroke" && style.inherited.stroke !== "none";
    if (isUnscaled && !this.hasSize) {
      notes.add(
        "The file has no width, so a non-scaling-stroke is as wide as if each unit of its viewBox were a pixel.",
      );
    }
    return isUnscaled ? withUnscaledStroke(written, style, toPage, notes) : written;
  }
}

/** The outermost <svg> is transformed as a box in a web page is: in pixels, about its centre. */
function pageStyleOf(node: XmlElement, style: Style): Style {
  const basis = { ...style.basis, viewport: viewportOf(node, style, true).size };
  return { ...style, basis, own: { "transform-origin": "center", ...style.own, "transform-box": "view-box" } };
}
