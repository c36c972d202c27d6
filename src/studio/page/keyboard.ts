// The keys that work anywhere in the page. A box, a button or a part that has used a key itself comes first.
import type { Tool } from "../protocol.js";
import { escapeFrom, isTyping } from "./boxes.js";
import { byId } from "./dom.js";
import { redo, save, undo } from "./editing.js";
import { leaveFreeCamera, stepView, toggleGuides, zoomView } from "./free-camera.js";
import { cancelGesture } from "./gestures.js";
import { togglePlaying } from "./playing.js";
import { switchToolsKey } from "./pose/fields.js";
import { TOOLS } from "./pose/pointer.js";
import { deleteSelected, dropCue, nudgeSelected, pasteKeys, rememberKeys, select } from "./sheet/actions.js";
import { selectWhere } from "./sheet/keys.js";
import { zoomAxis } from "./sheet/time-axis.js";
import { seek, state, update } from "./state.js";
import { seekKey } from "./views/timeline.js";

type Actions = Record<string, ((isShifted: boolean) => unknown) | undefined>;

const VIEW: Actions = {
  a: (pans) => stepView(-1, 0, pans),
  d: (pans) => stepView(1, 0, pans),
  w: (pans) => stepView(0, -1, pans),
  s: (pans) => stepView(0, 1, pans),
};

const IN_PICTURE: Actions = { arrowleft: VIEW.a, arrowright: VIEW.d, arrowup: VIEW.w, arrowdown: VIEW.s };

const PLAIN: Actions = {
  ...VIEW,
  ...Object.fromEntries(Object.keys(TOOLS).map((tool, index) => [index + 1, () => update({ tool: tool as Tool })])),
  " ": togglePlaying,
  arrowleft: (isShifted) => (isShifted ? seekKey(-1) : seek(state.frame - 1)),
  arrowright: (isShifted) => (isShifted ? seekKey(1) : seek(state.frame + 1)),
  home: () => seek(0),
  end: () => seek((state.scene?.frames ?? 1) - 1),
  escape: () =>
    state.selection.size > 0 || state.cue !== undefined ? select(new Map()) : update({ picked: undefined }),
  delete: deleteSelected,
  backspace: deleteSelected,
  "+": () => zoomView(-1),
  "=": () => zoomView(-1),
  "-": () => zoomView(1),
  "[": () => zoomAxis(2),
  "]": () => zoomAxis(0.5),
  c: leaveFreeCamera,
  g: toggleGuides,
  k: switchToolsKey,
  m: () => dropCue(),
};

const HISTORY: Actions = { z: (isShifted) => (isShifted ? redo() : undo()), y: redo };

const WITH_CTRL: Actions = {
  ...HISTORY,
  a: () => select(selectWhere(state.sheet?.rows ?? [], () => true)),
  v: pasteKeys,
  arrowleft: (isShifted) => nudgeSelected(isShifted ? -10 : -1),
  arrowright: (isShifted) => nudgeSelected(isShifted ? 10 : 1),
};

function actionOf(event: KeyboardEvent): Actions[string] {
  const [key, hasCtrl, target] = [event.key.toLowerCase(), event.ctrlKey || event.metaKey, event.target as HTMLElement];
  const from = (actions: Actions): Actions[string] => (Object.hasOwn(actions, key) ? actions[key] : undefined);
  if (hasCtrl && key === "s") return save;
  if (event.defaultPrevented || event.altKey || document.querySelector("dialog[open]")) return undefined;
  if (key === "escape" && cancelGesture()) return () => {};
  if (key === "escape" && document.querySelector(":popover-open")) return undefined;
  if (target instanceof HTMLInputElement) {
    if (key === "escape") return () => escapeFrom(target);
    if (hasCtrl) return isTyping() || target.type === "search" ? undefined : from(HISTORY);
    return target.type === "range" && key === " " ? togglePlaying : undefined;
  }
  // Text that is selected, such as an error's, is copied as ever.
  if (hasCtrl && key === "c") return state.selection.size > 0 && getSelection()?.isCollapsed ? rememberKeys : undefined;
  if (hasCtrl) return from(WITH_CTRL);
  if (key === " " && target.closest("button, summary")) return undefined;
  return (target === byId("picture") && from(IN_PICTURE)) || from(PLAIN);
}

export function listenToKeyboard(): void {
  window.addEventListener("keydown", (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    action(event.shiftKey);
  });
  // A button that the mouse has pressed lets go of the focus, so that Space plays the film and does not press it again.
  window.addEventListener("click", ({ detail }) => {
    const { activeElement } = document;
    if (detail > 0 && activeElement?.matches("button, summary")) (activeElement as HTMLElement).blur();
  });
}
