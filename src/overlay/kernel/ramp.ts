import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { mix } from "../../math/kernel/vector";

/**
 * A ramp is a premultiplied colour that changes while the shutter is open, from time 0 to time 1. It is a linked list
 * of linear pieces, each of which goes from colour `start` at time `from` to colour `end` at time `to`.
 */
@unmanaged
export class Ramp {
  start: v128;
  end: v128;
  from: f32;
  to: f32;
  next: Ramp;
}

/** Makes a linear piece of a ramp, and puts it before the list `next`, which is 0 for the last piece. */
export function newRamp(
  arena: Arena,
  next: Ramp,
  from: f32,
  to: f32,
  startRed: f32,
  startGreen: f32,
  startBlue: f32,
  startAlpha: f32,
  endRed: f32,
  endGreen: f32,
  endBlue: f32,
  endAlpha: f32,
): Ramp {
  const ramp = create<Ramp>(arena);
  ramp.start = f32x4(startRed, startGreen, startBlue, startAlpha);
  ramp.end = f32x4(endRed, endGreen, endBlue, endAlpha);
  ramp.from = from;
  ramp.to = to;
  ramp.next = next;
  return ramp;
}

export function colorAt(ramp: Ramp, time: f32): v128 {
  let piece = ramp;
  while (time >= piece.to && exists(piece.next)) piece = piece.next;
  return mix(piece.start, piece.end, (time - piece.from) / (piece.to - piece.from));
}
