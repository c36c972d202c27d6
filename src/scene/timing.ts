import type { Settings } from "./settings.js";

/** A frame rate as an exact fraction. */
export function exactRate(fps: number): [numerator: number, denominator: number] {
  if (Number.isInteger(fps)) return [fps, 1];
  const nominal = Math.round(fps * 1.001);
  if (nominal >= 12 && Math.abs(fps - nominal / 1.001) < 0.005) return [nominal * 1000, 1001];
  for (let denominator = 2; denominator <= 1000; denominator++) {
    const numerator = Math.round(fps * denominator);
    if (Math.abs(numerator / denominator - fps) < 1e-9) return [numerator, denominator];
  }
  return [Math.round(fps * 100_000), 100_000];
}

/** The one place where frames become seconds, so that a key at `36f` falls exactly on frame 36. */
export function frameTime(frame: number, fps: number): number {
  const { 0: numerator, 1: denominator } = exactRate(fps);
  return (frame * denominator) / numerator;
}

export function frameCount({ duration, fps }: Pick<Settings, "duration" | "fps">): number {
  const [numerator, denominator] = exactRate(fps);
  return Math.max(1, Math.round((duration * numerator) / denominator));
}

/** The shutter is open from `open` up to, but not at, `close`. They are equal when there is no blur. */
export function shutterInterval(
  frame: number,
  { fps, shutter }: Pick<Settings, "fps" | "shutter">,
): { open: number; close: number } {
  const length = shutter.angle / 360;
  const open = frame + shutter.offset * length;
  return { open: frameTime(open, fps), close: frameTime(open + length, fps) };
}
