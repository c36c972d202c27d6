import { describe, expect, test } from "vitest";
import { card, flatView, glowing, going, pixelOf, sceneOf } from "../support.js";
import { bake, expectRendered, relight, stillLife } from "./support.js";

const direct = () => stillLife({ bounces: 0 });
const paint = (name, changes) => (scene) => scene.manager.setMaterial(name, changes);

describe("at bounces 0, with no camera rays", async () => {
  const baked = await bake(direct());
  const unedited = await relight(baked, direct());

  test.each([
    ["the colour of a blurred mesh behind a clear pane", paint("ring", { color: [0.1, 0.9, 0.9] })],
    ["a colour that a mirror shows", paint("floor", { color: [0.1, 0.6, 0.1] })],
    ["roughness", paint("mirror", { roughness: 0.8 })],
    ["clearcoat and sheen", paint("floor", { clearcoat: 1, sheen: [0.1, 0.2, 1] })],
    ["a thin wall", paint("block", { transmission: 1, roughness: 0, thin: true })],
    ["metalness", paint("floor", { metallic: 1 })],
    ["a clear pane's opacity", paint("pane", { opacity: 0.95 })],
    ["an opaque shape made clear", paint("block", { opacity: 0.15 })],
    ["an opaque mesh made clear", paint("ring", { opacity: 0.1 })],
    ["a solid made glass", paint("block", { transmission: 1, roughness: 0, color: [1, 1, 1] })],
    [
      "a texture",
      paint("floor", {
        texture: {
          checker: [
            [1, 1, 1],
            [0, 0, 0],
          ],
        },
      }),
    ],
    ["another material", (scene) => scene.manager.set("block", { material: "ring" })],
    ["a background made transparent", (scene) => Object.assign(scene.settings.background, { transparent: true })],
  ])("%s equals a render", async (_, edit) => {
    const scene = direct();
    edit(scene);
    const relit = await relight(baked, scene);
    expect(relit).toMatchObject({ notes: [], cameraRays: 0 });
    await expectRendered(relit.picture, scene, unedited.picture);
  });
});

test("a ray goes on past the stored surfaces when several materials are made clear", async () => {
  const cards = [0, 1, 2, 3].map((i) => [`card${i}`, { ...card(4, 4, `m${i}`), translate: [0, 0, -i] }]);
  const scene = sceneOf({ eye: flatView(2) }, { size: [2, 2], samples: 64 });
  for (const i of [0, 1, 2, 3]) scene.manager.addMaterial(`m${i}`, glowing([i + 1, 0, 0]));
  for (const [name, spec] of cards) scene.manager.addNode(name, spec);
  const baked = await bake(scene);
  for (const i of [0, 1, 2]) paint(`m${i}`, { opacity: 0.5 })(scene);
  expect(pixelOf((await relight(baked, scene)).picture, 0, 0)[0]).toBeCloseTo(1 / 2 + 2 / 4 + 3 / 8 + 4 / 8, 2);
});

test("merged, mirrored and morphing meshes are found again, through a lens and with more samples than sights", async () => {
  const sheet = (lift, more = {}) => ({
    type: "mesh",
    mesh: {
      positions: Float32Array.of(-1, -1, 0, 1, -1, lift, 1, 1, 0, -1, 1, lift),
      indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
      uvs: Float32Array.of(0, 0, 1, 0, 1, 1, 0, 1),
      ...more,
    },
  });
  const morphTargets = [{ positions: Float32Array.of(0, 0, 0, 1, 0, 1, 1, 1, 0, 0, 0, 0) }];
  const scene = sceneOf({}, { size: [24, 16], samples: 128, filter: "gaussian" });
  scene.manager.addMaterial("cloth");
  const nodes = {
    eye: { camera: { aperture: 0.5, focus: 4 }, keys: going({ translate: [0, 0, 7] }, { translate: [0.4, 0, 7] }) },
    sun: { light: { type: "sun" }, rotate: [-20, 20, 0] },
    left: { geometry: sheet(0.5), translate: [-2, 0, 0], material: "cloth" },
    right: { geometry: sheet(-0.5), translate: [2, 0, -1], scale: [-1, 2, 1], material: "cloth" },
    flag: { geometry: sheet(0, { morphTargets }), material: "cloth", keys: going({ weights: [0] }, { weights: [1] }) },
  };
  for (const [name, spec] of Object.entries(nodes)) scene.manager.addNode(name, spec);
  const baked = await bake(scene);
  paint("cloth", {
    texture: {
      checker: [
        [1, 0, 0],
        [0, 0, 1],
      ],
    },
  })(scene);
  const relit = await relight(baked, scene);
  expect(relit.cameraRays).toBe(0);
  // Its edges have half as many samples as the render's.
  await expectRendered(relit.picture, scene, undefined, 1.7);
});

describe("with bounced light", async () => {
  const baked = await bake(stillLife());
  const unedited = await relight(baked, stillLife());
  const recolor = paint("block", { color: [0.9, 0.9, 0.1] });

  test("it says what is kept, and an exact relight keeps nothing", async () => {
    const scene = stillLife();
    recolor(scene);
    const [quick, exact] = [await relight(baked, scene), await relight(baked, scene, { exact: true })];
    expect(quick.notes).toEqual([expect.stringMatching(/keep their bounced light .* from the bake/)]);
    expect(quick.otherRays).toBeLessThan(0.7 * exact.otherRays);
    expect(pixelOf(quick.picture, 1, 20)).toEqual(pixelOf(unedited.picture, 1, 20));
    expect(pixelOf(quick.picture, 21, 12)).toEqual(pixelOf(exact.picture, 21, 12));
    expect(exact).toMatchObject({ notes: [], cameraRays: 0 });
    await expectRendered(exact.picture, scene, unedited.picture);
  });

  test("edits in turn equal edits at once, and undoing one restores the picture", async () => {
    const move = (scene) => scene.manager.set("bulb", { translate: [1, 3, 2] });
    const tint = (scene) => scene.manager.set("bulb", { light: { color: [0.3, 1, 0.5] } });
    const scene = stillLife();
    const steps = [];
    for (const edit of [recolor, move, tint]) {
      edit(scene);
      steps.push(await relight(baked, scene));
    }
    expect(steps[2].otherRays, "a colour on top of what was traced").toBe(0);

    const atOnce = stillLife();
    for (const edit of [tint, move, recolor]) edit(atOnce);
    expect((await relight(await bake(stillLife()), atOnce)).picture).toEqual(steps[2].picture);

    scene.manager.set("bulb", { translate: [-2, 2.5, 2], light: { color: [1, 0, 0] } });
    expect((await relight(baked, scene)).picture).toEqual(steps[0].picture);
    paint("block", { color: [0.1, 0.2, 0.8] })(scene);
    expect((await relight(baked, scene)).picture).toEqual(unedited.picture);
  });

  test("nodes may come in another order", async () => {
    const scene = stillLife();
    scene.manager.removeNode("floor");
    scene.manager.addNode("floor", { geometry: { type: "plane", size: [9, 6] }, material: "floor" });
    recolor(scene);
    await expectRendered((await relight(baked, scene, { exact: true })).picture, scene);
  });

  test("an aborted relight leaves the engine and the bake as they were", async () => {
    const scene = stillLife();
    paint("pane", { opacity: 0.1 })(scene);
    const controller = new AbortController();
    const relighting = relight(baked, scene, { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(relighting).rejects.toThrow("enough");
    await expectRendered((await relight(baked, scene)).picture, scene);
  });
});
