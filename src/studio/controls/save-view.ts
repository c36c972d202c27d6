// Writes the free camera's view into the script's camera. A field that has keys gets a key at this frame.
import { basename } from "node:path";
import type { NodeId } from "../../anim/types.js";
import { decodeText } from "../../assets/text.js";
import { InputError } from "../../base/errors.js";
import { column, IDENTITY, inverse, product, transformPoint, translationOf } from "../../math/affine.js";
import { rigidPart } from "../../math/rigid-frame.js";
import { quaternionOf } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, length, subtract } from "../../math/vector.js";
import { frameTime } from "../../scene/timing.js";
import { isModulePath } from "../../script/data-script.js";
import type { LoadedScene } from "../../script/index.js";
import { whereWritten, writtenNode } from "../../script/origins.js";
import { toSeconds } from "../../script/time.js";
import type { YamlPath } from "../../script/yaml/yaml-index.js";
import { type FreeView, worldFromView } from "../free-view.js";
import { eulerAngles } from "../inspect/euler.js";
import type { Project, Snapshot } from "../project/project.js";
import type { Calls } from "../protocol.js";
import { encoderOf } from "./encoding.js";
import { cannotWriteCode, hasExpressionText, replaceFiles, saveError } from "./save.js";
import { insertInYaml, nodePathInYaml, setInYaml } from "./yaml-edit.js";

/** Values are keyed by a field's path in the node, such as `camera.ortho`. */
type Fields = Record<string, number | Vec3>;

interface Draft {
  text: string;
  /** Whether the draft has changed or added a key. */
  isKeyed: boolean;
}

/** How far the saved camera may be from the view: in radians, and as a share of the distance to the target. */
const TOLERANCE = 2e-3;

/** Each attempt is loaded before it is written, so the script changes only if its camera then has this view. */
export async function saveView(
  project: Project,
  { scene, scripts }: Snapshot,
  { frame, view }: Calls["saveView"]["request"],
): Promise<Calls["saveView"]["response"]> {
  const wanted = worldFromView(view);
  const eye = translationOf(wanted);
  const byHand = `The view is {translate: ${format(eye, view)}, lookAt: ${format(view.target, view)}}`;
  const { manager } = scene;
  const time = frameTime(frame, scene.settings.fps);
  const camera = manager.activeCamera(time);
  const name = camera === undefined ? unusedName(scene) : manager.path(camera);
  if (scene.scenes) throw saveError("a film has no camera of its own. Open one scene, with --scene");
  const { file = "", path: node = [] } = whereWritten(scene, nodePathInYaml(name)) ?? {};
  if (isModulePath(file)) throw saveError(`${cannotWriteCode(file)}. ${byHand}`);
  const bytes = scripts.get(file);
  if (!bytes) throw saveError(`a bare model has no script to hold a camera. ${byHand}`);
  const encode = encoderOf(bytes);
  if (!encode) throw saveError(`${basename(file)} mixes text encodings. Save it as UTF-8 first`);

  const parent = camera === undefined ? undefined : manager.parent(camera);
  const parentFromWorld = (parent !== undefined && inverse(manager.worldAffine(parent, time))) || IDENTITY;
  const refusal = (reason: string): InputError => saveError(`"${name}" ${reason}. ${byHand}`);

  const lens: Fields = {};
  if (camera === undefined) lens["camera.fov"] = view.fov;
  if (view.ortho !== (camera === undefined ? 0 : manager.cameraAt(camera, time).ortho))
    lens["camera.ortho"] = view.ortho;
  const aim: Fields = usesRotate(scene, camera)
    ? { rotate: eulerAngles(quaternionOf(rigidPart(product(parentFromWorld, wanted)))) }
    : { lookAt: view.target };

  // A camera that already looks the right way, as after an orbit of its `lookAt`, keeps that as it is written.
  for (const turn of [{}, aim]) {
    const place = transformPoint(parentFromWorld, eye);
    let translate = place;
    // The second try makes up for what else moves the camera, such as a pivot, a path or `follow`.
    for (let tries = 0; tries < 2; tries++) {
      const fields = { ...lens, translate, ...turn };
      const draft = writeFields(decodeText(bytes), { scene, camera, node, frame, view, refusal }, fields);
      const changed = new Map([[file, encode(draft.text)]]);
      const result = await project.loadWith(new Map([...scripts, ...changed])).catch((error) => {
        throw error instanceof InputError ? refusal("is not written out in this script") : error;
      });
      const got = result.manager.worldAffine(name, time);
      if (isSameView(got, wanted, view)) {
        replaceFiles(scripts, changed);
        return { file: basename(file), camera: name, fields: Object.keys(fields), isKeyed: draft.isKeyed };
      }
      translate = add(translate, subtract(place, transformPoint(parentFromWorld, translationOf(got))));
    }
  }
  throw refusal("is placed by something else too, such as a pose, a transform or --set");
}

function unusedName({ manager }: LoadedScene): string {
  const taken = new Set(manager.nodes().map((node) => manager.path(node).split("/").at(-1)));
  let name = "camera";
  for (let number = 2; taken.has(name); number++) name = `camera${number}`;
  return name;
}

function usesRotate(scene: LoadedScene, camera: NodeId | undefined): boolean {
  const written = camera === undefined ? undefined : writtenNode(scene, camera);
  const has = (field: "rotate" | "lookAt"): boolean =>
    [written, ...(written?.keys ?? [])].some((each) => each?.[field]);
  return has("rotate") && !has("lookAt");
}

function isSameView(got: Affine, wanted: Affine, { distance }: FreeView): boolean {
  const frame = rigidPart(got);
  const miss = (axis: number): number => length(subtract(column(frame, axis), column(wanted, axis)));
  // Seen from nearly above, rounding the target turns the picture far more than it moves it.
  return miss(2) <= TOLERANCE && miss(1) <= 20 * TOLERANCE && miss(3) <= TOLERANCE * distance;
}

interface Destination {
  scene: LoadedScene;
  /** The camera is absent if the script has none yet. */
  camera?: NodeId;
  /** Where the camera is written, or will be. */
  node: YamlPath;
  frame: number;
  view: FreeView;
  refusal(reason: string): InputError;
}

function writeFields(script: string, destination: Destination, fields: Fields): Draft {
  const { scene, camera, node, view, refusal } = destination;
  const keys = (camera !== undefined && writtenNode(scene, camera)?.keys) || [];
  let text = script;
  let key: YamlPath | undefined;
  for (const [field, value] of Object.entries(fields)) {
    const steps = field.split(".");
    const hasKeys = keys.some((each) => steps.reduce<unknown>((map, step) => Object(map)[step], each) !== undefined);
    if (hasKeys && !key) ({ text, key } = withKey(text, node, destination));
    text = setInYaml(text, [...((hasKeys && key) || node), ...steps], (old) => {
      if (hasExpressionText(old)) throw refusal(`has an expression for its ${field}, which would be lost`);
      return format(value, field === "rotate" ? { distance: 100 } : view);
    });
  }
  return { text, isKeyed: key !== undefined };
}

/** Finds the key at this frame, or adds one with the ease of the key before. */
function withKey(
  text: string,
  node: YamlPath,
  { scene, camera, frame, refusal }: Destination,
): { text: string; key: YamlPath } {
  const { fps } = scene.settings;
  const written = writtenNode(scene, camera as NodeId);
  const [keys, repeat] = [written?.keys ?? [], written?.repeat ?? "hold"];
  const times = keys.map(({ at }) => toSeconds(at, fps));
  const delay = scene.manager.keyTimes(camera)[0] - Math.min(...times);
  const time = frameTime(frame, fps) - delay;
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < 1e-6;
  const found = times.findLastIndex((at) => isNear(at, time));
  if (found >= 0) return { text, key: [...node, "keys", found] };
  if (repeat !== "hold" && time > Math.max(...times))
    throw refusal("has keys that repeat. Go to a frame of their first round");
  const before = Math.max(
    0,
    times.findLastIndex((at) => at < time),
  );
  const key = { at: isNear(delay, 0) ? `${frame}f` : Number(time.toFixed(9)), ease: keys[before].ease };
  // A key with `after` counts from the one before it, and would move if the new key came between them.
  let last = before;
  while (keys[last + 1]?.after !== undefined) last++;
  const longer = insertInYaml(text, [...node, "keys", last], key);
  if (longer === undefined) throw refusal("has keys that are not written out on it");
  return { text: longer, key: [...node, "keys", last + 1] };
}

/** Rounds a value to a few ten-thousandths of the distance to the target, which no picture can show. */
function format(value: number | Vec3, { distance }: Pick<FreeView, "distance">): string {
  if (typeof value === "number") return String(Number(value.toPrecision(4)));
  const places = Math.max(0, Math.ceil(3.5 - Math.log10(distance)));
  return `[${value.map((each) => Number(each.toFixed(places)) + 0).join(", ")}]`;
}
