// A scene made by a program, with no YAML: a ball bounces, and a ripple runs out through 600 pegs.
// Run it with `npx tsx examples/ripple.ts`, which writes ripple.mp4. The clip loops.
import { fileURLToPath } from "node:url";
import { AnimationManager, type Color, renderClip, type Scene } from "keyray";

const PEGS = 600;
const BEAT = 1.5; // seconds from one bounce to the next
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Linear RGB, from gold in the middle (0) through magenta to blue at the rim (1). */
function tint(outwards: number): Color {
  return [0.02 + 0.9 * (1 - outwards ** 2), 0.04 + 0.7 * (1 - outwards) ** 3, 0.03 + 0.55 * outwards ** 2];
}

const manager = new AnimationManager();
manager.addNode("eye", { camera: { fov: 27 }, translate: [0, 7.2, 12], lookAt: [0, 0.4, 0] });
manager.addNode("sun", { light: { type: "sun", intensity: 2.6, angle: 10 }, translate: [-5, 6, 3], lookAt: [0, 0, 0] });
manager.addNode("floor", {
  geometry: { type: "plane", size: [100, 100] },
  material: { color: [0.06, 0.07, 0.12], specular: 0 },
});
manager.addNode("ball", {
  geometry: { type: "sphere", radius: 0.45 },
  material: { color: [0.95, 0.95, 0.95], roughness: 0.15 },
  repeat: "pingpong",
  keys: [
    { at: 0, translate: [0, 1.1, 0], ease: "quad-out" },
    { at: BEAT / 2, translate: [0, 2.9, 0] },
  ],
});

// The pegs lie like a sunflower's seeds. All bob alike, but the further out, the later and the less.
for (let i = 0; i < PEGS; i++) {
  const outwards = Math.sqrt((i + 0.5) / PEGS);
  const [x, z] = [Math.cos, Math.sin].map((wave) => 4 * outwards * wave(i * GOLDEN_ANGLE));
  const swing = 0.5 - 0.3 * outwards;
  manager.addNode(`peg-${i}`, {
    geometry: { type: "capsule", radius: 0.125, height: 2 },
    material: { color: tint(outwards), roughness: 0.35 },
    repeat: "pingpong",
    delay: (1.6 * outwards - 2) * BEAT, // below zero, so that each is under way at frame 0
    keys: [
      { at: 0, translate: [x, 0.15 - 0.6 * outwards - swing, z], ease: "sine-in-out" },
      { at: BEAT / 2, translate: [x, 0.15 - 0.6 * outwards + swing, z] },
    ],
  });
}

export const scene: Scene = {
  manager,
  settings: { duration: 2 * BEAT, background: { color: [0.55, 0.58, 0.7] }, bounces: 1 },
};

// It renders only when run, so that other programs can import the scene.
if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await renderClip(scene, "ripple.mp4", { onProgress: ({ done, total }) => console.log(`${done} of ${total} frames`) });
}
