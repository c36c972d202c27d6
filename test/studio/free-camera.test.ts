// Writing the free camera's view into scripts of every shape. The page's side is in browser.test.ts.
import { Matrix4, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { orbit, pan, zoom } from "../../src/studio/free-view.js";
import { draftOn, studioOn } from "./support.js";

const scriptWith = (nodes) => `duration: 2s\nsize: [40, 20]\nnodes:\n  ball: {sphere: {}}\n${nodes}`;

/** From 5 along X, at the point [0, 1, 0]. */
const VIEW = { target: [0, 1, 0], distance: 5, azimuth: Math.PI / 2, elevation: 0, fov: 40, ortho: 0 };

async function save(nodes, frame = 12) {
  const { studio, read, file } = await draftOn(scriptWith(nodes));
  const answer = await studio.saveView({ frame, view: VIEW }).catch((error) => error);
  return { answer, file, nodes: read().slice(scriptWith("").length) };
}

describe("a saved view", () => {
  it.each([
    ["no camera", "", "  camera: {camera: {fov: 40}, translate: [5, 1, 0], lookAt: [0, 1, 0]}\n"],
    [
      "a still camera",
      "  eye:\n    camera: {}\n    translate: [0, 2, 9]  # far\n    lookAt: ball\n",
      "  eye:\n    camera: {}\n    translate: [5, 1, 0]  # far\n    lookAt: [0, 1, 0]\n",
    ],
    [
      "a camera that is turned by angles",
      "  eye: {camera: {}, rotate: [-10, 0, 0]}\n",
      "  eye: {camera: {}, rotate: [0, 90, 0], translate: [5, 1, 0]}\n",
    ],
    [
      "a camera on a rig, which looks at the same node still",
      "  head: {translate: [0, 1, 0]}\n  rig: {scale: 2, rotate: [0, 90, 0], children: {eye: {camera: {}, lookAt: head}}}\n",
      "  head: {translate: [0, 1, 0]}\n  rig: {scale: 2, rotate: [0, 90, 0], children: {eye: {camera: {}, lookAt: head, translate: [0, 0.5, 2.5]}}}\n",
    ],
    [
      "a camera that follows",
      "  cart: {translate: [2, 0, 0]}\n  eye: {camera: {}, follow: cart, lookAt: [0, 1, 0]}\n",
      "  cart: {translate: [2, 0, 0]}\n  eye: {camera: {}, follow: cart, lookAt: [0, 1, 0], translate: [3, 1, 0]}\n",
    ],
    [
      "keys, between two",
      "  eye:\n    camera: {}\n    lookAt: ball\n    keys:\n      - at: 0\n        translate: [0, 0, 9]\n        ease: spline\n      # the end\n      - {at: 2, translate: [0, 0, 3]}\n",
      "  eye:\n    camera: {}\n    keys:\n      - at: 0\n        translate: [0, 0, 9]\n        ease: spline\n        lookAt: ball\n      - at: 0.5\n        translate: [5, 1, 0]\n        lookAt: [0, 1, 0]\n        ease: spline\n      # the end\n      - {at: 2, translate: [0, 0, 3], lookAt: ball}\n",
    ],
    [
      "delayed keys, on one",
      "  eye: {camera: {}, delay: 6f, keys: [{at: 0, lookAt: ball}, {at: 250ms, lookAt: [3, 3, 3]}], translate: [0, 0, 4]}\n",
      "  eye: {camera: {}, delay: 6f, keys: [{at: 0, lookAt: ball, translate: [0, 0, 4]}, {at: 250ms, lookAt: [0, 1, 0], translate: [5, 1, 0]}]}\n",
    ],
  ])("is written into a script with %s", async (_, before, after) => {
    expect((await save(before)).nodes).toBe(after);
  });

  it.each([
    ["an expression", "  eye: {camera: {}, translate: [0, = 1 + t, 9]}\n", /an expression gives its translate/],
    [
      "a pose",
      "  eye: {camera: {}}\nposes: {far: {eye: {translate: [0, 0, 9]}}}\nkeys: [{at: 0, pose: far}]\n",
      /a pose gives its translate/,
    ],
  ])("is refused where the camera has %s, and the numbers are given", async (_, nodes, reason) => {
    const { answer, nodes: after } = await save(nodes);
    expect(after).toBe(nodes);
    expect(answer.problems[0].message).toMatch(reason);
    expect(answer.problems[0].message).toContain("{translate: [5, 1, 0], lookAt: [0, 1, 0]}");
  });

  const DOLLY =
    "  eye: {camera: {}, lookAt: ball, keys: [{at: 0, translate: [0, 0, 9]}, {at: 2s, translate: [0, 0, 3]}]}\n";
  const cameraAt = async (file, times) => {
    const { manager } = await loadScript(file);
    return times.map((time) => manager.worldMatrix("eye", time).flat());
  };

  it("on the last frame takes the end key along, so that the frame is not smeared", async () => {
    const [last, closing, end] = await cameraAt((await save(DOLLY, 47)).file, [47 / 24, 47.5 / 24, 2]);
    expect([last[3], last[7], last[11]]).toEqual([5, 1, 0]);
    for (const later of [closing, end]) expect(later).toEqual(last.map((x) => expect.closeTo(x, 9)));
  });

  it("after a pan leaves the camera as it was at its other keys, and says what it has done", async () => {
    const { apply, file } = await draftOn(scriptWith(DOLLY));
    const before = await cameraAt(file, [0, 2]);
    expect(await apply({ type: "view", frame: 12, view: VIEW })).toBe(
      "Set translate, lookAt of “eye”, in a key at frame 12. It looks at a point there, in place of “ball”.",
    );
    expect(await cameraAt(file, [0, 2])).toEqual(before);
    const still = await draftOn(scriptWith("  eye: {camera: {}, lookAt: ball}\n"));
    expect(await still.apply({ type: "view", frame: 12, view: VIEW })).toMatch(
      /for the whole film.*in place of “ball”/,
    );
  });

  it("is what three.js's lookAt gives, after an orbit, a pan and a zoom from the script's camera", async () => {
    const { ask, file } = await studioOn({
      "scene.yaml": scriptWith("  eye: {camera: {fov: 90}, translate: [0, 0, 4], lookAt: ball}\n"),
    });
    const start = await ask("camera", { frame: 0 });
    expect(start).toMatchObject({ target: [0, 0, 0], distance: 4, fov: 90 });
    // A quarter turn takes the eye to -X. The picture is 8 high at the target, so the pan lifts both by 1.
    await ask("saveView", { frame: 0, view: zoom(pan(orbit(start, 0.5, 0), 0, 1 / 8), 2) });
    const [eye, target] = [new Vector3(-8, 1, 0), new Vector3(0, 1, 0)];
    const expected = new Matrix4()
      .lookAt(eye, target, new Vector3(0, 1, 0))
      .setPosition(eye)
      .transpose().elements;
    expect((await loadScript(file)).manager.worldMatrix("eye", 0).flat()).toEqual(
      expected.map((x) => expect.closeTo(x, 3)),
    );
  });
});
