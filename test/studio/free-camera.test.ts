// Writing the free camera's view into scripts of every shape. The page's side is in browser.test.ts.
import { Matrix4, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { loadScript } from "../../src/script/index.js";
import { orbit, pan, zoom } from "../../src/studio/free-view.js";
import { studioOn } from "./support.js";

const scriptWith = (nodes) => `duration: 2s\nsize: [40, 20]\nnodes:\n  ball: {sphere: {}}\n${nodes}`;

/** From 5 along X, at the point [0, 1, 0]. */
const VIEW = { target: [0, 1, 0], distance: 5, azimuth: Math.PI / 2, elevation: 0, fov: 40, ortho: 0 };

async function save(nodes, view = VIEW) {
  const studio = await studioOn({ "scene.yaml": scriptWith(nodes) });
  const answer = await studio.ask("saveView", { frame: 12, view });
  return { ...studio, answer, nodes: studio.read().slice(scriptWith("").length) };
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
      "  eye:\n    camera: {}\n    keys:\n      - at: 0\n        translate: [0, 0, 9]\n        ease: spline\n      # the end\n      - {at: 2, translate: [0, 0, 3]}\n",
      "  eye:\n    camera: {}\n    keys:\n      - at: 0\n        translate: [0, 0, 9]\n        ease: spline\n      - {at: 12f, ease: spline, translate: [5, 1, 0]}\n      # the end\n      - {at: 2, translate: [0, 0, 3]}\n    lookAt: [0, 1, 0]\n",
    ],
    [
      "delayed keys, on one",
      "  eye: {camera: {}, delay: 6f, keys: [{at: 0, lookAt: ball}, {at: 250ms, lookAt: [3, 3, 3]}]}\n",
      "  eye: {camera: {}, delay: 6f, keys: [{at: 0, lookAt: ball}, {at: 250ms, lookAt: [0, 1, 0]}], translate: [5, 1, 0]}\n",
    ],
  ])("is written into a script with %s", async (_, before, after) => {
    expect((await save(before)).nodes).toBe(after);
  });

  it.each([
    ["an expression", "  eye: {camera: {}, translate: [0, = 1 + t, 9]}\n", /has an expression for its translate/],
    [
      "a pose",
      "  eye: {camera: {}}\nposes: {far: {eye: {translate: [0, 0, 9]}}}\nkeys: [{at: 0, pose: far}]\n",
      /such as a pose/,
    ],
    [
      "keys from a part",
      "  eye: {use: dolly}\nparts: {dolly: {camera: {}, keys: [{at: 0, translate: [0, 0, 9]}]}}\n",
      /not written out/,
    ],
  ])("is refused where the camera has %s, and the numbers are given", async (_, nodes, reason) => {
    const { answer, nodes: after } = await save(nodes);
    expect(after).toBe(nodes);
    expect(answer.problems[0].message).toMatch(reason);
    expect(answer.problems[0].message).toContain("{translate: [5, 1, 0], lookAt: [0, 1, 0]}");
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
