import { expect } from "vitest";
import { resolveSettings } from "../../../src/anim/scene-settings.js";
import { withWindow } from "../../../src/render/binding/layer-tracer.js";
import { BINDING_BUILD, Relighter } from "../../../src/render/binding/relighter.js";
import { FrameSnapshot } from "../../../src/render/binding/snapshot.js";
import { Engine } from "../../../src/render/engine.js";
import { renderAlone } from "../../../src/render/trace-film.js";
import { card, going, mean, meanColor, sceneOf } from "../support.js";

export const engine = new Engine(BINDING_BUILD, 1);

/** A bit of everything: a blurred mesh, a mirror, a clear pane, a glow, three kinds of lamp and a graded sky. */
export function stillLife(settings = {}) {
  const scene = sceneOf(
    {},
    {
      size: [32, 24],
      samples: 64,
      bounces: 2,
      background: { sky: [0.2, 0.25, 0.4], ground: [0.1, 0.05, 0.05] },
      ...settings,
    },
  );
  const materials = {
    floor: { color: [0.6, 0.6, 0.6] },
    ring: { color: [0.8, 0.1, 0.1] },
    block: { color: [0.1, 0.2, 0.8] },
    mirror: { metallic: 1, roughness: 0 },
    pane: { color: [0.2, 0.8, 0.2], opacity: 0.4 },
    ember: { color: [0, 0, 0], emission: [3, 1, 0] },
  };
  const nodes = {
    eye: { camera: { fov: 35 }, translate: [0, 2, 6], lookAt: [0, 0.6, 0] },
    sun: { light: { type: "sun", intensity: 1.5, angle: 10 }, translate: [2, 4, 3], lookAt: [0, 0, 0] },
    bulb: { light: { type: "point", color: [1, 0, 0], intensity: 3, radius: 0.2 }, translate: [-2, 2.5, 2] },
    panel: { light: { type: "area", intensity: 0, size: [2, 2] }, translate: [0, 4, 1], lookAt: [0, 0, 0] },
    floor: { geometry: { type: "plane", size: [9, 6] }, material: "floor" },
    ring: {
      geometry: { type: "torus", radius: 0.7, tube: 0.35 },
      material: "ring",
      keys: going({ translate: [-1.3, 1, 0], rotate: [60, 0, 0] }, { translate: [-0.5, 1, 0], rotate: [100, 0, 0] }),
    },
    block: { geometry: { type: "box", size: [1.4, 1.4, 1] }, translate: [0.6, 0.7, 0.3], material: "block" },
    ball: { geometry: { type: "sphere", radius: 0.9 }, translate: [1.5, 1.2, -1.5], material: "mirror" },
    pane: { ...card(2, 1.2, "pane"), translate: [-0.3, 0.7, 1.6] },
    ember: { geometry: { type: "sphere", radius: 0.25 }, translate: [1.7, 0.3, 1.4], material: "ember" },
  };
  for (const [name, spec] of Object.entries(materials)) scene.manager.addMaterial(name, spec);
  for (const [name, spec] of Object.entries(nodes)) scene.manager.addNode(name, spec);
  return scene;
}

export const bake = (scene) => Relighter.bake(engine, scene);

/** Also gives the rays that it took. */
export async function relight(relighter, scene, options) {
  const before = engine.counts();
  const relit = await relighter.relight(scene, { linear: true, ...options });
  const { cameraRays, bounceRays, shadowRays } = engine.counts();
  const otherRays = bounceRays + shadowRays - before.bounceRays - before.shadowRays;
  return { ...relit, cameraRays: cameraRays - before.cameraRays, otherRays };
}

/** The ordinary renderer, with none of late binding's hooks at work. */
export function render(scene, seed) {
  const settings = { ...resolveSettings(scene), seed };
  return withWindow(engine, new FrameSnapshot(scene.manager, settings, 0), (window) =>
    renderAlone(engine, window, { frame: 0, index: 0, settings, linear: true }),
  );
}

export const distance = (a, b) => mean(a.linear.map((value, i) => Math.abs(value - b.linear[i])));

/** The picture is about as near to a render as another seed's is, and `other`, if given, is not. */
export async function expectRendered(picture, scene, other = undefined, leeway = 1.35) {
  const [one, two] = [await render(scene, 11), await render(scene, 12)];
  const noise = distance(one, two);
  expect(distance(picture, one)).toBeLessThan(leeway * noise);
  // Noise mostly cancels over a picture, and a bias does not.
  for (const [channel, value] of meanColor(picture).entries()) {
    expect(Math.abs(value - (meanColor(one)[channel] + meanColor(two)[channel]) / 2)).toBeLessThan(
      0.01 * value + noise / 4,
    );
  }
  if (other) expect(distance(other, one)).toBeGreaterThan(1.6 * noise);
}
