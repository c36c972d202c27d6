// Each fill and each stroke of a simplified SVG, as a region, in the order that they are painted.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Vec2 } from "../../math/types.js";
import { boundsOf, type Contour, type Rectangle } from "../../meshes/contour.js";
import { areasOf, type Layer } from "../layers.js";
import { apply, concatenate, FLATNESS, flatten, numbersIn, parsePath, type Transform } from "../path.js";
import { fill, intersection, type Region } from "../region.js";
import { bandsOf, type Gradient, type GradientShape } from "../text/color/gradients.js";
import { type Paint, paintOf, stopsOf } from "./paint.js";
import type { Element } from "./simplify.js";
import { type Pen, stroke } from "./stroke.js";

export interface Mark {
  region: Region;
  paint: Paint;
  /** For a plain fill that nothing clips: equal for marks that differ only by `origin`. */
  shape?: string;
  origin: Vec2;
  /** The path that it was read from. `server` is the gradient or pattern that paints it. */
  source: { element: Element; transform: Transform; opacity: number; server?: Element };
}

/** A soft mask cuts each mark into a piece for each of its levels. With more pieces than this, it gets a hard edge. */
const MOST_MASK_PIECES = 1000;

const UNCHANGED: Transform = [1, 0, 0, 1, 0, 0];

const transformOf = ({ attributes: { transform } }: Element, outer: Transform): Transform =>
  transform ? concatenate(outer, numbersIn(transform) as unknown as Transform) : outer;

function penOf({ attributes }: Element): Pen {
  return {
    width: Number(attributes["stroke-width"] ?? 1),
    cap: attributes["stroke-linecap"] ?? "butt",
    join: attributes["stroke-linejoin"] ?? "miter",
    miterLimit: Number(attributes["stroke-miterlimit"] ?? 4),
    dashes: numbersIn(attributes["stroke-dasharray"] ?? ""),
    dashOffset: Number(attributes["stroke-dashoffset"] ?? 0),
  };
}

/** About the box of an element's paths, in its own space. */
export function roughBounds(element: Element): Rectangle {
  function pointsOf({ name, attributes, children }: Element, transform: Transform): Contour[] {
    if (name === "defs") return [];
    const own = parsePath(attributes.d ?? "").map((subpath) => flatten(subpath, 1e-2).map((p) => apply(transform, p)));
    return [...own, ...children.flatMap((child) => pointsOf(child, transformOf(child, transform)))];
  }
  return boundsOf(pointsOf(element, UNCHANGED));
}

/** The space in which an element's box is the unit square. */
function boxSpaceOf(element: Element, transform: Transform): Transform {
  const { min, max } = roughBounds(element);
  return concatenate(transform, [max[0] - min[0], 0, 0, max[1] - min[1], min[0], min[1]]);
}

export class MarkReader {
  /** What was drawn otherwise than the file says. */
  readonly notes = new Set<string>();
  /** What `bandsOf` had to say of the gradients that were cut into bands. */
  readonly bandNotes = new Set<string>();
  private readonly definitions = new Map<string, Element>();
  private points = 0;

  constructor(root: Element) {
    for (const { children } of root.children.filter(({ name }) => name === "defs")) {
      for (const child of children) this.definitions.set(`url(#${child.attributes.id})`, child);
    }
  }

  /** `outer` leads to a space in which the drawing is of about unit size. `inBands` cuts gradients into bands. */
  read(element: Element, outer: Transform, inBands = false): Mark[] {
    const { name, attributes, children } = element;
    if (name === "defs") return [];
    const transform = transformOf(element, outer);
    if (name === "image") this.notes.add("Pictures inside it are left out.");
    if (attributes.filter) this.notes.add("Filters, such as blurs and shadows, are left out.");
    if (/mix-blend-mode:(?!normal)/.test(attributes.style ?? "")) this.notes.add("Each mix-blend-mode is left out.");
    const marks =
      name === "path"
        ? this.readPath(element, transform).flatMap((mark) => this.painted(mark, inBands))
        : children.flatMap((child) => this.read(child, transform, inBands));
    const [left, opacity] = [this.clipped(marks, element, element, transform), Number(attributes.opacity ?? 1)];
    return opacity < 1 ? faded(flattened(left), opacity) : left;
  }

  private painted(mark: Mark, inBands: boolean): Mark[] {
    const { server } = mark.source;
    if (!server) return [mark];
    if (server.name === "pattern") this.notes.add("A pattern is drawn plain grey.");
    else if (inBands) return layersOf(mark, this.bandNotes).map((layer) => ({ ...mark, ...layer, shape: undefined }));
    else this.notes.add("Each gradient is drawn in its mean colour.");
    return [mark];
  }

  /** `owner` names the clip path and the mask, and `target` is what they are measured against. */
  private clipped(marks: Mark[], owner: Element, target: Element, transform: Transform): Mark[] {
    let left = marks;
    for (const kind of ["clip-path", "mask"]) {
      const clip = this.definitions.get(owner.attributes[kind] ?? "");
      if (!clip) continue;
      const { clipPathUnits, maskContentUnits, maskUnits } = clip.attributes;
      let space = transformOf(clip, transform);
      if ((clipPathUnits ?? maskContentUnits) === "objectBoundingBox") space = boxSpaceOf(target, space);
      const shapes = clip.children.flatMap((child) => this.read(child, space, true));
      if (kind === "mask") {
        const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(clip.attributes[name]));
        const corners: Contour = [
          [x, y],
          [x + width, y],
          [x + width, y + height],
          [x, y + height],
        ];
        const region = fill(
          this.placed([corners], maskUnits === "userSpaceOnUse" ? transform : boxSpaceOf(target, transform)),
        );
        left = this.masked(left, clipMarks(shapes, region), clip.attributes["mask-type"] === "alpha");
      } else left = clipMarks(left, fill(shapes.flatMap(({ region }) => region)));
      left = this.clipped(left, clip, target, transform);
    }
    return left;
  }

  private masked(marks: readonly Mark[], shapes: readonly Mark[], isByAlpha: boolean): Mark[] {
    const regions = new Map<number, Region>();
    for (const { region, paint } of flattened(shapes)) {
      const [red, green, blue, alpha] = paint;
      const level = Math.round(255 * alpha * (isByAlpha ? 1 : 0.2126 * red + 0.7152 * green + 0.0722 * blue)) / 255;
      if (level > 0) regions.set(level, [...(regions.get(level) ?? []), ...region]);
    }
    const levels = [...regions];
    if (levels.length > 1 && levels.length * marks.length > MOST_MASK_PIECES) {
      this.notes.add("A soft mask is given a hard edge.");
      return clipMarks(marks, fill(levels.flatMap(([level, region]) => (level >= 0.5 ? region : []))));
    }
    if (shapes.some(({ source }) => source.server)) this.notes.add("A mask that fades is drawn in steps.");
    const flat = levels.some(([level]) => level < 1) ? flattened(marks) : marks;
    return levels.flatMap(([level, region]) => faded(clipMarks(flat, fill(region)), level));
  }

  private readPath(element: Element, transform: Transform): Mark[] {
    const { attributes } = element;
    const [a, b, c, d, ...origin] = transform;
    const stretch = Math.sqrt(Math.max(a * a + b * b, c * c + d * d));
    if ((attributes.visibility ?? "visible") !== "visible" || !(stretch > 0)) return [];
    const tolerance = FLATNESS / stretch;
    const subpaths = parsePath(attributes.d ?? "").filter(({ segments, closed }) => closed || segments.length > 0);
    const lines = subpaths.map((subpath) => flatten(subpath, tolerance));
    const order = /^(markers )?stroke/.test(attributes["paint-order"] ?? "") ? ["stroke", "fill"] : ["fill", "stroke"];
    return order.flatMap((kind) => {
      const value = attributes[kind] ?? "none";
      if (value === "none") return [];
      const server = this.definitions.get(value);
      const source = { element, transform, server, opacity: Number(attributes[`${kind}-opacity`] ?? 1) };
      const paint = paintOf(value, server, source.opacity);
      const isFill = kind === "fill";
      const contours = isFill
        ? lines
        : lines.flatMap((line, i) => stroke(line, subpaths[i].closed, penOf(element), tolerance));
      const isEvenOdd = isFill && (attributes["fill-rule"] ?? attributes["clip-rule"]) === "evenodd";
      const region = fill(this.placed(contours, transform), isEvenOdd ? "EvenOdd" : "NonZero");
      const shape = isFill ? `${[a, b, c, d].map((part) => part.toPrecision(5))} ${attributes.d}` : undefined;
      return region.length > 0 && paint[3] > 0 ? { region, paint, shape, origin, source } : [];
    });
  }

  private placed(contours: readonly Contour[], transform: Transform): Contour[] {
    for (const contour of contours) this.points += contour.length;
    if (this.points > LIMITS.outlinePoints) {
      throw new InputError(`The drawing passes the limit of ${formatCount(LIMITS.outlinePoints)} points. Simplify it.`);
    }
    // Far outside the picture, points would overflow the integers that regions are cut in.
    const near = (value: number): number => Math.min(Math.max(value || 0, -1e6), 1e6);
    return contours.map((contour) =>
      contour.map((point) => apply(transform, point)).map(([x, y]) => [near(x), near(y)]),
    );
  }
}

/** Marks that fade together must not show through each other, so they are first cut to not overlap. */
function flattened(marks: readonly Mark[]): readonly Mark[] {
  return marks.length < 2 ? marks : areasOf(marks, 0).map((area) => ({ ...marks[0], ...area, shape: undefined }));
}

function faded(marks: readonly Mark[], opacity: number): Mark[] {
  if (!(opacity > 0)) return [];
  return marks.map(({ paint: [red, green, blue, alpha], ...mark }) => ({
    ...mark,
    paint: [red, green, blue, alpha * opacity],
  }));
}

function layersOf({ region, paint, source }: Mark, notes: Set<string>): Layer[] {
  const { server, element, opacity } = source;
  if (!server?.name.endsWith("Gradient")) return [{ region, paint }];
  const { gradientUnits, gradientTransform, spreadMethod = "pad" } = server.attributes;
  let { transform } = source;
  if (gradientUnits !== "userSpaceOnUse") transform = boxSpaceOf(element, transform);
  if (gradientTransform) transform = concatenate(transform, numbersIn(gradientTransform) as unknown as Transform);
  const extend = spreadMethod as Gradient["extend"];
  return bandsOf(region, { shape: shapeOf(server), stops: stopsOf(server, opacity), extend, transform }, notes);
}

function shapeOf({ name, attributes }: Element): GradientShape {
  const point = (x: string, y: string): Vec2 => [Number(attributes[x]), Number(attributes[y])];
  if (name === "linearGradient") return { type: "linear", from: point("x1", "y1"), to: point("x2", "y2") };
  const to = { center: point("cx", "cy"), radius: Number(attributes.r) };
  return { type: "radial", from: { center: point("fx", "fy"), radius: 0 }, to };
}

export function clipMarks(marks: readonly Mark[], window: Region): Mark[] {
  return marks
    .map((mark) => ({ ...mark, region: intersection(mark.region, window), shape: undefined }))
    .filter(({ region }) => region.length > 0);
}
