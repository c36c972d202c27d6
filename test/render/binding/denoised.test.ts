import { describe, expect, test } from "vitest";
import { card, flatView, matte, sceneOf } from "../support.js";
import { bake, distance, relight, render, stillLife } from "./support.js";

const raw = ({ manager, settings }, more) => ({ manager, settings: { ...settings, denoise: false, ...more } });

describe("a relit picture", () => {
  test("is denoised unless the scene says not to, and a new colour of light takes no rays", async () => {
    const scene = stillLife({ size: [64, 48], samples: 4, denoise: true, denoiseRadius: 0 });
    const shot = await bake(scene);
    scene.manager.set("sun", { light: { color: [1, 0.5, 0.2] } });
    const [clean, grainy] = [await relight(shot, scene), await relight(shot, raw(scene))];
    const truth = await render(raw(scene, { samples: 128 }), 1);
    expect(clean.cameraRays + clean.otherRays).toBe(0);
    expect(distance(clean.picture, truth)).toBeLessThan(0.8 * distance(grainy.picture, truth));
  });

  const SETTINGS = { size: [32, 32], samples: 4, denoise: true, denoiseRadius: 0, background: { color: [1, 1, 1] } };
  const spread = ({ linear }) =>
    Math.max(...linear.filter((_, i) => i % 4 === 0)) - Math.min(...linear.filter((_, i) => i % 4 === 0));
  const wall = (material, settings) =>
    sceneOf({ eye: flatView(1), wall: card(2, 2, material) }, { ...SETTINGS, ...settings });
  const checker = {
    checker: [
      [1, 1, 1],
      [0.1, 0.1, 0.1],
    ],
    transform: [8, 0, 0, 0, 8, 0],
  };

  test("keeps no ghost of a texture that has gone, and keeps one that is new", async () => {
    const [plain, checked] = [wall(matte()), wall({ ...matte(), texture: checker })];
    expect(spread((await relight(await bake(checked), plain)).picture)).toBeLessThan(0.02);
    const [edited, baked] = [await relight(await bake(plain), checked), await relight(await bake(checked), checked)];
    expect(spread(edited.picture)).toBeGreaterThan(0.8);
    // Stored rays cross the squares' edges at other places than the bake's own.
    expect(distance(edited.picture, baked.picture)).toBeLessThan(0.03);
  });

  test("keeps no ghost of a panorama that has gone", async () => {
    const data = Float32Array.from({ length: 3 * 64 * 32 }, (_, i) => (Math.floor(i / 6) % 2 ? 1 : 0.05));
    const sky = (background) => sceneOf({ eye: { camera: { fov: 60 } } }, { ...SETTINGS, background });
    const striped = sky({ image: { width: 64, height: 32, data } });
    const shot = await bake(striped);
    expect(spread((await relight(shot, striped)).picture)).toBeGreaterThan(0.5);
    expect(spread((await relight(shot, sky({ sky: [0.5, 0.5, 0.5], ground: [0.5, 0.5, 0.5] }))).picture)).toBeLessThan(
      0.01,
    );
  });
});
