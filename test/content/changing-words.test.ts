import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { seededRandom } from "../../bench/support/random.js";
import { AnimationManager } from "../../dist/anim/manager.js";
import { matchRuns } from "../../dist/content/changes/match.js";
import { placeMath, placeText } from "../../dist/content/place.js";
import { loadScript, renderFrame } from "../../dist/index.js";
import { drawn, sceneOf } from "../overlay/support.js";
import { expectClose, expectProblem, positionOf } from "../script/support.js";
import { drawnGlyphs, glyphsOf, keyed, looksOf } from "./words-support.js";

const tex = String.raw;

it("pairs the runs that a search of every run pairs", () => {
  const random = seededRandom(5);
  const letters = () => Array.from({ length: random() * 30 }, () => Math.floor(random() * 3));
  for (let round = 0; round < 50; round++) {
    const a = letters();
    const b = [...letters(), ...a.slice(random() * 20)];
    const distance = (i, j) => Math.abs(i - j) + i / 100 + j / 10_000;
    const pairs = a.map(() => -1);
    for (;;) {
      let best = { length: 0 };
      for (const i of a.keys()) {
        for (const j of b.keys()) {
          let length = 0;
          while (pairs[i + length] === -1 && a[i + length] === b[j + length] && !pairs.includes(j + length)) length++;
          if (length > best.length || (length === best.length && distance(i, j) < distance(best.i, best.j)))
            best = { i, j, length };
        }
      }
      if (best.length === 0) break;
      for (let k = 0; k < best.length; k++) pairs[best.i + k] = best.j + k;
    }
    expect([...matchRuns(a, b, { distance })]).toEqual(pairs);
  }
});

const STEPS = {
  text: ["listen up", "silent", "", "Up, listen"],
  math: ["2x+1", tex`x^2 = \frac{1}{\class{n}{22}}`, tex`\color{red} x = \sqrt{\class{n}{2}}`],
  code: ["f(a, b)", "# f(a, b)\nif a:\n\tf(b, a)", "f(a, b)"].map((string) => ({ string })),
};
const still = (kind, step) => ({ [kind]: kind === "code" ? { ...step, language: "py", size: 1 } : step });
const changing = (kind, more) => ({ ...(kind === "code" && still(kind, {})), keys: keyed(kind, STEPS[kind], more) });

describe.each(Object.keys(STEPS))("at each key, a changing %s", (kind) => {
  it.each(["spline", "step"])("with the ease %s has the glyphs of the still one", async (ease) => {
    const at = await glyphsOf(changing(kind, { ease }));
    for (const [time, step] of STEPS[kind].entries())
      expect(looksOf(at(time))).toEqual(looksOf((await glyphsOf(still(kind, step)))()));
  });

  // A place is reached by another sum, whose rounding may tip a pixel by one level.
  it.each([
    [undefined, 0],
    ["top-right", 1],
  ])("has the pixels of the still one, at the overlay's place %s", async (place, levels) => {
    const sceneWith = async (node) => {
      const scene = await sceneOf(`a: ${JSON.stringify({ ...node, place, scale: 2 })}`);
      return { ...scene, settings: { ...scene.settings, shutter: { angle: 0, offset: 0 } } };
    };
    const scene = await sceneWith(changing(kind));
    for (const [frame, step] of STEPS[kind].entries()) {
      const [ours, theirs] = [await drawn(scene, frame), await drawn(await sceneWith(still(kind, step)), frame)];
      expect(ours.filter((level, i) => Math.abs(level - theirs[i]) > levels).length).toBe(0);
      expect(ours.some((level, i) => i % 4 === 0 && level > 99)).toBe(step !== "");
    }
  });

  it("has the pixels of the still one, lit in the scene", async () => {
    async function pixelsOf(a) {
      const nodes = {
        eye: { camera: { ortho: 4 }, translate: [0, 0, 5] },
        wall: { box: { size: [9, 9, 1] }, translate: [0, 0, -1] },
        a,
      };
      const script = { size: [48, 24], fps: 1, duration: 3, shutter: 0, render: { samples: 2, denoise: false }, nodes };
      const scene = await loadScript("s.yaml", { files: memoryFiles({ "s.yaml": JSON.stringify(script) }) });
      // Frames that differ from their neighbours choose their samples by their numbers, so both films must move.
      scene.manager.drive("wall", "translate", "[t, 0, -1]");
      return (await renderFrame(scene, { frame: 1, threads: 1 })).pixels;
    }
    const [ours, theirs] = [await pixelsOf(changing(kind)), await pixelsOf(still(kind, STEPS[kind][1]))];
    expect(ours.filter((level, i) => level !== theirs[i]).length).toBe(0);
  });
});

describe("between two keys", () => {
  it("words pass each other whole, and the rest fades", async () => {
    const at = await glyphsOf({ keys: keyed("text", ["one, two", "two one!"]) });
    const numberOf = (node) => at.manager.path(node).split("/").at(-1);
    const ends = new Map(at(1).map(({ node, x }) => [numberOf(node), x]));
    const moves = at(0).flatMap(({ node, x }) =>
      ends.has(numberOf(node)) ? { node, x, move: ends.get(numberOf(node)) - x } : [],
    );
    expect(moves.map(({ move }) => Math.sign(move))).toEqual([1, 1, 1, -1, -1, -1]);
    expect(new Set(moves.map(({ move }) => move.toFixed(5))).size).toBe(2);
    for (const { node, x, move } of moves) expectClose(positionOf(at.manager, node, 0.25)[0], x + move / 4);
    expectClose(
      at(0.5)
        .map(({ opacity }) => opacity)
        .sort(),
      [0.25, 0.25, 1, 1, 1, 1, 1, 1],
    );
  });

  it("an exponent shrinks as it rises", async () => {
    const at = await glyphsOf({ math: { anchor: "baseline" }, keys: keyed("math", ["x2", "x^2"]) });
    const [low, half, high] = [0, 0.5, 1].map((time) => at(time)[1]);
    expect(high.y).toBeGreaterThan(low.y + 0.2);
    // TeX's scripts are 0.707 of the size.
    expectClose([half.y, half.scale, half.opacity], [(low.y + high.y) / 2, 1.707 / 2, 1], 1e-3);
  });

  it("classes match first, and keep what their author gives them", async () => {
    const keys = keyed("math", [tex`\class{p}{x}+\class{q}{x}`, tex`\class{q}{x}+\class{p}{x}`]);
    const at = await glyphsOf({ keys, children: { p: { material: { color: "red" }, delay: 5 } } });
    const red = (time) => at(time).find(({ color }) => color).x;
    expect(red(0)).toBeLessThan(-0.5);
    expectClose([red(0.5), red(1), positionOf(at.manager, "a/p", 1)[0]], [0, -red(0), -red(0)]);
  });

  it("they repeat over all of the node's keys, after its delay", async () => {
    const keys = [...keyed("text", ["ab", "bc", "cd"]), { at: 3, translate: [0, 0, 0] }];
    const [plain, looped] = [await glyphsOf({ keys }), await glyphsOf({ keys, repeat: "loop", delay: 0.5 })];
    for (const time of [0, 0.5, 1.5, 2.5]) expect(looksOf(looped(time + 3.5))).toEqual(looksOf(plain(time)));
  });

  it("a glyph keeps its number, for its letters", async () => {
    const at = await glyphsOf({ letters: { opacity: "= (index + 1) / 4" }, keys: keyed("math", ["ab", "cba"]) });
    expect(at(1).map(({ opacity }) => opacity)).toEqual([0.75, 0.5, 0.25]);
  });
});

it("a class is a child at the centre of its glyphs, and moves none of them", async () => {
  const at = await glyphsOf({
    math: tex`y \class{is}{=} \class{r s}{\frac{\class{top}{a}}{\text{é}}}^2 \class{e}{+\text{é}}`,
  });
  const plain = await glyphsOf({ math: tex`y = \frac{a}{\text{é}}^2 +\text{é}` });
  // MathJax rounds each group's place.
  expectClose(...[at, plain].map((each) => each().map(({ x, y }) => [x, y])), 1e-4);
  const paths = at().map(({ node }) => at.manager.path(node).replace(/\/\d+$/, ""));
  expect(paths.sort()).toEqual(["a", "a", "a/e", "a/e", "a/is", "a/r s", "a/r s", "a/r s/top"]);
  expectClose(positionOf(at.manager, "a/is"), positionOf(at.manager, "a/is/1"));
});

it("a program's keys are a script's", async () => {
  for (const [place, kind, field] of [
    [placeText, "text", "string"],
    [placeMath, "math", "tex"],
  ]) {
    const manager = new AnimationManager();
    const options = { [field]: "ab", keys: keyed(field, ["ab", "bc"], { ease: "ease" }), repeat: "pingpong" };
    expect(await place(manager, manager.addNode("a"), options)).toEqual([]);
    const at = await glyphsOf({ keys: keyed(kind, ["ab", "bc"], { ease: "ease" }) });
    expect(looksOf(drawnGlyphs(manager, 1.5))).toEqual(looksOf(at(0.5)));
    await expect(place(manager, "a", { ...options, keys: [{ at: 0, size: 2 }] })).rejects.toThrow(
      '"size" cannot be keyed',
    );
  }
});

it("warns of words that keys hide", async () => {
  const { warnings } = await glyphsOf({ text: "a", keys: [{ at: 1, text: "b" }] });
  expect(warnings).toMatchObject([{ message: expect.stringContaining("never shown") }]);
});

it.each([
  [tex`{keys: [{at: 0, math: x}, {at: 1, math: ▸'\oops'}]}`, /TeX says/],
  ["{keys: [{at: 1, text: {string: ▸日}}, {at: 0, text: x}]}", /Noto Sans CJK/],
  ["{text: a, keys: [{at: 0, ▸math: x}]}", /cannot change the kind/],
  [tex`{math: ▸'\class{1}{x}'}`, /cannot be named "1"/],
])("blames the right place in %s", (node, message) => expectProblem(`nodes: {a: ${node}}`, message));
