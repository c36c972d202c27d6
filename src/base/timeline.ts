// From seconds to the kernel's time, which runs from 0 to 1 while a shutter is open.

/** Seconds. The two are equal for an instant. */
export interface Shutter {
  open: number;
  close: number;
}

/** Over [from, to), in seconds, `start` blends linearly into `end`. */
export interface Linear<Value> {
  from: number;
  to: number;
  start: Value;
  end: Value;
}

/** It starts where the one before it ends. Without a piece, the thing is hidden. */
export interface TimeSegment<Value> {
  to: number;
  piece?: Linear<Value>;
}

/** Segments that cover the whole shutter. Those too short for single precision are dropped. */
export function segmentsOf<Value>(pieces: readonly Linear<Value>[], { open, close }: Shutter): TimeSegment<Value>[] {
  if (close === open) return [{ to: 1, piece: pieces[0] }];
  const segments: TimeSegment<Value>[] = [];
  let reached = 0;
  function reach(seconds: number, piece?: Linear<Value>): void {
    const to = Math.min(1, Math.fround((seconds - open) / (close - open)));
    if (to <= reached) return;
    segments.push({ to, piece });
    reached = to;
  }
  for (const piece of pieces) {
    reach(piece.from);
    reach(piece.to, piece);
  }
  reach(close);
  return segments;
}

/** One piece that holds a value throughout. */
export function holding<Value>(value: Value, { open, close }: Shutter): Linear<Value>[] {
  return [{ from: open, to: close, start: value, end: value }];
}
