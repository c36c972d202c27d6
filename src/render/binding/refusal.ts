// The edits that a shot cannot follow.
import { InputError } from "../../base/errors.js";
import { formatCount } from "../../base/wording.js";
import type { InstanceSignature, SceneSignature } from "./contents.js";
import { isSameFingerprint } from "./fingerprints.js";

const MAX_NAMED = 5;

/** Throws unless the camera would find the same surfaces in the same places. */
export function checkSameView(baked: SceneSignature, present: SceneSignature): void {
  const changes = changesOf(baked, present);
  if (changes.length === 0) return;
  throw new InputError(`Since the bake, ${listed(changes)}. Only lights and materials can be bound late: bake again.`);
}

/** "a, b and c", or the first few and a count of the rest. */
export function listed(phrases: readonly string[]): string {
  const shown =
    phrases.length > MAX_NAMED + 1
      ? [...phrases.slice(0, MAX_NAMED), `${formatCount(phrases.length - MAX_NAMED)} more`]
      : phrases;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

function changesOf(baked: SceneSignature, present: SceneSignature): string[] {
  // All that moves would differ too, and would hide the cause.
  if (baked.shutter.some((time, i) => Math.abs(time - present.shutter[i]) > 1e-9))
    return ["the shutter or the frame rate has changed"];
  const shown = ({ instances }: SceneSignature): Map<string, InstanceSignature> =>
    new Map(instances.filter(({ motion }) => motion).map((instance) => [instance.path, instance]));
  const [before, after] = [shown(baked), shown(present)];
  const changes = [...new Set([...before.keys(), ...after.keys()])].flatMap((path) => {
    const [old, now] = [before.get(path), after.get(path)];
    if (!old?.motion) return `"${path}" has been added or shown`;
    if (!now?.motion) return `"${path}" has been removed or hidden`;
    if (old.shape !== now.shape) return `the shape of "${path}" has changed`;
    if (old.particles?.flight !== now.particles?.flight) return `the particles of "${path}" have changed`;
    return isSameFingerprint(old.motion, now.motion) ? [] : `the place or motion of "${path}" has changed`;
  });
  const isSameCamera = isSameFingerprint(baked.camera, present.camera) && (baked.near ?? present.near) === present.near;
  return isSameCamera ? changes : ["the camera has changed", ...changes];
}
