import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { signedArea } from "../../src/meshes/contour.js";
import { extrude } from "../../src/outlines/extrude.js";
import { intersection } from "../../src/outlines/region.js";
import { readDrawing } from "../../src/outlines/svg/drawing.js";
import { unpackSvg } from "../../src/outlines/svg/unpack.js";
import { expectNear, expectSolid } from "../meshes/support.js";
import { hasShared, sharedPath } from "../support/shared.js";

const { PI } = Math;
const areaOf = (region) => region.reduce((sum, contour) => sum + signedArea(contour), 0);

/** On a white page of 100 by 100, so that the drawing's size is known. */
const page = (body) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><rect width="100" height="100" fill="#fff"/>${body}</svg>`;
const inkOf = async (body) => 1e4 * (1 - areaOf((await readDrawing(page(body), "a.svg")).areas[0].region));

const pen = (attributes, d = "M20 20H60V60") =>
  `<path d="${d}" fill="none" stroke="red" stroke-width="10" ${attributes}/>`;
const NESTED = "M10 10h60v60h-60z M30 30h20v20h-20z";

it.each([
  ["a circle", '<circle cx="50" cy="50" r="30"/>', 900 * PI],
  ["the non-zero rule", `<path d="${NESTED}"/>`, 3600],
  ["the even-odd rule", `<path d="${NESTED}" style="fill-rule:evenodd"/>`, 3200],
  [
    "nested transforms",
    '<g transform="translate(50 9) rotate(30)"><rect width="9" height="5" transform="scale(2 -1) skewX(9)"/></g>',
    90,
  ],
  [
    "use, and a style sheet",
    '<style>.a{fill:blue}</style><defs><rect id="r" width="9" height="9"/></defs><g fill="none"><use href="#r" class="a"/><use href="#r" x="20"/></g>',
    81,
  ],
  ["what is off the page", '<rect x="90" y="-5" width="50" height="10"/>', 50],
  [
    "a clip path",
    '<clipPath id="c"><circle r="20"/></clipPath><rect width="50" height="50" clip-path="url(#c)"/>',
    100 * PI,
  ],
  [
    "a mask",
    '<mask id="m"><rect width="20" height="20" fill="#fff"/><rect width="9" height="9"/></mask><rect width="50" height="50" mask="url(#m)"/>',
    319,
  ],
  [
    "a mask by alpha",
    '<mask id="m" style="mask-type:alpha"><rect width="9" height="9"/></mask><rect width="50" height="50" mask="url(#m)"/>',
    81,
  ],
  ["a mitre", pen(""), 800],
  ["a mitre past its limit", pen('stroke-miterlimit="1.2"'), 787.5],
  ["a round join and caps", pen('stroke-linejoin="round" stroke-linecap="round"'), 775 + 31.25 * PI],
  ["a bevel and square caps", pen('stroke-linejoin="bevel" stroke-linecap="square"'), 887.5],
  ["a stretched stroke", pen('transform="scale(1.5 0.5)"'), 600],
  ["a closed stroke", pen("", "M20 20h40v40h-40z"), 1600],
  ["a stroked circle", '<circle cx="50" cy="50" r="20" fill="none" stroke="red" stroke-width="8"/>', 320 * PI],
  ["a stroke wider than its circle", '<circle cx="50" cy="50" r="4" stroke="#000" stroke-width="20"/>', 196 * PI],
  ["dashes", pen('stroke-dasharray="10 5" stroke-dashoffset="3"', "M10 50H90"), 550],
  ["a dot", pen('stroke-linecap="round"', "M50 50h.01"), 25 * PI],
  ["a dot of no length", pen('stroke-linecap="round"', "M50 50h0"), 25 * PI],
])("draws %s with the right area", async (_, body, area) => expectNear(await inkOf(body), area, 0.01));

it("gives each place to the last shape, and blends one that is not opaque", async () => {
  const body =
    '<rect width="60" height="60" fill="red"/><rect x="40" y="40" width="60" height="60" fill="blue" opacity=".5"/>';
  const { areas } = await readDrawing(`<svg viewBox="0 0 100 100">${body}</svg>`, "a.svg");
  const half = expect.closeTo(0.214, 3);
  expect(areas.map(({ region, color, opacity }) => [+areaOf(region).toFixed(4), ...color, opacity])).toEqual([
    [0.32, 1, 0, 0, 1],
    [0.04, half, 0, half, 1],
    [0.32, 0, 0, 1, 0.5],
  ]);
  // Y is up, and red was at the top left.
  expect(areas[0].region[0]).toContainEqual([expect.closeTo(-0.5), expect.closeTo(0.5)]);
});

it("leaves no sliver of a shape that is covered along a curve", async () => {
  const body = '<circle r="30" fill="red" transform="translate(50 50) rotate(7)"/><circle cx="50" cy="50" r="30"/>';
  expect((await readDrawing(page(body), "a.svg")).areas.map(({ color }) => color[1] + color[0])).toEqual([2, 0]);
});

it("says what it draws otherwise, and follows no link", async () => {
  const stops = '<stop stop-color="#f00"/><stop offset=".5" stop-color="#00f"/>';
  const body = `<linearGradient id="g">${stops}</linearGradient><rect width="9" height="9" fill="url(#g)"/>
    <image href="${new URL("../fixtures/script-v1/badge.svg", import.meta.url).pathname}" width="50" height="50"/>`;
  const { areas, notes } = await readDrawing(page(body), "a.svg");
  expect(notes).toEqual([/mean colour/, /picture.*not inside the file/].map((words) => expect.stringMatching(words)));
  expect(areas.map(({ color }) => color.map((part) => +part.toFixed(2)))).toEqual([
    [1, 1, 1],
    [0.05, 0, 0.52],
  ]);
});

it("reads a file with blanks before its declaration, a DTD, or gzip round it", async () => {
  const plain = page('<circle r="9"/>');
  const head = '\n <?xml version="1.0" encoding="UTF-16"?>\n<!DOCTYPE svg [<!ENTITY r "9">]><!-- <svg> -->';
  expect(await readDrawing(head + plain.replace('"9"', '"&r;"'), "a.svg")).toEqual(await readDrawing(plain, "a.svg"));
  expect(`${unpackSvg(gzipSync(plain))}`).toBe(plain);
});

it.each([
  ["", "is empty"],
  ["<html></html>", "not an SVG"],
  ['<svg viewBox="0 0 9 9">\n<g>\n<rect width="1" height="1"></g></svg>', /^a.svg:3: the SVG cannot be read/],
  ['<svg viewBox="0 0 9 9"><text>漢</text></svg>', /draws nothing.*Convert the text to paths/],
  [page(pen('stroke-dasharray=".0001"')), "too many dashes"],
  [page("<g>".repeat(1024)), "nested more than 1024 deep"],
])("refuses bad file %#", (text, message) => expect(readDrawing(text, "a.svg")).rejects.toThrow(message));

describe.skipIf(!hasShared())("a published logo", () => {
  it.each(["bevy_logo_light", "camera", "glTF_RGB_June16", "python"])("%s covers what librsvg covers", async (name) => {
    const bytes = readFileSync(sharedPath(`samples/${name}.svg`));
    const { areas } = await readDrawing(`${bytes}`, name);
    const { width } = await sharp(bytes).metadata();
    const drawn = sharp(bytes, { density: (72 * 800) / width }).trim({ background: "#0000", threshold: 1 });
    const { data, info } = await drawn.raw().toBuffer({ resolveWithObject: true });
    const cover = data.reduce((sum, value, i) => (i % 4 === 3 ? sum + value / 255 : sum), 0);
    const total = areas.reduce((sum, { region, opacity }) => sum + opacity * areaOf(region), 0);
    expectNear(total, cover / Math.max(info.width, info.height) ** 2, 0.01);
    for (const [i, { region }] of areas.entries()) {
      for (const other of areas.slice(0, i)) expect(areaOf(intersection(region, other.region))).toBeLessThan(1e-5);
      expectSolid(extrude(region, { scale: 1, depth: 0.1, bevel: 0.01 }));
    }
  });
});
