import { describe, expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { AnimationManager } from "../../dist/anim/index.js";
import { loadCaptions, renderFrame } from "../../dist/index.js";
import { captionBox } from "../../src/scene/caption.js";
import { expectProblem, load, problemsOf } from "./support.js";

const srt = (...lines) => lines.map(([at, until, text]) => `00:0${at},000 --> 00:0${until},000\n${text}\n`).join("\n");
const files = { "a.srt": srt([1, 4, "One\nTwo"], [2, 6, "Three"], [3, 5, "{\\an8}Four"], [4, 7, "Five"]) };
const captionsOf = async (text, more) => (await load(text, { files: { ...files, ...more } })).settings.captions;

describe("captions from a file", () => {
  it("are the same as those that a script writes", async () => {
    const read = await captionsOf("captions: [{file: b.srt, at: 1, until: 4.5, size: 0.1, color: red, place: left}]", {
      "b.srt": srt([1, 2, "<i>One</i>"], [2, 4, "{\\an8}Two"], [4, 5, "Three"]),
    });
    const written = await captionsOf(`captions:
      - {text: One, at: 2, until: 3, size: 0.1, color: red, place: left}
      - {text: Two, at: 3, until: 4.5, size: 0.1, color: red, place: top}`);
    expect(read).toEqual(written);
  });

  it("stand clear of each other, of another file's and of the script's own", async () => {
    const captions = await captionsOf("captions: [{file: a.srt}, {file: a.srt}, {text: Mine, at: 3, place: top}]");
    expect(captions).toHaveLength(9);
    for (let time = 0; time < 7; time++) {
      const shown = captions.filter(({ at, until = 9 }) => at <= time && time < until);
      const boxes = shown.map((caption) => captionBox(caption, [640, 360])).sort((a, b) => a.y - b.y);
      for (const [i, { y }] of boxes.entries())
        expect(y + 1e-6).toBeGreaterThan(i && boxes[i - 1].y + boxes[i - 1].height);
    }
  });

  it("go back to the edge once it is free", async () => {
    expect((await captionsOf("captions: a.srt")).map(({ shift = 0 }) => Math.sign(shift))).toEqual([0, -1, 0, 0]);
  });

  it("are drawn where they are stacked", async () => {
    const size = [64, 100];
    const inkOf = async (...lines) => {
      const { captions } = await loadCaptions(
        "b.srt",
        { size: 0.1 },
        { size, files: memoryFiles({ "b.srt": srt(...lines) }) },
      );
      const settings = { size, captions, background: { color: [0, 0, 0] }, samples: 1, denoise: false };
      const { pixels } = await renderFrame({ manager: new AnimationManager(), settings }, { threads: 1 });
      return pixels.reduce((sum, value, i) => sum + (i % 4 === 0 ? value : 0), 0);
    };
    expect((await inkOf([0, 1, "HH"], [0, 1, "HH"])) / (await inkOf([0, 1, "HH"]))).toBeCloseTo(2, 1);
  });

  it("warn when the picture is full", async () => {
    const { warnings } = await load("captions: {file: a.srt, size: 0.3}", { files });
    expect(warnings).toMatchObject([
      { message: expect.stringContaining("drawn over another"), location: { file: "a.srt" } },
    ]);
  });

  it("have their faults at their own lines", async () => {
    const bad = { "b.srt": srt([1, 2, "One"], [2, 3, "\u{10FFFD}"]) };
    expect(await problemsOf("captions: b.srt", { files: bad })).toEqual([
      expect.stringMatching(/^b.srt:5: .*U\+10FFFD/),
    ]);
    await expectProblem("captions: ▸none.srt", /no such file/);
    await expectProblem("captions: [{file: a.srt, ▸text: a}]", /not both/, { files });
  });
});
