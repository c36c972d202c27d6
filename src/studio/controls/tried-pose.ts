// Lays a dragged field over a loaded scene, which is far quicker than loading the script again for each move of the pointer.
import { frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import { toSeconds } from "../../script/time.js";
import type { Posed } from "../changes.js";
import { fieldOf, nested } from "../written/fields.js";
import { findNode, isWritten } from "../written/nodes.js";

/** Returns a function that puts the scene back as it was. */
export function tryPose(scene: LoadedScene, { node: path, field: name, frame, value }: Posed): () => void {
  const node = findNode(scene, path);
  if (!isWritten(node)) return () => {};
  const { manager, id } = node;
  const field = fieldOf(node, name);
  const fields = nested(name, field.dataOf(value));
  if (!field.isKeyed) {
    manager.set(id, fields);
    return () => manager.set(id, nested(name, field.unkeyed));
  }
  const { list } = field;
  const time = frameTime(frame, list.fps);
  const key = field.keyAt(time);
  const at =
    key === undefined ? (list.inFirstRound(time) ?? time) - list.timing.delay : toSeconds(list.keys[key].at, list.fps);
  const ease = list.keys[key ?? field.indices.findLast((index) => list.times[index] < time) ?? -1]?.ease;
  manager.setKey(id, { at, ease, ...fields });
  return () => {
    if (key === undefined) manager.removeKey(id, at, name);
    else manager.setKey(id, { at, ease, ...nested(name, field.inKey(key)) });
  };
}
