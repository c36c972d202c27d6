// What the studio's server and its page say to each other. Both ship together, so this is not a public format.
import type { Ease, Repeat } from "../anim/types.js";
import type { Problem } from "../base/errors.js";
import type { Vec3 } from "../math/types.js";
import type { Change, Edit, NodeFieldName, Posed, SubjectKind, Unsaved, Value } from "./changes.js";
import type { FreeView } from "./free-view.js";

export interface ShownProblem extends Problem {
  isWarning?: boolean;
  /** The text of the script's line that the problem lies on. */
  line?: string;
}

/** Sent to each page when it connects, and whenever any of it changes. */
export interface Status {
  file: string;
  /** Names the script by its whole path. A request that names another is refused. */
  script: string;
  /** Names this run of the studio. */
  session: string;
  /** Names the last good scene. Absent until there is one. */
  version?: string;
  problems: ShownProblem[];
  unsaved: Unsaved;
  /** What undo and redo would act on. */
  undo?: string;
  redo?: string;
  /** Says which unsaved changes an edit on disk has overtaken. */
  notice?: { id: string; text: string };
  render?: RenderStatus;
}

export interface RenderStatus {
  id: string;
  state: "running" | "done" | "stopped" | "failed";
  file: string;
  done: number;
  total: number;
  secondsLeft?: number;
  messages: string[];
}

export type NodeKind = "group" | "shape" | "mesh" | "light" | "camera";

export interface NodeSummary {
  name: string;
  /** The parent's index in the list of nodes, where parents come first, or -1 at the top. */
  parent: number;
  kind: NodeKind;
  moves: boolean;
  /** Whether a model or a text made it, so that the script has no entry for it. */
  isMade?: boolean;
}

export interface SceneSummary {
  version: string;
  size: readonly [number, number];
  /** Frames a second, exactly. */
  rate: number;
  frames: number;
  /** Whether the script gives no `duration`, so that a later key makes the clip longer. */
  isOpenEnded: boolean;
  keyTimes: number[];
  /** Only a film has these, each with the frame at which it starts. */
  scenes?: { name: string; first: number; frames: number }[];
  /** The name of the film's scene that is shown alone. */
  scene?: string;
  /** The frame of the film at which that scene starts, or else 0. */
  first: number;
  cues: { name: string; time: number }[];
  hasSound: boolean;
  /** Without one, the default camera frames all the motion, and so moves with what is dragged. */
  hasCamera: boolean;
  nodes: NodeSummary[];
  subjects: Subject[];
  /** Whether any node has a path or an IK target. */
  hasGuides: boolean;
}

/** Something that has controls. */
export interface Subject {
  kind: SubjectKind;
  /** The name stays the same from load to load. A light's name is its path. */
  name: string;
  label: string;
  detail: string;
  values: Record<string, Value>;
  /** Fields that follow keys or an expression, so that one value would do nothing. */
  keyed: string[];
  /** Fields in which the copies that share the subject differ. */
  varied?: string[];
  /** The colours that the script gives by name. */
  words?: Record<string, string>;
  /** This says why the subject cannot be changed, if it cannot. */
  locked?: string;
}

export interface SheetKey {
  /** When it is first played, with all delays. */
  time: number;
  ease?: Ease;
  fields: string[];
  /** The cue that it hangs on. */
  cue?: string;
  /** Whether it counts from the key before it. */
  isAfter?: boolean;
  /** Why it cannot be moved. */
  locked?: string;
}

/** One list of keys, in the script's order. */
export interface SheetRow {
  id: string;
  label: string;
  /** The path of the node that it belongs to. */
  node?: string;
  repeat: Repeat;
  keys: SheetKey[];
}

export interface Sheet {
  rows: SheetRow[];
  /** How many more rows there are than can be sent. */
  leftOut: number;
  /** Whether repeats also run before their start, as in a film that loops. */
  wraps: boolean;
}

export interface Waveform {
  /** Names the mix, which `/api/mix` then serves. */
  id: string;
  /** The highest level in each stretch, from 0 to 255. */
  peaks: number[];
  perSecond: number;
  warnings: string[];
}

export interface Curve {
  name: string;
  unit: string;
  /** One list for each component, with a number for each of the track's times. */
  components: number[][];
}

/** A node through the whole clip. */
export interface NodeTrack {
  /** The node is written at this `FILE:LINE`. */
  place?: string;
  /** The names of the material subjects that it is drawn with. */
  materials: string[];
  /** The values of each of those for this very node, since copies may differ. */
  materialValues: Subject["values"][];
  /** These say what else a change to it would change. */
  notes: string[];
  /** For a node that a model or a text made: the nearest above it that the script writes. */
  owner?: string;
  keyTimes: number[];
  times: number[];
  curves: Curve[];
  /** Where its centre is in the world, at each time. */
  path: Vec3[];
}

/** One field of a node at one frame, as the script gives it. */
export interface NodeField {
  field: NodeFieldName;
  value: number[];
  keys: "none" | "elsewhere" | "here";
  /** For each number, why it cannot be changed, or null. */
  locks: (string | null)[];
}

/** A field that can be dragged in the picture. It may be that of another node, such as an `ik`'s target. */
export interface Handle extends NodeField {
  node: string;
  origin: Vec3;
  /** For each number, the way in the world that one unit of it leads. For an angle, two that span its plane. */
  directions: Vec3[][];
}

export type Tool = "move" | "turn" | "scale";

/** A node at one frame. Rotations are Euler angles in degrees. */
export interface NodePose {
  template: { translation: Vec3; rotation: Vec3; mirror: Vec3 | null; scale: Vec3; scaleAxes: Vec3 };
  fields: NodeField[];
  handles: Partial<Record<Tool, Handle>>;
  centre: Vec3;
  isVisible: boolean;
  /** Whether it is of the overlay. */
  isFlat: boolean;
  /**
   * These are the corners of the node's box in the world, if it has geometry. Bits 0, 1 and 2 of an index pick the side
   * along X, Y and Z.
   */
  corners: Vec3[];
  /** Three rows of four: a world point to (x·w, y·w, w), with x and y from 0 to 1 across and down the picture. */
  pictureFromWorld: number[];
}

/** What is drawn over one frame, in the world. */
export interface Guides {
  /** This matrix is laid out as in `NodePose`. */
  pictureFromWorld: number[];
  paths: Vec3[][];
  /** `end` is where the chain has reached. */
  ikTargets: { target: Vec3; end: Vec3 }[];
  /** In a free view, the four edges of what the script's camera sees, in order round it. */
  frustum?: [from: Vec3, to: Vec3][];
}

/** A frame, from the script's camera unless there is a `view`. */
export interface SeenFrame {
  frame: number;
  view?: FreeView;
}

export interface Outcome {
  /** What was done, as the history names it. */
  label: string;
  /** What else the user should know of it. */
  note?: string;
}

/** Values that are laid over the scene while a control or a handle is held, before they are changes to the script. */
export interface Trial {
  edits: Edit[];
  posed?: Posed;
}

export interface Calls {
  scene: { request: object; response: SceneSummary };
  pick: { request: SeenFrame & { x: number; y: number }; response: string | null };
  track: { request: { node: string }; response: NodeTrack | null };
  pose: { request: SeenFrame & { node: string }; response: NodePose | null };
  guides: { request: SeenFrame; response: Guides };
  /** Where the free camera starts. */
  camera: { request: { frame: number }; response: FreeView };
  sheet: { request: object; response: Sheet };
  /** The mix, and after the clip's end what a longer clip would have, up to `seconds`. */
  sound: { request: { seconds: number }; response: Waveform | null };
  /** With `continues`, it is one step of the history together with the last change. */
  change: { request: { change: Change; continues?: boolean }; response: Outcome };
  undo: { request: object; response: Outcome };
  redo: { request: object; response: Outcome };
  revert: { request: object; response: Outcome };
  restore: { request: Unsaved; response: { lost: number } };
  /** Shows one scene of a film alone, or with no name the whole film. */
  open: { request: { scene?: string }; response: null };
  render: { request: { isDraft: boolean }; response: null };
  stopRender: { request: object; response: null };
  /** Changes the camera, and saves. */
  saveView: {
    request: Required<SeenFrame>;
    response: { file: string; camera: string; fields: string[]; isKeyed: boolean };
  };
  /** Saves all changes, after making these `edits` too. */
  save: { request: { edits?: Edit[] }; response: { files: string[]; alsoChanged: string[] } };
}

/** Requests that are answered with one picture after another. Closing the connection abandons the work. */
export interface Streams {
  /** Ever better pictures of one frame. */
  refine: SeenFrame & Trial;
  /** One draft of each frame. */
  drafts: { frames: number[]; width: number; view?: FreeView } & Trial;
}

export interface PreviewInfo {
  frame: number;
  width: number;
  height: number;
  samples: number;
  /** Whether late binding made the picture, from an earlier bake. */
  isRelit: boolean;
  /** Whether nothing better follows. */
  isFinal: boolean;
  /** These say where the picture may differ from a full render. */
  notes: string[];
}

/** A stream's record: this many bytes that give the length of a header in JSON, the header, and the picture's RGBA pixels. */
export const LENGTH_BYTES = 4;
export type Header = { caption: PreviewInfo } | ErrorResponse;

export interface ErrorResponse {
  problems: readonly Problem[];
}
