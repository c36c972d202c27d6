// What the studio's server and its page say to each other. Both ship together, so this is not a public format.
import type { Problem } from "../base/errors.js";
import type { Vec3 } from "../math/types.js";
import type { FreeView } from "./free-view.js";

export interface ShownProblem extends Problem {
  isWarning?: boolean;
  /** The text of the script's line that the problem lies on. */
  line?: string;
}

/** Sent to each page when it connects, and after each load. */
export interface Status {
  file: string;
  /** Names the last good scene. Absent until there is one. */
  version?: string;
  problems: ShownProblem[];
}

export type NodeKind = "group" | "shape" | "mesh" | "light" | "camera";

export interface NodeSummary {
  name: string;
  /** The parent's index in the list of nodes, where parents come first, or -1 at the top. */
  parent: number;
  kind: NodeKind;
  moves: boolean;
}

export interface SceneSummary {
  version: string;
  size: readonly [number, number];
  /** Frames a second, exactly. */
  rate: number;
  frames: number;
  keyTimes: number[];
  /** Only a film has these, each with the frame at which it starts. */
  scenes?: { name: string; first: number }[];
  nodes: NodeSummary[];
  subjects: Subject[];
  /** Whether any node has a path or an IK target. */
  hasGuides: boolean;
}

/** A number, or a linear colour. */
export type Value = number | Vec3;

export type SubjectKind = "vars" | "world" | "light" | "material";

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
  /** This says why the subject cannot be changed, if it cannot. */
  locked?: string;
}

/** A control that has been moved and not yet saved. */
export interface Edit {
  kind: SubjectKind;
  name: string;
  field: string;
  value: Value;
  /** The script gave this value when the control was moved. */
  from: Value;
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
  keyTimes: number[];
  times: number[];
  curves: Curve[];
  /** Where its centre is in the world, at each time. */
  path: Vec3[];
}

/** A node at one frame. Rotations are Euler angles in degrees. */
export interface NodePose {
  template: { translation: Vec3; rotation: Vec3; mirror: Vec3 | null; scale: Vec3; scaleAxes: Vec3 };
  centre: Vec3;
  isVisible: boolean;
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

export interface Calls {
  scene: { request: object; response: SceneSummary };
  pick: { request: SeenFrame & { x: number; y: number }; response: string | null };
  track: { request: { node: string }; response: NodeTrack | null };
  pose: { request: SeenFrame & { node: string }; response: NodePose | null };
  guides: { request: SeenFrame; response: Guides };
  /** Where the free camera starts. */
  camera: { request: { frame: number }; response: FreeView };
  saveView: {
    request: Required<SeenFrame>;
    response: { file: string; camera: string; fields: string[]; isKeyed: boolean };
  };
  save: { request: { edits: Edit[] }; response: { files: string[]; alsoChanged: string[] } };
}

/** Requests that are answered with one picture after another. Closing the connection abandons the work. */
export interface Streams {
  /** Ever better pictures of one frame. */
  refine: SeenFrame & { edits: Edit[] };
  /** One draft of each frame. */
  drafts: { frames: number[]; width: number; edits: Edit[]; view?: FreeView };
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
