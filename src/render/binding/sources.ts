// Everything that shines, each split into a colour, which can be mixed later, and a digest of what has to be traced.
import type { Linear } from "../../base/timeline.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Affine } from "../../math/types.js";
import { scaled } from "../../math/vector.js";
import { LIGHT_FIELDS, type LightValues } from "../../scene/light.js";
import type { Color } from "../../scene/material.js";
import { defaultRig } from "../stage/analytic-lights.js";
import { colorsOf, isGiven } from "../stage/background.js";
import { START } from "../stage/lighting.js";
import { peakEmission } from "../stage/materials.js";
import { digestOf } from "./fingerprints.js";
import { laterFields } from "./later-fields.js";
import type { FrameSnapshot } from "./snapshot.js";

export interface LightSource {
  /** As messages give it. Shots know a source by it too. */
  name: string;
  /** Each channel's peak while the shutter is open. */
  color: Color;
  digest: string;
  /** Its brightest channel. It is never zero. */
  strength: number;
  isEmitter?: boolean;
}

/** An analytic light that is off is traced at this strength, so that it takes no more than its due of the samples. */
const FAINT = 2 ** -20;

export const SKY = "the sky";
export const GROUND = "the ground";
export const UNLIT = "unlit surfaces";
export const lightName = (path: string): string => `the light "${path}"`;
export const rigName = (index: number): string => `default light ${index + 1}`;
export const emissionName = (material: string): string => `the glow of "${material}"`;

export const powerOf = ({ color, intensity }: LightValues): Color => scaled(color, intensity);

export function sourcesOf(snapshot: FrameSnapshot): LightSource[] {
  const sources = [...backgroundOf(snapshot), ...analyticLightsOf(snapshot), ...emittersOf(snapshot)];
  const hasUnlit = [...snapshot.materials.values()].some(({ maps }) => maps.unlit);
  return hasUnlit ? [{ name: UNLIT, color: [1, 1, 1], digest: "", strength: 1 }, ...sources] : sources;
}

/**
 * A colour as a share of its peak, so that a source that is keyed keeps its course through the shutter. A channel that
 * is dark throughout follows the brightest, and a source that is dark throughout is steady.
 */
export function whitened(color: Color, peak: Color): Color {
  const brightest = peak.indexOf(Math.max(...peak));
  const share = (channel: number): number => (peak[channel] > 0 ? color[channel] / peak[channel] : 1);
  const [red, green, blue] = peak.map((value, channel) => share(value > 0 ? channel : brightest));
  return [red, green, blue];
}

function peakOf<Value>(pieces: readonly Linear<Value>[], colorOf: (value: Value) => Color): Color {
  const colors = pieces.flatMap(({ start, end }) => [colorOf(start), colorOf(end)]);
  const most = (channel: number): number => colors.reduce((peak, color) => Math.max(peak, color[channel]), 0);
  return [most(0), most(1), most(2)];
}

function backgroundOf({ settings: { background = {}, exposure } }: FrameSnapshot): LightSource[] {
  const { sky, ground } = colorsOf(background);
  const strength = Math.max(...sky, ...ground) || 2 ** -exposure;
  const { image, rotate = 0 } = background;
  if (image) return [{ name: SKY, color: sky, digest: digestOf([image.width, image.data, rotate]), strength }];
  return [
    { name: SKY, color: sky, digest: "", strength },
    { name: GROUND, color: ground, digest: "", strength },
  ];
}

function analyticLightsOf(snapshot: FrameSnapshot): LightSource[] {
  const { manager, shutter, settings } = snapshot;
  const nodes = manager.lights();
  if (nodes.length === 0 && !isGiven(settings.background) && !everEmits(snapshot)) {
    const rig = defaultRig(snapshot.cameras.viewDuring(START).placement[0].start, shutter);
    return rig.map(({ values, placement }, i) => analyticSource(snapshot, rigName(i), values, [placement[0].start]));
  }
  return nodes.flatMap((node) => {
    const values = manager.lightPieces(node, shutter.open, shutter.close);
    if (values.length === 0) return [];
    const placeAt = (time: number): Affine => {
      const place = manager.worldAffine(node, time);
      return values[0].start.type === "area" ? place : rigidPart(place);
    };
    return analyticSource(snapshot, lightName(manager.path(node)), values, snapshot.motionSamples(node, placeAt));
  });
}

function analyticSource(
  snapshot: FrameSnapshot,
  name: string,
  values: Linear<LightValues>[],
  motion: ArrayLike<number>[],
): LightSource {
  const color = peakOf(values, powerOf);
  const { type } = values[0].start;
  const shape = snapshot.valuesOverShutter(values, (each) => [
    ...[each.angle, each.blend, each.radius, ...each.size],
    ...laterFields("light", LIGHT_FIELDS, each),
  ]);
  const overShutter = snapshot.valuesOverShutter(values, (each) => whitened(powerOf(each), color));
  const digest = digestOf([type, shape, overShutter, motion.map((numbers) => Array.from(numbers))]);
  return { name, color, digest, strength: Math.max(...color) || FAINT };
}

function everEmits({ manager, materials }: FrameSnapshot): boolean {
  return [...materials].some(
    ([name, { maps }]) => name !== undefined && peakEmission([{ emission: manager.peakEmission(name) }], maps) > 0,
  );
}

function emittersOf(snapshot: FrameSnapshot): LightSource[] {
  return [...snapshot.materials].flatMap(([name, { pieces, maps }]) => {
    const color = peakOf(pieces, ({ emission }) => emission);
    if (name === undefined || !(Math.max(...color) > 0)) return [];
    const users = snapshot.instances
      .filter(({ materials }) => materials.includes(name))
      .map(({ node, materials }) => `${snapshot.manager.path(node)} ${materials.map((each) => Number(each === name))}`);
    const overShutter = snapshot.valuesOverShutter(pieces, ({ emission }) => whitened(emission, color));
    const digest = digestOf([overShutter, maps.emissionTexture, users.sort()]);
    return { name: emissionName(name), color, digest, strength: Math.max(...color), isEmitter: true };
  });
}
