// Two rotations that are spelt differently blend the short way round, which surprises whoever wrote a whole turn.
import { blendsTheShortWay } from "../../anim/rotations.js";
import type { Ease, Operation, Rotation } from "../../anim/types.js";
import type { Place } from "../place.js";
import type { Report } from "../report.js";
import type { AnimatedData } from "../schema/node.js";

export interface PlacedKey {
  at: number;
  ease?: Ease;
  fields: AnimatedData;
  place(): Place;
}

/** In degrees, as written. A quaternion does not say. */
function angleOf(rotation: Rotation): number {
  if ("length" in rotation) return Math.max(...rotation.map(Math.abs));
  return "angle" in rotation ? Math.abs(rotation.angle) : Number.NaN;
}

const differ = (a: number, b: number): boolean => Math.abs(a - b) > 180 || (Number.isNaN(a - b) && (a || b) >= 360);

const rotationDrops = (from: Rotation, to: Rotation): boolean =>
  differ(angleOf(from), angleOf(to)) && blendsTheShortWay(from, to);

function transformDrops(from: readonly Operation[], to: readonly Operation[]): boolean {
  const [first, second] = [from, to].map((list) => list.flatMap((each) => ("rotate" in each ? [each.rotate] : [])));
  const [names, others] = [from, to].map((list) => list.flatMap(Object.keys).join());
  if (names === others) return first.some((rotation, i) => rotationDrops(rotation, second[i]));
  return differ(Math.max(0, ...first.map(angleOf)), Math.max(0, ...second.map(angleOf)));
}

const ADVICE = {
  rotate: "Spell both alike: as [x, y, z], or as {axis, angle} with one axis.",
  transform: "Give both the same operations in the same order, each rotate spelt alike, such as [{rotate: [0, 0, 0]}].",
};

export function warnOfDroppedTurns(keys: readonly PlacedKey[], report: Report): void {
  for (const field of ["rotate", "transform"] as const) {
    const own = keys.filter(({ fields }) => fields[field]).sort((a, b) => a.at - b.at);
    const drops = (field === "rotate" ? rotationDrops : transformDrops) as (from: unknown, to: unknown) => boolean;
    const blamed = own.find((key, i) => {
      const last = own[i - 1];
      return last && last.at < key.at && last.ease !== "step" && drops(last.fields[field], key.fields[field]);
    });
    const message = `Whole turns are dropped here: this is spelt unlike the key before it, so it turns the short way. ${ADVICE[field]}`;
    if (blamed) report.warn(blamed.place().at(field), message);
  }
}
