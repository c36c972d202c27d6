// Drags and the wheel move a camera of the page's own. The script changes only when the view is saved.
import { type FreeView, orbit, pan, zoom } from "../free-view.js";
import { callApi } from "./client.js";
import { byId } from "./dom.js";
import { failedSave } from "./edits.js";
import { state, update, watch } from "./state.js";

/** A press that moves less than this many pixels is a click, which picks. */
const CLICK_SLOP = 4;
/** The wheel's pixels that double the distance, and its pixels in a line and in a page. */
const DOUBLING = 500;
const PIXELS_PER_UNIT = [1, 33, 500];

/** Moves wait here, in order, while the server says where the script's camera is. */
let moves: Promise<void> = Promise.resolve();

function inTurn(task: () => Promise<void> | void): void {
  moves = moves.then(task).catch(console.warn);
}

function move(change: (view: FreeView) => FreeView): void {
  if (state.scene?.scenes) return;
  inTurn(async () => update({ view: change(state.view ?? (await callApi("camera", { frame: state.frame }))) }));
}

export const leaveFreeCamera = (): void => inTurn(() => update({ view: undefined }));

export const toggleGuides = (): void => update({ showsGuides: !state.showsGuides });

export function startFreeCamera(): void {
  listenToPointer(byId("picture"));
  byId("script-camera").addEventListener("click", leaveFreeCamera);
  byId("save-view").addEventListener("click", () => inTurn(saveView));
  byId("toggle-guides").addEventListener("click", toggleGuides);
  watch(["view", "scene", "showsGuides"], () => {
    const isFree = state.view !== undefined;
    byId("camera-hint").hidden = isFree || !state.scene || state.scene.scenes !== undefined;
    byId("script-camera").hidden = byId("save-view").hidden = !isFree;
    byId("toggle-guides").hidden = !isFree && !state.scene?.hasGuides;
    byId("toggle-guides").ariaPressed = String(state.showsGuides);
    byId("frame").classList.toggle("free", isFree);
  });
}

function listenToPointer(canvas: HTMLElement): void {
  let last = { x: 0, y: 0 };
  let isDrag = false;
  canvas.addEventListener("pointerdown", ({ pointerId, clientX, clientY }) => {
    canvas.setPointerCapture(pointerId);
    [last, isDrag] = [{ x: clientX, y: clientY }, false];
  });
  canvas.addEventListener("pointermove", ({ pointerId, clientX, clientY, buttons, shiftKey }) => {
    if (!canvas.hasPointerCapture(pointerId)) return;
    const [right, down] = [clientX - last.x, clientY - last.y];
    isDrag ||= Math.hypot(right, down) >= CLICK_SLOP;
    if (!isDrag) return;
    last = { x: clientX, y: clientY };
    const drag = shiftKey || buttons !== 1 ? pan : orbit;
    const height = canvas.clientHeight;
    move((view) => drag(view, right / height, down / height));
  });
  canvas.addEventListener("click", (event) => isDrag && event.stopPropagation());
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const factor = 2 ** ((event.deltaY * PIXELS_PER_UNIT[event.deltaMode]) / DOUBLING);
    if (factor !== 1) move((view) => zoom(view, factor));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

async function saveView(): Promise<void> {
  const { frame, view } = state;
  if (!view) return;
  try {
    const { file, camera, fields, isKeyed } = await callApi("saveView", { frame, view });
    const key = isKeyed ? `, with a key at frame ${frame}` : "";
    update({ view: undefined, message: { text: `Saved ${file}: ${fields.join(", ")} of “${camera}”${key}.` } });
  } catch (error) {
    update({ message: failedSave(error) });
  }
}
