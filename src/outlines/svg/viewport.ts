// An <svg> or a <symbol> as plain groups, which move and clip what it holds.
import type { Vec2 } from "../../math/types.js";
import type { Transform } from "../path.js";
import type { Style } from "./css/style.js";
import { matrixText, product, translation, viewBoxOf, viewTransformOf } from "./css/transform.js";
import { element, type XmlElement } from "./xml.js";

export interface Viewport {
  corner: Vec2;
  size: Vec2;
  /** The size that percentages inside it are of. */
  inner: Vec2;
  view: Transform;
  /** Whether the file gives a width or a height. */
  isSized: boolean;
}

/** `use` is the style of the `use` that draws it, whose size wins. */
export function viewportOf(node: XmlElement, { own, basis }: Style, isRoot: boolean, use?: Style): Viewport {
  const box = viewBoxOf(node);
  const given = ["width", "height"].map((name) => {
    // A share of the window that the file is shown in means nothing here.
    if (isRoot && node.attributes[name]?.includes("%")) return Number.NaN;
    return Number((use?.own[name] ?? "auto") === "auto" ? own[name] : use?.own[name]);
  });
  const isSized = given.some((side) => side >= 0);
  if (isRoot && box && isSized) {
    given[0] ||= (given[1] * box[2]) / box[3];
    given[1] ||= (given[0] * box[3]) / box[2];
  }
  const [width, height] = given.map((side, axis) => (side >= 0 ? side : basis.viewport[axis]));
  const [x, y] = [own.x, own.y].map((value) => (isRoot ? 0 : Number(value ?? 0)));
  const view = product(translation(x, y), viewTransformOf(node, [width, height]));
  return { corner: [x, y], size: [width, height], inner: box ? [box[2], box[3]] : [width, height], view, isSized };
}

/** With a `clipId`, what passes the viewport's edge is cut off. */
export function inViewport(children: XmlElement["children"], viewport: Viewport, clipId?: string): XmlElement[] {
  const { corner, size, inner, view } = viewport;
  // This <svg> moves nothing. It tells resvg what the percentages of texts and gradients are of.
  const sides = { width: `${inner[0]}`, height: `${inner[1]}`, viewBox: `0 0 ${inner.join(" ")}`, overflow: "visible" };
  const content = element("g", { transform: matrixText(view) }, [element("svg", sides, children)]);
  if (!clipId) return [content];
  const [x, y, width, height] = [...corner, ...size].map(String);
  const clip = element("clipPath", { id: clipId }, [element("rect", { x, y, width, height })]);
  return [clip, element("g", { "clip-path": `url(#${clipId})` }, [content])];
}
