// Each fill and each stroke of a simplified SVG, as a region, in the order that they are painted.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Vec2 } from "../../math/types.js";
import { boundsOf, type Contour, type Rectangle } from "../../meshes/contour.js";
import { apply, concatenate, FLATNESS, flatten, numbersIn, parsePath, type Transform } from "../path.js";
import { difference, fill, intersection, type Region } from "../region.js";
import { type Paint, paintOf } from "./paint.js";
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

export const MEAN_COLOR = "Each gradient is drawn in its mean colour.";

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

export class MarkReader {
  /** What was drawn otherwise than the file says. */
  readonly notes = new Set<string>();
  private readonly definitions = new Map<string, Element>();
  private points = 0;

  constructor(
    root: Element,
    /** By their ids. */
    private readonly alphaMasks: readonly (string | undefined)[] = [],
  ) {
    for (const { children } of root.children.filter(({ name }) => name === "defs")) {
      for (const child of children) this.definitions.set(`url(#${child.attributes.id})`, child);
    }
  }

  /** `outer` leads to a space in which the drawing is of about unit size. */
  read(element: Element, outer: Transform, opacity = 1): Mark[] {
    const { name, attributes, children } = element;
    const transform = transformOf(element, outer);
    const alpha = opacity * Number(attributes.opacity ?? 1);
    if (name === "path") return this.readPath(element, transform, alpha);
    if (name === "defs") return [];
    if (attributes.filter) this.notes.add("Filters, such as blurs and shadows, are left out.");
    const marks = children.flatMap((child) => this.read(child, transform, alpha));
    return this.clipped(marks, element, element, transform);
  }

  /** `owner` names the clip path and the mask, and `target` is what they are measured against. */
  private clipped(marks: Mark[], owner: Element, target: Element, transform: Transform): Mark[] {
    let left = marks;
    for (const kind of ["clip-path", "mask"]) {
      const clip = this.definitions.get(owner.attributes[kind] ?? "");
      if (!clip) continue;
      let space = transformOf(clip, transform);
      if ((clip.attributes.clipPathUnits ?? clip.attributes.maskContentUnits) === "objectBoundingBox") {
        const { min, max } = roughBounds(target);
        space = concatenate(space, [max[0] - min[0], 0, 0, max[1] - min[1], min[0], min[1]]);
      }
      const shapes = clip.children.flatMap((child) => this.read(child, space));
      const window = kind === "mask" ? this.maskRegion(shapes, clip) : fill(shapes.flatMap(({ region }) => region));
      left = this.clipped(clipMarks(left, window), clip, target, transform);
    }
    return left;
  }

  private maskRegion(shapes: readonly Mark[], { attributes }: Element): Region {
    let shown: Region = [];
    for (const { region, paint } of shapes) {
      const level = this.alphaMasks.includes(attributes.id)
        ? 1
        : 0.2126 * paint[0] + 0.7152 * paint[1] + 0.0722 * paint[2];
      if (paint[3] < 0.98 || Math.abs(level - 0.5) < 0.3) this.notes.add("A soft mask is given a hard edge.");
      if (paint[3] >= 0.5) shown = level >= 0.5 ? fill([...shown, ...region]) : difference(shown, region);
    }
    return shown;
  }

  private readPath(element: Element, transform: Transform, opacity: number): Mark[] {
    const { attributes } = element;
    const [a, b, c, d, ...origin] = transform;
    const stretch = Math.sqrt(Math.max(a * a + b * b, c * c + d * d));
    if ((attributes.visibility ?? "visible") !== "visible" || !(stretch > 0)) return [];
    const tolerance = FLATNESS / stretch;
    const subpaths = parsePath(attributes.d ?? "").filter(({ segments, closed }) => closed || segments.length > 0);
    const lines = subpaths.map((subpath) => flatten(subpath, tolerance));
    const order = attributes["paint-order"]?.startsWith("stroke") ? ["stroke", "fill"] : ["fill", "stroke"];
    return order.flatMap((kind) => {
      const value = attributes[kind] ?? "none";
      if (value === "none") return [];
      const server = this.definitions.get(value);
      if (server?.name === "pattern") this.notes.add("A pattern is drawn plain grey.");
      else if (server) this.notes.add(MEAN_COLOR);
      const source = { element, transform, server, opacity: opacity * Number(attributes[`${kind}-opacity`] ?? 1) };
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

export function clipMarks(marks: readonly Mark[], window: Region): Mark[] {
  return marks
    .map((mark) => ({ ...mark, region: intersection(mark.region, window), shape: undefined }))
    .filter(({ region }) => region.length > 0);
}
