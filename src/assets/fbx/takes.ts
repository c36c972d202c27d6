// A take, or animation stack, has layers. A layer has a curve node for each animated property, and that has a curve for each number.
import { quote } from "../text.js";
import { Curve, isTime, readCurve } from "./curve.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import { numberOf } from "./record.js";

export interface Take {
  name: string;
  start: number;
  end: number;
  /** For each object and each of its animated properties, a curve for each number. */
  curves: Map<FbxObject, Map<string, (Curve | undefined)[]>>;
}

/** Takes with no keys are left out. Mixamo writes one such beside the real one. */
export function readTakes(file: FbxFile): Take[] {
  const known = new Map<FbxObject, Curve | undefined>();
  const curveOf = (object: FbxObject): Curve | undefined => {
    if (!known.has(object)) known.set(object, readCurve(file, object));
    return known.get(object);
  };
  const keyedIn = (layer: FbxObject): Curve[] =>
    sourcesOf(layer, "AnimationCurveNode").flatMap((node) =>
      sourcesOf(node, "AnimationCurve").flatMap((each) => curveOf(each) ?? []),
    );

  return file.all("AnimationStack").flatMap((stack) => {
    const [layer, ...others] = sourcesOf(stack, "AnimationLayer").filter((each) => keyedIn(each).length > 0);
    if (!layer) return [];
    if (others.length > 0)
      file.warn(`only the first layer of the clip ${quote(stack.name)} is played; bake it on export`);
    const curves: Take["curves"] = new Map();
    for (const node of sourcesOf(layer, "AnimationCurveNode")) {
      for (const { object, property } of node.destinations.filter((each) => each.property !== "")) {
        const parts = property.startsWith("Lcl ") ? ["d|X", "d|Y", "d|Z"] : [undefined];
        const own = parts.map((part, i) => {
          const source = node.sources.find(
            (each) => each.object.kind === "AnimationCurve" && (!part || each.property === part),
          );
          return (
            (source && curveOf(source.object)) ?? heldValue(file, node, part, file.property(object, property)?.[i])
          );
        });
        if (own.some(Boolean)) curves.set(object, (curves.get(object) ?? new Map()).set(property, own));
      }
    }
    return { name: stack.name.normalize(), ...rangeOf(file, stack, keyedIn(layer)), curves };
  });
}

/** A number with no keys may still have a value of its own in a take. */
function heldValue(file: FbxFile, node: FbxObject, part: string | undefined, saved: unknown): Curve | undefined {
  if (!part || !node.properties.has(part)) return undefined;
  const value = file.number(node, part, 0);
  return value === saved ? undefined : new Curve([0], [value]);
}

/** A take that states no range runs from its first key to its last. */
function rangeOf(file: FbxFile, stack: FbxObject, curves: Curve[]): Pick<Take, "start" | "end"> {
  const [start, end] = ["LocalStart", "LocalStop"].map(
    (name) => numberOf(file.property(stack, name)?.[0] ?? 0) / file.ticksPerSecond,
  );
  if (isTime(start) && isTime(end) && end > start) return { start, end };
  return {
    start: curves.reduce((first, { times }) => Math.min(first, times[0]), Infinity),
    end: curves.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity),
  };
}
