// The ready rigs of `lighting`, and the default lights. They stand about the camera as it is at the start.

import type { SceneInstance } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { hasOwnLight } from "../../anim/own-light.js";
import { column } from "../../math/affine.js";
import { boxCenter, boxRadius } from "../../math/box.js";
import { rigidFrame } from "../../math/rigid-frame.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, clamp, cross, normalized, scaled } from "../../math/vector.js";
import { defaultLight, type LightValues } from "../../scene/light.js";
import type { Color } from "../../scene/material.js";
import type { Background, Settings } from "../../scene/settings.js";
import { colorsOf, isGiven } from "./background.js";
import { subjectBox } from "./default-camera.js";
import { type Sky, skyImage } from "./sky.js";
import type { Cameras } from "./view.js";

export interface LightRig {
  lights: { worldFromLight: Affine; values: LightValues }[];
  /** The scene's own if it gives one, and else the rig's. */
  background: Background;
}

interface Recipe {
  /**
   * `toward` is rightwards of the camera, up in the world, and back past the camera. A light with a `size` is a
   * softbox, measured in the subject's radii, and any other a sun.
   */
  lights: readonly (Partial<LightValues> & { toward: Vec3 })[];
  background?: Background;
  /** What takes the place of `background` when the camera is shown white, and the share of their light that `lights` keep. */
  pale?: { sky: Color; ground: Color; lightShare: number };
  /** It glows about the first light. */
  sky?: Sky;
}

/** In the subject's radii. */
const SOFTBOX_DISTANCE = 4;

/** A shown background counts as dim up to the first of these levels, and as wholly pale from the second. */
const [DIM, PALE] = [0.2, 0.7];

/** The rim is wide because it is seldom the light that is sampled, so a small one's glints would be speckles. */
const DEFAULT_LIGHTS: Recipe = {
  lights: [
    { toward: [-0.7, 0.56, 0.46], intensity: 2.3, angle: 20, color: [1, 0.96, 0.9] },
    { toward: [0.85, 0.35, -0.3], intensity: 0.5, angle: 60, color: [0.9, 0.95, 1] },
  ],
};

const RIGS: Record<NonNullable<Settings["lighting"]>, Recipe> = {
  // A key, a strip to each side behind for edges, and a low, broad fill for faces that mirror the camera.
  studio: {
    lights: [
      { toward: [-0.55, 0.68, 0.48], size: [2.6, 2.6], intensity: 5, color: [1, 0.98, 0.95] },
      { toward: [0.92, 0.38, -0.12], size: [1.1, 3.2], intensity: 4, color: [0.94, 0.97, 1] },
      { toward: [-0.2, 0.9, -0.4], size: [3.4, 0.9], intensity: 3 },
      { toward: [0.3, 0.08, 1], size: [5, 3.4], intensity: 0.85 },
    ],
    background: { sky: [0.2, 0.205, 0.22], ground: [0.1, 0.1, 0.11] },
    pale: { sky: [0.6, 0.605, 0.62], ground: [0.42, 0.42, 0.43], lightShare: 0.5 },
  },
  daylight: {
    lights: [{ toward: [-0.58, 0.72, 0.38], intensity: 3.2, angle: 2, color: [1, 0.92, 0.79] }],
    sky: {
      zenith: [0.13, 0.21, 0.38],
      horizon: [0.5, 0.57, 0.66],
      ground: [0.22, 0.2, 0.17],
      glow: [0.35, 0.3, 0.22],
    },
  },
  sunset: {
    lights: [{ toward: [-0.88, 0.28, 0.38], intensity: 4.2, angle: 3, color: [1, 0.62, 0.3] }],
    sky: {
      zenith: [0.08, 0.14, 0.3],
      horizon: [0.6, 0.36, 0.27],
      ground: [0.09, 0.07, 0.075],
      glow: [1.5, 0.65, 0.15],
    },
  },
  none: { lights: [], background: { color: [0, 0, 0] } },
};

export function lightRigOf(
  manager: AnimationManager,
  instances: readonly SceneInstance[],
  cameras: Cameras,
  settings: Settings,
): LightRig {
  const { lighting, background = {} } = settings;
  if (!lighting && (isGiven(background) || hasOwnLight(manager))) return { lights: [], background };
  const recipe = suitedTo(background, lighting ? RIGS[lighting] : DEFAULT_LIGHTS);
  const worldFromCamera = cameras.viewDuring({ time: 0, open: 0, close: 0 }).placement[0].start;
  const right = column(rigidFrame([0, 1, 0], column(worldFromCamera, 0), [0, 0, 0]), 1);
  const inWorld = ([x, y, z]: Vec3): Vec3 => add(add(scaled(right, x), [0, y, 0]), scaled(cross(right, [0, 1, 0]), z));
  const box = recipe.lights.some(({ size }) => size) ? subjectBox(manager, instances, settings) : undefined;

  const lights = recipe.lights.map(({ toward, size, ...values }) => {
    if (!size || !box) {
      return {
        worldFromLight: rigidFrame(inWorld(toward), [0, 1, 0], [0, 0, 0]),
        values: { ...defaultLight("sun"), ...values },
      };
    }
    const radius = boxRadius(box) || 1;
    const place = add(boxCenter(box), scaled(normalized(inWorld(toward)), SOFTBOX_DISTANCE * radius));
    return {
      worldFromLight: rigidFrame(inWorld(toward), [0, 1, 0], place),
      values: { ...defaultLight("area"), ...values, size: [size[0] * radius, size[1] * radius] as const },
    };
  });
  if (isGiven(background)) return { lights, background };
  const image = recipe.sky && skyImage(recipe.sky, normalized(inWorld(recipe.lights[0].toward)));
  return { lights, background: { ...background, ...recipe.background, ...(image && { image, rotate: 0 }) } };
}

/**
 * Metal shows only what it mirrors, so in a dim room it looks black beside a pale background. The room therefore
 * grows as pale as what is shown, and its lights dim so that matt things stay about as bright.
 */
function suitedTo(background: Background, recipe: Recipe): Recipe {
  const [{ show }, { pale }] = [background, recipe];
  if (!show || !pale || isGiven(background)) return recipe;
  const paleness = clamp(((show[0] + show[1] + show[2]) / 3 - DIM) / (PALE - DIM), 0, 1);
  const blend = (from: Color, to: Color): Color => add(scaled(from, 1 - paleness), scaled(to, paleness));
  const { sky, ground } = colorsOf(recipe.background);
  const share = 1 + (pale.lightShare - 1) * paleness;
  return {
    lights: recipe.lights.map(({ intensity = 1, ...light }) => ({ ...light, intensity: intensity * share })),
    background: { sky: blend(sky, pale.sky), ground: blend(ground, pale.ground) },
  };
}
