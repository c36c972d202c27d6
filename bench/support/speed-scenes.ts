// Three scripts that load a renderer in different ways. All are Lambertian, so that Cycles can draw the same picture.
import { knotMesh, toObj } from "./knot.js";
import { seededRandom } from "./random.js";

type Nodes = Record<string, object>;

const PAINTS = { coral: [0.75, 0.18, 0.1], teal: [0.08, 0.45, 0.5], straw: [0.8, 0.62, 0.2], grey: [0.5, 0.5, 0.5] };
const BRIGHT = ["coral", "teal", "straw"];

export const modelFiles = (): Record<string, string> => ({
  "knot.obj": toObj(knotMesh(180, 16)),
  "fine-knot.obj": toObj(knotMesh(720, 48)),
});

function script(nodes: Nodes, background: number[], bounces: number): string {
  const paints = Object.entries(PAINTS).map(([name, color]) => [name, { color, specular: 0 }]);
  const materials = { ...Object.fromEntries(paints), lamp: { color: [0, 0, 0], specular: 0, emission: [10, 10, 10] } };
  const render = { samples: 16, noise: 0, denoise: false, bounces, filter: "box", tonemap: "none" };
  return JSON.stringify({ duration: 10, background, render, materials, nodes });
}

function outdoors(eye: number[], target: number[], nodes: Nodes): string {
  const set = {
    eye: { camera: { fov: 35 }, translate: eye, lookAt: target },
    sun: { light: { type: "sun", intensity: 2.6, angle: 4 }, translate: [-3, 6, 4], lookAt: [0, 0, 0] },
    ground: { plane: { size: [100, 100] }, material: "grey" },
  };
  return script({ ...set, ...nodes }, [0.28, 0.33, 0.42], 3);
}

/** Ten waving chains of seven links: deep hierarchies and little geometry. */
export function chains(): string {
  const random = seededRandom(3);
  const angles = (): number[] => [0, 1, 2].map(() => 80 * random() - 40);
  const link = (depth: number, translate: number[]): object => ({
    translate,
    keys: [0, 0.45, 0.9].map((at) => ({ at, rotate: angles() })),
    repeat: "pingpong",
    children: {
      rod: { box: { size: [0.13, 0.5, 0.13] }, translate: [0, 0.25, 0], material: BRIGHT[depth % 3] },
      ...(depth < 6 && { next: link(depth + 1, [0, 0.5, 0]) }),
    },
  });
  const roots = Array.from({ length: 10 }, (_, i) => [
    `chain${i}`,
    link(0, [1.6 * (i % 5) - 3.2, 0, i < 5 ? -1.3 : 1.3]),
  ]);
  return outdoors([0, 3, 8], [0, 1.3, 0], Object.fromEntries(roots));
}

/** Tumbling copies of one 5,760-triangle mesh. However many there are, together they cover as much of the picture. */
export function swarm(count = 400): string {
  const random = seededRandom(4);
  const within = (size: number): number => size * (random() - 0.5);
  const scale = 10 / Math.sqrt(count);
  const knots = Array.from({ length: count }, (_, i) => {
    const start = [within(24), 1.3 + within(1.2), within(24)];
    const keys = [0, 1].map((at) => ({
      at,
      translate: start.map((value, axis) => value + at * within(axis === 1 ? 0.4 : 3)),
      rotate: [within(320), within(320), within(320)],
    }));
    return [`knot${i}`, { model: "knot.obj", material: BRIGHT[i % 3], scale, keys, repeat: "pingpong" }];
  });
  return outdoors([0, 10, 19], [0, 0, 2], Object.fromEntries(knots));
}

/** A turning 69,120-triangle mesh in a booth that one glowing panel lights: bounced light. */
export function booth(): string {
  const wall = (translate: number[], rotate: number[], material: string): object => ({
    plane: { size: [4, 4] },
    translate,
    rotate,
    material,
  });
  const keys = [0, 1].map((at) => ({ at, rotate: [0, 300 * at, 0] }));
  const nodes = {
    eye: { camera: { fov: 36 }, translate: [0, 1.5, 5], lookAt: [0, 1.4, 0] },
    floor: wall([0, 0, 0], [0, 0, 0], "grey"),
    ceiling: wall([0, 3, 0], [180, 0, 0], "grey"),
    back: wall([0, 2, -2], [90, 0, 0], "grey"),
    left: wall([-2, 2, 0], [0, 0, -90], "coral"),
    right: wall([2, 2, 0], [0, 0, 90], "teal"),
    panel: { plane: { size: [1.3, 1] }, translate: [0, 2.999, 0], material: "lamp" },
    knot: { model: "fine-knot.obj", material: "straw", translate: [0, 1.05, 0], keys, repeat: "extend" },
  };
  return script(nodes, [0, 0, 0], 4);
}
