// Writes the free camera's view into the script's camera. A camera that has keys changes only around this frame.
import { column, IDENTITY, inverse, product, transformPoint, translationOf } from "../../math/affine.js";
import { rigidPart } from "../../math/rigid-frame.js";
import { quaternionOf } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, length, subtract } from "../../math/vector.js";
import { frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import { whereWritten } from "../../script/origins.js";
import type { ChangeOf, NodeFieldName } from "../changes.js";
import { type FreeView, worldFromView } from "../free-view.js";
import { eulerAngles } from "../inspect/euler.js";
import { fieldOf } from "../written/fields.js";
import { isWritten, nodeOf, nodePathInYaml, type WrittenNode } from "../written/nodes.js";
import { Refusal, refuse } from "./refusal.js";
import type { Try, Version, Written } from "./version.js";
import { type FieldValue, valueText, writeFields } from "./write-fields.js";

type Values = Partial<Record<NodeFieldName, readonly number[]>>;

/** How far the written camera may be from the view: in radians, and as a share of the distance to the target. */
const TOLERANCE = 2e-3;

const FRAMING: readonly NodeFieldName[] = ["translate", "rotate", "lookAt", "camera.ortho"];

export async function writeView(change: ChangeOf<"view">, { scene }: Version, attempt: Try): Promise<Written> {
  const { frame, view } = change;
  if (scene.scenes) refuse("a film has no camera of its own. Open one of its scenes");
  const [eye, target] = [translationOf(worldFromView(view)), view.target].map((point) => rounded(point, view));
  try {
    const id = scene.manager.activeCamera(frameTime(frame, scene.settings.fps));
    if (id === undefined) return await addCamera(scene, { translate: eye, lookAt: target }, view, attempt);
    const camera = nodeOf(scene, "nodes", id);
    return await (isWritten(camera) ? moveCamera(camera, change, attempt) : refuse("the camera comes with a model"));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return refuse(`${error.reason}. The view is {translate: [${eye.join(", ")}], lookAt: [${target.join(", ")}]}`);
  }
}

async function addCamera(scene: LoadedScene, placement: object, view: FreeView, attempt: Try): Promise<Written> {
  const { manager } = scene;
  const taken = new Set(manager.nodes().map((node) => manager.path(node).split("/").at(-1)));
  let name = "camera";
  for (let number = 2; taken.has(name); number++) name = `camera${number}`;
  const { file, path } =
    whereWritten(scene, nodePathInYaml(name)) ?? refuse("a bare model has no script to hold a camera");
  const camera = { fov: digits(view.fov), ...(view.ortho > 0 && { ortho: digits(view.ortho) }) };
  const made = await attempt((texts) =>
    texts.edit(file, (yaml) => yaml.set(path, () => valueText(yaml, { camera, ...placement }))),
  );
  const fields = [...Object.keys(camera).map((field) => `camera.${field}`), ...Object.keys(placement)];
  return {
    ...made,
    label: "Use this view",
    note: `Added the camera “${name}”.`,
    camera: { name, fields, isKeyed: false },
  };
}

/** Each attempt is loaded, so the script changes only if its camera then has this view. */
async function moveCamera(camera: WrittenNode, { frame, view }: ChangeOf<"view">, attempt: Try): Promise<Written> {
  const { manager, id, path, scene } = camera;
  const time = frameTime(frame, scene.settings.fps);
  const wanted = worldFromView(view);
  const parent = manager.parent(id);
  const parentFromWorld = (parent !== undefined && inverse(manager.worldAffine(parent, time))) || IDENTITY;
  const hasKeys = FRAMING.some((name) => fieldOf(camera, name).isKeyed);
  const lens: Values = view.ortho === manager.cameraAt(id, time).ortho ? {} : { "camera.ortho": [digits(view.ortho)] };
  const rotate = fieldOf(camera, "rotate");
  // Where a camera with keys is not aimed at all, only `rotate` can say how it was turned at its other keys.
  const turns = fieldOf(camera, "lookAt").given.length === 0 && (hasKeys || rotate.given.length > 0);
  if (turns && rotate.axis) refuse("the camera turns about one axis");
  const angles = (): Vec3 =>
    eulerAngles(
      quaternionOf(rigidPart(product(parentFromWorld, wanted))),
      hasKeys ? (rotate.valueAt(time) as unknown as Vec3) : undefined,
    );
  const aim: Values = turns ? { rotate: rounded(angles(), { distance: 100 }) } : { lookAt: rounded(view.target, view) };

  // A camera that already looks the right way, as after an orbit of its `lookAt`, keeps that as it is written.
  for (const turn of [{}, aim]) {
    const place = transformPoint(parentFromWorld, translationOf(wanted));
    let translate = place;
    // The second try makes up for what else moves the camera, such as a pivot, a path or `follow`.
    for (let tries = 0; tries < 2; tries++) {
      const given = Object.entries({ ...lens, translate: rounded(translate, view), ...turn });
      const values = given.map(([name, value]): FieldValue => {
        const field = fieldOf(camera, name as NodeFieldName);
        return { field, value, firstKey: hasKeys && !field.isKeyed ? { keepsRest: true } : undefined };
      });
      const made = await attempt((texts) => writeFields(texts, values, frame));
      const got = made.after.scene.manager.worldAffine(path, time);
      if (isSameView(got, wanted, view)) {
        const fields = given.map(([name]) => name);
        const note = describe(camera, values, hasKeys ? frame : undefined);
        return {
          ...made,
          label: "Use this view",
          note,
          meant: [path],
          camera: { name: path, fields, isKeyed: hasKeys },
        };
      }
      translate = add(translate, subtract(place, transformPoint(parentFromWorld, translationOf(got))));
    }
  }
  return refuse(`“${path}” is placed by something else too, such as a pose, a transform or --set`);
}

function describe({ path }: WrittenNode, values: readonly FieldValue[], keyedFrame?: number): string {
  const { list } = values[0].field;
  const isLocal = keyedFrame !== undefined && list.indicesAt(frameTime(keyedFrame, list.fps)).length < list.keys.length;
  const aim = values.find(({ field }) => field.name === "lookAt")?.field.unkeyed;
  return [
    `Set ${values.map(({ field }) => field.name).join(", ")} of “${path}”`,
    isLocal ? `, in a key at frame ${keyedFrame}.` : ", for the whole film.",
    typeof aim === "string" ? ` It looks at a point${isLocal ? " there" : ""}, in place of “${aim}”.` : "",
  ].join("");
}

function isSameView(got: Affine, wanted: Affine, { distance }: FreeView): boolean {
  const frame = rigidPart(got);
  const miss = (axis: number): number => length(subtract(column(frame, axis), column(wanted, axis)));
  // Seen from nearly above, rounding the target turns the picture far more than it moves it.
  return miss(2) <= TOLERANCE && miss(1) <= 20 * TOLERANCE && miss(3) <= TOLERANCE * distance;
}

const digits = (value: number): number => Number(value.toPrecision(4));

/** Rounds a point to a few ten-thousandths of the distance to the target, which no picture can show. */
function rounded(point: Vec3, { distance }: Pick<FreeView, "distance">): number[] {
  const places = Math.max(0, Math.ceil(3.5 - Math.log10(distance)));
  return point.map((each) => Number(each.toFixed(places)) + 0);
}
