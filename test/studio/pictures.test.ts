import { describe, expect, it, onTestFinished } from "vitest";
import { Renderer } from "../../src/render/renderer.js";
import { loadScript } from "../../src/script/index.js";
import { PreviewRenderer } from "../../src/studio/preview/preview-renderer.js";
import { PATIENCE } from "../support/keyray.js";
import { SCRIPT as LARGER_SCRIPT, project, studioOn } from "./support.js";

const SCRIPT = LARGER_SCRIPT.replace("[120, 60]", "[64, 32]");

async function rendered(file, frame, set = []) {
  const renderer = await Renderer.create(await loadScript(file, { set }), { threads: 1 });
  return (await renderer.frame(frame).finally(() => renderer.close())).pixels;
}

const meanDifference = (a, b) => a.reduce((sum, level, i) => sum + Math.abs(level - b[i]), 0) / a.length;

describe("the studio's pictures", () => {
  it("start small and end as the very picture that render gives", async () => {
    // It is just larger than a thumbnail, and its wall is small, since the background costs little.
    const script = SCRIPT.replace("[64, 32]", "[280, 140]").replace("size: 20", "size: 1");
    const { refine, file } = await studioOn({ "scene.yaml": script });
    const pictures = await refine(3);
    expect(pictures.map(({ width, samples, isFinal }) => [width < 280, samples, isFinal])).toEqual([
      [true, 1, false],
      [false, 2, false],
      [false, 8, false],
      [false, 8, true],
    ]);
    expect(Buffer.compare(pictures[3].pixels, await rendered(file, 3))).toBe(0);
  });

  it("of a large film are clean at a small size before they grow", async () => {
    const { refine } = await studioOn({
      "scene.yaml":
        "size: [1280, 320]\nrender: {samples: 2}\nnodes: {ball: {sphere: {}}, eye: {camera: {}, translate: [0, 0, 40]}}",
    });
    const pictures = await refine(0);
    expect(pictures.slice(0, 3).map(({ width, samples }) => [width, samples])).toEqual([
      [384, 1],
      [720, 2],
      [1280, 2],
    ]);
  });

  it("follow controls by late binding, and a change of shape by rendering", async () => {
    const { refine, edit, file, write, status } = await studioOn({ "scene.yaml": SCRIPT });
    const first = (await refine(3, [await edit("light", "sun", "intensity", 1)])).at(-1);

    const tint = await edit("light", "sun", "color", [1, 0.2, 0.5]);
    const tinted = await refine(3, [tint]);
    expect(tinted).toMatchObject([{ isRelit: true, isFinal: true, samples: 8, width: 64 }]);
    const sets = ["nodes.sun.light.color=[1, 0.2, 0.5]"];
    expect(meanDifference(tinted[0].pixels, await rendered(file, 3, sets))).toBeLessThan(1);
    expect(meanDifference(tinted[0].pixels, first.pixels)).toBeGreaterThan(10);

    const painted = (await refine(3, [tint, await edit("material", "chalk", "color", [0, 1, 0])])).at(-1);
    expect(painted).toMatchObject({ isRelit: true, isFinal: true, notes: [] });
    sets.push("materials.chalk.color=[0, 1, 0]");
    expect(meanDifference(painted.pixels, await rendered(file, 3, sets))).toBeLessThan(1);

    const reverted = await refine(3);
    expect(Buffer.compare(reverted.at(-1).pixels, await rendered(file, 3))).toBe(0);

    const { version } = status();
    write(SCRIPT.replace("radius: 0.5", "radius: 1"));
    await expect.poll(() => status().version, PATIENCE).not.toBe(version);
    expect(Buffer.compare((await refine(3)).at(-1).pixels, await rendered(file, 3))).toBe(0);
  });

  it("show a rig and a coat as render does, and follow the coat's control", async () => {
    const script = SCRIPT.replace("background: black", "lighting: studio").replace(
      "color: [0.5, 0.5, 0.5]",
      "color: [0.02, 0.02, 0.02]\n    clearcoat: 1\n    clearcoatRoughness: 0.4\n    sheen: navy",
    );
    const { refine, edit, file } = await studioOn({ "scene.yaml": script });
    const coated = (await refine(3)).at(-1);
    expect(Buffer.compare(coated.pixels, await rendered(file, 3))).toBe(0);
    const bare = (await refine(3, [await edit("material", "chalk", "clearcoat", 0)])).at(-1);
    expect(bare).toMatchObject({ isRelit: true, isFinal: true });
    expect(meanDifference(bare.pixels, await rendered(file, 3, ["materials.chalk.clearcoat=0"]))).toBeLessThan(1);
    expect(meanDifference(bare.pixels, coated.pixels)).toBeGreaterThan(10);
  });

  it("keep no stale bounced light in the end", async () => {
    const { refine, edit } = await studioOn({ "scene.yaml": SCRIPT.replace("bounces: 0", "bounces: 1") });
    await refine(0, [await edit("light", "sun", "intensity", 1)]);
    const relit = (await refine(0, [await edit("material", "chalk", "color", [0, 1, 0])])).filter((p) => p.isRelit);
    expect(relit).toMatchObject([
      { isFinal: false, notes: [expect.stringContaining("bounced light")] },
      { isFinal: true, notes: [] },
    ]);
  });

  it("show a dragged node as the changed script will, and the script's own once it is let go", async () => {
    const { refine, file } = await studioOn({ "scene.yaml": SCRIPT });
    const last = async (posed) => (await refine(5, [], { posed })).at(-1).pixels;
    const dragged = { frame: 5, field: "translate", value: [0, 1, 0] };
    const keys =
      "[{at: 0, translate: [-1.5, 0, 0]}, {at: 5f, translate: [0, 1, 0]}, {at: 10f, translate: [1.5, 0, 0]}]";
    expect(await last({ ...dragged, node: "rig" })).toEqual(
      new Uint8Array(await rendered(file, 5, [`nodes.rig.keys=${keys}`])),
    );
    const moved = await rendered(file, 5, ["nodes.rig.children.ball.translate=[0, 1, 0]"]);
    expect(await last({ ...dragged, node: "rig/ball" })).toEqual(new Uint8Array(moved));
    expect(await last(undefined)).toEqual(new Uint8Array(await rendered(file, 5)));
  });

  it("are abandoned once they are not wanted", async () => {
    const scene = await loadScript(project().file);
    const renderer = new PreviewRenderer(1);
    onTestFinished(() => renderer.close());
    const stop = new AbortController();
    // This one would outlast the test's timeout many times over, and the next has to wait for the thread.
    const endless = renderer.render(scene, { frame: 0 }, () => ({ size: [1024, 1024], samples: 8192 }), stop.signal);
    stop.abort();
    await expect(endless).rejects.toThrow(/aborted/);
    expect((await renderer.render(scene, { frame: 1 }, () => ({}), new AbortController().signal)).frame).toBe(1);
  });
});
