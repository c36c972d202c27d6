// Cameras and lights. Both look along -Z, as in glTF.
import { Camera, type Node } from "@gltf-transform/core";
import { KHRLightsPunctual } from "@gltf-transform/extensions";
import type { NodeId } from "../anim/types.js";
import { translationOf } from "../math/affine.js";
import { boxCenter, boxRadius } from "../math/box.js";
import { length, RADIANS_PER_DEGREE, scaled, subtract } from "../math/vector.js";
import { defaultLight, type LightValues, LUMENS_PER_WATT } from "../scene/light.js";
import type { ExportContext } from "./context.js";
import { keysOf, largestDifference, type Numbers } from "./keyframes.js";
import { evenTimes, pieceTimes } from "./times.js";

/** As a share of a value's largest. */
const TOLERANCE = 0.001;
/** Far over near, which a 24-bit depth buffer can bear. */
const DEPTH_RATIO = 20_000;
const DEPTH_STEPS = 4;

/** Gives a function that animates a property if it changes, and returns its first value. */
function keyer<Values>(
  { animation }: ExportContext,
  times: number[],
  at: (time: number) => Values,
  base: Parameters<ExportContext["animation"]["animatePointer"]>[0],
): (pointer: string, read: (values: Values) => Numbers) => number[] {
  return (pointer, read) => {
    const largest = times.reduce((max, time) => Math.max(max, ...read(at(time))), 0) || 1;
    const keys = keysOf(times, (time) => read(at(time)), largestDifference(TOLERANCE * largest));
    animation.animatePointer((written) => `${base(written)}/${pointer}`, keys);
    return [...keys[0].value];
  };
}

export function addCamera(context: ExportContext, id: NodeId, node: Node): void {
  const { manager, document, settings, lose } = context;
  const times = pieceTimes(context, (from, to) => manager.cameraPieces(id, from, to));
  const all = times.map((time) => manager.cameraAt(id, time));
  const camera = document.createCamera(node.getName());
  const keyed = keyer(
    context,
    times,
    (time) => manager.cameraAt(id, time),
    (written) => `/cameras/${written.cameraIndexMap.get(camera)}`,
  );
  const aspect = settings.size[0] / settings.size[1];
  const far = farthestSeen(context, id);
  const kind = all[0].ortho > 0 ? "orthographic" : "perspective";
  const [near] = keyed(`${kind}/znear`, ({ near = 0 }) => [Math.max(near, far / DEPTH_RATIO)]);
  camera.setZNear(near).setZFar(all.reduce((max, { near = 0 }) => Math.max(max, 2 * near), far));
  const [{ ortho: height }] = all;
  if (height > 0) {
    camera.setType(Camera.Type.ORTHOGRAPHIC);
    camera.setYMag(keyed("orthographic/ymag", ({ ortho }) => [(ortho || height) / 2])[0]);
    camera.setXMag(keyed("orthographic/xmag", ({ ortho }) => [(aspect * (ortho || height)) / 2])[0]);
  } else camera.setAspectRatio(aspect).setYFov(keyed("perspective/yfov", ({ fov }) => [fov * RADIANS_PER_DEGREE])[0]);
  node.setCamera(camera);
  if (all.some(({ aperture }) => aperture > 0)) lose("glTF has no depth of field, so everything is sharp", id);
  if (all.some(({ ortho }) => ortho > 0 !== height > 0)) {
    lose("A glTF camera cannot change between perspective and orthographic, so it stays as it starts", id);
  }
}

/** With room to spare, since it is measured at only a few times. */
function farthestSeen({ manager, end }: ExportContext, id: NodeId): number {
  const distances = evenTimes(end, DEPTH_STEPS).map((time) => {
    const box = manager.bounds(time);
    const eye = translationOf(manager.worldAffine(id, time));
    return box ? length(subtract(boxCenter(box), eye)) + boxRadius(box) : 0;
  });
  return 2 * Math.max(...distances) || 1000;
}

export function addLight(context: ExportContext, id: NodeId, node: Node): void {
  const { manager, document, lose } = context;
  const times = pieceTimes(context, (from, to) => manager.lightPieces(id, from, to));
  const at = (time: number): LightValues => {
    const values = asPunctual(manager.lightAt(id, time));
    return { ...values, intensity: manager.isVisible(id, time) ? values.intensity * LUMENS_PER_WATT : 0 };
  };
  const extension = document.createExtension(KHRLightsPunctual);
  const light = extension.createLight(node.getName());
  const index = (): number => extension.listProperties().indexOf(light);
  const keyed = keyer(context, times, at, () => `/extensions/${light.extensionName}/lights/${index()}`);
  const { type, falloff } = at(0);
  document.getRoot().getAsset().extras = { lumensPerWatt: LUMENS_PER_WATT };
  light
    .setType(type === "sun" ? "directional" : type === "point" ? "point" : "spot")
    .setColor(keyed("color", ({ color }) => color) as [number, number, number])
    // A player that cannot animate it had better have it on than off.
    .setIntensity(
      keyed("intensity", ({ intensity }) => [intensity])[0] ||
        times.reduce((max, time) => Math.max(max, at(time).intensity), 0),
    );
  if (type === "spot") {
    // Other programs fade a spot by their own curve. keyray reads this back.
    light.setExtras({ falloff });
    // The inner angle must be the smaller, and the outer at most a right angle, also in single precision.
    const outer = ({ angle }: LightValues): number => Math.max((angle / 2) * RADIANS_PER_DEGREE - 1e-6, 1e-4);
    light.setOuterConeAngle(keyed("spot/outerConeAngle", (values) => [outer(values)])[0]);
    light.setInnerConeAngle(
      keyed("spot/innerConeAngle", (values) => [outer(values) * Math.min(1 - values.blend, 0.99)])[0],
    );
  }
  node.setExtension(light.extensionName, light);
  if (manager.lightAt(id, 0).type === "area") lose("glTF has no area lights, so a wide spot stands in", id);
  else if (times.some((time) => isSoft(at(time)))) lose("glTF's lights have no size, so their shadows are hard", id);
}

const isSoft = ({ type, angle, radius }: LightValues): boolean =>
  type === "sun" ? angle > defaultLight(type).angle : radius > 0;

/** glTF's colours end at 1. From afar, an area light is a spot that fades over its whole hemisphere. */
function asPunctual(values: LightValues): LightValues {
  const { type, color, intensity, size } = values;
  const peak = Math.max(...color, 1);
  const scaledDown = { ...values, color: scaled(color, 1 / peak), intensity: intensity * peak };
  if (type !== "area") return scaledDown;
  return { ...scaledDown, type: "spot", intensity: intensity * peak * size[0] * size[1], angle: 180, blend: 1 };
}
