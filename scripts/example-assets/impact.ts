// A cluster of argon strikes a flake of frozen argon: Lennard-Jones atoms, stepped by velocity Verlet.
import type { Vec3 } from "../../src/math/types.js";
import { add, dot, length, scaled, subtract } from "../../src/math/vector.js";

/** Argon's units of length, time and speed, in nanometres, picoseconds and metres a second. */
const [NM, PS, METRES_A_SECOND] = [0.34, 2.16, 158];
const SPACING = 1.105;
const [STEP, STEPS_A_ROW, ROWS] = [0.002, 25, 21];

/** Close-packed layers, the first at y = 0 and the others below it, cut to the sites that `keep` takes. */
function crystal(layers: number[], keep: (site: Vec3) => boolean): Vec3[] {
  const across = Array.from({ length: 25 }, (_, i) => i - 12);
  const sites = layers.flatMap((layer) =>
    across.flatMap((i) =>
      across.map((j): Vec3 => [i + j / 2 + layer / 2, -layer * Math.sqrt(2 / 3), (j + layer / 3) * Math.sqrt(3 / 4)]),
    ),
  );
  return sites.filter(keep).map((site) => scaled(site, SPACING));
}

function forces(places: Vec3[]): Vec3[] {
  const sums = places.map((): Vec3 => [0, 0, 0]);
  for (let i = 0; i < places.length; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(places[i][0] - places[j][0]) > 2.5) continue;
      const apart = subtract(places[i], places[j]);
      const square = dot(apart, apart);
      if (square > 2.5 * 2.5) continue;
      const sixth = 1 / (square * square * square);
      const force = scaled(apart, (24 * sixth * (2 * sixth - 1)) / square);
      [sums[i], sums[j]] = [add(sums[i], force), subtract(sums[j], force)];
    }
  }
  return sums;
}

/** A row for each atom at each time, in picoseconds, nanometres and metres a second. */
export function impactCsv(): string {
  const flake = crystal([0, 1, 2], ([x, , z]) => Math.hypot(x, z) < 6.1);
  const cluster = crystal([-1, 0, 1], (site) => length(site) < 1.1).map((site) => add(site, [-2.2, 4, 0.2]));
  let places = [...flake, ...cluster];
  let velocities = places.map((_, id): Vec3 => (id < flake.length ? [0, 0, 0] : [5, -9, 0]));
  let pulls = forces(places);
  const kick = (): Vec3[] => velocities.map((velocity, id) => add(velocity, scaled(pulls[id], STEP / 2)));
  const lines = ["id,time,x,y,z,speed"];
  for (let row = 0; row < ROWS; row++) {
    const time = Number((row * STEPS_A_ROW * STEP * PS).toFixed(2));
    for (const [id, place] of places.entries()) {
      const speed = Math.round(METRES_A_SECOND * length(velocities[id]));
      lines.push([id, time, ...place.map((value) => Number((NM * value).toFixed(2))), speed].join());
    }
    for (let step = 0; step < STEPS_A_ROW; step++) {
      velocities = kick();
      places = places.map((place, id) => add(place, scaled(velocities[id], STEP)));
      pulls = forces(places);
      velocities = kick();
    }
  }
  return `${lines.join("\n")}\n`;
}
