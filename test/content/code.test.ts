import { describe, expect, it } from "vitest";
import { AnimationManager } from "../../src/anim/manager.js";
import { colorsOf } from "../../src/content/code/themes.js";
import { placeCode } from "../../src/content/place.js";
import { expectClose, expectProblem, problemsOf } from "../script/support.js";
import { drawnGlyphs, glyphsOf, keyed, looksOf } from "./words-support.js";

const PLAIN = { language: "text", size: 1, anchor: "baseline-left" };
const listing = (string, code = {}, more = {}) => glyphsOf({ code: { ...PLAIN, string, ...code }, ...more });
const cellOf = ({ x, y }) => [Math.floor((1.05 - y) / 1.4), Math.floor(x / 0.6)];
const cellsOf = (glyphs) => glyphs.map(cellOf).sort((a, b) => a[0] - b[0] || a[1] - b[1]);

describe("a listing", () => {
  it("keeps its tabs and columns, and forms no ligatures", async () => {
    expect(cellsOf((await listing("a\tb\n\n\t => c"))()).join(" ")).toBe("0,0 0,4 2,5 2,6 2,8");
    expect(cellsOf((await listing("ab\tc", { tab: 8 }))()).join(" ")).toBe("0,0 0,1 0,8");
    expect(cellsOf((await listing("é жж x"))()).join(" ")).toBe("0,0 0,2 0,3 0,5");
  });

  it.each(["dark", "light"])("has the %s theme's colours, which can be read", async (theme) => {
    const colors = colorsOf(theme);
    const at = await glyphsOf({ code: { file: "a.PY", theme } }, { "a.PY": 'if x: 1 + "" #' });
    const scopes = "keyword keyword plain plain number plain string string comment".split(" ");
    expect(at().map(({ color }) => color)).toEqual(scopes.map((scope) => colors.get(scope)));
    // These are WCAG's luminance and contrast.
    const behind = theme === "dark" ? 0.008 : 1;
    for (const [red, green, blue] of colors.values()) {
      const ratio = (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05) / (behind + 0.05);
      expect(Math.max(ratio, 1 / ratio)).toBeGreaterThan(4.5);
    }
  });

  it("changes colour inside a word", async () => {
    const colors = (await listing("x = 12ab", { language: "lua" }))().map(({ color }) => color);
    expect(colors.slice(-3)).toEqual(["number", "plain", "plain"].map((scope) => colorsOf("dark").get(scope)));
  });

  it("has a node for each colour, and not for each glyph", async () => {
    const at = await listing("x = 1\n".repeat(100), { language: "python" });
    expect([at().length, at.manager.nodes().length, at.manager.materials().length]).toEqual([300, 7, 2]);
  });

  it("is the same however its file was saved", async () => {
    const text = "# é\nif a:\n\tb()";
    const from = async (saved) => looksOf((await glyphsOf({ code: "a.py" }, { "a.py": saved }))());
    const windows = `\ufeff${text.replaceAll("\n", " \r\n")}\r\n\r\n`;
    for (const saved of [
      windows,
      Buffer.from(windows, "utf16le"),
      Buffer.from(text, "latin1"),
      text.normalize("NFD").replaceAll("\n", "\r"),
    ])
      expect(await from(saved)).toEqual(await from(text));
  });

  it("warns of an empty file", async () => {
    const { warnings } = await glyphsOf({ code: "a.py" }, { "a.py": "\n" });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("is empty") }]);
  });

  it("warns when a file's language is a guess", async () => {
    const { warnings } = await glyphsOf({ code: "a.xyz" }, { "a.xyz": "def f(x):\n    return None if x else True" });
    expect(warnings).toMatchObject([{ message: expect.stringContaining("taken as python") }]);
  });
});

describe("typed", () => {
  const code = "abcd\n    efghi";

  it("shows that share of the keystrokes, by keys or by an expression", async () => {
    const keys = [
      { at: 0, code: { typed: 0 }, ease: "quad-in" },
      { at: 1, code: { typed: 1 } },
    ];
    const moving = [await listing(code, {}, { keys }), await listing(code, { typed: "= t * t" })];
    for (const [typed, count] of [
      [0, 0],
      [0.2, 2],
      [0.5, 4],
      [0.7, 6],
      [1, 9],
    ]) {
      const expected = looksOf((await listing(code, { typed }))());
      expect(expected).toHaveLength(count);
      for (const at of moving) expect(looksOf(at(Math.sqrt(typed)))).toEqual(expected);
    }
  });

  it("scrolls to keep its last character in sight", async () => {
    const at = await listing("abc\n".repeat(9), { typed: "= t", lines: 3 });
    for (let strokes = 1; strokes <= 35; strokes++) {
      const last = at(strokes / 35).reduce((a, b) => (b.node > a.node ? b : a));
      expect([last.opacity, cellOf(last)[1]]).toEqual([1, Math.min((strokes - 1) % 4, 2)]);
    }
  });
});

describe("focus", () => {
  /** Line n has its one glyph in column n. */
  const stairs = Array.from({ length: 30 }, (_, i) => `${" ".repeat(i + 1)}o`).join("\n");
  const linesOf = (glyphs) => glyphs.map((glyph) => `${cellOf(glyph)[1]}${glyph.opacity === 1 ? "!" : ""}`).join(" ");

  it.each([
    [{ lines: 5, focus: 12 }, "10 11 12! 13 14"],
    [{ lines: 5, focus: [1, 2] }, "1! 2! 3 4 5"],
    [{ lines: 5, focus: [30, 99] }, "26 27 28 29 30!"],
    [{ lines: 3, focus: [7, 20] }, "7! 8! 9!"],
    [{ lines: [20, 22], focus: 21 }, "20 21! 22"],
    [{ lines: 2 }, "1! 2!"],
    [{ focus: 12 }, "10 11 12! 13 14"],
  ])("%j shows the lines %s", async (code, lines) => {
    const glyphs = (await listing(stairs, code))();
    expect([linesOf(glyphs), cellOf(glyphs[0])[0]]).toEqual([lines, 0]);
  });

  it("scrolls by its ease, and again when it repeats", async () => {
    const keys = keyed("code", [{ focus: 5 }, { focus: 21 }], { ease: "quad-in" });
    const at = await listing(stairs, { lines: 5 }, { keys, repeat: "pingpong" });
    for (const [time, focus] of [
      [0, 5],
      [0.5, 9],
      [1, 21],
      [1.5, 9],
    ]) {
      const numbers = (glyphs) =>
        glyphs.filter(({ opacity }) => opacity > 0.01).map(({ x, y, opacity }) => [x, y, opacity]);
      expectClose(numbers(at(time)), numbers((await listing(stairs, { lines: 5, focus }))()), 0.05);
    }
  });
});

describe("an edit", () => {
  /** The text at the end, with a dot for each glyph that was not there at the start. */
  async function keptIn(before, after) {
    const at = await listing(undefined, {}, { keys: keyed("code", [{ string: before }, { string: after }]) });
    const old = new Set(at(0).map(({ node }) => node));
    const rows = after.split("\n").map((line) => [...line]);
    for (const glyph of at(1)) if (!old.has(glyph.node)) rows[cellOf(glyph)[0]][cellOf(glyph)[1]] = ".";
    return rows.map((row) => row.join("")).join("\n");
  }

  it.each([
    ["moves and indents whole lines", "a()\nb()", "b()\nif x\n  a()", "b()\n.. .\n  a()"],
    ["never splits a word", "f(total)", "f(totals)", "f(......)"],
    ["lets words pass each other", "f(a, b)", "f(b, a)", "f(b, a)"],
    ["takes no word from beyond a line that stays", "x = 1\nkeep\ny", "z\nkeep\ny = 1", ".\nkeep\ny . ."],
    ["keeps a word with its line", "return a / b", "return 0\nreturn c / b", "...... .\nreturn . / b"],
  ])("%s", async (_, before, after, kept) => expect(await keptIn(before, after)).toBe(kept));

  it("is the same from a program", async () => {
    const manager = new AnimationManager();
    const keys = [
      { at: 0, string: "a\nb", typed: 0 },
      { at: 1, string: "b\nc", typed: 1, focus: [2, 2] },
    ];
    expect(await placeCode(manager, manager.addNode("a"), { ...PLAIN, keys })).toEqual([]);
    const at = await listing(undefined, {}, { keys: keys.map(({ at, ...code }) => ({ at, code })) });
    expect(at(0.9)).toHaveLength(2);
    expect(looksOf(drawnGlyphs(manager, 0.9))).toEqual(looksOf(at(0.9)));
  });
});

it.each([
  ["{code: ▸lost.py}", /no such file/],
  ['{code: ▸"a\\nb"}', /write \{string/],
  ["{code: ▸{size: 1}}", /needs its "file" or its "string"/],
  ["{code: {string: a, language: ▸pyhton}}", /Did you mean "python"/],
  ["{code: {string: a, focus: ▸[2, 3]}}", /only 1 line/],
  ["{code: {string: a}, keys: [{at: 0, code: {focus: ▸[2, 1]}}]}", /before the first/],
  ['{code: {string: ▸"a\\n日"}}', /In line 2 of the code.*Noto/],
])("blames the right place in %s", (node, message) => expectProblem(`nodes: {a: ${node}}`, message));

it("names the line of a file that is not text", async () => {
  const problems = await problemsOf("nodes: {a: {code: a.c}}", { files: { "a.c": "int a;\nint \u0001;" } });
  expect(problems).toEqual([expect.stringMatching(/^a.c:2.*control character/)]);
});
