// Meshes for the shapes that are otherwise exact, and for their rounded forms. Textures lie as on the exact ones.
import type { Vec3 } from "../math/types.js";
import { cross, dot, length, scaled } from "../math/vector.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import { MeshBuilder } from "./mesh-builder.js";
import { arcStrip, revolve, STEPS_ROUND, straightStrip } from "./revolve.js";

const QUARTER = Math.PI / 2;

/** For a quarter circle whose radius is this share of the solid's size. */
const stepsFor = (share: number, around: number): number =>
  2 * Math.ceil((Math.max(4, 22 * Math.sqrt(share)) * around) / STEPS_ROUND);

/** `around` is the number of chords in a whole circle, a multiple of four. */
export function shapeMesh(shape: Shape, around = STEPS_ROUND): Mesh {
  switch (shape.type) {
    case "box":
      return roundedBox(shape.size, shape.round ?? 0, around);
    case "plane":
      return backdrop([shape.size[0], 0, shape.size[1]], 0);
    case "sphere":
      return revolve([arcStrip([0, 0], shape.radius, QUARTER, -QUARTER, around / 2)], around);
    case "capsule":
      return roundedCylinder(shape.radius, Math.max(shape.height, 2 * shape.radius), shape.radius, around);
    case "cylinder":
      return roundedCylinder(shape.radius, shape.height, shape.round ?? 0, around);
    case "cone": {
      const y = shape.height / 2;
      return revolve([straightStrip([0, y], [shape.radius, -y]), straightStrip([shape.radius, -y], [0, -y])], around);
    }
    case "torus":
      return revolve([arcStrip([shape.radius, 0], shape.tube, Math.PI, -Math.PI, around / 2)], around);
  }
}

function roundedCylinder(radius: number, height: number, wanted: number, around: number): Mesh {
  const round = Math.min(wanted, radius, height / 2);
  const [x, y] = [radius - round, height / 2 - round];
  const steps = round > 0 ? stepsFor(round / Math.max(2 * radius, height), around) : 0;
  const side =
    round > 0
      ? [...arcStrip([x, y], round, QUARTER, 0, steps), ...arcStrip([x, -y], round, 0, -QUARTER, steps)]
      : straightStrip([x, y], [x, -y]);
  const [top, bottom] = [side[0].point, side[side.length - 1].point];
  return revolve(
    x > 0 ? [straightStrip([0, top[1]], top), side, straightStrip(bottom, [0, bottom[1]])] : [side],
    around,
  );
}

/** Each face is a grid that reaches half way round its edges: a cube's surface, pushed out from a smaller box. */
function roundedBox(size: Vec3, wanted: number, around: number): Mesh {
  const round = Math.min(wanted, ...size.map((side) => side / 2));
  const core = size.map((side) => side / 2 - round) as unknown as Vec3;
  const steps = round > 0 ? stepsFor(round / Math.max(...size), around) / 2 : 0;
  const slopes = Array.from({ length: steps + 1 }, (_, i) => (i === steps ? 1 : Math.tan((Math.PI * i) / (4 * steps))));
  const stops = [...slopes.toReversed().map((slope) => [-1, -slope]), ...slopes.map((slope) => [1, slope])];
  const mesh = new MeshBuilder();
  for (const axis of [0, 1, 2]) {
    for (const sign of [1, -1]) {
      const along = (each: (i: number) => number): Vec3 => [each(0), each(1), each(2)];
      const out = along((i) => (i === axis ? sign : 0));
      const down: Vec3 = axis === 1 ? [0, 0, sign] : [0, -1, 0];
      const right = cross(out, down);
      const vertex = ([sideX, slopeX]: number[], [sideY, slopeY]: number[]): number => {
        const way = along((i) => out[i] + slopeX * right[i] + slopeY * down[i]);
        const normal = round > 0 ? scaled(way, 1 / length(way)) : out;
        const point = along((i) => core[i] * (out[i] + sideX * right[i] + sideY * down[i]) + round * normal[i]);
        const share = (way: Vec3): number => 0.5 + dot(point, way) / Math.abs(dot(size, way));
        return mesh.vertex(point, normal, [share(right), share(down)]);
      };
      mesh.grid(stops.map((y) => stops.map((x) => vertex(x, y))));
    }
  }
  return mesh.build();
}

/** A floor at y = 0, centred on the origin, that curves up into a wall at its -Z edge. */
export function backdrop([width, height, depth]: Vec3, wanted: number): Mesh {
  const radius = Math.min(wanted, height, depth);
  const back = -depth / 2;
  // Seen from the side, with Z to the right. The centre of the curve is above the floor, so normals point to it.
  const curve = radius > 0 ? arcStrip([back + radius, radius], -radius, 0, QUARTER, 48) : [];
  const wall = height > 0 ? straightStrip([back, height], [back, radius]) : [];
  const floor = straightStrip([back + radius, 0], [-back, 0]);
  const total = height + depth - radius * (2 - QUARTER);
  const mesh = new MeshBuilder();
  let reach = 0;
  const rows = [...wall, ...curve, ...floor].map(({ point: [z, y], normal }, i, all) => {
    const [lastZ, lastY] = all[Math.max(i - 1, 0)].point;
    reach += length([0, y - lastY, z - lastZ]);
    return [0, 1].map((u) => mesh.vertex([(u - 0.5) * width, y, z], [0, normal[1], normal[0]], [u, reach / total]));
  });
  mesh.grid(rows);
  return mesh.build();
}
