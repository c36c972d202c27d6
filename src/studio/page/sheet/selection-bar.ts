// Beside the transport: the selected keys or cue, as numbers to type and buttons to press.
import { numberIn, typedBox } from "../boxes.js";
import { byId, counted, onClick, rounded, sentence } from "../dom.js";
import { change } from "../editing.js";
import { say, state, watch } from "../state.js";
import { copyHere, cueTime, deleteSelected, moveKeys, selectCue, selected, tieKeys } from "./actions.js";
import { type SelectedKey, scaling, shifting, spanOf } from "./keys.js";
import { rate } from "./time-axis.js";

let keys: SelectedKey[] = [];

const span = (): [number, number] => spanOf(keys.map(({ from }) => state.moving?.retime(from) ?? from));

/** The cue that all the selected keys are at, if some do not hang on it. */
function looseCue(): string | undefined {
  const [first, last] = span();
  const cue = state.scene?.cues.find(({ time }) => Math.max(last - time, time - first) < 0.02 / rate())?.name;
  return !state.moving && keys.some(({ key }) => key.cue !== cue) ? cue : undefined;
}

/** A box of frames takes seconds too, as `1.5s`. */
function frameBox(id: string, time: () => number, set: (time: number) => Promise<unknown>): () => void {
  return typedBox(byId<HTMLInputElement>(id), {
    text: () => (Number.isFinite(time()) ? rounded(time() * rate(), 2) : ""),
    take(text) {
      const number = numberIn(text.replace(/ ?[sf]$/, ""));
      return number === undefined
        ? void say(`“${text}” is not a frame.`, true)
        : set(text.endsWith("s") ? number : number / rate());
    },
    step: 1,
  });
}

export function showSelectionBar(): void {
  const refreshers = [
    frameBox(
      "keys-from",
      () => span()[0],
      (time) => moveKeys((times) => shifting(times, spanOf(times)[0], time), "from"),
    ),
    frameBox(
      "keys-to",
      () => span()[1],
      (time) => moveKeys((times) => scaling(...spanOf(times), time, rate()), "to"),
    ),
    frameBox(
      "cue-time",
      () => cueTime(state.cue) ?? Number.NaN,
      (time) => {
        const { cue: name = "" } = state;
        return change(() => ({ type: "moveCue", name, time }), `cue ${name}`);
      },
    ),
    typedBox(byId<HTMLInputElement>("cue-name"), {
      text: () => state.cue ?? "",
      async take(to) {
        const { cue: name } = state;
        if (!/^\p{L}/u.test(to)) say("A cue's name starts with a letter.", true);
        else if (name !== undefined && to !== name && (await change(() => ({ type: "renameCue", name, to }))))
          selectCue(to.normalize());
      },
    }),
  ];
  onClick("copy-keys", copyHere);
  onClick("tie-keys", () => tieKeys(looseCue() ?? ""));
  onClick("delete-keys", deleteSelected);
  onClick("delete-cue", deleteSelected);
  watch(["sheet", "selection"], () => {
    keys = selected();
  });
  watch(["scene", "sheet", "selection", "moving", "cue"], () => {
    // A cue that is being renamed is gone for a moment, and its box must keep the focus.
    const isRenaming = document.activeElement === byId("cue-name") && keys.length === 0;
    const [[first, last], cue] = [span(), keys.length > 0 ? looseCue() : undefined];
    const hadFocus = byId("key-tools").contains(document.activeElement);
    if (keys.length === 0) byId("ease-picker").togglePopover(false);
    byId("key-tools").hidden = keys.length === 0;
    byId("cue-tools").hidden = state.cue === undefined && !isRenaming;
    byId("selection-hint").hidden = keys.length > 0 || !byId("cue-tools").hidden || !state.sheet?.rows.length;
    byId("keys-to-label").hidden = !(last > first);
    byId("tie-keys").hidden = cue === undefined;
    byId("tie-keys").textContent = `Tie to “${cue}”`;
    byId("key-count").textContent = byId("key-count").title = describe();
    if (hadFocus && (document.activeElement as HTMLElement).offsetParent === null) byId("sheet").focus();
    for (const refresh of refreshers) refresh();
  });
}

function describe(): string {
  if (keys.length !== 1) return counted(keys.length, "key");
  const { fields, cue, isAfter, locked } = keys[0].key;
  const hangs = cue ? `on “${cue}”` : isAfter && "after the last";
  return [fields.join(", ") || "1 key", hangs, locked && sentence(locked)].filter(Boolean).join(" · ");
}
