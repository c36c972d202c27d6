// What outlasts a reload of the page or a restart of the studio. All of it is kept under the script that it is of.
import { InputError } from "../../base/errors.js";
import type { Unsaved } from "../changes.js";
import type { Status } from "../protocol.js";
import { callApi } from "./client.js";
import { counted } from "./dom.js";
import { act } from "./editing.js";
import { followStatus } from "./shared-connections.js";
import { type State, say, state, update } from "./state.js";

type Place = Pick<State, "frame" | "picked" | "view" | "tool" | "isMuted">;

/** A browser may refuse to store anything, and the page then only forgets. */
function stored<Value>(storage: () => Storage, key: string, value?: Value | null): Value | undefined {
  try {
    if (value === null) storage().removeItem(key);
    else if (value !== undefined) storage().setItem(key, JSON.stringify(value));
    return JSON.parse(storage().getItem(key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

const inTab = (): Storage => sessionStorage;
const inBrowser = (): Storage => localStorage;

export function connect(): void {
  followStatus((status) => (status ? receive(status) : update({ isConnected: false, isPlaying: false })));
  window.addEventListener("pagehide", () => {
    const { status, frame, picked, view, tool, isMuted } = state;
    if (status) stored<Place>(inTab, `place ${status.script}`, { frame, picked, view, tool, isMuted });
  });
  const farewell = stored<string>(inTab, "farewell");
  stored(inTab, "farewell", null);
  if (farewell) say(farewell, true);
}

function receive(status: Status): void {
  const before = state.status;
  if (before && before.script !== status.script) {
    const count = before.unsaved.steps.length;
    const kept = `${before.file} has ${counted(count, "unsaved change")}. To get to that work, preview it again.`;
    if (count > 0) stored(inTab, "farewell", `The studio now has ${status.file}. ${kept}`);
    location.reload();
    return;
  }
  update({ status, isConnected: true, ...(!before && stored<Place>(inTab, `place ${status.script}`)) });
  if (before && status.notice && status.notice.id !== before.notice?.id) say(status.notice.text, true);
  keepUnsaved(status);
}

let isRestoring = false;

/** Keeps a copy of the unsaved changes, and gives it to the next run of the studio on this script. */
function keepUnsaved({ script, session, unsaved, problems }: Status): void {
  const key = `unsaved ${script}`;
  const kept = stored<{ session: string; unsaved: Unsaved }>(inBrowser, key);
  if (isRestoring) return;
  if (!kept || kept.session === session) stored(inBrowser, key, unsaved.steps.length > 0 ? { session, unsaved } : null);
  else if (problems.every(({ isWarning }) => isWarning)) {
    isRestoring = true;
    void act(async () => {
      const { lost } = await callApi("restore", kept.unsaved).catch((error) =>
        error instanceof InputError ? { lost: kept.unsaved.steps.length } : Promise.reject(error),
      );
      stored(inBrowser, key, null);
      const back = `Brought back ${counted(kept.unsaved.steps.length - lost, "unsaved change")} from the last run.`;
      say(lost > 0 ? `${back} The script has no place for ${lost} more.` : back, lost > 0);
    }).then((isDone) => {
      isRestoring = false;
      if (isDone && state.status) keepUnsaved(state.status);
    });
  }
}
