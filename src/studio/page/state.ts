// All that the page knows. Each part of the page watches the fields that it shows.
import type { Problem } from "../../base/errors.js";
import type { FreeView } from "../free-view.js";
import type { Edit, Guides, NodePose, NodeTrack, PreviewInfo, SceneSummary, Status } from "../protocol.js";

export interface State {
  isConnected: boolean;
  status?: Status;
  scene?: SceneSummary;
  /** This holds each node's path, in the scene's order. */
  paths: string[];
  frame: number;
  isPlaying: boolean;
  /** This is the free camera's view, while it is in use. */
  view?: FreeView;
  showsGuides: boolean;
  guides?: Guides;
  picked?: string;
  track?: NodeTrack;
  pose?: NodePose;
  /** The unsaved edits are keyed by `editKey`. */
  edits: ReadonlyMap<string, Edit>;
  shown?: { info: PreviewInfo; image: ImageData; version: string };
  /** Whether a better or a newer picture is on its way. */
  isWorking: boolean;
  /** Drafts for playing, by frame. */
  drafts: ReadonlyMap<number, NonNullable<State["shown"]>>;
  /** Why the frame could not be drawn, though the script loaded. */
  failures: readonly Problem[];
  message?: { text: string; isBad?: boolean };
}

const current: State = {
  isConnected: true,
  paths: [],
  frame: 0,
  isPlaying: false,
  showsGuides: true,
  edits: new Map(),
  isWorking: false,
  drafts: new Map(),
  failures: [],
};
const watchers: { fields: (keyof State)[]; react(): void }[] = [];

export const state: Readonly<State> = current;

export function update(changes: Partial<State>): void {
  const changed = (Object.keys(changes) as (keyof State)[]).filter((field) => changes[field] !== current[field]);
  Object.assign(current, changes);
  for (const { fields, react } of watchers) if (fields.some((field) => changed.includes(field))) react();
}

/** Reacts now, and whenever one of the fields changes. */
export function watch(fields: (keyof State)[], react: () => void): void {
  watchers.push({ fields, react });
  react();
}

/** Stops playing, and goes to the nearest frame that there is. */
export function seek(frame: number): void {
  const last = (state.scene?.frames ?? 1) - 1;
  update({ frame: Math.min(Math.max(Math.round(frame), 0), last), isPlaying: false });
}
