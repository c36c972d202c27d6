import { copy, largestStretch, multiply, pooledAffine, translationOf } from "../../math/affine.js";
import type { Affine } from "../../math/types.js";
import { length } from "../../math/vector.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { AffineRates, type Rates } from "../tracks/rates.js";
import type { Track } from "../tracks/track.js";
import { Checkpoints, DEEP, isCheckpoint } from "./checkpoints.js";
import type { Placement } from "./placement.js";

/** A rotation that depends on other transforms, and replaces `rotate`. */
export interface Constraint {
  readonly targets: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  write(out: Affine, time: number, side: Side): void;
  bound(from: number, to: number): Rates;
}

const NONE: readonly never[] = [];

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
  /** Whether it, or anything that it depends on, has a constraint that moves. */
  readonly isConstrained: boolean;
  /** How many moving transforms are above it. */
  readonly depth: number;
  private readonly chain: ChainCache | undefined;
  /** Its parent and what it looks at. */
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
    this.needs = [...(parent ? [parent] : NONE), ...(constraint?.targets ?? NONE)];
    this.tracks = [...placement.movingTracks(), ...(constraint?.tracks.filter((track) => !track.isStill) ?? NONE)];
    this.isStill = this.tracks.length === 0 && this.needs.every((transform) => transform.isStill);
    this.isConstrained =
      !this.isStill && (constraint !== undefined || this.needs.some((transform) => transform.isConstrained));
    this.depth = parent?.isStill === false ? parent.depth + 1 : 0;
    this.chain = parent?.chain ?? (this.depth >= DEEP ? new ChainCache() : undefined);
  }

  get isDeep(): boolean {
    return this.chain !== undefined;
  }

  writeLocal(out: Affine, time: number, side: Side): Affine {
    if (this.constraint) this.constraint.write(out, time, side);
    else this.placement.writeRotation(out, time, side);
    this.placement.complete(out, time, side);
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
    if (this.parent) multiply(this.world, this.parent.world as Affine, this.world);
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
      this.placement.bound(rates, from, to, this.constraint?.bound(from, to));
      if (this.parent) rates.premultiply(this.parent.rates as AffineRates);
    }
    this.rates = rates;
    this.ratesFrom = from;
    this.ratesTo = to;
    return rates;
  }
}

export const worldCopy = (transform: WorldTransform, time: number, side: Side): Affine =>
  copy(pooledAffine(), transform.worldAt(time, side));
