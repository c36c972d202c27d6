import { readFileSync } from "node:fs";
import { layOut } from "../../src/outlines/text/layout.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { sharedPath } from "../support/shared.js";

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
export const fontOf = async (path, face) => (await Typeface.read(fixture(path), path, face)).at();
export const sharedFont = async (name, face) =>
  (await Typeface.read(readFileSync(sharedPath(`faults/text/${name}`)), name, face)).at();
export const inter = Typeface.shipped().at();

export const set = (string, fonts, options = {}) =>
  layOut(string, [fonts].flat(), { align: "left", spacing: 0, lineHeight: 1, ...options });

export const widthOf = ({ outline: { bounds } }) => +(bounds.max[0] - bounds.min[0]).toFixed(3);
