// Drags, the wheel and keys move a camera of the page's own. The script changes only when that view is used.
import { type FreeView, orbit, pan, zoom } from "../free-view.js";
import { callApi } from "./client.js";
import { byId, onClick } from "./dom.js";
import { change } from "./editing.js";
import type { Gesture } from "./gestures.js";
import { state, update, watch } from "./state.js";

/** The wheel's pixels that double the distance, and its pixels in a line and in a page. */
const DOUBLING = 500;
export const PIXELS_PER_UNIT = [1, 33, 500];
/** A key moves the view as far as a drag over this share of the picture's height. */
const KEY_STEP = 1 / 24;

/** Moves wait here, in order, while the server says where the script's camera is. */
let moves: Promise<void> = Promise.resolve();

function inTurn(task: () => Promise<void> | void): Promise<void> {
  moves = moves.then(task).catch(console.warn);
  return moves;
}

/** It starts from the script's camera. */
export function moveView(move: (view: FreeView) => FreeView): Promise<void> {
  if (!state.scene || state.scene.scenes) return moves;
  return inTurn(async () => update({ view: move(state.view ?? (await callApi("camera", { frame: state.frame }))) }));
}

export const leaveFreeCamera = (): Promise<void> => inTurn(() => update({ view: undefined }));

export const toggleGuides = (): void => update({ showsGuides: !state.showsGuides });

/** The camera goes the way of the key, and so the picture goes the other. */
export const stepView = (right: number, down: number, pans: boolean): Promise<void> =>
  moveView((view) => (pans ? pan : orbit)(view, -right * KEY_STEP, -down * KEY_STEP));

export const zoomView = (steps: number): Promise<void> => moveView((view) => zoom(view, 1.2 ** steps));

export function cameraDrag(): Gesture["move"] {
  let last = [0, 0];
  return ({ buttons, shiftKey }, right, down) => {
    const [across, along] = [right - last[0], down - last[1]].map((pixels) => pixels / byId("frame").clientHeight);
    last = [right, down];
    void moveView((view) => (shiftKey || buttons !== 1 ? pan : orbit)(view, across, along));
  };
}

export function startFreeCamera(): void {
  const frame = byId("frame");
  frame.addEventListener("contextmenu", (event) => event.preventDefault());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const factor = 2 ** ((event.deltaY * PIXELS_PER_UNIT[event.deltaMode]) / DOUBLING);
    if (factor !== 1) void moveView((view) => zoom(view, factor));
  };
  frame.addEventListener("wheel", onWheel, { passive: false });
  onClick("script-camera", leaveFreeCamera);
  onClick("save-view", () => inTurn(useView));
  onClick("toggle-guides", toggleGuides);
  watch(["view", "scene", "showsGuides"], () => {
    const isFree = state.view !== undefined;
    const buttons = [byId("script-camera"), byId("save-view")];
    if (!isFree && buttons.includes(document.activeElement as HTMLElement)) byId("picture").focus();
    for (const button of buttons) button.hidden = !isFree;
    byId("camera-hint").hidden = isFree || !state.scene || state.scene.scenes !== undefined;
    byId("toggle-guides").hidden = !isFree && !state.scene?.hasGuides;
    byId("toggle-guides").ariaPressed = String(state.showsGuides);
    frame.classList.toggle("free", isFree);
    if (isFree && state.scene?.scenes) update({ view: undefined });
  });
}

async function useView(): Promise<void> {
  const { frame, view } = state;
  if (view && (await change(() => ({ type: "view", frame, view })))) update({ view: undefined });
}
