import { Expression } from "../../expression/expression.js";
import type { LoadedScene } from "../../script/index.js";
import type { Change } from "../changes.js";
import type { Outcome } from "../protocol.js";
import { someNames } from "../values.js";
import { keyLists } from "../written/key-lists.js";
import { writtenNodes } from "../written/nodes.js";
import type { Try, Version, Written } from "./version.js";
import { writeControls } from "./write-controls.js";
import { addCue, deleteCue, moveCue, renameCue } from "./write-cues.js";
import { copyKeys, deleteKeys, moveKeys, setEase, tieKeys } from "./write-keys.js";
import { addKey, fieldAt, pose, removeKey } from "./write-pose.js";
import { writeView } from "./write-view.js";

type Writer<Of> = (change: Of, now: Version, attempt: Try) => Promise<Written>;

const WRITERS: { [Type in Change["type"]]: Writer<Change & { type: Type }> } = {
  controls: writeControls,
  view: writeView,
  ...{ pose, addKey, removeKey },
  ...{ moveKeys, copyKeys, deleteKeys, ease: setEase, tieKeys },
  ...{ addCue, moveCue, renameCue, deleteCue },
};

export const writeChange: Writer<Change> = (change, now, attempt) =>
  (WRITERS[change.type] as Writer<Change>)(change, now, attempt);

/** What a scene gives for the values that a change is to. Where that is the same, the change means the same. */
export function groundOf(change: Change, scene: LoadedScene): string | undefined {
  if ("keys" in change) return textOf(change.keys.map(({ row, index }) => keyLists(scene).get(row)?.keys[index]));
  if (!("field" in change)) return undefined;
  const { given, indices, list } = fieldAt(scene, change);
  return textOf([given, indices.map((index) => list.times[index]), list.fps]);
}

const textOf = (data: unknown): string =>
  JSON.stringify(data, (_, value) => (value instanceof Expression ? "=" : value));

/** Parts, copies, anchors and cues all let one edit reach further. Comparing the two loads finds every such case. */
export function outcomeOf({ label, note, meant, alsoChanged = [], after }: Written, before: Version): Outcome {
  const others = meant ? changedNodes(before.scene, after.scene, new Set(meant)) : alsoChanged;
  const notes = [note, others.length > 0 && `This also changed ${someNames(others)}.`];
  return { label, note: notes.filter(Boolean).join(" ") || undefined };
}

function changedNodes(before: LoadedScene, after: LoadedScene, meant: ReadonlySet<string>): string[] {
  const [old, now] = [before, after].map((scene) => {
    const entries = writtenNodes(scene).map(({ path, script }) => {
      const fields = Object.assign({}, ...script.layers.map(({ value }) => value), { children: undefined });
      return [path, textOf(fields)] as const;
    });
    return new Map(entries);
  });
  return [...now].flatMap(([path, data]) => (meant.has(path) || (old.get(path) ?? data) === data ? [] : path));
}
