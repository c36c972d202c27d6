// A drawing as an image, for all that regions of flat colour cannot hold.
import { Resvg } from "@resvg/resvg-wasm";
import type { Image } from "../../scene/material.js";
import type { Document } from "./document.js";
import { serialize } from "./xml.js";

export type Box = readonly [x: number, y: number, width: number, height: number];

/** The longer side of a first small image, which finds the part of the page that is drawn on. */
const SURVEY_SIDE = 256;

/** Gives the part of the page that is drawn on, about `side` pixels on its longer side, or nothing if none is. */
export function pictureOf(document: Document, page: Box, side: number): Image | undefined {
  const survey = render(document, page, SURVEY_SIDE);
  const rough = inkOf(survey);
  if (!rough) return undefined;
  const pixel = Math.max(page[2], page[3]) / SURVEY_SIDE;
  const [x, y] = [0, 1].map((axis) => Math.max(rough[axis] - 1, 0) * pixel);
  const [right, bottom] = [0, 1].map((axis) => Math.min((rough[axis] + rough[axis + 2] + 1) * pixel, page[axis + 2]));
  const image = render(document, [page[0] + x, page[1] + y, right - x, bottom - y], side);
  const ink = inkOf(image);
  return ink && cropped(image, ink);
}

/** Its colours are premultiplied. */
function render({ root, fonts }: Document, [x, y, across, down]: Box, side: number): Image {
  const pixel = Math.max(across, down) / side;
  const [width, height] = [across, down].map((length) => Math.max(1, Math.round(length / pixel)));
  const view = { width: `${width}`, height: `${height}`, viewBox: `${x} ${y} ${width * pixel} ${height * pixel}` };
  const svg = serialize({ ...root, attributes: { ...root.attributes, ...view } });
  const parsed = new Resvg(svg, { font: { fontBuffers: fonts } });
  const rendered = parsed.render();
  const data = rendered.pixels;
  rendered.free();
  parsed.free();
  return { width, height, data };
}

function inkOf({ width, height, data }: Image): Box | undefined {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[4 * (y * width + x) + 3] === 0) continue;
      left = Math.min(left, x);
      right = Math.max(right, x + 1);
      top = Math.min(top, y);
      bottom = y + 1;
    }
  }
  return right > left ? [left, top, right - left, bottom - top] : undefined;
}

/** It also makes the alpha straight. */
function cropped(image: Image, [left, top, width, height]: Box): Image {
  const data = new Uint8Array(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0, from = 4 * ((top + y) * image.width + left); x < width; x++, from += 4, to += 4) {
      const alpha = image.data[from + 3];
      for (let i = 0; i < 3; i++) data[to + i] = Math.min(255, Math.round((255 * image.data[from + i]) / (alpha || 1)));
      data[to + 3] = alpha;
    }
  }
  return { width, height, data };
}
