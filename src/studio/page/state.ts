// All that the page knows. Each part of the page watches the fields that it shows.
import type { Problem } from "../../base/errors.js";
import type { Edit, Posed } from "../changes.js";
import type { FreeView } from "../free-view.js";
import type {
  Guides,
  NodePose,
  NodeTrack,
  PreviewInfo,
  SceneSummary,
  Sheet,
  Status,
  Tool,
  Waveform,
} from "../protocol.js";
import type { Retime, Selection } from "./sheet/keys.js";

export interface State {
  isConnected: boolean;
  status?: Status;
  scene?: SceneSummary;
  /** This holds each node's path, in the scene's order. */
  paths: string[];
  frame: number;
  /** How many frames the timeline has. That may be more than the clip, whose end a later key would move. */
  reach: number;
  /** The frames that are in view, if the timeline is zoomed in. */
  zoom?: readonly [from: number, to: number];
  isPlaying: boolean;
  isMuted: boolean;
  waveform?: Waveform;
  sheet?: Sheet;
  selection: Selection;
  /** Where the selected keys are being dragged to. */
  moving?: { retime: Retime; isCopy: boolean };
  /** The name of the selected cue. */
  cue?: string;
  tool: Tool;
  /** This is the free camera's view, while it is in use. */
  view?: FreeView;
  showsGuides: boolean;
  guides?: Guides;
  picked?: string;
  track?: NodeTrack;
  pose?: NodePose;
  /** The controls that are being held, by `editKey`, and the field that is being dragged. Letting go makes a change. */
  edits: ReadonlyMap<string, Edit>;
  posed?: Posed;
  shown?: { info: PreviewInfo; image: ImageData; version: string; posed?: Posed };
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
  reach: 1,
  isPlaying: false,
  isMuted: false,
  selection: new Map(),
  tool: "move",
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
  update({ frame: Math.min(Math.max(Math.round(frame), 0), state.reach - 1), isPlaying: false });
}

export const say = (text: string, isBad = false): void => update({ message: { text, isBad } });
