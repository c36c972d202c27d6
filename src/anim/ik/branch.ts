// A chain with hinges may reach a target in several separate ways, and its limits may bar the one that `solve` takes. Then
// another is searched for, and kept for as long as it reaches. Which one is in use is worked out at fixed steps from time
// zero, so that the answer is still a function of time alone.
import { largestStretch, translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { clamp, length, subtract } from "../../math/vector.js";
import type { Chain } from "./chain.js";
import { refine } from "./refine.js";
import { rollToPole } from "./solve.js";

const STEPS_PER_SECOND = 30;
const MAX_STEPS = 3600 * STEPS_PER_SECOND;
/** A search looks at this many poses, and refines the nearest few. */
const [POSES, STARTS] = [256, 16];
/** The end has reached when it misses by less than this share of the chain's length. */
const TOLERANCE = 1e-7;
const MAX_ROUNDS = 30;

/** The points are in the first joint's frame. */
export interface Goal {
  target: Vec3;
  pole: Vec3 | undefined;
}

interface Step {
  pose: readonly number[];
  /** Whether the pose is not the one that `solve` gives, so that the next has to follow on from it. */
  isOther: boolean;
  reaches: boolean;
}

export class Branches {
  private readonly steps: (Step | undefined)[] = [];
  private lastInputs: readonly number[] = [];
  /** The last search that failed, and by how much. */
  private failed: { target: Vec3; shape: number[]; miss: number } | undefined;

  /** `read` gives the chain its keyed pose at a time, and `solve` takes it from there to a goal in the usual way. */
  constructor(
    private readonly chain: Chain,
    private readonly read: (time: number) => Goal | undefined,
    private readonly solve: (goal: Goal) => void,
  ) {}

  /** Works out the steps on each side of a time. It leaves the chain in any pose. */
  around(time: number): (Step | undefined)[] {
    const { chain, steps } = this;
    const index = clamp(Math.floor(time * STEPS_PER_SECOND), 0, MAX_STEPS);
    while (steps.length < index + 2) {
      const goal = this.read(steps.length / STEPS_PER_SECOND);
      const bones = chain.joints.slice(1).flatMap(({ link }) => [...link]);
      const inputs = goal ? [...goal.target, ...(goal.pole ?? []), ...chain.end, ...chain.save(), ...bones] : [];
      const last = steps.at(-1);
      const isSame = areNear(inputs, this.lastInputs, 0);
      steps.push(goal && (isSame ? last : this.advance(goal, last, () => this.search(goal.target, bones))));
      this.lastInputs = inputs;
    }
    return steps.slice(index, index + 2);
  }

  /** Takes the chain from its keyed pose to a goal that lies between two steps. */
  follow(goal: Goal, [before, after]: (Step | undefined)[]): void {
    this.advance(goal, before, () => Boolean(after?.reaches) && resume(this.chain, after, goal.target));
  }

  /** A target cannot come within reach until it has moved as far as it was missed by, so most searches are spared. */
  private search(target: Vec3, bones: readonly number[]): boolean {
    const { chain, failed } = this;
    const shape = [...bones, ...chain.end, ...chain.joints.flatMap((joint) => (joint.hinge ? joint.axis : []))];
    if (failed && areNear(shape, failed.shape, 1e-9) && length(subtract(target, failed.target)) < failed.miss / 2)
      return false;
    const miss = search(chain, target);
    this.failed = miss > 0 ? { target, shape, miss } : undefined;
    return miss === 0;
  }

  private advance(goal: Goal, last: Step | undefined, lookElsewhere: () => boolean): Step {
    const { chain } = this;
    const { target, pole } = goal;
    const end = (isOther: boolean, reaches: boolean): Step => {
      if (isOther && pole) rollToPole(chain, 0, chain.endIn(0), pole);
      return { pose: chain.save(), isOther, reaches };
    };
    this.solve(goal);
    const usual = end(false, hasReached(chain, target));
    let nearest = usual.pose;
    if (last?.isOther) {
      const reaches = resume(chain, last, target);
      const followed = end(true, reaches);
      if (reaches) return { ...followed, isOther: !areNear(followed.pose, usual.pose, 1e-5) };
      nearest = followed.pose;
      chain.restore(usual.pose);
    }
    if (usual.reaches) return usual;
    if (length(target) <= lengthOf(chain) * (1 + TOLERANCE)) {
      const isFound = converge(chain, target) || (last && !last.isOther && resume(chain, last, target));
      if (isFound || lookElsewhere()) return end(true, true);
    }
    chain.restore(nearest);
    return { pose: nearest, isOther: !areNear(nearest, usual.pose, 1e-5), reaches: false };
  }
}

const areNear = (a: readonly number[], b: readonly number[], tolerance: number): boolean =>
  a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= tolerance);

const missOf = (chain: Chain, target: Vec3): number => length(subtract(chain.endIn(0), target));

const hasReached = (chain: Chain, target: Vec3): boolean => missOf(chain, target) <= TOLERANCE * lengthOf(chain);

/** No pose puts the end further than this from the first joint. */
function lengthOf({ joints, end }: Chain): number {
  return joints
    .slice(1)
    .reduceRight((below, { link }) => length(translationOf(link)) + largestStretch(link) * below, length(end));
}

/** Refines for as long as that helps. If the end does not reach, it keeps the first round, which varies smoothly. */
function converge(chain: Chain, target: Vec3): boolean {
  refine(chain, target);
  const first = chain.save();
  for (let round = 0, before = Infinity; round < MAX_ROUNDS; round++) {
    if (hasReached(chain, target)) return true;
    const miss = missOf(chain, target);
    if (miss > 0.95 * before || miss > 0.02 * lengthOf(chain)) break;
    before = miss;
    refine(chain, target);
  }
  chain.restore(first);
  return false;
}

/** Starts from a step's pose. A hinge takes only its angle from there, since its keys may have tilted it since. */
function resume(chain: Chain, step: Step | undefined, target: Vec3): boolean {
  if (!step) return false;
  const now = chain.save();
  chain.restore(step.pose);
  const angles = chain.joints.map(({ angle }) => angle);
  const width = now.length / angles.length;
  chain.restore(now.map((value, i) => (chain.joints[Math.floor(i / width)].hinge ? value : step.pose[i])));
  for (const [i, joint] of chain.joints.entries()) if (joint.hinge) joint.setAngle(angles[i]);
  return converge(chain, target);
}

/** Tries poses that are spread evenly through the joints' ranges. Returns the least miss, or 0 once one reaches. */
function search(chain: Chain, target: Vec3): number {
  const start = chain.save();
  let state = 1;
  // This is Park and Miller's generator, so every machine tries the same poses.
  const next = (): number => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
  const anyAngle = (): number => Math.PI * (2 * next() - 1);
  const poses = Array.from({ length: POSES }, () => {
    chain.restore(start);
    for (const joint of chain.joints) {
      const { hinge } = joint;
      if (!hinge) joint.turn([anyAngle(), anyAngle(), anyAngle()]);
      else joint.setAngle(Number.isFinite(hinge.min) ? hinge.min + next() * (hinge.max - hinge.min) : anyAngle());
    }
    return { pose: chain.save(), miss: missOf(chain, target) };
  });
  // The nearest poses may all lie about one dead end, so as many again are taken as they came.
  const nearest = poses.toSorted((a, b) => a.miss - b.miss).slice(0, STARTS);
  let least = Infinity;
  for (const { pose } of [...nearest, ...poses.slice(0, STARTS)]) {
    chain.restore(pose);
    if (converge(chain, target)) return 0;
    least = Math.min(least, missOf(chain, target));
  }
  return least;
}
