import { Arena, create } from "../../../base/kernel/arena";
import { exists } from "../../../base/kernel/arrays";
import { maxComponent, mix, plus, scaled, times, vector, wOf, yOf } from "../../../math/kernel/vector";
import { Panorama, panoramaRadiance, samplePanorama } from "../panorama";
import { smoothStep } from "../warp";
import { LightSample } from "./light";

/** The ground's colour fades into the sky's as a unit direction's y goes from -`HORIZON` to `HORIZON`. */
const HORIZON: f32 = 0.4;

/**
 * The background is the light from directions in which rays hit nothing. A plain or gradient one is so smooth that it
 * is found only by bounced rays that leave the scene. A panorama (an image) is also sampled with shadow rays.
 */
@unmanaged
export class Background {
  /** These are the colours above and below the horizon. With a panorama, `sky` multiplies the image instead. */
  sky: v128;
  ground: v128;
  /** If `isExact`, the camera sees this colour in place of the background's light. */
  shown: v128;
  isExact: bool;
  panorama: Panorama;
  /** This is the panorama's index in the scene's lights. */
  light: i32;
  transparent: bool;

  radiance(direction: v128): v128 {
    if (exists(this.panorama)) return times(this.sky, panoramaRadiance(this.panorama, direction));
    return mix(this.ground, this.sky, skyShare(direction));
  }

  /** Whether the camera sees a panorama where it sees no surface. */
  showsPanorama(): bool {
    return exists(this.panorama) && !this.isExact && !this.transparent;
  }

  sample(lightSample: LightSample, u: f32, v: f32): void {
    lightSample.direction = samplePanorama(this.panorama, u, v);
    lightSample.pdf = wOf(lightSample.direction);
    lightSample.weight = scaled(this.radiance(lightSample.direction), 1 / lightSample.pdf);
    lightSample.distance = Infinity;
  }

  /** Whether some of the background's light is found only by bouncing into it. */
  needsBounces(): bool {
    return maxComponent(plus(this.sky, this.ground)) > 0;
  }
}

export function skyShare(direction: v128): f32 {
  return smoothStep(-HORIZON, HORIZON, yOf(direction));
}

export function newBackground(
  arena: Arena,
  panorama: Panorama,
  light: i32,
  transparent: bool,
  skyRed: f32,
  skyGreen: f32,
  skyBlue: f32,
  groundRed: f32,
  groundGreen: f32,
  groundBlue: f32,
): Background {
  const background = create<Background>(arena);
  background.sky = vector(skyRed, skyGreen, skyBlue);
  background.ground = vector(groundRed, groundGreen, groundBlue);
  background.panorama = panorama;
  background.light = light;
  background.transparent = transparent;
  return background;
}

export function showExactly(background: Background, red: f32, green: f32, blue: f32): void {
  background.shown = vector(red, green, blue);
  background.isExact = true;
}

export function sampledRadianceOf(panorama: Panorama): f32 {
  return panorama.sampledRadiance;
}
