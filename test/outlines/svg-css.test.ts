import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { page } from "../../bench/support/svg-drawings.js";
import { srgbFromLinear } from "../../src/math/srgb.js";
import { boundsOf, signedArea } from "../../src/meshes/contour.js";
import { readDrawing } from "../../src/outlines/svg/drawing.js";

/** Each colour on the page, of 100 by 100, with its area and its box. */
async function read(body, root?) {
  const { areas, notes } = await readDrawing(page(body, root ?? 'width="100" height="100"'), "a.svg");
  const inks = areas.slice(1).map(({ region, color }) => {
    const { min, max } = boundsOf(region);
    return {
      rgb: color.map((part) => Math.round(255 * srgbFromLinear(part))),
      area: Math.round(1e4 * region.reduce((sum, contour) => sum + signedArea(contour), 0)),
      box: [min[0], -max[1], max[0], -min[1]].map((value) => Math.round(100 * value + 50) + 0),
    };
  });
  return { inks, notes };
}

const rect = (more) => `<rect x="10" y="40" width="80" height="20" ${more}/>`;

it.each([
  [rect('style="fill:#f50;fill:color(display-p3 1.0000 0.3333 0.0000)"'), [255, 65, 0]],
  [rect('style="fill:light-dark(rgb(218, 232, 252), rgb(29, 41, 59))"'), [218, 232, 252]],
  [rect('style="color-scheme:dark;fill:light-dark(red, blue)"'), [0, 0, 255]],
  [rect('fill="rgb(255 85 0 / 20%)"'), [228, 194, 177]],
  [rect('fill="color-mix(in srgb, red 20%, currentColor)" color="blue"'), [51, 0, 204]],
  [`<style>:root{--a:#e4572e} .b{fill:var(--a)}</style>${rect('class="b"')}`, [228, 87, 46]],
  [rect('fill="var(--none, #2e86de)"'), [46, 134, 222]],
  [`<style>#a{fill:red} .b.b{fill:blue} rect{fill:lime}</style>${rect('id="a" class="b"')}`, [255, 0, 0]],
  [`<style>rect{fill:red!important}</style>${rect('style="fill:blue"')}`, [255, 0, 0]],
  [`<style>@media (prefers-color-scheme: dark){rect{fill:red}}</style>${rect("")}`, [0, 0, 0]],
  [`<symbol id="s">${rect('fill="var(--c)"')}</symbol><use href="#s" style="--c:lime"/>`, [0, 255, 0]],
])("paints %s", async (body, rgb) => {
  const { inks, notes } = await read(body);
  expect([inks.map((ink) => ink.rgb), notes]).toEqual([[rgb], []]);
});

const ARROW =
  '<marker id="m" markerWidth="4" markerHeight="4" refY="2" orient="auto-start-reverse"><path d="M0 0L4 2L0 4z" fill="context-stroke"/></marker>';

it.each([
  ["a CSS transform", rect('style="transform:rotate(90deg);transform-origin:50px 50px"'), 1600, [40, 10, 60, 90]],
  [
    "a transform in its own box",
    rect('style="scale:.5;transform-box:fill-box;transform-origin:right top"'),
    400,
    [50, 40, 90, 50],
  ],
  [
    "arrows in a line's colour",
    `${ARROW}<path d="M30 50H60" stroke="#f50" stroke-width="5" style="marker:url(#m)"/>`,
    550,
    [10, 40, 80, 60],
  ],
  [
    "a stretched non-scaling stroke",
    '<rect width="3" height="4" transform="translate(20 30) scale(20 10)" fill="none" stroke="red" stroke-width="2" vector-effect="non-scaling-stroke"/>',
    400,
    [19, 29, 81, 71],
  ],
  [
    "dashes by pathLength",
    '<path d="M0 50H100" stroke="red" stroke-width="2" pathLength="4" stroke-dasharray="1"/>',
    100,
    [0, 49, 75, 51],
  ],
  [
    "a clip path in a clip path",
    `<clipPath id="a"><rect width="50" height="99"/></clipPath><clipPath id="b"><rect width="99" height="50" clip-path="url(#a)"/></clipPath>${rect('clip-path="url(#b)"')}`,
    400,
    [10, 40, 50, 50],
  ],
  [
    "nothing of a masked line whose box has no height",
    `<mask id="m"><rect width="99" height="99" fill="#fff"/></mask><path d="M0 80H99" stroke="red" stroke-width="20" mask="url(#m)"/>${rect("")}`,
    1600,
    [10, 40, 90, 60],
  ],
])("draws %s", async (_, body, area, box) => {
  expect(await read(body)).toMatchObject({ inks: [{ area, box }], notes: [] });
});

it("stretches a view box", async () => {
  const { inks } = await read(rect(""), 'width="200" height="100" viewBox="0 0 100 100" preserveAspectRatio="none"');
  expect(inks[0].box).toEqual([10, 45, 90, 55]);
});

it("fades a group as a whole", async () => {
  const { inks } = await read(`<g opacity=".2">${rect('fill="red"')}<rect width="50" height="50" fill="blue"/></g>`);
  expect(inks).toMatchObject([
    { rgb: [228, 177, 177], area: 1200 },
    { rgb: [177, 177, 228], area: 2500 },
  ]);
});

it("fades a shape by its mask's gradient", async () => {
  const fade = '<linearGradient id="g"><stop stop-color="#fff"/><stop offset=".5"/></linearGradient>';
  const { inks, notes } = await read(`${fade}<mask id="m">${rect('fill="url(#g)"')}</mask>${rect('mask="url(#m)"')}`);
  expect(inks.reduce((sum, { area, rgb }) => sum + area * (1 - rgb[0] / 221), 0) / 400).toBeCloseTo(1, 1);
  expect(notes).toEqual([expect.stringMatching(/in steps/)]);
});

it("sets text in Inter, at its weight", async () => {
  const letter = (more) => read(`<text y="90" font-size="100" ${more}>I</text>`);
  const [regular, bold] = [await letter(""), await letter('font-weight="bold" font-family="Arial"')];
  // Inter's capitals are 0.727 em tall.
  expect(regular).toMatchObject({ inks: [{ box: { 1: 17, 3: 90 } }], notes: [] });
  expect(bold.inks[0].area).toBeGreaterThan(1.4 * regular.inks[0].area);
  expect(bold.notes).toEqual([expect.stringMatching(/"Arial".*Inter/)]);
});

it("sets text in a font that the file holds", async () => {
  const font = readFileSync(new URL("../../dist/fonts/JetBrainsMono.ttf", import.meta.url)).toString("base64");
  const face = `<style>@font-face{font-family:"My Face";src:url(data:font/ttf;base64,${font})}</style>`;
  const letter = (family) => read(`${face}<text y="90" font-size="100" font-family="${family}">I</text>`);
  expect(await letter("'My Face', serif")).toEqual(await letter("monospace"));
  expect((await letter("monospace")).inks).not.toEqual((await letter("Inter")).inks);
});

it.each([
  [rect('style="fill:red;fill:device-cmyk(0 1 1 0)"'), "fill: device-cmyk"],
  [rect('fill="var(--brand)"'), "--brand"],
  [rect('style="--a:var(--b);--b:var(--a);fill:var(--a)"'), "--a"],
  [rect('style="clip-path:circle(9px)"'), "clip-path: circle"],
  [rect('style="backdrop-filter:blur(9px)"'), "backdrop-filter"],
  [rect('style="transform:translate(9, 9)"'), "transform: translate"],
  [rect('fill="url(#gone)"'), "#gone"],
  ["<style>@import url(a.css);</style>", "@import"],
  ['<use href="icons.svg#a"/>', "icons.svg#a"],
  ["<animate/>", "<animate>"],
  ["<foreignObject/>", "<foreignObject>"],
  ['<image href="data:image/png;base64,iVBORw0KGgo="/>', "cannot be read"],
])("names what it does not understand in %s", async (body, words) => {
  expect((await read(body)).notes).toEqual([expect.stringContaining(words)]);
});

it("reads a drawing alike however it is saved", async () => {
  const plain = await readDrawing(page(rect('fill="red"'), 'viewBox="0 0 100 100"'), "a.svg");
  const shapes = [
    rect('style="FILL : Red ; font-stretch:condensed; -inkscape-stroke:none" inkscape:label="a&nbsp;b"'),
    `<style><![CDATA[/* a */ .a{fill:#F00}]]></style>\r\n${rect("class='z  a'")}`,
    `<defs>${rect('id="r"')}</defs><use l:href="#r" fill="red"/>`,
    `<switch><foreignObject requiredExtensions="x"/><g>${rect('fill="red"')}</g></switch>`,
  ].map((body) => page(body, 'viewBox="0,0,100,100" width="100%"'));
  for (const text of [...shapes, shapes[0].replace(/<(\/?)/g, "<$1s:").replace("xmlns", "xmlns:s")]) {
    expect(await readDrawing(text, "a.svg")).toEqual(plain);
  }
});

it("refuses a drawing whose copies multiply", async () => {
  const copies = [1, 2, 3, 4, 5, 6, 7, 8].map((i) => `<g id="g${i}">${`<use href="#g${i - 1}"/>`.repeat(9)}</g>`);
  await expect(read(`<path id="g0" d="M0 0${"h1".repeat(5e4)}"/>${copies.join("")}`)).rejects.toThrow("too large");
});
