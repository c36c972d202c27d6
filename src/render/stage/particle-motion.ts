// Particles' motion through one shutter: first as a few numbers, and then as each one's pieces.
import type { CopyMatrices } from "../../accel/world.js";
import type { AnimationManager } from "../../anim/manager.js";
import { type ParticlePart, placePart } from "../../anim/particles.js";
import { LIMITS } from "../../base/limits.js";
import { type Linear, type Shutter, segmentsOf } from "../../base/timeline.js";
import { identity } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { clamp, norm } from "../../math/vector.js";
import { WHOLE_SHUTTER } from "./shutter-time.js";
import type { View } from "./view.js";

/** The particles do what they do from `open` to `close`, in seconds. While they all rest, that is one earlier instant. */
export interface ParticleMotion extends Shutter {
  /** When their node is visible, in the shutter's time. */
  shown: { from: number; to: number }[];
  eye: Vec3;
  eyeTravel: number;
  /** A point may stray by `atEye`, and by `perDistance` more for each unit that it is from the eye. */
  tolerance: { atEye: number; perDistance: number };
}

/** A particle that passes through the eye is taken to stay this share of its size and travel away. */
const NEAREST = 0.01;
/** A blend of two matrices shrinks what it turns, which would dim even a spark that is too small to show its shape. */
const MAX_RADIANS_PER_PIECE = 0.4;

/** Gives nothing if no particle is seen while the shutter is open. */
export function particleMotion(
  manager: AnimationManager,
  { node, system }: ParticlePart,
  { open, close }: Shutter,
  { eye, eyeTravel, toleranceAt }: View,
): { particles: ParticleMotion } | undefined {
  if (system.countDuring(open, close) === 0) return undefined;
  const starts = [open, ...manager.jumps(node, open, close).filter((time) => time > open)];
  const shareOf = (time: number): number => (time > open ? (time - open) / (close - open) : 0);
  const shown = starts.flatMap((time, i) =>
    manager.isVisible(node, time)
      ? { from: shareOf(time), to: i + 1 < starts.length ? shareOf(starts[i + 1]) : 1 }
      : [],
  );
  if (shown.length === 0) return undefined;
  const tolerance = { atEye: toleranceAt(0), perDistance: toleranceAt(1) - toleranceAt(0) };
  return { particles: { ...system.settled(open, close), shown, eye, eyeTravel, tolerance } };
}

/** Cuts each particle's motion at its birth, its landing and its death, and between them as finely as the view can show. */
export function copyMatrices(part: ParticlePart, motion: ParticleMotion): CopyMatrices {
  const { system } = part;
  const { open, close, shown } = motion;
  const duration = close - open;
  const pool: Affine[] = [];
  let used = 0;
  function matrixAt(particle: number, time: number): Affine {
    if (used === pool.length) pool.push(identity());
    return placePart(pool[used++], part, particle, time);
  }

  function addFlight(pieces: Linear<Affine>[], particle: number, from: number, to: number): void {
    const first = matrixAt(particle, open + from * duration);
    const last = matrixAt(particle, open + to * duration);
    const count = pieceCount(part, particle, motion, from, to, first, last);
    for (let i = 1, start = first, reached = from; i <= count; i++) {
      const next = i < count ? from + ((to - from) * i) / count : to;
      const end = i < count ? matrixAt(particle, open + next * duration) : last;
      pieces.push({ from: reached, to: next, start, end });
      start = end;
      reached = next;
    }
  }

  return (particle) => {
    if (!system.livesDuring(particle, open, close)) return undefined;
    used = 0;
    const pieces: Linear<Affine>[] = [];
    const birth = duration > 0 ? (system.births[particle] - open) / duration : 0;
    const stop = duration > 0 ? (system.stops[particle] - open) / duration : 0;
    const death = duration > 0 ? (system.deaths[particle] - open) / duration : 1;
    for (const span of shown) {
      const from = Math.max(span.from, birth);
      const to = Math.min(span.to, death);
      if (from >= to) continue;
      const landing = clamp(stop, from, to);
      if (from < landing) addFlight(pieces, particle, from, landing);
      if (landing === to) continue;
      const resting = matrixAt(particle, close);
      pieces.push({ from: landing, to, start: resting, end: resting });
    }
    return segmentsOf(pieces, WHOLE_SHUTTER);
  };
}

/** Over t seconds, a chord strays from a path whose acceleration is at most a by at most a t² / 8. */
function pieceCount(
  { system }: ParticlePart,
  particle: number,
  { open, close, eye, eyeTravel, tolerance }: ParticleMotion,
  from: number,
  to: number,
  first: Affine,
  last: Affine,
): number {
  const seconds = (to - from) * (close - open);
  const chordError = (system.accelerationOf(particle, open + from * (close - open)) * seconds * seconds) / 8;
  const travel = norm(last[3] - first[3], last[7] - first[7], last[11] - first[11]);
  const distance = norm(first[3] - eye[0], first[7] - eye[1], first[11] - eye[2]);
  // A part's origin may lie anywhere within its particle.
  const reach = 2 * system.radiusOf(particle) + travel + chordError;
  const nearest = Math.max(distance - eyeTravel - reach, NEAREST * (distance + reach));
  const forPath = Math.sqrt(chordError / (tolerance.atEye + tolerance.perDistance * nearest)) || 1;
  const forSpin = (system.spinOf(particle) * seconds) / MAX_RADIANS_PER_PIECE;
  return Math.min(Math.ceil(Math.max(forPath, forSpin)), LIMITS.motionPieces);
}
