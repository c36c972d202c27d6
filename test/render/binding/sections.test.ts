import { expect, test } from "vitest";
import { patternTexture } from "../../../src/anim/index.js";
import { bake, expectRendered, relight, stillLife } from "./support.js";

function cutOpen() {
  const scene = stillLife({ size: [24, 18], samples: 32 });
  scene.manager.addMaterial("cap", { color: [0.9, 0.9, 0.1] });
  for (const node of ["ring", "block"]) scene.manager.set(node, { section: { normal: [0.2, 0.5, 1], cap: "cap" } });
  return scene;
}

const baked = await bake(cutOpen());

test("a cap's material, with a pattern and a glow, is bound late", async () => {
  const scene = cutOpen();
  scene.manager.setMaterial("cap", { texture: patternTexture({ pattern: "stripes" }), emission: [0, 0.5, 1] });
  const unedited = await relight(baked, cutOpen());
  await expectRendered((await relight(baked, scene, { exact: true })).picture, scene, unedited.picture);
});

test("a section that has moved is refused", async () => {
  const scene = cutOpen();
  scene.manager.set("block", { section: { offset: 0.01 } });
  await expect(relight(baked, scene)).rejects.toThrow('the shape of "block" has changed');
});
