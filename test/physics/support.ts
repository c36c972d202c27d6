import { expect } from "vitest";
import { load, positionOf } from "../script/support.js";

export const G = 9.81;
export const FLOOR = { plane: { size: 200 }, body: "fixed" };

/** Loads a script that is given as data, and that must have no warnings. */
export async function play(nodes, duration = 1, top = {}) {
  const { manager, warnings } = await load(JSON.stringify({ duration, nodes, ...top }));
  expect(warnings).toEqual([]);
  return manager;
}

export const timesIn = (from, to, count = 200) =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

export const heightOf = (manager, node, time) => positionOf(manager, node, time)[1];

/** The times at which a coordinate falls through a value, found on a fine grid. */
export function crossings(manager, node, axis, value, end) {
  const times = timesIn(0, end, 500 * end);
  const offsets = times.map((time) => positionOf(manager, node, time)[axis] - value);
  return times.flatMap((time, i) =>
    offsets[i] > 0 && offsets[i + 1] <= 0 ? time + offsets[i] / (offsets[i] - offsets[i + 1]) / 500 : [],
  );
}

export const expectNear = (actual, expected, share) =>
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(share);
