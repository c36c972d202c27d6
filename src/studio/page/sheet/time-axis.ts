// Where times are, across the ruler and all the lanes below it.
import { clamp } from "../../../math/vector.js";
import { byId } from "../dom.js";
import { PIXELS_PER_UNIT } from "../free-camera.js";
import { type State, state, update, watch } from "../state.js";
import { snap } from "./keys.js";

/** Room at each end, in pixels, for a key's mark. */
const MARGIN = 14;
/** A time within this many pixels of a cue snaps to it. */
const SNAP_PIXELS = 6;
const FEWEST_FRAMES = 8;

/** It is kept, since asking for it lays the page out. */
let width = 0;
const drawers: (() => void)[] = [];

export const axisWidth = (): number => width;
export const rate = (): number => state.scene?.rate ?? 1;

/** In frames. */
export const inView = (): readonly [from: number, to: number] => state.zoom ?? [0, state.reach];

export function pixelsPerSecond(): number {
  const [from, to] = inView();
  return ((width - 2 * MARGIN) * rate()) / (to - from);
}

export const xOf = (time: number): number => MARGIN + (time - inView()[0] / rate()) * pixelsPerSecond();

export const timeAt = (x: number): number => (x - MARGIN) / pixelsPerSecond() + inView()[0] / rate();

export const pointerX = ({ clientX }: MouseEvent): number => clientX - byId("timeline").getBoundingClientRect().left;

/** With Ctrl it goes only to a millisecond. */
export function snapped(time: number, { ctrlKey, metaKey }: MouseEvent, cues = state.scene?.cues ?? []): number {
  return ctrlKey || metaKey
    ? Math.round(time * 1000) / 1000
    : snap(time, { rate: rate(), cues }, SNAP_PIXELS / pixelsPerSecond());
}

/** Draws now, and whenever the axis or one of these fields changes. */
export function watchAxis(fields: (keyof State)[], draw: () => void): void {
  drawers.push(draw);
  watch(["scene", "reach", "zoom", ...fields], draw);
}

function show(from: number, frames: number): void {
  const first = clamp(from, 0, state.reach - frames);
  update({ zoom: frames < state.reach ? [first, first + frames] : undefined });
}

/** A factor above 1 shows more. The frame `around` stays where it is. */
export function zoomAxis(factor: number, around = state.frame): void {
  const [from, to] = inView();
  const frames = Math.max(FEWEST_FRAMES, (to - from) * factor);
  show(around - ((around - from) * frames) / (to - from), frames);
}

export function startAxis(): void {
  new ResizeObserver(() => {
    width = byId("timeline").clientWidth;
    for (const draw of drawers) draw();
  }).observe(byId("timeline"));
  const onWheel = (event: WheelEvent): void => {
    const [right, down] = [event.deltaX, event.deltaY].map((delta) => delta * PIXELS_PER_UNIT[event.deltaMode]);
    const isOverSheet = byId("sheet").contains(event.target as Node);
    const isSideways = event.shiftKey || Math.abs(right) > Math.abs(down);
    if (isOverSheet && !isSideways && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const [from, to] = inView();
    if (isSideways) show(from + ((right || down) * rate()) / pixelsPerSecond(), to - from);
    else zoomAxis(2 ** (down / 300), timeAt(pointerX(event)) * rate());
  };
  byId("lanes").addEventListener("wheel", onWheel, { passive: false });
  watch(["frame"], () => {
    const [from, to] = inView();
    if (state.frame < from || state.frame > to)
      show(state.frame - (state.frame < from ? 0.9 : 0.1) * (to - from), to - from);
  });
}
