// What those who write changes are given, and give back.
import { SceneControls } from "../controls/scene-controls.js";
import type { Snapshot } from "../project/project.js";
import type { Outcome } from "../protocol.js";
import type { ScriptTexts } from "./script-texts.js";

export interface Version extends Snapshot {
  controls: SceneControls;
}

export const versionOf = (snapshot: Snapshot): Version => ({
  ...snapshot,
  controls: new SceneControls(snapshot.scene),
});

export interface Attempt {
  texts: ScriptTexts;
  after: Version;
}

/** Edits a copy of the texts and loads that, so that a change is kept only once it is seen to say what was meant. */
export type Try = (edit: (texts: ScriptTexts) => void) => Promise<Attempt>;

export interface Written extends Attempt, Outcome {
  /** The nodes that it was meant for. If this is given, the user is told of any others that have changed. */
  meant?: readonly string[];
  /** The lights and materials that share a changed value through an anchor. */
  alsoChanged?: string[];
  /** For a view, what became of the camera. */
  camera?: { name: string; fields: string[]; isKeyed: boolean };
}
