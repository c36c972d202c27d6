// This four-wide tree chooses a light by its likely share of the light at a point (after Conty Estevez and Kulla,
// "Importance Sampling of Many Lights with Adaptive Tree Splitting", 2018). Suns are lights very far away.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, Records, Values } from "../../../base/kernel/arrays";
import {
  allW,
  allX,
  allY,
  allZ,
  fastMax,
  laneOf,
  maxLanes,
  minLanes,
  minus,
  over,
  plus,
  splat,
  times,
  zero,
} from "../../../math/kernel/vector";
import { remapSample } from "../warp";
import { Light } from "./light";

/**
 * When a light is chosen, its weight is multiplied by about the cosine of its angle to the surface's normal, but by no
 * less than this. A light behind the surface may still count: its bounding sphere is loose, and glass lets light in.
 */
const MIN_FACING: f32 = 0.05;

/**
 * A node has up to four members, each a light or a child node. Each vector holds one lane per member. `x`, `y`, `z` and
 * `radius` give the members' bounding spheres.
 */
@unmanaged
export class LightTreeNode {
  x: v128;
  y: v128;
  z: v128;
  radius: v128;
  /** Each lane is the irradiance that one member (a light, or all the lights under a child) gives at distance 1. */
  power: v128;
  /** Each lane points to a `LightTreeNode` or, where `lightSlots` has that lane's bit, to a `Light`. */
  members: v128;
  lightSlots: i32;
  count: i32;
  parent: LightTreeNode;
  slot: i32;

  pmfsAt(point: v128, normal: v128): v128 {
    const x = minus(this.x, allX(point));
    const y = minus(this.y, allY(point));
    const z = minus(this.z, allZ(point));
    const distanceSquared = maxLanes(
      plus(plus(times(x, x), times(y, y)), times(z, z)),
      times(this.radius, this.radius),
    );
    const height = plus(
      plus(times(x, allX(normal)), times(y, allY(normal))),
      plus(times(z, allZ(normal)), this.radius),
    );
    const facing = minLanes(maxLanes(splat(MIN_FACING), over(height, f32x4.sqrt(distanceSquared))), splat(1));
    const weights = over(times(this.power, facing), maxLanes(distanceSquared, splat(1e-12)));
    return over(weights, allW(runningSums(weights)));
  }
}

/** A light sampler chooses a light for one path, and holds its latest choice. */
@unmanaged
export class LightSampler {
  light: Light;
  pmf: f32;
  /**
   * This is the random number that chose the light, rescaled to [0, 1). It is reused to sample a point on the light.
   */
  random: f32;
  /** This is the second random number for sampling a point on the light. */
  otherRandom: f32;

  choose(root: LightTreeNode, point: v128, normal: v128, random: f32): void {
    let pmf: f32 = 1;
    let node = root;
    while (true) {
      let slot = 0;
      if (node.count > 1) {
        const pmfs = node.pmfsAt(point, normal);
        const sums = runningSums(pmfs);
        slot = min(popcnt(i32x4.bitmask(f32x4.le(sums, splat(random)))), node.count - 1);
        pmf *= laneOf(pmfs, slot);
        random = remapSample(random, laneOf(sums, slot) - laneOf(pmfs, slot), laneOf(pmfs, slot));
      }
      const member = lanesOf<usize>(node, offsetof<LightTreeNode>("members")).get(slot);
      if (((node.lightSlots >> slot) & 1) !== 0) {
        this.light = changetype<Light>(member);
        this.pmf = pmf;
        this.random = fastMax(random, 0);
        return;
      }
      node = changetype<LightTreeNode>(member);
    }
  }

  chooseInBranch(root: LightTreeNode, slot: i32, point: v128, normal: v128, random: f32): void {
    const member = lanesOf<usize>(root, offsetof<LightTreeNode>("members")).get(slot);
    this.light = changetype<Light>(member);
    this.pmf = 1;
    this.random = random;
    if (((root.lightSlots >> slot) & 1) === 0) this.choose(changetype<LightTreeNode>(member), point, normal, random);
  }
}

/**
 * Returns the probability that `choose` picks this light. With `inBranch`, it is the probability for `chooseInBranch`,
 * which starts from a given child of the tree's root, so the choice at the root is left out.
 */
export function lightPmf(light: Light, point: v128, normal: v128, inBranch: bool): f32 {
  let node = changetype<LightTreeNode>(light.treeNode);
  let pmf: f32 = exists(node) ? 1 : 0;
  for (let slot = light.slot; exists(node); node = node.parent) {
    if (inBranch && !exists(node.parent)) break;
    if (node.count > 1) pmf *= laneOf(node.pmfsAt(point, normal), slot);
    slot = node.slot;
  }
  return pmf;
}

export function newLightTreeNode(arena: Arena): LightTreeNode {
  return create<LightTreeNode>(arena);
}

/** Sets the bounding sphere and the power of the member that is added to the node next. */
export function boundMember(node: LightTreeNode, x: f32, y: f32, z: f32, radius: f32, power: f32): void {
  lanesOf<f32>(node, offsetof<LightTreeNode>("x")).set(node.count, x);
  lanesOf<f32>(node, offsetof<LightTreeNode>("y")).set(node.count, y);
  lanesOf<f32>(node, offsetof<LightTreeNode>("z")).set(node.count, z);
  lanesOf<f32>(node, offsetof<LightTreeNode>("radius")).set(node.count, radius);
  lanesOf<f32>(node, offsetof<LightTreeNode>("power")).set(node.count, power);
}

export function addLightTo(node: LightTreeNode, lights: Records<Light>, number: i32): void {
  const light = lights.at(number);
  light.treeNode = changetype<usize>(node);
  light.slot = node.count;
  node.lightSlots |= 1 << node.count;
  lanesOf<Light>(node, offsetof<LightTreeNode>("members")).set(node.count++, light);
}

export function addNodeTo(node: LightTreeNode, member: LightTreeNode): void {
  member.parent = node;
  member.slot = node.count;
  lanesOf<LightTreeNode>(node, offsetof<LightTreeNode>("members")).set(node.count++, member);
}

function lanesOf<T>(node: LightTreeNode, field: usize): Values<T> {
  return changetype<Values<T>>(changetype<usize>(node) + field);
}

function runningSums(v: v128): v128 {
  const pairs = plus(v, v128.shuffle<f32>(zero(), v, 3, 4, 5, 6));
  return plus(pairs, v128.shuffle<f32>(zero(), pairs, 2, 3, 4, 5));
}
