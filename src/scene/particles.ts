// Particles: many copies of a node's content, which fly by a closed form.
import { LIMITS } from "../base/limits.js";
import type { Vec3 } from "../math/types.js";
import { AMOUNT, type FieldType, POINT, type TableOf } from "./field.js";
import type { Color } from "./material.js";

/** Copies of all that is at or below a node are drawn in its place. Of a range, each copy takes a value at random. */
export interface Particles {
  count?: number;
  /** When the first is born. The node's `delay` adds to this, and to `until`. */
  at?: number;
  /** They are born evenly from `at` to this time. Without it, all are born at `at`. */
  until?: number;
  /** Seconds. Without it, they stay. */
  life?: number | readonly [least: number, most: number];
  /** The size of the box, centred in the node's own space, in which they are born. */
  from?: Vec3;
  /** Along the node's own axes. */
  direction?: Vec3;
  /** The half angle, in degrees, of the cone around `direction`. */
  spread?: number;
  /** The world's units a second. */
  speed?: number | readonly [least: number, most: number];
  gravity?: Vec3;
  /** Each second, the air slows a copy by this many times its speed. */
  drag?: number;
  /** Degrees a second, each about an axis of its own. */
  spin?: number | readonly [least: number, most: number];
  /** The height in the world at which they come to rest. */
  floor?: number;
  /** It scales the content. */
  size?: number | readonly [least: number, most: number];
  /** The copies take these in turn. Each replaces the material's colour, and multiplies its emission. */
  colors?: readonly Color[];
  seed?: number;
}

const rangeOf = <const Each extends FieldType & { type: "number" }>(each: Each) =>
  ({
    type: "either",
    what: "a number or a range such as [1, 2]",
    forms: [each, { ...each, type: "vector", names: ["least", "most"] }],
  }) as const;

const SPAN = { type: "time", min: 0 } as const;

export const PARTICLE_FIELDS = {
  count: { type: "number", whole: true, min: 0, max: LIMITS.particles, default: 100, description: "How many copies." },
  at: { type: "time", default: 0, description: "When the first is born." },
  until: { type: "time", description: "They are born evenly from at to this time. By default, all are born at once." },
  life: {
    type: "either",
    what: "a time or a range such as [1, 2]",
    forms: [SPAN, { type: "list", what: "two times", item: SPAN }],
    description: "How long each lasts, or a range. By default, they stay.",
  },
  from: {
    type: "vector",
    names: ["x", "y", "z"],
    uniform: true,
    min: 0,
    default: [0, 0, 0],
    description: "The size of the box around the node in which they are born.",
  },
  direction: { ...POINT, default: [0, 1, 0], description: "Which way they are thrown, along the node's own axes." },
  spread: { type: "number", min: 0, max: 180, default: 0, description: "The half angle of the cone around direction." },
  speed: { ...rangeOf({ type: "number" }), default: 0, description: "Units a second at birth, or a range." },
  gravity: { ...POINT, description: "Units a second, each second. By default, it is that of physics." },
  drag: { ...AMOUNT, default: 0, description: "Each second, the air slows a copy by this many times its speed." },
  spin: {
    ...rangeOf({ type: "number" }),
    default: 0,
    description: "Degrees a second about a random axis, or a range.",
  },
  floor: { type: "number", description: "The height at which they come to rest. By default, they fall on." },
  size: { ...rangeOf(AMOUNT), default: 1, description: "It scales the content. A number or a range." },
  colors: {
    type: "list",
    what: "colours",
    item: { type: "color" },
    description: "The copies take these in turn. Each replaces the material's color, and multiplies its emission.",
  },
  seed: { type: "number", whole: true, description: "Chooses the random values. By default, each node has its own." },
} as const satisfies TableOf<Particles>;

export const PARTICLES = {
  type: "map",
  what: "particles",
  short: "count",
  fields: PARTICLE_FIELDS,
  description: "Draws many flying copies of the node's content in its place: {count, speed, spread, ...}.",
} as const;

/** The least and the most of a field that may be a range. */
export const endsOf = (range: number | readonly [number, number]): readonly [least: number, most: number] =>
  typeof range === "number" ? [range, range] : range;

/** With no `life`, a clip that gives no duration runs for so many seconds after the last birth. */
const SECONDS_AFTER_BIRTH = 5;

/** The least that a clip with these particles lasts by default, before any delay. */
export const endOfParticles = ({ at = 0, until = at, life = SECONDS_AFTER_BIRTH }: Particles): number =>
  until + Math.max(...endsOf(life));
