import { InputError } from "../../base/errors.js";
import { copy, largestStretch, multiply, pooledAffine, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import type { Constraint } from "../constraints/constraint.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { AffineRates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import { Checkpoints, DEEP, isCheckpoint } from "./checkpoints.js";
import { NO_PLACEMENT, type Placement } from "./placement.js";

const NONE: readonly never[] = [];

const MAX_RECALLS = 500;

let visits = 0;

/** What the deep transforms under one common parent remember together. */
class ChainCache {
  readonly worlds = new Checkpoints<Affine>();
  readonly rateBounds = new Checkpoints<AffineRates>();
  readonly breaks = new Checkpoints<readonly number[]>();
}

/**
 * A node's world matrix over time. It caches its last matrix and rates, so that nodes with one parent share the work; the
 * cache never changes an answer. What it depends on is reached with a stack, never by recursion.
 */
export class WorldTransform {
  readonly placement: Placement;
  readonly constraint: Constraint | undefined;
  readonly parent: WorldTransform | undefined;
  readonly isStill: boolean;
  /** Whether it, or anything that it depends on, turns in a way that may have no finite rates. */
  readonly isConstrained: boolean;
  /** How many moving transforms are above it. */
  readonly depth: number;
  private readonly chain: ChainCache | undefined;
  /** How many times over it reads a transform at another time. Each is a level of recursion. */
  private readonly recallDepth: number;
  /** What it reads at its own time. */
  private readonly needs: readonly WorldTransform[];
  private readonly tracks: readonly Track[];
  private world: Affine | undefined = undefined;
  private worldTime = Number.NaN;
  private worldSide: Side = AFTER;
  private rates: AffineRates | undefined = undefined;
  private ratesFrom = Number.NaN;
  private ratesTo = Number.NaN;
  private visit = 0;

  constructor(parent: WorldTransform | undefined, placement: Placement, constraint: Constraint | undefined) {
    this.placement = placement;
    this.constraint = constraint;
    this.parent = parent;
    this.needs = [...(parent ? [parent] : NONE), ...(constraint?.needs ?? NONE)];
    this.tracks = [...placement.movingTracks(), ...(constraint?.tracks.filter((track) => !track.isStill) ?? NONE)];
    const recalls = constraint?.recalls ?? NONE;
    const inputs = recalls.length > 0 ? [...this.needs, ...recalls] : this.needs;
    this.isStill = this.tracks.length === 0 && !constraint?.moves && inputs.every((input) => input.isStill);
    const isUnbounded = (constraint !== undefined && !constraint.isBounded) || placement.path?.turnsNode === true;
    this.isConstrained = !this.isStill && (isUnbounded || inputs.some((input) => input.isConstrained));
    this.recallDepth = inputs.reduce(
      (most, input) => Math.max(most, input.recallDepth + Number(recalls.includes(input))),
      0,
    );
    if (this.recallDepth > MAX_RECALLS) {
      throw new InputError(
        `More than ${MAX_RECALLS} nodes follow or are attached one behind another. Have each follow the first, with a longer lag.`,
      );
    }
    this.depth = parent?.isStill === false ? parent.depth + 1 : 0;
    this.chain = parent?.chain ?? (this.depth >= DEEP ? new ChainCache() : undefined);
  }

  get isDeep(): boolean {
    return this.chain !== undefined;
  }

  /** Whether its world matrix is its node's parent's times its placement. */
  get isPlain(): boolean {
    return this.constraint === undefined && !this.hasStandIn;
  }

  /** Whether `parent` is the space of a `follow` or an `attach`, and not its node's parent. */
  get hasStandIn(): boolean {
    return this.parent?.placement === NO_PLACEMENT;
  }

  writeLocal(out: Affine, time: number, side: Side): Affine {
    if (this.constraint) this.constraint.write(out, time, side);
    else this.placement.write(out, time, side);
    return out;
  }

  /** Its own copy, which the next question overwrites. */
  worldAt(time: number, side: Side): Affine {
    if (!this.hasWorld(time, side)) {
      const waiting: WorldTransform[] = [this];
      while (waiting.length > 0) {
        const count = waiting.length;
        const transform = waiting[count - 1];
        for (const need of transform.needs) if (!need.hasWorld(time, side)) waiting.push(need);
        if (waiting.length > count) continue;
        waiting.pop();
        if (transform.hasWorld(time, side)) continue;
        const world = transform.computeWorld(time, side);
        const worlds = transform.chain?.worlds;
        if (worlds?.wants(transform, this)) worlds.keep(transform, side, time, copy(pooledAffine(), world));
      }
    }
    return this.world as Affine;
  }

  /** Bounds on the world matrix over an interval with no break inside it. It is its own copy too. */
  ratesOver(from: number, to: number): AffineRates {
    if (!this.hasRates(from, to)) {
      const waiting: WorldTransform[] = [this];
      while (waiting.length > 0) {
        const count = waiting.length;
        const transform = waiting[count - 1];
        if (!transform.isStill) for (const need of transform.needs) if (!need.hasRates(from, to)) waiting.push(need);
        if (waiting.length > count) continue;
        waiting.pop();
        if (transform.hasRates(from, to)) continue;
        const rates = transform.computeRates(from, to);
        const rateBounds = transform.chain?.rateBounds;
        if (rateBounds?.wants(transform, this)) rateBounds.keep(transform, from, to, new AffineRates().copy(rates));
      }
    }
    return this.rates as AffineRates;
  }

  /** Adds the times, strictly between `from` and `to`, of the keys that move any of these. Some may come twice. */
  static addBreaks(out: number[], transforms: readonly WorldTransform[], from: number, to: number): void {
    let near: WorldTransform | undefined = transforms[0];
    while (near?.chain && !isCheckpoint(near)) near = near.parent;
    if (near?.chain && !near.chain.breaks.get(near, from, to)) {
      near.chain.breaks.keep(near, from, to, [...new Set(WorldTransform.breaksOf([near], from, to))]);
    }
    for (const time of WorldTransform.breaksOf(transforms, from, to)) out.push(time);
  }

  private static breaksOf(transforms: readonly WorldTransform[], from: number, to: number): number[] {
    const visit = ++visits;
    const waiting = [...transforms];
    let times: number[] = [];
    let most = 4096;
    for (let transform = waiting.pop(); transform; transform = waiting.pop()) {
      if (transform.isStill || transform.visit === visit) continue;
      transform.visit = visit;
      const known = transform.chain?.breaks.get(transform, from, to);
      if (known) for (const time of known) times.push(time);
      else {
        for (const track of transform.tracks) track.addBreaks(times, from, to);
        transform.constraint?.addBreaks?.(times, from, to);
        for (const need of transform.needs) waiting.push(need);
      }
      // A skeleton's joints mostly have the same keys.
      if (times.length <= most) continue;
      times = [...new Set(times)];
      most = Math.max(most, 2 * times.length);
    }
    return times;
  }

  /** Whether it holds that matrix, or can take it from the chain. */
  private hasWorld(time: number, side: Side): boolean {
    if (this.isStill) return this.world !== undefined;
    if (this.worldTime === time && this.worldSide === side) return true;
    const known = isCheckpoint(this) && this.chain?.worlds.get(this, side, time);
    if (!known) return false;
    copy(this.world as Affine, known);
    this.worldTime = time;
    this.worldSide = side;
    return true;
  }

  private hasRates(from: number, to: number): boolean {
    if (this.isStill) return this.rates !== undefined;
    if (this.ratesFrom === from && this.ratesTo === to) return true;
    const known = isCheckpoint(this) && this.chain?.rateBounds.get(this, from, to);
    if (!known) return false;
    this.rates?.copy(known);
    this.ratesFrom = from;
    this.ratesTo = to;
    return true;
  }

  private computeWorld(time: number, side: Side): Affine {
    this.world ??= pooledAffine();
    this.writeLocal(this.world, time, side);
    // A constraint may have asked the parent about another time.
    const parent = this.constraint ? this.parent?.worldAt(time, side) : this.parent?.world;
    if (parent) multiply(this.world, parent, this.world);
    this.worldTime = time;
    this.worldSide = side;
    return this.world;
  }

  private computeRates(from: number, to: number): AffineRates {
    const rates = this.rates?.reset() ?? new AffineRates();
    if (this.isStill) {
      const world = this.worldAt(from, AFTER);
      rates.linear.size = largestStretch(world);
      rates.translation.size = length(translationOf(world));
    } else {
      (this.constraint ?? this.placement).bound(rates, from, to);
      if (this.parent) rates.premultiply(this.parent.ratesOver(from, to));
    }
    this.rates = rates;
    this.ratesFrom = from;
    this.ratesTo = to;
    return rates;
  }
}

export const worldCopy = (transform: WorldTransform, time: number, side: Side): Affine =>
  copy(pooledAffine(), transform.worldAt(time, side));
