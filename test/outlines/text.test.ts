// The font Blocks is made of boxes, so that every position can be worked out. Its glyphs advance by one em, and start at 0.
// Their widths: A 0.5, V 0.4, f and i 0.1, fi 0.8, + 0.6, 1 0.11, 2 0.12, alef 0.21, bet 0.22, beh 0.3 (first 0.31, last 0.32).
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { flawsOf, lettersOfInter } from "../../bench/support/glyphs.js";
import { signedArea } from "../../src/meshes/contour.js";
import { extrude } from "../../src/outlines/extrude.js";
import { setFormula } from "../../src/outlines/formula.js";
import { fill } from "../../src/outlines/region.js";
import { layOut } from "../../src/outlines/text/layout.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { inkOf } from "../../src/outlines/typeset.js";
import { expectNear, expectSolid } from "../meshes/support.js";
import { expectClose } from "../script/support.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const ttf = fixture("script-v1/blocks.ttf");
const blocks = (await Typeface.read(ttf, "blocks.ttf")).at();
const inter = (weight) => Typeface.shipped().at(weight);

const set = (string, options = {}, font = blocks) =>
  layOut(string, [font], { align: "left", spacing: 0, lineHeight: 2, ...options }).glyphs;
/** Each glyph's left edge, baseline and width, in reading order. */
const boxes = (...args) =>
  set(...args).map(({ at, outline: { bounds } }) => [at[0] + bounds.min[0], at[1], bounds.max[0] - bounds.min[0]]);
const expectBoxes = (found, text) => expectClose(found, text.split(/[ |]+/).map(Number), 1e-3);
const areaOf = ({ outline }) => fill(outline.contours).reduce((sum, contour) => sum + signedArea(contour), 0);

describe("text", () => {
  it.each([
    ["kerning", "AVA", {}, "0 0 .5 | .7 0 .4 | 1.7 0 .5"],
    ["a ligature", "fiA", {}, "0 0 .8 | 1 0 .5"],
    ["spacing, which parts a ligature", "fi", { spacing: 0.5 }, "0 0 .1 | 1.5 0 .1"],
    ["right to left", "אב", {}, "1 0 .21 | 0 0 .22"],
    ["Hebrew in a Latin line", "A אב V", {}, "0 0 .5 | 3 0 .21 | 2 0 .22 | 5 0 .4"],
    ["a number in a Hebrew line", "א 12 ב", {}, "5 0 .21 | 2 0 .11 | 3 0 .12 | 0 0 .22"],
    ["Arabic's joining, after Hebrew", "אبب", {}, "2 0 .21 | 1 0 .31 | 0 0 .32"],
    ["centred lines", "AAA\r\nV\n", { align: "center" }, "0 0 .5 | 1 0 .5 | 2 0 .5 | 1 -2 .4"],
    ["wrapping, with no space left over", "A A V", { width: 3, align: "right" }, "0 0 .5 | 2 0 .5 | 2 -2 .4"],
    ["a word that is too long", "AA V", { width: 1 }, "0 0 .5 | 1 0 .5 | 0 -2 .4"],
    ["wrapping from right to left", "א ב", { width: 2 }, "0 0 .21 | 0 -2 .22"],
    ["invisible characters", "\ufeffA\u200dA", {}, "0 0 .5 | 1 0 .5"],
  ])("has %s", (_, string, options, expected) => expectBoxes(boxes(string, options), expected));

  it("puts a mark on its letter's anchor, as one glyph with it", () => {
    const [glyph, ...others] = set("V\u0301");
    expect(others).toEqual([]);
    expectClose(glyph.outline.contours[1].toSorted()[0], [0.15, 0.8], 1e-3);
  });

  it("unites contours that overlap", () => {
    const [{ outline }] = set("+");
    expectSolid(extrude(fill(outline.contours), { scale: 1, depth: 2, bevel: 0 }), 2 * (0.12 + 0.12 - 0.04));
  });

  it("grows with its weight, and is the same composed or not", () => {
    const [thin, regular, black] = [100, undefined, 900].map((weight) => areaOf(set("I", {}, inter(weight))[0]));
    expect([regular / thin > 3, black / regular > 2]).toEqual([true, true]);
    expect(set("e\u0301", {}, inter())[0].outline).toBe(set("é", {}, inter())[0].outline);
  });

  it("names a character that the font lacks", () => {
    expect(() => set("AB")).toThrow('The font blocks.ttf has no "B" (U+0042)');
    expect(() => set("Hi 🦊", {}, inter())).toThrow('The font that ships has no "🦊" (U+1F98A)');
    expect(() => set("שלום", {}, inter())).toThrow("U+05E9");
    expect(() => set("A\b")).toThrow("control character U+0008");
    expect(() => set("A".repeat(20_001))).toThrow("limit of 20,000 characters");
  });

  // `npm run bench -- glyphs` takes them all.
  it.each([100, 900])("has watertight glyphs with a bevel at weight %i", (weight) => {
    const some = lettersOfInter().filter((_, i) => i % 97 === 0);
    expect(some.length).toBeGreaterThan(10);
    expect([..."&@8gRßЖξ", ...some].flatMap((letter) => flawsOf(letter, weight))).toEqual([]);
  });
});

describe("a font file", () => {
  it.each(["otf", "woff", "woff2"])("may be %s, whatever its name", async (ending) => {
    const font = (await Typeface.read(fixture(`fonts/blocks.${ending}`), "font.bin")).at();
    expect(boxes("AVfi", {}, font)).toEqual(boxes("AVfi"));
    expectNear(areaOf(set("+", {}, font)[0]), 0.2, 1e-3);
  });

  it.each([
    ["empty", new Uint8Array(), "is empty"],
    ["a web page", Buffer.from("<!DOCTYPE html>"), "not a TTF, OTF, WOFF or WOFF2"],
    ["cut off", ttf.subarray(0, ttf.length - 40), "damaged: it is cut off"],
    ["cut off, as WOFF2", fixture("fonts/blocks.woff2").subarray(0, 400), "damaged: it is cut off"],
    ["garbled, as WOFF2", fixture("fonts/blocks.woff2").fill(7, 120, 300), "damaged: it cannot be unpacked"],
    ["without outlines", Buffer.from(ttf.toString("latin1").replace("glyf", "EBDT"), "latin1"), "no outlines"],
  ])("is refused if it is %s", (_, bytes, message) =>
    expect(Typeface.read(bytes, "a.ttf")).rejects.toThrow(new RegExp(`^a.ttf: .*${message}`)),
  );
});

describe("a formula", () => {
  const inks = (tex) => setFormula(tex).glyphs.map((glyph) => inkOf([glyph]));

  it("is measured in ems, from its baseline", () => {
    expectClose(Object.values(inks(String.raw`\rule{2em}{0.5em}`)[0]), [0, 0, 2, 0.5], 1e-3);
  });

  it("has a fraction's bar between its parts, and shares equal glyphs", () => {
    const { glyphs } = setFormula(String.raw`$\frac{x}{x^x}$`);
    const [above, below, , bar] = glyphs.map((glyph) => inkOf([glyph]));
    expect([above.min[1] > bar.max[1], bar.min[1] > below.max[1]]).toEqual([true, true]);
    expect(glyphs.map(({ outline }) => outline === glyphs[0].outline)).toEqual([true, true, false, false]);
  });

  it("has a root's sign as one glyph, an array's rules, and colours", () => {
    expect(inks(String.raw`\[\sqrt{x}\]`)).toHaveLength(2);
    const [, , rule] = inks(String.raw`\begin{array}{c|c}1&2\end{array}`);
    expect(rule.max[0] - rule.min[0]).toBeCloseTo(0.07, 3);
    const colors = setFormula(String.raw`a<{\color{red}b}\textcolor{black}{c}`).glyphs.map(({ color }) => color);
    expect(colors).toEqual([undefined, undefined, [1, 0, 0], [0, 0, 0]]);
  });

  it("forgets the last one's macros", () => {
    expect(inks(String.raw`\newcommand{\two}{xx}\two`)).toHaveLength(2);
    expect(() => setFormula(String.raw`\two`)).toThrow(String.raw`TeX says: Undefined control sequence \two.`);
  });

  it.each([
    [String.raw`\frac{1}{2`, "TeX says: Missing close brace."],
    [String.raw`\input{notes.tex}`, "Undefined control sequence"],
    [String.raw`\require{html}`, "Undefined control sequence"],
    [String.raw`\def\a{\a}\a`, "maximum macro substitution count"],
    [String.raw`x \tag{1}`, "cannot have a \\tag"],
    [String.raw`\text{日}`, 'has no "日" (U+65E5)'],
    ["\frac12", "use single ones"],
  ])("refuses %s", (tex, message) => expect(() => setFormula(tex)).toThrow(message));
});
