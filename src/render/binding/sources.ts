// Everything that shines, each split into a colour, which can be mixed later, and a digest of what has to be traced.
import { shownMaterialsOf } from "../../anim/instances.js";
import { holding, type Linear } from "../../base/timeline.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Affine } from "../../math/types.js";
import { scaled } from "../../math/vector.js";
import { LIGHT_FIELDS, type LightValues } from "../../scene/light.js";
import type { Color } from "../../scene/material.js";
import { colorsOf, shownColor } from "../stage/background.js";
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
const UNLIT = "unlit surfaces";
export const SHOWN_BACKGROUND = "the background's colour";
/** No light, but how much of each pixel sees the background, or an unlit surface. */
const BACKGROUND_SHARE = "the edges of the background";
const UNLIT_SHARE = "the edges of unlit surfaces";
/** In the order that the kernel takes their light groups. */
export const FIXED_SOURCES = [SKY, GROUND, UNLIT, SHOWN_BACKGROUND, BACKGROUND_SHARE, UNLIT_SHARE];
export const isShare = (name: string): boolean => name === BACKGROUND_SHARE || name === UNLIT_SHARE;
export const lightName = (path: string): string => `the light "${path}"`;
export const rigName = (index: number): string => `default light ${index + 1}`;
export const emissionName = (material: string): string => `the glow of "${material}"`;

export const powerOf = ({ color, intensity }: LightValues): Color => scaled(color, intensity);

/** A bake keeps the background's share in any case, so that a plain colour can be given later with no rays. */
export function sourcesOf(snapshot: FrameSnapshot, isBaking = false): LightSource[] {
  return [
    ...exactSourcesOf(snapshot, isBaking),
    ...backgroundOf(snapshot),
    ...analyticLightsOf(snapshot),
    ...emittersOf(snapshot),
  ];
}

/** What the camera sees in exact colours. */
function exactSourcesOf(
  { materials, lightRig, settings: { exposure } }: FrameSnapshot,
  isBaking: boolean,
): LightSource[] {
  const source = (name: string, color: Color, digest = ""): LightSource => ({ name, color, digest, strength: 1 });
  const shown = shownColor(lightRig.background, exposure);
  const hasUnlit = [...materials.values()].some(({ maps }) => maps.unlit);
  return [
    ...(shown && lightRig.background.show ? [source(SHOWN_BACKGROUND, shown)] : []),
    ...(shown || isBaking ? [source(BACKGROUND_SHARE, [0, 0, 0])] : []),
    ...(hasUnlit
      ? [source(UNLIT, scaled([1, 1, 1], 2 ** -exposure), "lights nothing"), source(UNLIT_SHARE, [0, 0, 0])]
      : []),
  ];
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

function backgroundOf({ lightRig: { background }, settings: { exposure } }: FrameSnapshot): LightSource[] {
  const { sky, ground } = colorsOf(background);
  const strength = Math.max(...sky, ...ground) || 2 ** -exposure;
  const { image, rotate = 0 } = background;
  const digest = background.show ? "unseen" : "";
  if (image) return [{ name: SKY, color: sky, digest: digest + digestOf([image.width, image.data, rotate]), strength }];
  return [
    { name: SKY, color: sky, digest, strength },
    { name: GROUND, color: ground, digest, strength },
  ];
}

function analyticLightsOf(snapshot: FrameSnapshot): LightSource[] {
  const { manager, shutter } = snapshot;
  const rig = snapshot.lightRig.lights.map(({ values, worldFromLight }, i) =>
    analyticSource(snapshot, rigName(i), holding(values, shutter), [worldFromLight]),
  );
  const own = manager.lights().flatMap((node) => {
    const values = manager.lightPieces(node, shutter.open, shutter.close);
    if (values.length === 0) return [];
    const placeAt = (time: number): Affine => {
      const place = manager.worldAffine(node, time);
      return values[0].start.type === "area" ? place : rigidPart(place);
    };
    const source = analyticSource(
      snapshot,
      lightName(manager.path(node)),
      values,
      snapshot.motionSamples(node, placeAt),
    );
    const fades = snapshot.fadesOf(node);
    return fades.length > 0 ? { ...source, digest: source.digest + digestOf(fades) } : source;
  });
  return [...own, ...rig];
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

function emittersOf(snapshot: FrameSnapshot): LightSource[] {
  return [...snapshot.materials].flatMap(([name, { pieces, maps }]) => {
    const color = peakOf(pieces, ({ emission }) => emission);
    if (name === undefined || !(Math.max(...color) > 0)) return [];
    const users = snapshot.instances
      .map((instance) => ({
        node: instance.node,
        materials: shownMaterialsOf(instance),
        tints: instance.particles?.system.colors ?? "",
      }))
      .filter(({ materials }) => materials.includes(name))
      .map(
        ({ node, materials, tints }) =>
          `${snapshot.manager.path(node)} ${materials.map((each) => Number(each === name))}${tints}`,
      );
    const overShutter = snapshot.valuesOverShutter(pieces, ({ emission }) => whitened(emission, color));
    const digest = digestOf([overShutter, maps.emissionTexture, users.sort()]);
    return { name: emissionName(name), color, digest, strength: Math.max(...color), isEmitter: true };
  });
}
