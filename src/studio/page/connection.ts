// Keeps the page's knowledge of the scene, and of the picked node, up with the server's.
import { InputError } from "../../base/errors.js";
import { clamp } from "../../math/vector.js";
import type { Edit } from "../changes.js";
import type { SceneSummary, Sheet } from "../protocol.js";
import { callApi, newestOnly } from "./client.js";
import { firstPicture } from "./refining.js";
import { type State, say, state, update, watch } from "./state.js";

const scenes = newestOnly(fetchScene);
const sheets = newestOnly(fetchSheet);
const poses = newestOnly(fetchPose);

export function followScene(): void {
  watch(["status"], () => state.status?.version !== state.scene?.version && scenes());
  watch(["picked"], () => update({ track: undefined, pose: undefined }));
  watch(["scene", "picked", "frame", "view"], poses);
  watch(["scene"], sheets);
  watch(["scene", "picked"], newestOnly(fetchTrack));
  watch(["scene", "frame", "view", "showsGuides"], newestOnly(fetchGuides));
  watch(["scene", "reach"], newestOnly(fetchWaveform));
}

/** Resolves once the page shows the script as the server now has it. */
export async function catchUp(): Promise<void> {
  await scenes();
  await Promise.all([sheets.idle(), poses.idle()]);
}

async function fetchScene(): Promise<void> {
  if (state.status?.version === undefined) return;
  const scene = await callApi("scene", {});
  if (scene.version === state.scene?.version) return;
  const [paths, reach] = [pathsOf(scene), reachOf(scene)];
  const isAnother = state.scene !== undefined && scene.scene !== state.scene.scene;
  // The playhead stays at the same moment of the film as a scene is opened or left.
  const shift = isAnother ? (state.scene?.first ?? 0) - scene.first : 0;
  update({
    ...{ scene, paths, reach },
    zoom: isAnother || (state.zoom?.[1] ?? 0) > reach ? undefined : state.zoom,
    frame: clamp(state.frame + shift, 0, reach - 1),
    picked: paths.find((path) => path === state.picked),
    cue: scene.cues.find(({ name }) => name === state.cue)?.name,
    edits: heldEdits(scene),
  });
}

/** A clip with no duration has room after its end. That does not shrink, lest the timeline jump at each new key. */
function reachOf({ frames, rate, keyTimes, cues, isOpenEnded, scene }: SceneSummary): number {
  const last = [keyTimes.at(-1) ?? 0, ...cues.map(({ time }) => time)].reduce((a, b) => Math.max(a, b));
  const needed = Math.max(frames, Math.min(Math.ceil(last * rate - 0.01) + 1, 2 * frames + Math.ceil(10 * rate)));
  if (!isOpenEnded) return needed;
  const roomy = needed + Math.ceil(Math.max(rate, frames / 4));
  const isEnough = scene === state.scene?.scene && state.reach > needed + rate / 4 && state.reach < 3 * roomy;
  return isEnough ? state.reach : roomy;
}

/** A control that is still held carries on from what the script now says. */
function heldEdits({ subjects }: SceneSummary): State["edits"] {
  if (state.edits.size === 0) return state.edits;
  const edits = new Map<string, Edit>();
  for (const [key, edit] of state.edits) {
    const from = subjects.find(({ kind, name }) => kind === edit.kind && name === edit.name)?.values[edit.field];
    if (from !== undefined) edits.set(key, { ...edit, from });
  }
  return edits;
}

function pathsOf({ nodes }: SceneSummary): string[] {
  const paths: string[] = [];
  for (const { name, parent } of nodes) paths.push(parent < 0 ? name : `${paths[parent]}/${name}`);
  return paths;
}

/** The selection is of indices, so it lasts only in rows that have as many keys as they had. */
async function fetchSheet(): Promise<void> {
  if (!state.scene) return;
  const sheet = await callApi("sheet", {});
  const countsOf = (each?: Sheet): Map<string, number> => new Map(each?.rows.map(({ id, keys }) => [id, keys.length]));
  const [before, after] = [countsOf(state.sheet), countsOf(sheet)];
  const selection = new Map([...state.selection].filter(([row]) => before.get(row) === after.get(row)));
  update({ sheet, selection, moving: undefined });
}

async function fetchWaveform(): Promise<void> {
  const { scene, reach } = state;
  try {
    const waveform = scene?.hasSound ? await callApi("sound", { seconds: reach / scene.rate }) : null;
    if (waveform?.id !== state.waveform?.id) update({ waveform: waveform ?? undefined });
  } catch (error) {
    update({ waveform: undefined });
    if (error instanceof InputError) say(`There is no sound. ${error.message}`, true);
  }
}

/** Curves take the server a while, so the picture goes first. */
async function fetchTrack(): Promise<void> {
  await firstPicture();
  const node = state.picked;
  const track = node === undefined || !state.scene ? null : await callApi("track", { node });
  if (node === state.picked) update({ track: track ?? undefined });
}

async function fetchGuides(): Promise<void> {
  const { scene, frame, view, showsGuides } = state;
  const isWanted = scene && showsGuides && (view || scene.hasGuides);
  update({ guides: isWanted ? await callApi("guides", { frame, view }) : undefined });
}

async function fetchPose(): Promise<void> {
  const { picked: node, scene, frame, view } = state;
  const pose = node === undefined || !scene ? null : await callApi("pose", { node, frame, view });
  if (node === state.picked) update({ pose: pose ?? undefined });
}
