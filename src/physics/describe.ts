// Asks the manager for all that a simulation depends on.
import { delayOf, placersOf } from "../anim/free-motion.js";
import type { AnimationManager } from "../anim/manager.js";
import { particlesOf } from "../anim/particles.js";
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount, show } from "../base/wording.js";
import { nearlyEqual } from "../math/affine.js";
import type { Vec3 } from "../math/types.js";
import { add, length, RADIANS_PER_DEGREE, scaled } from "../math/vector.js";
import { BODY_FIELDS, type Body, type Physics } from "../scene/body.js";
import { type Bodies, BodyError, type WarnOfBody } from "./bodies.js";
import { frameOf, speedBefore } from "./frames.js";
import { describeJoint } from "./joints.js";
import { Colliders, movesWithin, partsOf } from "./parts.js";
import { type BodySetup, type Release, type Setup, stepAt } from "./setup.js";

const ZERO: Vec3 = [0, 0, 0];
/** Shares of a span at which a shape is looked at, besides its keys. No usual motion comes round again at them all. */
const PROBES = [0, 0.0137, 0.0618, 0.1732, 0.2917, 0.4669, 0.5772, 0.7389, 0.8862, 1];
/** Rapier turns nothing by more than this many radians in a step. */
const TOP_TURN = Math.PI / 4;

/** Builds a setup. It has a body for each that is given, and a fixed one for whatever else must move by itself. */
export class Description {
  readonly setup: Setup;
  /** The node of each of the setup's bodies. */
  readonly nodes: NodeId[] = [];
  private readonly indices = new Map<NodeId, number>();
  /** When each body that is not fixed is let go. */
  private readonly releases = new Map<NodeId, number>();
  private readonly colliders: Colliders;
  private keyedSteps = 0;

  constructor(
    readonly manager: AnimationManager,
    private readonly bodies: Bodies,
    { gravity, rate, duration }: Required<Physics> & { duration: number },
    readonly warn: WarnOfBody,
  ) {
    this.colliders = new Colliders(manager);
    let start = duration;
    for (const [node, { fixed, at = 0 }] of bodies) {
      if (fixed) continue;
      this.releases.set(node, at + delayOf(manager, node));
      start = Math.min(start, this.releaseOf(node));
    }
    const [firstStep, endStep] = [start, duration].map((time) => stepAt(time, rate));
    this.setup = { gravity, rate, firstStep, endStep, bodies: [], joints: [] };
    checkLimit(this.releases.size, LIMITS.bodies, "bodies that are not fixed");
    checkLimit(endStep - firstStep, LIMITS.simulationSteps, "steps");
    checkLimit(this.releases.size * (endStep - firstStep), LIMITS.bodySteps, "steps, counted for each body");
    for (const [node, body] of bodies) this.addGiven(node, body);
    for (const [node, { joint }] of bodies) {
      const described = joint && describeJoint(this, node, joint);
      if (described) this.setup.joints.push(described);
    }
  }

  name(node: NodeId): string {
    return show(this.manager.path(node));
  }

  /** A node that is no body, or a fixed one, is let go at Infinity. */
  releaseOf(node: NodeId): number {
    return this.releases.get(node) ?? Infinity;
  }

  /** The node that a joint to this one pulls on: the body that it is part of, if that is let go, or else itself. */
  carrierOf(node: NodeId): NodeId {
    let body: NodeId | undefined = node;
    while (body !== undefined && !this.bodies.has(body)) body = this.manager.parent(body);
    if (body === undefined) return node;
    const isApart = !this.releases.has(body) && movesWithin(this.manager, node, body, this.probes(node, this.start));
    return isApart ? node : body;
  }

  /** A node's place among the setup's bodies. If it has none, it gets one that collides with nothing. */
  indexOf(node: NodeId): number {
    return this.indices.get(node) ?? this.add(node, [], { fixed: true });
  }

  private get start(): number {
    return this.setup.firstStep / this.setup.rate;
  }

  private probes(node: NodeId, from: number): number[] {
    const end = this.setup.endStep / this.setup.rate;
    const keys = this.manager.keyTimes(node).filter((time) => time > from && time < end);
    return [...PROBES.map((share) => from + share * Math.max(0, end - from)), ...keys.slice(0, 64)];
  }

  private addGiven(node: NodeId, body: Body): void {
    const { manager } = this;
    const parts = partsOf(manager, node, (each) => this.bodies.has(each) || !!particlesOf(manager, each));
    const from = body.fixed ? this.start : this.releaseOf(node);
    const changes = (part: NodeId, within: NodeId): boolean =>
      movesWithin(manager, part, within, this.probes(part, from));
    const apart = new Set(parts.filter((part) => part !== node && changes(part, node)));
    const together = body.fixed ? parts.filter((part) => !apart.has(part)) : parts;
    const index = this.add(node, together, body);
    if (body.fixed) for (const part of apart) this.add(part, [part], body);
    const [, middle] = this.setup.bodies[index].size.toSorted((a, b) => a - b);
    if (body.fixed ? parts.length === 0 : !(middle > 0)) {
      const advice = "It needs content of some size, of its own or in a child that is not itself a body.";
      throw new BodyError(node, "body", `${this.name(node)} has nothing to collide with. ${advice}`);
    }
    const changing = parts.find(
      (part) =>
        (manager.isDeforming(part) && !manager.isStill(part)) || (body.fixed ? changes(part, part) : apart.has(part)),
    );
    if (changing !== undefined) {
      const when = `${Number(from.toFixed(3))} s`;
      this.warn(node, "body", `${this.name(changing)} changes, but it collides throughout as it is at ${when}.`);
    }
    this.warnOfUnused(node, body);
  }

  private warnOfUnused(node: NodeId, body: Body): void {
    const { manager } = this;
    const unused =
      body.fixed && (["mass", "velocity", "spin", "at"] as const).find((field) => body[field] !== undefined);
    if (unused) this.warn(node, "body", `"${unused}" does nothing: a fixed body is never let go.`);
    if (body.fixed || body.at !== undefined || manager.isStill(node)) return;
    const at = this.releaseOf(node);
    const localAt = (time: number): number[] => manager.localMatrix(node, time).flat();
    if (manager.keyTimes(node).every((time) => time <= at || nearlyEqual(localAt(at), localAt(time)))) return;
    this.warn(
      node,
      "body",
      'Its keys do not move it, since it is let go at once. Give the body an "at", or make it fixed.',
    );
  }

  private add(node: NodeId, parts: readonly NodeId[], body: Body): number {
    const { manager, setup, start } = this;
    const { fixed = false, mass, friction = BODY_FIELDS.friction.default, bounce = BODY_FIELDS.bounce.default } = body;
    const at = this.releaseOf(node);
    const leader = placersOf(manager, node).find((other) => this.releaseOf(other) < at);
    if (leader !== undefined) {
      const fault = `${this.name(node)} cannot go by its keys, since they depend on ${this.name(leader)}, which is let go before it.`;
      throw new BodyError(node, "body", `${fault} Let both go at once, and tie them with a joint.`);
    }
    const shape = body.shape ?? (fixed ? "mesh" : "hull");
    this.indices.set(node, this.nodes.length);
    setup.bodies.push({
      ...this.colliders.of(parts, node, fixed ? start : at, shape, fixed),
      ...{ friction, bounce, mass, frame: frameOf(manager.worldAffine(node, start)) },
      ...this.keyedMotion(node, fixed),
      release: fixed ? undefined : this.release(node, body),
    });
    return this.nodes.push(node) - 1;
  }

  /** A fixed body is solid even when it is hidden. One that waits is not, so that many can be let go from one place. */
  private keyedMotion(node: NodeId, isFixed: boolean): Pick<BodySetup, "path" | "jumps"> {
    const { manager } = this;
    const { rate, firstStep, endStep } = this.setup;
    const steps = Math.min(endStep, stepAt(this.releaseOf(node), rate)) - firstStep;
    if (steps === 0) return { jumps: [] };
    const timeAfter = (step: number): number => (step + 1) / rate;
    const isSolid = (step: number): boolean => isFixed || manager.isVisible(node, timeAfter(step));
    const jumped = manager.jumps(node, this.start, timeAfter(firstStep + steps)).map((time) => stepAt(time, rate) - 1);
    const jumps = [...new Set([...(isSolid(firstStep) ? [] : [firstStep]), ...jumped])]
      .filter((step) => step >= firstStep && step < firstStep + steps)
      .map((step) => ({ step, isSolid: isSolid(step) }));
    if (manager.isStill(node)) return { jumps };
    this.keyedSteps += steps;
    checkLimit(this.keyedSteps, LIMITS.keyedSteps, "steps, counted for each body that goes by its keys");
    const path = new Float32Array(7 * steps);
    for (let i = 0; i < steps; i++) {
      const { origin, rotation } = frameOf(manager.worldAffine(node, timeAfter(firstStep + i)));
      path.set([...origin, ...rotation], 7 * i);
    }
    return { jumps, path };
  }

  private release(node: NodeId, body: Body): Release {
    const { rate } = this.setup;
    const at = this.releaseOf(node);
    const { velocity, spin } = speedBefore(this.manager, node, at);
    const addedSpin = scaled(body.spin ?? ZERO, RADIANS_PER_DEGREE);
    if (length(add(spin, addedSpin)) > TOP_TURN * rate) {
      const most = `${formatCount(45 * rate)} degrees a second`;
      this.warn(node, "body", `${this.name(node)} is slowed to ${most}. To spin it faster, raise the physics' "rate".`);
    }
    const frame = frameOf(this.manager.worldAffine(node, at));
    return { at, step: stepAt(at, rate), frame, velocity: add(velocity, body.velocity ?? ZERO), spin, addedSpin };
  }
}

function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  const advice = "Use fewer bodies, a shorter duration or a lower rate.";
  throw new InputError(`The simulation passes the limit of ${formatCount(limit)} ${what}. ${advice}`);
}
