// How the units of axes become places in a node's own space.
import type { Vec3 } from "../math/types.js";
import { clamp } from "../math/vector.js";

/** One axis at one time. On a log axis, `low` and `high` are logarithms. `low` may be the greater. */
export interface Scale {
  /** The values at the start and the end of its side. */
  low: number;
  high: number;
  /** Where the middle of its side is. */
  center: number;
  side: number;
  isLog: boolean;
}

/** Those of X, Y and Z. */
export type Scales = readonly Scale[];

/** It leaves values as they are. Its ends only keep a plot's poles finite. */
export const PLAIN_SCALE: Scale = { low: -1e4, high: 1e4, center: 0, side: 2e4, isLog: false };

/** How far apart it sets values, or logarithms, that differ by 1. It is negative if the range runs backwards. */
export const slopeOf = ({ low, high, side }: Scale): number => side / (high - low);

const linearPlace = (scale: Scale, level: number): number =>
  scale.center + (level - (scale.low + scale.high) / 2) * slopeOf(scale);

/** It is not finite for a value that a log axis lacks. */
export const placeOn = (scale: Scale, value: number): number =>
  linearPlace(scale, scale.isLog ? Math.log10(value) : value);

/** As `placeOn`, but a value that a log axis lacks goes to the start of its side. */
export const somePlaceOn = (scale: Scale, value: number): number =>
  scale.isLog && !(value > 0) ? scale.center - scale.side / 2 : placeOn(scale, value);

export const pointOn = (scales: Scales, point: ArrayLike<number>): Vec3 =>
  scales.map((scale, axis) => somePlaceOn(scale, point[axis])) as unknown as Vec3;

export const edgesOf = ({ center, side }: Scale): [number, number] => [center - side / 2, center + side / 2];

/** The place of 0, or else the end of the side that is nearest to it. */
export const zeroOn = (scale: Scale): number => clamp(somePlaceOn(scale, 0), ...edgesOf(scale));

/** A shape in axes has these after its own values. */
export const numbersOf = (scales: Scales): number[] => scales.flatMap(({ low, high, center }) => [low, high, center]);

/** Reads back what `numbersOf` gave. `first` are the same scales at another time. */
export function scalesIn(values: readonly number[], first: Scales): Scales {
  return first.map((scale, axis) => {
    const [low, high, center] = values.slice(values.length - 3 * (first.length - axis));
    return { ...scale, low, high, center };
  });
}

/** A change of range multiplies each coordinate of a place by a factor, and then shifts it. */
export interface Stretch {
  factors: Vec3;
  shift: Vec3;
}

export function stretchBetween(first: Scales, later: Scales): Stretch {
  const factors = first.map(({ low, high }, axis) => (high - low) / (later[axis].high - later[axis].low));
  const shift = first.map(
    ({ low, high, center }, axis) => linearPlace(later[axis], (low + high) / 2) - factors[axis] * center,
  );
  return { factors, shift } as unknown as Stretch;
}

export const stretched = ([x, y, z]: Vec3, { factors, shift }: Stretch): Vec3 => [
  x * factors[0] + shift[0],
  y * factors[1] + shift[1],
  z * factors[2] + shift[2],
];
