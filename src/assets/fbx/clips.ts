// Turns a take's curves, each of one number, into channels of whole fields with straight lines between their keys.
import { formatCount } from "../../base/wording.js";
import type { Vec3 } from "../../math/types.js";
import type { ModelChannel, ModelClip } from "../model.js";
import { quote } from "../text.js";
import type { Curve } from "./curve.js";
import type { FbxFile, FbxObject } from "./fbx-file.js";
import { PERCENT, weightsAt } from "./morphs.js";
import type { SceneNodes } from "./nodes.js";
import type { Space } from "./space.js";
import type { Take } from "./takes.js";
import { type Pose, ROTATION, savedPose } from "./transform.js";

/** What is not straight gets this many keys a second, up to a most between two keys of its own. */
const RATE = 120;
const MOST_STEPS = 1024;
/** Keys this close were baked on frames. Their Euler angles may flip, so the shortest turn joins them. */
const FRAME = 1 / 23;
/** This bounds the work that a small file can ask for. A key of many morph weights counts once for every four. */
const MOST_KEYS = 5_000_000;
const FIELDS = { translation: "translate", rotation: "rotate", scale: "scale" } as const;

/** Reads a curve at the time of a key. */
type Reader = (curve: Curve) => number;

export class ClipMaker {
  private keys = 0;

  /** `reposed` are the nodes that do not rest as they were saved, so a clip has to give all their fields. */
  constructor(
    private readonly file: FbxFile,
    private readonly space: Space,
    private readonly scene: SceneNodes,
    private readonly reposed: ReadonlySet<FbxObject>,
  ) {}

  clipOf(take: Take): ModelClip {
    for (const [object, properties] of take.curves) {
      if (object.kind !== "Material" && object.kind !== "Texture") continue;
      for (const property of properties.keys())
        this.file.warn(`the animation of ${quote(property)} in ${quote(object.name)} is left out`);
    }
    return { name: take.name, channels: [...this.placing(take), ...this.morphing(take), ...this.showing(take)] };
  }

  private *placing(take: Take): Generator<ModelChannel> {
    const saved = savedPose(this.file);
    const curvesOf = ([object, property]: [FbxObject, string]): Curve[] =>
      take.curves
        .get(object)
        ?.get(property)
        ?.filter((curve) => curve !== undefined) ?? [];
    const poseBy =
      (read: Reader): Pose =>
      (object, property): Vec3 => {
        const curves = take.curves.get(object)?.get(property) ?? [];
        const [x, y, z] = [0, 1, 2].map((i) => (curves[i] ? read(curves[i]) : saved(object, property)[i]));
        return [x, y, z];
      };
    for (const [{ object, parent, transform }, node] of this.scene.indices) {
      const isWhole = this.reposed.has(object) && take.curves.has(object);
      for (const part of ["translation", "rotation", "scale"] as const) {
        const inputs = transform.inputs[part];
        const curves = inputs.flatMap(curvesOf);
        if (curves.length === 0 && !isWhole) continue;
        const bent = inputs.filter(([owner, property]) => property === ROTATION || owner !== object).flatMap(curvesOf);
        const field = FIELDS[part];
        const keys = this.keysOf(take, curves, bent, (read) => {
          const value = this.space.fieldsOf(transform.placementIn(poseBy(read)), !parent)[field];
          return "quaternion" in value ? value.quaternion : value;
        });
        yield { node, field, interpolation: "linear", ...keys };
      }
    }
  }

  private *morphing(take: Take): Generator<ModelChannel> {
    for (const [node, channels] of this.scene.morphChannels) {
      const own = channels.map(({ object }) => take.curves.get(object)?.get(PERCENT)?.[0]);
      const curves = own.filter((curve) => curve !== undefined);
      if (curves.length === 0) continue;
      const bent = own.flatMap((curve, i) => (curve && channels[i].fullAt.length > 1 ? curve : []));
      const keys = this.keysOf(take, curves, bent, (read) =>
        channels.flatMap((channel, i) => weightsAt(channel, own[i] ? read(own[i]) : channel.percent)),
      );
      yield { node, field: "weights", interpolation: "linear", ...keys };
    }
  }

  private *showing(take: Take): Generator<ModelChannel> {
    for (const [{ object }, node] of this.scene.indices) {
      const curve = take.curves.get(object)?.get("Visibility")?.[0];
      if (!curve) continue;
      const keys = this.keysOf(take, [curve], [curve], (read) => [Number(read(curve) > 0)]);
      const isShown = this.scene.nodes[node].fields.visible !== false;
      // Maya keys every joint's visibility along with its place.
      if (keys.values.includes(Number(!isShown))) yield { node, field: "visible", interpolation: "step", ...keys };
    }
  }

  /** `bent` are those of the curves with which the value does not go in a straight line. A jump is two keys at one time. */
  private keysOf(
    { start, end }: Take,
    curves: readonly Curve[],
    bent: readonly Curve[],
    valueBy: (read: Reader) => readonly number[],
  ): { times: Float32Array; values: Float64Array } {
    const inside = curves.flatMap((curve) => [...curve.times].filter((time) => time > start && time < end));
    const breaks = [...new Set([start, end, ...inside])].sort((a, b) => a - b);
    const isCurved = (time: number): boolean =>
      curves.some((curve) => curve.shapeAfter(time) === "curved") ||
      bent.some((curve) => curve.shapeAfter(time) !== "flat");
    const spans = breaks.map((time, i) => (breaks[i + 1] ?? time) - time);
    const steps = spans.map((span, i) =>
      span > FRAME && isCurved(breaks[i]) ? Math.min(Math.ceil(span * RATE), MOST_STEPS) : 1,
    );
    const width = valueBy((curve) => curve.valueAt(start)).length;
    this.keys += steps.reduce((sum, count) => sum + count, 0) * Math.ceil(width / 4);
    if (this.keys > MOST_KEYS) this.file.fail(`the model's clips pass the limit of ${formatCount(MOST_KEYS)} keys`);

    const [times, values]: [number[], (readonly number[])[]] = [[], []];
    const add = (time: number, isBefore: boolean): void => {
      const value = valueBy((curve) => curve.valueAt(time, isBefore));
      // Of a run of equal keys, the first and the last are enough.
      const isHeld = values.length > 1 && values.slice(-2).every((last) => last.every((each, i) => each === value[i]));
      const key = values.length - Number(isHeld);
      [times[key], values[key]] = [time - start, value];
    };
    for (const [i, time] of breaks.entries()) {
      if (i > 0 && curves.some((curve) => curve.valueAt(time, true) !== curve.valueAt(time))) add(time, true);
      for (let step = 0; step < steps[i]; step++) add(time + (spans[i] * step) / steps[i], false);
    }
    // Exporters round a frame's time down. The manager snaps times in single precision back to their frames.
    return { times: Float32Array.from(times), values: Float64Array.from(values.flat()) };
  }
}
