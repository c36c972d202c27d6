import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { chromiumPath, launchChromium } from "../../bench/support/studio-browser.js";
import { available } from "../support/shared.js";
import { blank, box, drawn, HEIGHT, polygon, sceneOf, WIDTH } from "./support.js";

const STAR = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((i) =>
  [Math.sin, Math.cos].map((wave) => (i % 2 ? 1.3 : 3.4) * wave((i * Math.PI) / 5)),
);

/** Each is the overlay's nodes, and the same shapes in SVG. */
const DRAWINGS = {
  "a star": [`a: ${polygon(STAR, "color: gold")}`, `<polygon points="${STAR}" fill="gold"/>`],
  "a disc and a ring": [
    "a: {sphere: {radius: 2.3}, translate: [-1.52, 0.31, 0], color: tomato}, b: {torus: {radius: 2.5, tube: 0.2}, rotate: [90, 0, 0], translate: [2, 0, 0]}",
    '<circle cx="-1.52" cy="0.31" r="2.3" fill="tomato"/><circle cx="2" r="2.5" fill="none" stroke="white" stroke-width="0.4"/>',
  ],
  "a turned and sheared box": [
    `a: ${box(-3, -1, 3, 1, "transform: [{shear: {xy: 1}}, {rotate: [0, 0, 20]}], color: teal")}`,
    '<rect x="-3" y="-1" width="6" height="2" transform="rotate(20) skewX(45)" fill="teal"/>',
  ],
  "a group that fades over a box": [
    `a: ${box(-5, -0.53, 5, 0.53)}, g: {opacity: 0.6, children: {a: ${box(-3, -2, 1, 2, "color: red")}, b: ${polygon(STAR, "color: lime, opacity: 0.5")}}}`,
    `<rect x="-5" y="-0.53" width="10" height="1.06" fill="white"/><g opacity="0.6"><rect x="-3" y="-2" width="4" height="4" fill="red"/><polygon points="${STAR}" fill="lime" opacity="0.5"/></g>`,
  ],
  "a window": [
    `g: {children: {w: {sphere: {radius: 2.5}, clip: true}, a: ${polygon(STAR, "color: orchid")}}}`,
    `<clipPath id="w"><circle r="2.5"/></clipPath><polygon points="${STAR}" fill="orchid" clip-path="url(#w)"/>`,
  ],
};

/** Chromium's own edges are only roughly covered, so it draws this many times larger, and its pixels are averaged. */
const ZOOM = 8;

describe.runIf(available("Chromium", chromiumPath !== undefined))("beside Chromium", () => {
  it("still shapes agree in every pixel", async () => {
    const drawings = Object.entries(DRAWINGS);
    const sides = `width="${ZOOM * WIDTH}" height="${ZOOM * HEIGHT}"`;
    const view = `viewBox="${-WIDTH / 20} ${-HEIGHT / 20} ${WIDTH / 10} ${HEIGHT / 10}"`;
    const svgs = drawings.map(
      ([, [, shapes]]) => `<svg ${sides} ${view} display="block"><g transform="scale(1 -1)">${shapes}</g></svg>`,
    );
    const browser = await launchChromium();
    const screenshot = await (async () => {
      const viewport = { width: ZOOM * WIDTH, height: ZOOM * HEIGHT * drawings.length };
      const page = await browser.newPage({ viewport });
      await page.setContent(`<body style="margin: 0; background: #102040">${svgs.join("")}`);
      return page.screenshot();
    })().finally(() => browser.close());
    const large = await sharp(screenshot).ensureAlpha().raw().toBuffer();
    const theirs = new Float64Array(large.length / ZOOM ** 2);
    for (let i = 0; i < large.length; i++) {
      const [x, y] = [(i >> 2) % (ZOOM * WIDTH), Math.floor((i >> 2) / (ZOOM * WIDTH))];
      theirs[4 * (Math.floor(y / ZOOM) * WIDTH + Math.floor(x / ZOOM)) + (i & 3)] += large[i] / ZOOM ** 2;
    }
    for (const [index, [name, [nodes]]] of drawings.entries()) {
      const ours = await drawn(await sceneOf(nodes), 0, blank([0x10, 0x20, 0x40, 255]));
      const errors = Array.from(ours, (level, i) => Math.abs(level - theirs[index * ours.length + i]));
      // Chromium's curves may stray by a quarter of its own pixel, which is 8 levels here.
      expect(Math.max(...errors), name).toBeLessThan(12);
      expect(errors.reduce((sum, error) => sum + error) / errors.length, name).toBeLessThan(0.15);
    }
  }, 60_000);
});
