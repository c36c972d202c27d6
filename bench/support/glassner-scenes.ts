// Reconstructions of the scenes in Glassner's "Space Subdivision for Fast Ray Tracing" (1984), from their names and
// sizes, and two animations after his "Spacetime Ray Tracing for Animation" (1988).
import { AnimationManager } from "../../src/anim/manager.js";
import type { Scene } from "../../src/anim/scene-settings.js";
import type { Key, MaterialSpec, NodeFields, NodeSpec } from "../../src/anim/types.js";
import type { Vec3 } from "../../src/math/types.js";
import type { Mesh } from "../../src/scene/geometry.js";
import { geodesicMesh, greatCirclesMesh, pyramidMesh, range, sincMesh } from "./glassner-meshes.js";
import { seededRandom } from "./random.js";

export interface StillScene {
  name: string;
  scene: Scene;
  /** From his table. */
  glassner: { objects: number; testsPerRay: number };
}

const MATERIALS: Record<string, MaterialSpec> = {
  coral: { color: [0.75, 0.18, 0.1] },
  teal: { color: [0.08, 0.45, 0.5] },
  straw: { color: [0.8, 0.62, 0.2] },
  grey: { color: [0.5, 0.5, 0.5] },
  mirror: { color: [0.9, 0.9, 0.9], metallic: 1, roughness: 0 },
};
const BRIGHT = ["coral", "teal", "straw"];

function sceneOf(eye: Vec3, target: Vec3, nodes: NodeSpec[]): Scene {
  const manager = new AnimationManager();
  for (const [name, spec] of Object.entries(MATERIALS)) manager.addMaterial(name, spec);
  manager.addNode("eye", { camera: { fov: 35 }, translate: eye, lookAt: target });
  manager.addNode("sun", { light: { type: "sun", intensity: 2.6 }, translate: [-3, 6, 4], lookAt: [0, 0, 0] });
  for (const [i, spec] of nodes.entries()) manager.addNode(`n${i}`, spec);
  return { manager, settings: { duration: 2, noise: 0, bounces: 1, background: { color: [0.28, 0.33, 0.42] } } };
}

const ball = (radius: number, material: string): NodeSpec => ({ geometry: { type: "sphere", radius }, material });
const square = (side: number, material = "grey"): NodeSpec => ({
  geometry: { type: "plane", size: [side, side] },
  material,
});

function onGround(mesh: Mesh, height: number, eye: Vec3, target: Vec3): Scene {
  const model: NodeSpec = { geometry: { type: "mesh", mesh }, translate: [0, height, 0], material: "straw" };
  return sceneOf(eye, target, [square(6), model]);
}

function checkerboards(): Scene {
  const squares = range(25).flatMap((i): NodeSpec[] => {
    const [column, row] = [(i % 5) - 2, Math.floor(i / 5)];
    return [
      { ...square(1, i % 2 ? "coral" : "grey"), translate: [column, 0, row - 2] },
      { ...square(1, i % 2 ? "straw" : "teal"), translate: [column, row + 0.5, -2.5], rotate: [90, 0, 0] },
    ];
  });
  const balls = range(3).map((i): NodeSpec => ({ ...ball(0.7, "mirror"), translate: [1.5 * i - 1.5, 0.7, -(i % 2)] }));
  return sceneOf([1, 2.4, 4.6], [0, 0.8, -0.5], [...squares, ...balls]);
}

function spirals(): Scene {
  const balls = range(399).map((i): NodeSpec => {
    const rise = Math.floor(i / 3) / 133;
    const [angle, reach] = [2 * Math.PI * (3 * rise + i / 3), 1.3 - rise];
    const translate: Vec3 = [reach * Math.cos(angle), 0.1 + 1.6 * rise, reach * Math.sin(angle)];
    return { ...ball(0.07 * reach, BRIGHT[i % 3]), translate };
  });
  return sceneOf([0, 2, 3.4], [0, 0.65, 0], [square(6), ...balls]);
}

export function stillScenes(): StillScene[] {
  const entry = (name: string, objects: number, testsPerRay: number, scene: Scene): StillScene => ({
    name,
    scene,
    glassner: { objects, testsPerRay },
  });
  const solid: NodeSpec = { geometry: { type: "mesh", mesh: geodesicMesh(3) }, material: "coral" };
  return [
    entry("Checkerboards", 53, 6.9, checkerboards()),
    entry("Spirals", 400, 25.9, spirals()),
    entry("Pyramid", 1025, 25.6, onGround(pyramidMesh(4), 0.01, [1.2, 1.3, 2.3], [0, 0.55, 0])),
    entry("Geodesic", 1536, 16.5, sceneOf([1, 1.2, 3], [0, 0, 0], [solid])),
    entry("Sinc", 3656, 23.7, onGround(sincMesh(43, 42), 0.2, [1.2, 1.6, 2], [0, 0.3, 0])),
    entry("Great circles", 7681, 37.9, onGround(greatCirclesMesh(64), 1.05, [1, 2.2, 3.2], [0, 1, 0])),
  ];
}

/** Balls on tilted circles round a large one. `speed` is in units a second, the same for all. */
export function orbits(count: number, speed: number): Scene {
  const random = seededRandom(1);
  const rings = range(count).map((i): NodeSpec => {
    const [radius, phase] = [1 + 2 * random(), 360 * random()];
    const keys = [0, 1].map(
      (at): Key<NodeFields> => ({ at, rotate: [0, phase + (at * speed * 180) / Math.PI / radius, 0] }),
    );
    const moon: NodeSpec = { ...ball(0.08, BRIGHT[i % 3]), translate: [radius, 0, 0] };
    return {
      rotate: [360 * random(), 360 * random(), 360 * random()],
      children: { arm: { keys, repeat: "extend", children: { moon } } },
    };
  });
  return sceneOf([0, 2, 7], [0, 0, 0], [ball(0.8, "grey"), ...rings]);
}

/** Balls that bounce on a pen's floor and off its walls, and pass through one another. */
export function pen(count: number, speed: number): Scene {
  const random = seededRandom(2);
  const [radius, half] = [0.08, 3];
  function shuttle(from: Vec3, to: Vec3, seconds: number, ease?: "quad-in"): NodeSpec {
    const keys = [
      { at: 0, translate: from, ease },
      { at: seconds, translate: to },
    ];
    return { keys, repeat: "pingpong" };
  }
  const balls = range(count).map((i): NodeSpec => {
    const [heading, height, wall] = [0.1 + 1.37 * random(), 1 + 2 * random(), half - radius];
    const fall = shuttle([0, height, 0], [0, radius, 0], (2 * Math.sqrt(height)) / speed, "quad-in");
    const alongX = shuttle([-wall, 0, 0], [wall, 0, 0], (2 * wall) / speed / Math.cos(heading));
    const alongZ = shuttle([0, 0, -wall], [0, 0, wall], (2 * wall) / speed / Math.sin(heading));
    const body = { ...ball(radius, BRIGHT[i % 3]), ...fall, delay: -10 * random() };
    const slide = { ...alongZ, delay: -10 * random(), children: { body } };
    return { ...alongX, delay: -10 * random(), children: { slide } };
  });
  const walls = range(4).map(
    (i): NodeSpec => ({
      rotate: [0, 90 * i, 0],
      material: "grey",
      children: { wall: { geometry: { type: "box", size: [2 * half, 0.5, 0.1] }, translate: [0, 0.25, half + 0.05] } },
    }),
  );
  return sceneOf([2, 4.5, 7], [0, 0.9, 0], [square(12), ...walls, ...balls]);
}
