// Keeps the page's knowledge of the scene, and of the picked node, up with the server's.
import type { SceneSummary } from "../protocol.js";
import { callApi, newestOnly } from "./client.js";
import { editsAfterLoad } from "./edits.js";
import { followStatus } from "./shared-connections.js";
import { state, update, watch } from "./state.js";

export function connect(): void {
  followStatus((status) => update(status ? { status, isConnected: true } : { isConnected: false, isPlaying: false }));
  watch(["status"], newestOnly(fetchScene));
  watch(["picked"], () => update({ track: undefined, pose: undefined }));
  watch(["scene", "picked"], newestOnly(fetchTrack));
  watch(["scene", "picked", "frame", "view"], newestOnly(fetchPose));
  watch(["scene", "frame", "view", "showsGuides"], newestOnly(fetchGuides));
}

async function fetchScene(): Promise<void> {
  const version = state.status?.version;
  if (version === undefined || version === state.scene?.version) return;
  const scene = await callApi("scene", {});
  const paths = pathsOf(scene);
  update({
    scene,
    paths,
    frame: Math.min(state.frame, scene.frames - 1),
    picked: paths.find((path) => path === state.picked),
    ...editsAfterLoad(scene),
  });
}

function pathsOf({ nodes }: SceneSummary): string[] {
  const paths: string[] = [];
  for (const { name, parent } of nodes) paths.push(parent < 0 ? name : `${paths[parent]}/${name}`);
  return paths;
}

async function fetchTrack(): Promise<void> {
  const node = state.picked;
  const track = node === undefined ? null : await callApi("track", { node });
  if (node === state.picked) update({ track: track ?? undefined });
}

async function fetchGuides(): Promise<void> {
  const { scene, frame, view, showsGuides } = state;
  update({ guides: showsGuides && (view || scene?.hasGuides) ? await callApi("guides", { frame, view }) : undefined });
}

async function fetchPose(): Promise<void> {
  const node = state.picked;
  const pose = node === undefined ? null : await callApi("pose", { node, frame: state.frame, view: state.view });
  if (node === state.picked) update({ pose: pose ?? undefined });
}
