// The fonts in fixtures/fonts are made of boxes, and their glyphs advance by one em. For blocks.ttf, see text.test.ts.
// pair.ttc has "Pair Bold", whose A is 0.7 wide, and "Pair Regular", with an A of 0.3 and a B of 0.2.
// weights.ttf is variable from its default of 100 to 900. Its I is a thousandth as wide as its weight, and its hyphen is 0.35.
import { describe, expect, it } from "vitest";
import { setFormula } from "../../src/outlines/formula.js";
import { notoFontFor } from "../../src/outlines/noto.js";
import { wordsIn } from "../../src/outlines/tex/words.js";
import { breaksOf } from "../../src/outlines/text/line-breaks.js";
import { Typeface } from "../../src/outlines/text/typeface.js";
import { inkOf } from "../../src/outlines/typeset.js";
import { expectClose } from "../script/support.js";
import { hasShared } from "../support/shared.js";
import { fontOf, inter, set, sharedFont, widthOf } from "./support.js";

const blocks = await fontOf("script-v1/blocks.ttf");
const layers = await fontOf("fonts/layers.ttf");
const weights = await fontOf("fonts/weights.ttf");
const pair = (face) => fontOf("fonts/pair.ttc", face);
const lefts = (...args) => set(...args).glyphs.map(({ at }) => +at[0].toFixed(3));
/** How many glyphs each line has. */
const rowsOf = ({ glyphs, lines }) =>
  Array.from({ length: lines }, (_, row) => glyphs.filter(({ at }) => at[1] + row === 0).length);

describe("a list of fonts", () => {
  it("gives each character the first font that has it", async () => {
    expect(set("ABV", [blocks, await pair(1)]).glyphs.map(widthOf)).toEqual([0.5, 0.2, 0.4]);
    expect(set("ABV", [await pair(1), blocks]).glyphs.map(widthOf)).toEqual([0.3, 0.2, 0.4]);
  });

  it("keeps a letter with its accent, and kerns within a font", async () => {
    expect(set("A\u0301", [await pair(1), inter]).glyphs[0].outline).toBe(set("Á", inter).glyphs[0].outline);
    expect(lefts("IAV", [weights, blocks])).toEqual([0, 1, 1.7]);
  });

  it("reads emoji in the direction of the words round them", () => {
    expect(lefts("😀א👩💻", [blocks, layers])).toEqual([3, 2, 1, 0]);
  });

  it.each([
    [
      "AЖ",
      () => [blocks],
      'blocks.ttf has no "Ж" (U+0416). Inter, which ships, has it: write "font: [blocks.ttf, Inter]"',
    ],
    [
      "A ก",
      () => [blocks, inter],
      'None of the fonts blocks.ttf, Inter has "ก" (U+0E01). The free font Noto Sans Thai',
    ],
    ["🦊", () => [inter], "Noto Color Emoji"],
    ["B", async () => [await pair(0)], "add {file: pair.ttc, face: Pair Regular}"],
  ])("says which font would have %s", async (string, make, message) => {
    const fonts = await make();
    expect(() => set(string, fonts)).toThrow(message);
  });

  it("knows a Noto font for each kind of character", () => {
    const names = [..."日あ한مאकሀ。⨌🇫"].map((character) => notoFontFor(character).replace("Noto ", ""));
    expect(`${names}`).toBe(
      "Sans CJK,Sans CJK JP,Sans CJK KR,Sans Arabic,Sans Hebrew,Sans Devanagari,Sans Ethiopic,Sans CJK,Sans Math,Color Emoji",
    );
  });
});

describe("a face", () => {
  it.each([
    [undefined, 0.7],
    [1, 0.3],
    ["Pair Bold", 0.7],
    ["pair-regular", 0.3],
    ["Pair", 0.3],
  ])("is picked by %s", async (face, width) => expect(widthOf(set("A", await pair(face)).glyphs[0])).toBe(width));

  it.each([2, "Pear"])("that is not there, %s, has the others listed", (face) =>
    expect(pair(face)).rejects.toThrow('Its faces are: 0 "Pair Bold", 1 "Pair Regular".'),
  );

  it("has the weight 400 unless it is given another", () => {
    const widths = [undefined, 100, 900].map((weight) => widthOf(set("I", weights.source.at(weight)).glyphs[0]));
    expect(widths).toEqual([0.4, 0.1, 0.9]);
  });

  it("of JetBrains Mono has one width, and draws signs as they are typed", () => {
    const mono = Typeface.shipped("JetBrains Mono").at();
    expect(lefts("iW->", mono)).toEqual([0, 0.6, 1.2, 1.8]);
    expect(set("->", mono).glyphs[1].outline).toBe(set(">", mono).glyphs[0].outline);
  });
});

describe("lines", () => {
  it.each([
    "他|说：|“你|好。”|然|后|（快）|吗？",
    "and/|or |well-|known |10\u00a0km |a\u2009|b |$1,200.50 |(x)!",
    "hy\u00ad|phen |a\u200b|b |c\u2060d",
    "👩‍💻|🇫🇷|🇩🇪|👍🏽",
    "เรา|จะ|ไป|ทะเล",
    "ຂ້ອຍ|ຮັກ|ເຈົ້າ",
    "ខ្ញុំ|ស្រឡាញ់|អ្នក",
  ])("may break at the bars of %s", (marked) => {
    const text = marked.replaceAll("|", "");
    const breaks = breaksOf(text);
    expect(breaks.map((end, i) => text.slice(breaks[i - 1], end)).join("|")).toBe(marked);
  });

  it("show a soft hyphen only where they break at it, and leave room for it", () => {
    const widths = (width) => set("I\u00adI\u00adII", weights, { width }).glyphs.map(widthOf);
    expect(widths(4)).toEqual([0.4, 0.4, 0.4, 0.4]);
    expect(widths(3)).toEqual([0.4, 0.4, 0.35, 0.4, 0.4]);
    expect(widths(2.5)).toEqual([0.4, 0.35, 0.4, 0.35, 0.4, 0.4]);
  });
});

it("spaces the words of a joined script, and not its letters", () => {
  const { glyphs, width } = set("بب بب", blocks, { spacing: 0.5 });
  expect([glyphs.map(({ at }) => at[0]), width]).toEqual([[5, 4, 1, 0], 6]);
  expect(lefts("אב", blocks, { spacing: 0.5 })).toEqual([1.5, 0]);
});

describe("a formula's text", () => {
  const formula = (tex, fonts = []) => setFormula(tex, wordsIn(fonts));

  it.each(["text", "textbf", "textit", "textsf", "texttt"])(
    "has accents that match its other letters in \\%s",
    (style) => {
      const [plain, accented] = ["e", "é"].map((letter) => setFormula(`\\${style}{${letter}}`));
      const [low, high] = [plain, accented].map(({ glyphs }) => inkOf(glyphs));
      expectClose([accented.width, ...high.min], [plain.width, ...low.min], 0.02);
      expect(high.max[1] - low.max[1]).toBeGreaterThan(0.15);
    },
  );

  it("has signs and other alphabets with no font given", () => {
    expect(setFormula(String.raw`\text{€µßłЖệ«™}\texteuro µ`).glyphs).toHaveLength(10);
    expect(setFormula("\\text{e\u0301}").glyphs).toEqual(setFormula(String.raw`\text{é}`).glyphs);
  });

  it("takes the rest from its fonts, in the size and colour of its place", () => {
    const { glyphs } = formula(String.raw`\text{😀}^{\color{red}\text{ב}}`, [blocks, layers]);
    expectClose(
      [glyphs.map(widthOf), glyphs[1].color],
      [
        [1, 0.22 * Math.SQRT1_2],
        [1, 0, 0],
      ],
      1e-3,
    );
    expect(glyphs[0].outline.areas).toHaveLength(2);
    expect(glyphs[1].at[0]).toBeGreaterThanOrEqual(1);
  });

  it("runs from right to left as a whole, and joins emoji", () => {
    expectClose(
      formula(String.raw`\text{א ב}`, [blocks]).glyphs.map(({ at }) => at[0]),
      [2, 0],
      1e-3,
    );
    expect(formula(String.raw`\text{👩‍💻}`, [layers]).glyphs).toHaveLength(1);
  });

  it("names a font for what it lacks", () => expect(() => formula(String.raw`\text{日}`)).toThrow("Noto Sans CJK"));
});

describe.runIf(hasShared())("real fonts", () => {
  it.each([4, 5, 6])("keep Chinese punctuation with its words in a width of %i", async (width) => {
    const text = "他说：“你好，世界。”然后走了（很快）。我们等着，等着！好吗？";
    const rest = [...text];
    const typeset = set(text, await sharedFont("cjk-subset.otf"), { width: width + 0.01 });
    const lines = rowsOf(typeset).map((count) => rest.splice(0, count).join(""));
    expect(lines.filter((line) => /^[”：，。）！？]|[“（]$/.test(line))).toEqual([]);
    expect([rest, typeset.width <= width + 0.01]).toEqual([[], true]);
  });

  it("wrap Thai into three lines", async () => {
    const text = "วันนี้อากาศดีมากเราจะไปเที่ยวทะเลด้วยกันทั้งครอบครัว";
    const { lines, width } = set(text, await sharedFont("NotoSansThai-Regular.ttf"), { width: 8 });
    expect([lines, width <= 8]).toEqual([3, true]);
  });

  it("keep an Arabic word as it is under spacing", async () => {
    const font = await sharedFont("NotoNaskhArabic-Regular.ttf");
    expect(set("مستقبل", font, { spacing: 0.12 })).toEqual(set("مستقبل", font));
    expect(set("مستقبل جميل", font, { spacing: 0.12 }).width - set("مستقبل جميل", font).width).toBeCloseTo(0.24);
  });

  it("give Japanese or Chinese forms, by the face", async () => {
    const faces = await Promise.all([0, 1, "Noto Sans CJK SC"].map((face) => sharedFont("two-faces.ttc", face)));
    const [japanese, chinese, named] = faces.map((font) => set("直骨角", font).glyphs);
    expect(named).toEqual(chinese);
    expect(japanese).not.toEqual(chinese);
  });

  it("have Montserrat at 400", async () => {
    const font = await sharedFont("montserrat-latin-wght-normal.woff2");
    expect(set("Hi", font)).toEqual(set("Hi", font.source.at(400)));
    expect(set("Hi", font)).not.toEqual(set("Hi", font.source.at(100)));
  });

  it("have a yellow face for 😀", async () => {
    const [{ outline }] = set("😀", await sharedFont("emoji.woff2")).glyphs;
    const [red, green, blue] = outline.areas[0].color;
    expect([red > 0.8, green > 0.5, blue < 0.1, widthOf({ outline }) > 1]).toEqual([true, true, true, true]);
  });
});
