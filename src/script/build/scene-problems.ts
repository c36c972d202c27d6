import type { AnimationManager } from "../../anim/manager.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import type { NodeId, SceneProblem } from "../../anim/types.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount, shutterInterval } from "../../scene/timing.js";
import type { Place } from "../place.js";
import type { Script } from "../read-script.js";
import type { ScriptNode } from "../script-node.js";
import type { BuildContext } from "./context.js";
import type { BuiltNodes, BuiltTree } from "./nodes.js";
import type { Poses } from "./poses-and-cuts.js";

/** Reports the manager's faults, such as unknown names and cycles, each at its place. Returns whether there are none. */
export function reportSceneProblems(main: Script, poses: Poses, scene: BuiltTree): boolean {
  const problems = scene.context.manager.problems();
  reportProblems(problems, "fault", main, poses, scene);
  return problems.length === 0;
}

export function reportProblems(
  problems: readonly SceneProblem[],
  as: "fault" | "warn",
  main: Script,
  poses: Poses,
  { nodes: built, context: { manager, report } }: BuiltTree,
): void {
  for (const problem of problems) {
    if (!built.isWhole && mayNameLostJoint(problem)) continue;
    const { message, cut, poseNode, node } = problem;
    const pose = problem.pose === undefined ? undefined : poses.get(problem.pose);
    const scriptNode = node === undefined ? undefined : built.byId.get(node);
    const inName = as === "fault" ? "faultInName" : as;
    if (cut !== undefined) report[as](main.place.at("cuts", cut, "camera"), message);
    else if (pose && poseNode !== undefined) {
      const written = Object.hasOwn(pose.value, poseNode) ? poseNode : OVERLAY_PREFIX + poseNode;
      report[inName](pose.place.at(written, ...fieldPath(problem)), message);
    } else if (scriptNode && problem.field) report[as](placeOfField(scriptNode, fieldPath(problem)), message);
    else report[inName]((pose ?? ownerOf(node, built, manager) ?? main).place, message);
  }
}

/** Reports each expression that has no value at some time while a shutter is open. */
export function reportNonFinite(settings: Settings, { manager, report }: BuildContext): void {
  const [first, last] = [0, frameCount(settings) - 1].map((frame) => shutterInterval(frame, settings));
  for (const problem of manager.expressionProblems(Math.min(0, first.open), last.close)) report.add(problem);
}

/** Without its model, a pose would get an error for every joint. */
function mayNameLostJoint({ message, pose }: SceneProblem): boolean {
  return pose !== undefined && message.startsWith("No node") && !message.includes("Did you mean");
}

const fieldPath = ({ field }: SceneProblem): string[] => field?.split(".") ?? [];

/** Where a node, or else one of its keys, gives a field. A name is preferred to a number: only names can be wrong. */
function placeOfField(node: ScriptNode, path: readonly string[]): Place {
  const valueIn = (data: unknown): unknown => path.reduce((holder, step) => Reflect.get(Object(holder), step), data);
  const keys = node.layerOf("keys")?.value.keys ?? [];
  const givers = [
    ...node.layers.toReversed(),
    ...keys.map((value, index) => ({ value, place: node.placeOf("keys").at(index) })),
  ].filter(({ value }) => valueIn(value) !== undefined);
  const giver = givers.find(({ value }) => typeof valueIn(value) === "string") ?? givers.at(0);
  return giver?.place.at(...path) ?? node.place;
}

/** The script's node that a node is, or whose model it came with. */
export function ownerOf(id: NodeId | undefined, built: BuiltNodes, manager: AnimationManager): ScriptNode | undefined {
  let current = id;
  while (current !== undefined && !built.byId.has(current)) current = manager.parent(current);
  return current === undefined ? undefined : built.byId.get(current);
}
