// Bends the joints below one joint until the end is a given distance from it. The poses that it may choose from lie along
// one line of motion that does not depend on that distance, which is why a moving target cannot make it pop.
import type { Vec3 } from "../../math/types.js";
import { cross, length, scaled } from "../../math/vector.js";
import { type Chain, ORIGIN } from "./chain.js";
import { findRoot } from "./find-root.js";
import { foldElbow } from "./two-bone.js";

const MAX_CURL_STEPS = 96;
/** One step of a curl turns all the joints by this many radians in total. */
const CURL_STEP = 0.3;

/** Folds the chain to a distance. Returns true if it used a closed form, which leaves nothing to refine. */
export function foldTo(chain: Chain, first: number, distance: number): boolean {
  if (first + 2 === chain.joints.length) return foldElbow(chain, distance);
  if (chain.span(first) < distance) straighten(chain, first, distance);
  else curl(chain, first, distance);
  return false;
}

/** Each joint goes the same share of its way to straight. */
function straighten(chain: Chain, first: number, distance: number): void {
  const saved = chain.save();
  const turns = chain.joints.map((joint, i): Vec3 => {
    if (i <= first) return ORIGIN;
    const turn = joint.turnBetween(chain.bone(i), scaled(chain.carry(ORIGIN, first)[i], -1));
    joint.turn(turn);
    return turn;
  });
  findRoot((amount) => distance - spanAfter(chain, first, saved, turns, amount), 0, 1);
}

/** Curls the chain by steepest descent on the distance, so that the joints with most leverage bend most. */
function curl(chain: Chain, first: number, distance: number): void {
  let size = CURL_STEP;
  let span = chain.span(first);
  for (let step = 0; step < MAX_CURL_STEPS && size > 1e-9; step++) {
    const [ends, roots] = [chain.ends(first), chain.carry(ORIGIN, first)];
    const turns = chain.joints.map((joint, i) => (i > first ? joint.allowed(cross(ends[i], roots[i])) : ORIGIN));
    const total = turns.reduce((sum, turn) => sum + length(turn), 0);
    if (!(total > 1e-12 * span * span)) return;
    const saved = chain.save();
    const next = spanAfter(chain, first, saved, turns, size / total);
    if (next >= span) {
      chain.restore(saved);
      size /= 2;
    } else if (next > distance) span = next;
    else {
      findRoot((amount) => spanAfter(chain, first, saved, turns, amount) - distance, 0, size / total);
      return;
    }
  }
}

function spanAfter(
  chain: Chain,
  first: number,
  saved: readonly number[],
  turns: readonly Vec3[],
  amount: number,
): number {
  chain.restore(saved);
  for (let i = first + 1; i < turns.length; i++) chain.joints[i].turn(scaled(turns[i], amount));
  return chain.span(first);
}
