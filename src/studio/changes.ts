// What the page may ask to have changed. Each change becomes a small edit to the text of a script.
import type { Ease } from "../anim/types.js";
import type { Vec3 } from "../math/types.js";
import type { FreeView } from "./free-view.js";

/** A number, or a linear colour. */
export type Value = number | Vec3;

export const SUBJECT_KINDS = ["vars", "world", "light", "material"] as const;
export type SubjectKind = (typeof SUBJECT_KINDS)[number];

/** A new value for one control. */
export interface Edit {
  kind: SubjectKind;
  name: string;
  field: string;
  value: Value;
  /** The script gave this value when the control was moved. */
  from: Value;
  /** The name that a colour was typed as, such as `tomato`. */
  word?: string;
}

export const NODE_FIELD_NAMES = [
  "translate",
  "rotate",
  "scale",
  "lookAt",
  "ik.target",
  "opacity",
  "camera.fov",
  "camera.ortho",
  "light.intensity",
] as const;
export type NodeFieldName = (typeof NODE_FIELD_NAMES)[number];

export interface FieldAt {
  /** The path of a node of the overlay starts with `overlay/`. */
  node: string;
  field: NodeFieldName;
  frame: number;
}

/** New numbers for one field of a node. */
export interface Posed extends FieldAt {
  value: number[];
}

export interface KeyRef {
  /** The id of its row in the dope sheet. */
  row: string;
  index: number;
  /** Its time as the page knew it, so that no other key is changed once the script has moved on. */
  from: number;
}

export type Change =
  | { type: "controls"; edits: Edit[] }
  | ({ type: "pose" } & Posed)
  | ({ type: "addKey" | "removeKey" } & FieldAt)
  | { type: "view"; frame: number; view: FreeView }
  | { type: "moveKeys" | "copyKeys"; keys: (KeyRef & { to: number })[] }
  | { type: "deleteKeys"; keys: KeyRef[] }
  | { type: "ease"; keys: KeyRef[]; ease: Ease }
  | { type: "tieKeys"; keys: KeyRef[]; cue: string }
  | { type: "addCue"; time: number }
  | { type: "moveCue"; name: string; time: number }
  | { type: "renameCue"; name: string; to: string }
  | { type: "deleteCue"; name: string };

export type ChangeOf<Type extends Change["type"]> = Change & { type: Type };

/** Unsaved changes in the form that a page keeps, to give them back if the studio is stopped and started again. */
export interface Unsaved {
  /** A digest of each changed file as it was on disk. */
  digests: Record<string, string>;
  /** The changes of each step. The undoing of something saved has none. */
  steps: Change[][];
}
