import { describe, expect, it } from "vitest";
import { BOX, placed, worstError } from "../anim/straying.js";
import { expectClose, load, positionOf } from "./support.js";

const CHANNELS = "CHANNELS 3 Xposition Yposition Zposition";
const leg = (rows, hips = "0 90 0") =>
  `HIERARCHY\nROOT hips\n{\nOFFSET ${hips}\n${CHANNELS}\nJOINT knee\n{\nOFFSET 0 -45 0\n${CHANNELS}\n}\n}\n` +
  `MOTION\nFrames: ${rows.length}\nFrame Time: 4\n${rows.join("\n")}\n`;
const play = async (model, files) => (await load(`nodes: {m: {model: ${model}}}`, { files })).manager;

describe("a capture's positions", () => {
  it.each([
    ["replace its offsets", ["0 90 0 0 -45 0", "0 90 30 0 -45 0"]],
    ["add to them if they are near zero", ["0 0 0 0 0 0", "0 0 30 0 0 0"]],
    ["may do one at the root and the other below it", ["0 90 0 0 0 0", "0 90 30 0 0 0"]],
  ])("%s", async (_, rows) => {
    const manager = await play("a.bvh", { "a.bvh": leg(rows) });
    expectClose([positionOf(manager, "hips", 2), positionOf(manager, "knee", 2)], [0, 90, 15, 0, 45, 15]);
  });
});

describe("travel", () => {
  const files = {
    "stroll.bvh": leg(["0 1 0 0 -45 0", "0 1 4 0 -45 0"], "0 0 0"),
    "jog.bvh": leg(["7 2 -5 0 -45 0", "7 2 7 0 -45 0"], "0 0 0"),
  };
  const run = (clips, more = "") => play(`{file: stroll.bvh, ${more} clips: [{}, ${clips}]}`, files);

  it("blends speeds through a fade, and heights as they are", async () => {
    const manager = await run("{at: 3, file: jog.bvh, blend: 0.5}");
    expectClose(
      [3, 3.25, 3.5, 4].map((time) => positionOf(manager, "hips", time)),
      [0, 1, 3, 0, 1.5, 3.375, 0, 2, 4, 0, 2, 5.5],
    );
    const pieces = manager.motion("hips", 2.9, 3.6, { box: BOX, tolerance: 1e-3 });
    expect(worstError(pieces, (time) => placed(manager.worldAffine("hips", time)), placed)).toBeLessThan(1e-3);
  });

  it("carries on through cuts, repeats and a fade to rest", async () => {
    const manager = await run("{at: 6, file: jog.bvh}, {at: 7, clip: none, blend: 1}", "repeat: extend,");
    expectClose(
      [6, 7, 9].map((time) => positionOf(manager, "hips", time)[2]),
      [6, 9, 10.5],
    );
  });

  it("is left out with none", async () => {
    const manager = await run("{at: 3, file: jog.bvh, blend: 0.5}", "travel: none,");
    expectClose(
      [2, 4].map((time) => positionOf(manager, "hips", time)),
      [0, 1, 0, 0, 2, 0],
    );
  });
});
