// A digest of a display list. Figures, outlines and images last for many frames, so each is digested only once.
import { createHash } from "node:crypto";
import type { Image } from "../scene/material.js";
import type { DisplayList, Figure, Outline } from "./display-list.js";

const known = new WeakMap<object, string>();

function digestOf(parts: readonly (string | NodeJS.ArrayBufferView)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 32);
}

function remembered(object: object, parts: () => (string | NodeJS.ArrayBufferView)[]): string {
  const digest = known.get(object) ?? digestOf(parts());
  known.set(object, digest);
  return digest;
}

const ofImage = (image: Image): string => remembered(image, () => [`${image.width} ${image.height} `, image.data]);

function ofOutline(outline: Outline): string {
  const { points, endPoints, contourEnds, image } = outline;
  return remembered(outline, () => {
    const header = JSON.stringify([points.length, contourEnds.length, image && ofImage(image)]);
    return [header, contourEnds, points, endPoints ?? ""];
  });
}

function ofFigure(figure: Figure): string {
  return remembered(figure, () =>
    figure.flatMap(({ outline, figureFromOutline, tint }) => [
      ofOutline(outline),
      Float64Array.of(...figureFromOutline, ...tint),
    ]),
  );
}

/** It is empty for an empty list. */
export function fingerprintOf(list: DisplayList, size: readonly number[]): string {
  if (list.length === 0) return "";
  const numbers = [...size];
  let layout = "";
  function add(items: DisplayList): void {
    for (const item of items) {
      if ("figure" in item) {
        layout += `${ofFigure(item.figure)} ${item.motion.length} ${item.color.length};`;
        for (const { from, to, start, end } of [...item.motion, ...item.color]) {
          numbers.push(from, to);
          for (let i = 0; i < start.length; i++) numbers.push(start[i], end[i]);
        }
        continue;
      }
      layout += `(${item.opacity.length};`;
      for (const { from, to, start, end } of item.opacity) numbers.push(from, to, start, end);
      add(item.items);
      if (item.window) layout += "|";
      add(item.window ?? []);
      layout += ")";
    }
  }
  add(list);
  return digestOf([layout, ".", new Float64Array(numbers)]);
}
