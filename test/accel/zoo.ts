// One of everything that a ray can meet, in every way of moving.
import { geodesicMesh, pyramidMesh } from "../../bench/support/glassner-meshes.js";
import { dice, list, sceneOf } from "./support.js";

export const SHAPES = [
  { type: "sphere", radius: 0.6 },
  { type: "box", size: [1, 0.7, 1.2] },
  { type: "plane", size: [1.5, 1] },
  { type: "cylinder", radius: 0.4, height: 1.3 },
  { type: "cone", radius: 0.6, height: 1.2 },
  { type: "capsule", radius: 0.3, height: 1.5 },
];

/** A closed ball that a morph target twists and stretches. */
export function morphingBall(levels) {
  const mesh = geodesicMesh(levels);
  const offsets = mesh.positions.map((_, i, all) => 0.4 * Math.sin(2 * all[i - (i % 3) + ((i + 1) % 3)] + (i % 3)));
  return { type: "mesh", mesh: { ...mesh, morphTargets: [{ positions: offsets }] } };
}

export function zoo(seed, settings = {}) {
  const { number, pick, vector } = dice(seed);
  const shared = { type: "mesh", mesh: geodesicMesh(0) };
  const pose = () => ({
    translate: vector(3),
    rotate: vector(180),
    scale: list(3, () => pick([1, 1, 1, -1]) * number(0.5, 1.3)),
  });
  const keyed = (step, fields) => ({
    keys: list(4, (i) => ({ at: i * step, ease: pick(["linear", "ease", "back-out"]), ...fields(i) })),
    repeat: "pingpong",
  });
  const slide = () => ({ translate: vector(3), rotate: vector(180) });
  const ways = [
    () => pose(),
    () => ({ transform: [{ shear: { xy: number(), zx: number() } }, { translate: vector(3) }] }),
    () => keyed(0.4, pose),
    () => keyed(0.017, slide),
    () => keyed(0.031, (i) => ({ ...slide(), visible: i % 2 === 0 })),
    () => keyed(0.013, () => ({ ...slide(), ease: "step" })),
  ];
  const look = () => pick([{}, { opacity: 0.5 }, { metallic: 1, roughness: 0.1 }, { transmission: 1, roughness: 0 }]);
  const nodes = [
    ...[...SHAPES, shared].flatMap((geometry) => ways.map((way) => ({ geometry, ...way() }))),
    ...list(3, () => ({ geometry: { type: "mesh", mesh: pyramidMesh(1) }, ...pose() })),
    { geometry: morphingBall(0), ...keyed(0.05, (i) => ({ weights: [i % 2], translate: vector(2) })) },
    { geometry: morphingBall(0), ...keyed(0.07, (i) => ({ weights: [i], visible: i !== 1, translate: vector(2) })) },
    { geometry: SHAPES[1], translate: vector(2), scale: [1.5, 0, 1.5] },
  ];
  const sun = { light: { type: "sun", intensity: 3 }, translate: [1, 3, 2], lookAt: [0, 0, 0] };
  return sceneOf([...nodes.map((node) => ({ ...node, material: look() })), sun], settings);
}
