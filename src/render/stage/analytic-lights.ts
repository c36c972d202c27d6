// Analytic lights: suns, points, spots and area lights during one shutter.

import type { NodeId } from "../../anim/types.js";
import type { Address } from "../../base/address.js";
import { holding, type Linear, type Shutter } from "../../base/timeline.js";
import { column } from "../../math/affine.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Affine } from "../../math/types.js";
import { add, cross, length, normalized, scaled, subtract } from "../../math/vector.js";
import type { LightValues } from "../../scene/light.js";
import type { RenderArena } from "../arena.js";
import type * as kernel from "../kernel-types.js";
import { subdivided, uploadBlends } from "./blends.js";
import { farLightBounds, type LightBounds } from "./light-tree.js";
import type { SceneDescription } from "./scene-description.js";
import { inShutterTime, WHOLE_SHUTTER } from "./shutter-time.js";
import { uploadPlacement, type View } from "./view.js";

export interface AnalyticLight {
  /** It has a node, or else a place in the rig. */
  node?: NodeId;
  rigIndex?: number;
  /** The number of the nearest fade at or above it, or 0. */
  fade: number;
  placement: Linear<Affine>[];
  values: Linear<LightValues>[];
}

/** A scene's own lights and its rig's, in the shutter's time and in the order of their numbers in the kernel. */
export function analyticLightsDuring(scene: SceneDescription, shutter: Shutter, view: View): AnalyticLight[] {
  const { manager, cameras, fades, rig } = scene;
  const own = manager.lights().map((node) => {
    const values = inShutterTime(manager.lightPieces(node, shutter.open, shutter.close), shutter);
    return {
      node,
      fade: fades.of(node),
      placement: inShutterTime(cameras.follow(node, shutter, view.toleranceAt), shutter),
      values: values.length > 0 ? coverAll(values) : holding(manager.lightAt(node, shutter.open), WHOLE_SHUTTER),
    };
  });
  const ofRig = rig.lights.map(({ worldFromLight, values }, rigIndex) => ({
    rigIndex,
    fade: 0,
    placement: holding(worldFromLight, WHOLE_SHUTTER),
    values: holding(values, WHOLE_SHUTTER),
  }));
  return [...own, ...ofRig].sort((a, b) => rankOf(a) - rankOf(b));
}

/** The kernel reads an analytic light's values wherever it has a place, so they must leave no gap for rounding to open. */
function coverAll(values: AnalyticLight["values"]): AnalyticLight["values"] {
  const gaps = [0, ...values.map(({ to }) => to)];
  const covered = values.flatMap((piece, i) =>
    piece.from > gaps[i] ? [{ from: gaps[i], to: piece.from, start: piece.start, end: piece.start }, piece] : piece,
  );
  const last = values[values.length - 1];
  return last.to < 1 ? [...covered, { from: last.to, to: 1, start: last.end, end: last.end }] : covered;
}

/** Area lights come first, then analytic lights that have a size, then the rest. */
export function rankOf({ values }: AnalyticLight): 0 | 1 | 2 {
  if (values[0].start.type === "area") return 0;
  return values.some(({ start, end }) => radiusOf(start) > 0 || radiusOf(end) > 0) ? 1 : 2;
}

/** Makes the analytic light the light `number`, and says where it is and how bright. A hidden one is nowhere. */
export function uploadAnalyticLight(
  arena: RenderArena,
  lights: Address<kernel.Records<kernel.Light>>,
  number: number,
  light: AnalyticLight,
): LightBounds | undefined {
  const { exports } = arena;
  const { type } = light.values[0].start;
  // Only an area light is stretched with its node.
  const placement =
    type === "area"
      ? light.placement
      : light.placement.map((piece) => ({ ...piece, start: rigidPart(piece.start), end: rigidPart(piece.end) }));
  const kind = { sun: exports.SUN, point: exports.POINT, spot: exports.SPOT, area: exports.AREA }[type];
  const values = uploadBlends(arena, subdivided(light.values, partsOf), (each) => newAnalyticLight(arena, each));
  exports.setAnalyticLight(lights, number, kind.value, uploadPlacement(arena, placement), values);
  exports.setLightFade(lights, number, light.fade);

  const places =
    placement.length > 0 ? [placement[placement.length >> 1].start, placement[placement.length >> 1].end] : [];
  const bounds = light.values.flatMap(({ start, end }) =>
    places.flatMap((place) => [boundsOf(start, place), boundsOf(end, place)]),
  );
  return bounds.reduce((best, each) => (each.power > best.power ? each : best), bounds[0]);
}

/** The kernel blends colour times intensity, and the cosines of angles. These parts keep both within about 1/400. */
function partsOf(start: LightValues, end: LightValues): number {
  const fading = Math.abs(end.intensity - start.intensity) / Math.max(start.intensity, end.intensity);
  const tinting = length(subtract(end.color, start.color)) / Math.max(...start.color, ...end.color);
  const widening = Math.abs(end.angle - start.angle) / Math.max(start.angle, end.angle);
  return 10 * Math.max(Math.sqrt(fading * tinting) || 0, widening || 0, Math.abs(end.blend - start.blend));
}

/** The kernel's: for a sun, the sine of its apparent radius. */
function radiusOf({ type, angle, radius }: LightValues): number {
  return type === "sun" ? Math.sin((Math.min(angle, 180) / 360) * Math.PI) : radius;
}

function newAnalyticLight(arena: RenderArena, values: LightValues): Address<kernel.AnalyticLight> {
  const { color, intensity, angle, blend, falloff = 0, size } = values;
  const halfAngle = (angle / 360) * Math.PI;
  const edge = Math.cos(halfAngle);
  const core = Math.max(Math.cos(halfAngle * (1 - blend)), edge + 1e-6);
  return arena.exports.newAnalyticLight(
    arena.address,
    ...scaled(color, intensity),
    radiusOf(values),
    edge,
    core,
    falloff,
    size[0] / 2,
    size[1] / 2,
  );
}

function boundsOf(values: LightValues, place: Affine): LightBounds {
  const { type, color, intensity, size, radius } = values;
  const power = (intensity * (color[0] + color[1] + color[2])) / 3;
  if (type === "sun") return farLightBounds(normalized(column(place, 2)), radiusOf(values), power);
  if (type !== "area") return { center: column(place, 3), radius, power };
  const [across, up] = [scaled(column(place, 0), size[0]), scaled(column(place, 1), size[1])];
  // An area light is mostly seen at a slant.
  return {
    center: column(place, 3),
    radius: length(add(across, up)) / 2,
    power: 0.7 * power * length(cross(across, up)),
  };
}
