import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { loadScript } from "../../dist/index.js";
import { legibilityWarnings } from "../../dist/job/legibility/warnings.js";
import { keyray } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const load = (script) => loadScript("s.yaml", { files: memoryFiles({ "s.yaml": `duration: 4s\n${script}` }) });
const warningsOf = async (script) => (await legibilityWarnings(await load(script))).map(({ message }) => message);
const going = (field, from, to, at = 1, until = 2) =>
  `keys: [{at: ${at}, ${field}: ${from}}, {at: ${until}, ${field}: ${to}}]`;

/** Both cameras see the plane z = 0 in the overlay's units, so the picture is 14.2 by 8. */
const EYE = "translate: [0, 0, 4]}";
describe.each([
  ["the overlay", (nodes) => `overlay: {${nodes}}`],
  ["a scene", (nodes) => `nodes: {eye: {camera: {fov: 90}, ${EYE}, ${nodes}}`],
  ["a scene with no perspective", (nodes) => `nodes: {eye: {camera: {ortho: 8}, ${EYE}, ${nodes}}`],
])("in %s", (_, scriptOf) => {
  const panel = (fields) => `p: {box: {size: [6, 3, 0.1]}, translate: [0, 0, 0.2], ${fields}}`;
  const above = "b: {text: Other, translate: [0, 0, 0.4]}";

  it.each([
    [
      `a: {text: Words, ${going("translate", "[0, 0, 0]", "[7, 0, 0]")}}`,
      /^At 2 s, .*a" rests partly off .* right edge/,
    ],
    [
      "a: {keys: [{at: 1, text: W, ease: step}, {at: 2, text: WWWWWWWWWWWWWWWWWWWW}]}",
      /^At 2 s, .* left and right edges/,
    ],
    ["a: {math: '\\class{c}{x}', translate: [0, 4, 0]}", /top edge/],
    ["a: {code: {string: a, language: c, size: 0.1}}", /too small/],
    ["a: {math: x^2, translate: [-7, 3.9, 0]}", /^At 0 s, .* left and top edges/],
    [`a: {text: {string: "= fixed(1111 * t, 0)"}, translate: [0, -4, 0]}`, /bottom edge/],
    ["a: {text: Words}, b: {text: Other, visible: = t >= 3}", /^At 3 s, .*b" rests on the words of .*a"/],
    [`a: {text: Words}, ${panel("opacity: 0.3")}, ${above}`, /rests on/],
    [`a: {text: Words}, p: {torus: {radius: 3}, rotate: [90, 0, 0]}, ${above}`, /rests on/],
    [`a: {text: Words, ${going("scale", 1, 0.1)}}`, /^At 2 s, .* its em is 4.5 pixels at 640x360, where it needs 6/],
    ["a: {each: {i: 5}, text: {string: = i, size: 0.1}, translate: [= i, 0, 0]}", /too small/],
  ])("warns once of {%s}", async (nodes, message) => {
    expect(await warningsOf(scriptOf(nodes))).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    ["pass through", `a: {text: Words}, b: {text: Other, ${going("translate", "[-12, 0, 0]", "[12, 0, 0]")}}`],
    ["roll by slowly", "a: {text: {string: Words, size: 0.5}, translate: [0, = 3.5 + 0.3 * t, 0]}"],
    [
      "cross-fade",
      `a: {text: Words, ${going("opacity", 1, 0, 0, 4)}}, b: {text: Other, ${going("opacity", 0, 1, 0, 4)}}`,
    ],
    ["have scrolled away", `a: {code: {string: "${"a\\n".repeat(40)}", language: c, focus: 20}}`],
    ["grow from nothing", `a: {text: Words, ${going("scale", 0, 1)}}`],
    ["are hidden", "a: {text: Words}, b: {text: Other, visible: false}, c: {text: More, letters: {opacity: 0}}"],
    ["are behind a panel", `a: {text: Words}, ${panel("")}, ${above}`],
    ["have a shadow", "a: {text: Words, translate: [0.05, -0.05, 0]}, b: {text: Words}"],
    ["lean side by side", "a: {each: {i: 3}, text: Words, rotate: [0, 0, 45], translate: [= 1.3 * i, 0, 0]}"],
    ["are in the gap of others", 'a: {text: "A        B"}, b: {text: o}'],
  ])("says nothing of words that %s", async (_, nodes) => expect(await warningsOf(scriptOf(nodes))).toEqual([]));

  it("warns of a caption on its words", async () => {
    const script = `${scriptOf("a: {text: Words, translate: [0, -3.3, 0]}")}\ncaptions: [{text: Hello there, at: 1.5}]`;
    expect(await warningsOf(script)).toEqual([expect.stringMatching(/^At 1.5 s, a caption rests on the words of/)]);
  });
});

it("says nothing of words that a window hides, or that are behind the camera", async () => {
  const window = "g: {children: {w: {box:, clip: true, translate: [0, 3, 0]}, b: {text: Other}}}";
  expect(await warningsOf(`overlay: {a: {text: Words}, ${window}}`)).toEqual([]);
  expect(await warningsOf("nodes: {eye: {camera:}, a: {text: Words, translate: [0, 0, 1]}}")).toEqual([]);
});

it("looks at a clip of one frame, and at each scene of a film on the film's clock", async () => {
  const small = "overlay: {a: {text: {string: Words, size: 0.1}}}";
  const [scene, film] = [await load(small), await load("")];
  scene.settings.duration = 1 / 24;
  expect(await legibilityWarnings(scene)).toHaveLength(1);
  film.scenes = ["", small].map((script, i) => ({ name: `s${i}`, duration: 4, load: () => load(script) }));
  expect(await legibilityWarnings(film)).toMatchObject([{ message: expect.stringMatching(/^At 4 s/) }]);
});

it("is part of `check`, which names the line", async () => {
  const cwd = scratchFolder({ "a.yaml": "captions:\n  - {text: Fine}\n  - {text: Tiny, size: 0.01, place: top}\n" });
  const { status, stdout, stderr } = await keyray("check a.yaml", { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("1 warning")]);
  expect(stderr).toMatch(/a\.yaml:3:.*At 0 s, a caption is too small/);
});
