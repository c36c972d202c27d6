// Draws each particle's random values, and works out when it lands.
import type { Affine } from "../../math/types.js";
import { RADIANS_PER_DEGREE } from "../../math/vector.js";
import { endsOf, type Particles } from "../../scene/particles.js";
import { type Birthplace, birthplaceOf } from "./birthplace.js";
import type { Content } from "./content.js";
import { landingAge } from "./flight.js";

/** The fields with their defaults, and with the node's delay added to their times. */
export type Launch = Required<Omit<Particles, "floor" | "colors">> & Pick<Particles, "floor">;

/** Where each value lies in a particle's record. All are in the world, and angles are radians. */
export const RECORD = { position: 0, velocity: 3, axis: 6, spin: 9, angle: 10, linear: 11, radius: 20, length: 21 };

export interface Launched {
  /** In seconds, and rising. A particle is there from its birth to just before its death. */
  births: Float64Array;
  /** When each stops moving, because it has landed or died. */
  stops: Float64Array;
  deaths: Float64Array;
  /** How each starts. At the age t, it is its `linear`, turned about its `axis` by `angle + spin × t`. */
  records: Float32Array;
  /** The `depth` of each birthplace, in the order of their use. */
  depths: number[];
}

/** Each particle rests up to this share of its radius higher than the first, so that no two faces lie in one plane. */
const STACKING = 0.02;
const TURN = 2 * Math.PI;

export const birthOf = ({ at, until, count }: Launch, particle: number): number =>
  at + ((until - at) * particle) / count;

/** `sources` has the source's world matrix at each birth, or just one for all. */
export function launch(fields: Launch, content: Content, sources: Float64Array): Launched {
  const { count, from, direction, gravity, drag, floor } = fields;
  const [births, stops, deaths] = [0, 1, 2].map(() => new Float64Array(count));
  const records = new Float32Array(count * RECORD.length);
  const [lives, speeds, spins, sizes] = [fields.life, fields.speed, fields.spin, fields.size].map(endsOf);
  const spinning = spins.some((spin) => spin !== 0);
  const options = { direction, liesFlat: spinning && floor !== undefined, isExact: sources.length === 12 };
  const coneHeight = 1 - Math.cos(fields.spread * RADIANS_PER_DEGREE);
  const random = new Random(fields.seed);
  let source: Affine = sources.subarray(0, 12);
  let place = birthplaceOf(source, content, options);
  const depths = [place.depth];

  for (let particle = 0; particle < count; particle++) {
    if (!options.isExact) {
      const last = source;
      source = sources.subarray(12 * particle, 12 * particle + 12);
      if (source.some((value, i) => i % 4 !== 3 && value !== last[i])) {
        place = birthplaceOf(source, content, options);
        depths.push(place.depth);
      }
    }
    random.start(particle);
    const at = particle * RECORD.length;
    const life = random.between(lives);
    const size = random.between(sizes);
    const x = from[0] * (random.next() - 0.5);
    const y = from[1] * (random.next() - 0.5);
    const z = from[2] * (random.next() - 0.5);
    const speed = random.between(speeds);
    const cosine = 1 - coneHeight * random.next();
    const sine = Math.sqrt(1 - cosine * cosine);
    const bearing = TURN * random.next();
    const right = sine * Math.cos(bearing);
    const up = sine * Math.sin(bearing);
    const { cone, middle } = place;
    for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
      records[at + RECORD.position + axis] =
        source[row] * x + source[row + 1] * y + source[row + 2] * z + source[row + 3] + size * middle[axis];
      records[at + RECORD.velocity + axis] =
        speed * (cosine * cone[0][axis] + right * cone[1][axis] + up * cone[2][axis]);
    }
    records[at + RECORD.radius] = size * place.radius;
    writeLinear(records, at + RECORD.linear, place, size, options.liesFlat ? TURN * random.next() : 0);

    let landing = Infinity;
    if (floor !== undefined) {
      const rest = floor + size * (place.depth + STACKING * place.radius * (0.05 + particle / count));
      landing = landingAge(
        records[at + RECORD.position + 1] - rest,
        records[at + RECORD.velocity + 1],
        gravity[1],
        drag,
      );
    }
    if (spinning) writeSpin(records, at, random, random.between(spins) * RADIANS_PER_DEGREE, landing);
    const moves = spinning || speed !== 0 || gravity[0] !== 0 || gravity[1] !== 0 || gravity[2] !== 0;
    births[particle] = birthOf(fields, particle);
    deaths[particle] = births[particle] + life;
    stops[particle] = births[particle] + (moves ? Math.min(landing, life) : 0);
  }
  return { births, stops, deaths, records, depths };
}

/** Writes the birthplace's matrix, scaled and then turned about the world's Y. */
function writeLinear(records: Float32Array, at: number, { linear }: Birthplace, size: number, yaw: number): void {
  const cosine = size * Math.cos(yaw);
  const sine = size * Math.sin(yaw);
  for (let column = 0; column < 3; column++) {
    records[at + column] = cosine * linear[column] + sine * linear[8 + column];
    records[at + 3 + column] = size * linear[4 + column];
    records[at + 6 + column] = cosine * linear[8 + column] - sine * linear[column];
  }
}

/** A particle that lands starts at the angle from which its spin brings it flat just then. Any other starts at random. */
function writeSpin(records: Float32Array, at: number, random: Random, spin: number, landing: number): void {
  const height = 2 * random.next() - 1;
  const across = Math.sqrt(1 - height * height);
  const bearing = TURN * random.next();
  records[at + RECORD.axis] = across * Math.cos(bearing);
  records[at + RECORD.axis + 1] = height;
  records[at + RECORD.axis + 2] = across * Math.sin(bearing);
  records[at + RECORD.spin] = spin;
  records[at + RECORD.angle] =
    landing < Infinity ? (-records[at + RECORD.spin] * landing) % TURN : TURN * random.next();
}

/** A particle's numbers depend only on the seed and on its own number, so a larger `count` keeps the first ones. */
class Random {
  private readonly seed: number;
  private state = 0;

  constructor(seed: number) {
    this.seed = mixed(seed + 1);
  }

  start(particle: number): void {
    this.state = mixed(this.seed + mixed(particle));
  }

  /** From 0 to just under 1. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (mixed(this.state) >>> 0) / 4_294_967_296;
  }

  between(ends: readonly [number, number]): number {
    const share = this.next();
    return ends[0] === ends[1] ? ends[0] : ends[0] + share * (ends[1] - ends[0]);
  }
}

/** The finaliser of MurmurHash3. */
function mixed(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
