// Round values for the ticks of one axis, and how they are written.
import { power } from "../../expression/numeric.js";
import { placeOn, type Scale, slopeOf } from "../../meshes/axis-scale.js";

/** It is written as `text`, with a raised `exponent` after that if it has one. */
export interface Label {
  text: string;
  exponent?: string;
}

export interface TickMark {
  value: number;
  /** A lesser tick of a log axis has none. */
  label?: Label;
}

export interface TickRoom {
  /** The least distance between two ticks. */
  spacing: number;
  /** How much of the axis a label needs, with its margins. */
  lengthOf(label: Label): number;
}

/** Reading a number's text is exact on every machine, and 3 × 0.1 is not 0.3. */
const decimal = (digits: number, exponent: number): number => Number(`${digits}e${exponent}`);

const withMinus = (text: string): string => text.replace("-", "\u2212");

const withCommas = (text: string): string => text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

const MANTISSAS = [1, 2, 5];
/** A range's end counts as a tick if it misses one by this share of a step. */
const SLACK = 1e-6;
/** A decade that is this long has room for its lesser ticks. */
const ROOMY_DECADE = 1;

/** The steps 1, 2, 5, 10, 20 and so on, from the first that is at least `least`. */
function* roundSteps(least: number): Generator<{ digit: number; exponent: number; size: number }> {
  for (let exponent = Math.floor(Math.log10(least)); exponent < 308; exponent++) {
    for (const digit of MANTISSAS) {
      const size = decimal(digit, exponent);
      if (size >= least * (1 - SLACK)) yield { digit, exponent, size };
    }
  }
}

function multiples([from, to]: readonly number[], step: number): number[] {
  const first = Math.ceil(from / step - SLACK);
  return Array.from({ length: Math.floor(to / step + SLACK) - first + 1 }, (_, i) => first + i);
}

/** All are written alike: with powers of ten if the largest or the least needs them. */
export function labelled(values: readonly number[], isLog: boolean): TickMark[] {
  const sizes = values.filter(Boolean).map(Math.abs);
  const [largest, least] = [Math.max(...sizes), Math.min(...sizes)];
  const parts = values.map((value) => value.toExponential().split("e"));
  const isLong = parts.some(([digits]) => digits.length > 7);
  const isPlain =
    (largest < 1e6 && (isLog ? least : largest) >= 1e-3 && least >= 1e-6) ||
    (isLong && largest < 1e21 && least >= 1e-6);
  // Years have four digits, and take no comma.
  const written = largest >= 1e4 ? withCommas : String;
  return values.map((value, i) => {
    if (isPlain || value === 0) return { value, label: { text: withMinus(written(String(value))) } };
    const [digits, exponent] = parts[i];
    const text = isLog && digits === "1" ? "10" : `${withMinus(digits)}\u00d710`;
    return { value, label: { text, exponent: withMinus(exponent.replace("+", "")) } };
  });
}

function haveRoom(ticks: readonly TickMark[], scale: Scale, { lengthOf }: TickRoom): boolean {
  return ticks.slice(1).every(({ value, label }, i) => {
    const before = ticks[i];
    const needed = label && before.label ? (lengthOf(label) + lengthOf(before.label)) / 2 : 0;
    return Math.abs(placeOn(scale, value) - placeOn(scale, before.value)) >= needed;
  });
}

/** Gives the closest ticks that have room for their labels, in rising order. */
export function roundTicks(scale: Scale, room: TickRoom): TickMark[] {
  const ends = [scale.low, scale.high].sort((a, b) => a - b);
  if (!scale.isLog) return evenTicks(ends, scale, room);
  return ends[1] - ends[0] < 1
    ? evenTicks(
        ends.map((end) => power(10, end)),
        scale,
        room,
      )
    : logTicks(ends, scale, room);
}

function evenTicks(range: readonly number[], scale: Scale, room: TickRoom): TickMark[] {
  const [from, to] = range;
  // A finer step would be lost in the rounding of the values.
  const finest = 1e-14 * Math.max(-from, to);
  let last: TickMark[] = [];
  for (const { digit, exponent, size } of roundSteps(Math.max(((to - from) * room.spacing) / scale.side, finest))) {
    const ticks = labelled(
      multiples(range, size).map((count) => decimal(count * digit, exponent)),
      false,
    );
    // One tick gives no scale. The closer ones are kept, and some of their labels will be left out.
    if (ticks.length < 2 && last.length > 1) return last;
    if (haveRoom(ticks, scale, room)) return ticks;
    last = ticks;
  }
  return last;
}

function logTicks(range: readonly number[], scale: Scale, room: TickRoom): TickMark[] {
  const decade = Math.abs(slopeOf(scale));
  const within = (digits: readonly number[]): number[] =>
    multiples([range[0] - 1, range[1]], 1)
      .flatMap((exponent) => digits.map((digit) => decimal(digit, exponent)))
      .filter((value) => Math.log10(value) >= range[0] - SLACK && Math.log10(value) <= range[1] + SLACK);
  function withLesser(ticks: TickMark[]): TickMark[] {
    if (decade < ROOMY_DECADE) return ticks;
    return within([1, 2, 3, 4, 5, 6, 7, 8, 9]).map((value) => ticks.find((tick) => tick.value === value) ?? { value });
  }
  const close =
    decade * Math.log10(2) >= room.spacing || range[1] - range[0] < 2 ? labelled(within(MANTISSAS), true) : undefined;
  if (close && haveRoom(close, scale, room)) return withLesser(close);
  for (const { size } of roundSteps(Math.max(room.spacing / decade, 1))) {
    const ticks = labelled(
      multiples(range, size).map((count) => decimal(1, count * size)),
      true,
    );
    if (haveRoom(ticks, scale, room)) return size === 1 ? withLesser(ticks) : ticks;
  }
  return [];
}
