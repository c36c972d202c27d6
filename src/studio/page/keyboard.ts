import { save } from "./edits.js";
import { leaveFreeCamera, toggleGuides } from "./free-camera.js";
import { seek, state, update } from "./state.js";
import { seekKey, togglePlaying } from "./views/timeline.js";

const ACTIONS: Record<string, (isShifted: boolean) => void> = {
  " ": togglePlaying,
  ArrowLeft: (isShifted) => (isShifted ? seekKey(-1) : seek(state.frame - 1)),
  ArrowRight: (isShifted) => (isShifted ? seekKey(1) : seek(state.frame + 1)),
  Home: () => seek(0),
  End: () => seek(Infinity),
  Escape: () => update({ picked: undefined }),
  c: leaveFreeCamera,
  C: leaveFreeCamera,
  g: toggleGuides,
  G: toggleGuides,
};

export function listenToKeyboard(): void {
  window.addEventListener("keydown", (event) => {
    const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event;
    const input = target instanceof HTMLInputElement ? target : undefined;
    if ((ctrlKey || metaKey) && key.toLowerCase() === "s") {
      event.preventDefault();
      // A value that is still being typed counts.
      input?.blur();
      void save();
    }
    const isForInput = input && !(input.type === "range" && key === " ");
    if (ctrlKey || metaKey || altKey || isForInput || !Object.hasOwn(ACTIONS, key)) return;
    event.preventDefault();
    ACTIONS[key](shiftKey);
  });
}
