// The COLR table, in versions 0 and 1. HarfBuzz walks a glyph's paints, and they are gathered here as layers.
import * as hb from "harfbuzzjs";
import type { Vec2 } from "../../../math/types.js";
import { type Contour, rescaled } from "../../../meshes/contour.js";
import type { Layer } from "../../layers.js";
import { apply, concatenate, type Transform } from "../../path.js";
import { fill, intersection, type Region } from "../../region.js";
import type { Paint } from "../../svg/paint.js";
import { EM, type Font } from "../font.js";
import { composite } from "./composite.js";
import { bandsOf, type GradientShape } from "./gradients.js";
import { FOREGROUND, type Painting } from "./painting.js";

const rectangle = (left: number, bottom: number, right: number, top: number): Contour => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

const topOf = <Item>(stack: readonly Item[]): Item => stack[stack.length - 1];

function paintOf(isForeground: boolean, { red, green, blue, alpha }: hb.Color): Paint {
  return isForeground
    ? [FOREGROUND[0], FOREGROUND[1], FOREGROUND[2], alpha / 255]
    : [red / 255, green / 255, blue / 255, alpha / 255];
}

/** The stacks that HarfBuzz pushes and pops as it paints one glyph. */
class Canvas {
  readonly notes = new Set<string>();
  readonly transforms: Transform[] = [[1 / EM, 0, 0, 1 / EM, 0, 0]];
  /** The first bounds a paint that nothing else does. */
  readonly clips: Region[] = [[rectangle(-8, -8, 8, 8)]];
  readonly groups: Layer[][] = [[]];

  constructor(readonly font: Font) {}

  clip(contours: readonly Contour[]): void {
    const placed = contours.map((contour) => contour.map((point) => apply(topOf(this.transforms), point)));
    this.clips.push(intersection(topOf(this.clips), fill(placed)));
  }

  fill(paint: Paint): void {
    const region = topOf(this.clips);
    if (region.length > 0 && paint[3] > 0) topOf(this.groups).push({ region, paint });
  }

  shade(line: hb.ColorLine, shape: GradientShape): void {
    const stops = line.colorStops.map(({ offset, isForeground, color }) => ({
      offset,
      paint: paintOf(isForeground, color),
    }));
    const extend = (["pad", "repeat", "reflect"] as const)[line.extend] ?? "pad";
    const gradient = { shape, stops, extend, transform: topOf(this.transforms) };
    topOf(this.groups).push(...bandsOf(topOf(this.clips), gradient, this.notes));
  }

  popGroup(mode: number): void {
    const [backdrop, source] = this.groups.splice(-2);
    this.groups.push(composite(source, backdrop, mode, this.notes));
  }
}

/** COLR's linear gradient has a third point, and its colour is constant along the line from the first to that one. */
function linearShape(from: Vec2, to: Vec2, third: Vec2): GradientShape {
  const [x, y] = [third[1] - from[1], from[0] - third[0]];
  const share = ((to[0] - from[0]) * x + (to[1] - from[1]) * y) / (x * x + y * y);
  return { type: "linear", from, to: [from[0] + share * x, from[1] + share * y] };
}

/** HarfBuzz's calls are only recorded, since an error that is thrown inside one would leave its memory in disorder. */
let steps: ((canvas: Canvas) => unknown)[] = [];

const recorder = new hb.PaintFuncs();
recorder.setPushTransformFunc((xx, yx, xy, yy, dx, dy) =>
  steps.push(({ transforms }) => transforms.push(concatenate(topOf(transforms), [xx, yx, xy, yy, dx, dy]))),
);
recorder.setPopTransformFunc(() => steps.push(({ transforms }) => transforms.pop()));
recorder.setPushClipGlyphFunc((id) =>
  steps.push((canvas) => canvas.clip(rescaled(canvas.font.contours(id), [0, 0], EM))),
);
recorder.setPushClipRectangleFunc((left, bottom, right, top) =>
  steps.push((canvas) => canvas.clip([rectangle(left, bottom, right, top)])),
);
recorder.setPopClipFunc(() => steps.push(({ clips }) => clips.pop()));
recorder.setColorFunc((isForeground, color) => steps.push((canvas) => canvas.fill(paintOf(isForeground, color))));
recorder.setLinearGradientFunc((line, x0, y0, x1, y1, x2, y2) =>
  steps.push((canvas) => canvas.shade(line, linearShape([x0, y0], [x1, y1], [x2, y2]))),
);
recorder.setRadialGradientFunc((line, x0, y0, r0, x1, y1, r1) =>
  steps.push((canvas) =>
    canvas.shade(line, {
      type: "radial",
      from: { center: [x0, y0], radius: r0 },
      to: { center: [x1, y1], radius: r1 },
    }),
  ),
);
recorder.setSweepGradientFunc((line, x, y, from, to) =>
  steps.push((canvas) => canvas.shade(line, { type: "sweep", center: [x, y], from, to })),
);
recorder.setPushGroupFunc(() => steps.push(({ groups }) => groups.push([])));
recorder.setPopGroupFunc((mode) => steps.push((canvas) => canvas.popGroup(mode)));

/** In the font's first palette. Gives nothing for a glyph that the table does not have. */
export function colrLayers(id: number, font: Font): Painting | undefined {
  steps = [];
  if (!font.font.paintGlyphOrFail(id, recorder)) return undefined;
  const canvas = new Canvas(font);
  for (const step of steps) step(canvas);
  return { layers: canvas.groups[0], notes: canvas.notes };
}
